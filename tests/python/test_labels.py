"""Values with labels are matched by them, whatever their order."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import circa

pytestmark = pytest.mark.filterwarnings("error")

CLIENTS = pd.DataFrame({"id": list("abc"), "x": [0, 4, 20], "y": 5})
SITES = pd.DataFrame({"id": ["P", "Q"], "x": [1, 18], "y": 5})
COSTS = pd.DataFrame([[1, 18], [3, 14], [19, 2]], index=list("abc"), columns=["P", "Q"])
DEMAND = {"c": 7, "a": 1, "b": 2}  # From Q alone it costs 60, and from P 140.
TABLES = [
    (CLIENTS, SITES),
    (CLIENTS.set_index("id"), SITES.set_index("id")),
    (pl.from_pandas(CLIENTS), pl.from_pandas(SITES)),
    (CLIENTS.to_dict("list"), SITES.to_dict("list")),
]
FORMS = [
    dict,
    pd.Series,
    lambda values: pd.Series(values).to_frame("n"),
    lambda values: pl.DataFrame({"key": list(values), "n": list(values.values())}),
]


def cost(*tables, problem="uflp", **options):
    return circa.locate_facilities(*tables, problem=problem, **options).objective


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("tables", "costs"), [*((tables, None) for tables in TABLES), ((), COSTS)])
def test_each_argument_is_matched_by_its_labels(tables, costs, form):
    given = {"costs": costs, "demand": form(DEMAND), "max_open": 1}
    assert cost(*tables, **given) == 60
    assert cost(*tables, **given, opening_cost=form({"Q": 100, "P": 1})) == 141
    assert cost(*tables, **given, required=form({"P": True})) == 140
    assert cost(*tables, **given, problem="ucflp", capacity=form({"Q": 5, "P": 10})) == 140


def test_labels_may_be_more_than_the_rows_but_not_fewer():
    assert cost(CLIENTS, SITES, demand=pd.Series({"z": 5, **DEMAND}), max_open=1) == 60
    for demand, message in [
        (pd.Series({"c": 7, "a": 1, "B": 2}), 'no value for "b"'),
        (pd.Series([7, 1, 2], index=list("caa")), '"a" more than once'),
        ({"u": 1, "v": 2, "w": 7}, "are not the ids of clients"),
    ]:
        with pytest.raises(ValueError, match=message):
            cost(CLIENTS, SITES, demand=demand)


def test_a_column_of_the_table_and_an_array_need_no_warning():
    clients = CLIENTS.assign(id=[2, 1, 0], people=[1, 2, 7])
    for table in [clients, clients.iloc[[2, 0, 1]]]:
        for demand in [table.people * 1, table.people.to_numpy(), pl.Series(table.people.tolist())]:
            assert cost(table, SITES, demand=demand, max_open=1) == 60
    assert cost(clients, SITES, demand=clients.groupby("id").people.sum(), max_open=1) == 60


def test_what_is_in_doubt_gets_a_warning():
    with pytest.warns(RuntimeWarning, match="taken by label"):
        assert cost(CLIENTS.iloc[::-1], SITES, demand=pd.Series([1, 2, 7]), max_open=1) == 60
    with pytest.warns(RuntimeWarning, match='both the column "id" and the index'):
        cost(CLIENTS.assign(id=[2, 1, 0]), SITES, demand=pd.Series([2, 7, 1], index=[1, 0, 2]))
    opening, required = pd.Series({"P": 5, "Q": 0}), pd.Series({"Q": False, "P": True})
    with pytest.warns(RuntimeWarning, match="taken by position"):
        assert (
            cost(costs=COSTS.to_numpy(), opening_cost=opening, required=required, max_open=1) == 28
        )


def test_the_columns_of_a_dict_are_brought_into_one_order():
    by_id = CLIENTS.set_index("id")
    for clients in [
        {"x": by_id.x, "y": by_id.y, "demand": pd.Series(DEMAND)},
        {**CLIENTS.to_dict("list"), "demand": DEMAND},
        CLIENTS.assign(demand=[1, 2, 7]).to_dict(),
    ]:
        assert cost(clients, SITES, max_open=1) == 60


def test_sample_weight_follows_the_index():
    points, weights = CLIENTS.set_index("id"), pd.Series(DEMAND)
    model = circa.KMedian(1).fit(points, sample_weight=weights)
    assert model.objective_ == -model.score(points, sample_weight=weights) == 52


@pytest.mark.parametrize(
    ("client_ids", "site_ids"), [([2, 0, 1], [1, 0]), ([2, 0, 1], ["P", "Q"]), ([3, 1, 2], [1, 0])]
)
def test_a_pivot_is_matched_also_where_its_ids_count_from_zero(client_ids, site_ids):
    costs = COSTS.set_axis(pd.Index(client_ids, name="from")).set_axis(
        pd.Index(site_ids, name="to"), axis=1
    )
    clients = {"id": client_ids, "demand": [1, 2, 7]}
    sites = {"id": site_ids, "opening_cost": [1, 0]}
    assert cost(clients, sites, costs=costs.sort_index().sort_index(axis=1), max_open=1) == 60


def test_an_axis_without_labels_goes_by_position_whatever_the_ids():
    clients = {"id": [3, 1, 2], "demand": [1, 2, 7]}
    assert cost(clients, SITES, costs=COSTS.reset_index(drop=True), max_open=1) == 60


@pytest.mark.parametrize(
    "costs",
    [
        COSTS.stack().to_dict(),
        COSTS.T.stack().to_dict(),
        COSTS.to_dict(),
        COSTS.to_dict("index"),
        COSTS.iloc[::-1].to_dict("series"),
        COSTS.stack(),
    ],
)
def test_costs_may_be_a_dict_either_way_round(costs):
    assert cost(CLIENTS, SITES, costs=costs, demand=[1, 2, 7], max_open=1) == 60
    assert cost(costs=costs, demand=DEMAND, opening_cost={"Q": 100, "P": 1}, max_open=1) == 141


def test_a_dict_of_costs_forbids_what_it_leaves_out_and_warns_if_its_keys_fit_both_ways():
    costs = COSTS.stack().drop(("a", "P")).to_dict()
    assert cost(CLIENTS, SITES, costs=costs) == 23
    with pytest.warns(RuntimeWarning, match="which key of costs is the client"):
        assert cost(costs=costs) == 23
    pairs = COSTS.stack().rename_axis(["from", "to"]).reset_index(name="minutes")
    assert cost(CLIENTS, SITES, costs=pairs.to_dict()) == 6


def test_a_mask_is_a_blank():
    costs = np.ma.masked_equal(COSTS.to_numpy(), 1)
    assert cost(costs=costs) == cost(costs=list(costs)) == 23
    assert cost(CLIENTS, SITES, required=np.ma.array([1, 1], mask=[1, 0]), max_open=1) == 34
    hidden = np.ma.masked_equal([1, 2, 7], 2)
    for given in [{"demand": hidden}, {"clients": {"x": hidden, "y": [0, 0, 0]}}]:
        with pytest.raises(ValueError, match="clients, row 2"):
            cost(**{"clients": CLIENTS, "facilities": SITES, **given})
    with pytest.raises(ValueError, match="sample_weight, row 2"):
        circa.KMedian(1).fit(CLIENTS[["x"]], sample_weight=hidden)


def test_a_plan_is_matched_by_its_labels():
    plan = {"c": "Q", "a": "P", "b": "P"}
    for tables in TABLES:
        for form in [dict, pd.Series]:
            assert circa.evaluate(form(plan), "uflp", *tables).objective == 6
    nameless, by_row = CLIENTS[["x", "y"]], pd.Series(["P", "P", "Q"]).iloc[[2, 0, 1]]
    assert circa.evaluate(by_row, "uflp", nameless, SITES).objective == 6
    assert circa.evaluate(by_row.to_frame("facility"), "uflp", nameless, SITES).objective == 6
    assert circa.evaluate(by_row, "msd", nameless, k=2).objective == 4


def test_whole_numbers_are_rows_of_the_sites_with_a_warning_where_they_look_like_labels():
    assert circa.evaluate([0, 0, 2], "kmedian", CLIENTS, k=2).objective == 4
    assert circa.evaluate([0, 0, 1], "uflp", CLIENTS, SITES).objective == 6
    with pytest.warns(RuntimeWarning, match="looks like cluster labels"):
        assert circa.evaluate([0, 0, 1], "kmedian", CLIENTS, k=2).objective == 20


def test_a_graph_and_its_table_of_edges_agree():
    graph = nx.Graph([("u", "v", {"length": 2}), ("v", "w", {"length": 5})])
    ends = {"node": ["w"]}, {"node": ["u"]}
    assert cost(*ends, network=graph) == 7
    assert cost(*ends, network=nx.to_pandas_edgelist(graph)) == 7
