import pickle
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

import circa

CLIENTS = pd.DataFrame({"id": list("abc"), "x": [0, 1, 10], "y": 0, "demand": [2, 3, 4]})
SITES = pd.DataFrame(
    {
        "id": ["West", "East", "Mid"],
        "x": [0, 10, 4],
        "y": 0,
        "capacity": [6, 6, 9],
        "opening_cost": [5, 5, 1],
    }
)


@pytest.mark.parametrize(
    "plan",
    [
        pd.DataFrame({"id": list("cab"), "facility": ["Mid", "West", "Mid"]}),
        {"id": list("abc"), "site": ["West", "Mid", "Mid"]},
        pd.Series(["West", "Mid", "Mid"]),
        ["West", "Mid", "Mid"],
        np.array([0, 2, 2]),
    ],
)
def test_a_plan_comes_in_any_form(plan):
    priced = circa.evaluate(plan, "ucflp", CLIENTS, SITES)
    assert (priced.objective, priced.broken_rules) == (39, [])


def test_broken_rules_are_named_and_a_start_is_repaired():
    plan = ["West"] * 3
    priced = circa.evaluate(plan, "ucflp", CLIENTS, SITES)
    assert (priced.status, priced.broken_rules) == (
        "invalid",
        ['site "West" has the load 9, but at most 6 is allowed'],
    )
    better = circa.locate_facilities(CLIENTS, SITES, start=plan)
    assert (better.objective, better.start["saving"], better.start["opened"]) == (13, 35, ["East"])


def test_a_result_and_its_files_are_plans(tmp_path):
    result = circa.solve("msr", CLIENTS[["x", "y"]], k=2)
    for name in ["r.csv", "r.json", "r.html"]:
        result.save(tmp_path / name)
    assert "3 points in 2 clusters" in (tmp_path / "r.html").read_text()
    for plan in [result, result.to_frame(), tmp_path / "r.csv", tmp_path / "r.json"]:
        assert circa.evaluate(plan, "msr", CLIENTS[["x", "y"]], k=2).objective == 1
    with pytest.raises(ValueError, match="pickled"):
        pickle.loads(pickle.dumps(result)).save(tmp_path / "r.html")


def test_a_geo_frame_comes_back_as_one():
    clients, sites = (
        gpd.GeoDataFrame(
            each.drop(columns=["x", "y"]), geometry=gpd.points_from_xy(each.x, each.y), crs=32633
        )
        for each in (CLIENTS, SITES)
    )
    result = circa.locate_facilities(clients, sites)
    assert result.to_frame().crs == clients.crs
    assert result.to_frame().geometry.x.tolist() == [0, 1, 10]
    assert result.facilities_frame().set_index("id").geometry.x.to_dict() == {"West": 0, "East": 10}
    split = circa.locate_facilities(clients, sites, problem="cflp", capacity=3).to_frame()
    assert split.geometry.x.tolist() == CLIENTS.set_index("id").x[split.id].tolist()
    assert isinstance(circa.KMedian().fit(clients).result_.to_frame(), gpd.GeoDataFrame)
    assert type(circa.locate_facilities(CLIENTS, SITES).to_frame()) is pd.DataFrame


def test_a_sweep_starts_from_the_last_plan_and_has_a_chart():
    starts = []

    def task(**options):
        result = circa.locate_facilities(CLIENTS, SITES, **options)
        starts.append(result.start and result.start["objective"])
        return result

    table = circa.sweep(task, {"max_open": [1, 2, 3]}, warm_start=True, progress=False)
    assert starts == [None, 42, 13]
    assert "<title>1: 42</title>" in table.to_svg()
    assert ">max_open</text>" in table._repr_html_()


def test_an_outside_problem_has_plans_too():
    plugin = Path(__file__).parents[2] / "build/tests/fixtures/by_clang.so"
    points = CLIENTS[["x", "y"]]
    best = circa.solve("hubs", points, k=2, solver="random-hubs", plugin_path=plugin)
    assert circa.evaluate(best, "hubs", points, k=2, plugin_path=plugin).objective == best.objective


def test_a_plans_warnings_and_what_a_csv_loses_reach_the_caller(tmp_path):
    shops = {"id": ["a", "b"], "x": [0, 4], "y": [0, 0]}
    depots = {"id": ["P", "Q"], "x": [0, 90], "y": [0, 0]}
    plan = {"id": ["a", "b"], "zone": ["north", "north"]}
    with pytest.warns(RuntimeWarning, match="read as cluster labels"):
        assert circa.evaluate(plan, "uflp", shops, depots, use={"plan": "zone"}).objective == 4
    with pytest.warns(RuntimeWarning, match='idle site "Q"'):
        circa.solve("uflp", shops, depots, min_open=2).save(tmp_path / "plan.csv")
