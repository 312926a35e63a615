import math
import pickle
import warnings

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import circa
from circa._messages import in_python_terms

CLIENTS = {"id": list("abc"), "demand": [2, 1, 3], "x": [0, 4, 0], "y": [3, 0, 0]}
SITES = {"id": ["P", "Q"], "x": [0, 4], "y": [0, 3], "capacity": [5, 9], "opening_cost": [7, 1]}
PAIRS = {"to": list("PQPQPQ"), "from": list("aabbcc"), "minutes": [3, 4, 4, 3, 0, 5]}
TOWNS = pd.DataFrame({"lon": [10.0, 11, 12, 40], "lat": [60.0, 60, 60, 10]}, index=[7, 5, 3, 1])


def placed(table, crs):
    frame = pd.DataFrame(table)
    return gpd.GeoDataFrame(
        frame, geometry=gpd.points_from_xy(frame.pop("x"), frame.pop("y")), crs=crs
    )


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_a_frame_of_any_library_keeps_its_titles(frame):
    by_site = {"Q": [4, 3, 5], "P": [3, 4, 0]}
    for costs in [None, frame(PAIRS), frame(by_site), frame({"client": list("abc"), **by_site})]:
        result = circa.locate_facilities(frame(CLIENTS), frame(SITES), costs=costs)
        assert result.objective == 17
        assert result.to_frame()["facility"].tolist() == ["P", "Q", "P"]


def test_labelled_costs_are_matched_by_id_and_a_gap_is_no_route():
    wide = pd.DataFrame({"Q": [4, 3, 5], "P": [None, 4, 0]}, index=list("abc"))
    for costs in [wide, wide.T, wide.astype("Int64"), wide.stack().to_frame("minutes")]:
        assert circa.locate_facilities(CLIENTS, SITES, costs=costs).objective == 19


def test_pairs_may_be_all_numbers():
    clients, sites = {**CLIENTS, "id": [11, 12, 13]}, {**SITES, "id": [21, 22]}
    pairs = pd.DataFrame({**PAIRS, "to": [21, 22] * 3, "from": [11, 11, 12, 12, 13, 13]})
    for costs in [pairs, pairs.sort_values("minutes"), pl.from_pandas(pairs)]:
        assert circa.locate_facilities(clients, sites, costs=costs).objective == 17


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, pd.NaT])
def test_a_blank_in_required_means_no(blank):
    sites = {**SITES, "opening_cost": [70, 1]}
    for marks, objective in [([blank, "yes"], 27), ([True, blank], 80)]:
        frame = pd.DataFrame({**sites, "required": marks})
        assert circa.locate_facilities(CLIENTS, frame).objective == objective
        assert circa.locate_facilities(CLIENTS, sites, required=marks).objective == objective


@pytest.mark.parametrize("column", ["people", 1])
def test_use_takes_a_name_or_a_position_that_does_not_count_the_index(column):
    clients = pd.DataFrame(CLIENTS).rename(columns={"demand": "people"}).set_index("id")
    sites = pd.DataFrame(SITES).rename(columns={"capacity": "beds"})
    result = circa.locate_facilities(clients, sites, use={"demand": column, "capacity": 4})
    assert result.objective == 17
    with pytest.raises(ValueError, match="demand is given twice"):
        circa.locate_facilities(clients, sites, use={"demand": column}, demand=1)


def test_capacity_may_be_infinite():
    assert circa.locate_facilities(CLIENTS, SITES, capacity=math.inf, max_open=1).objective == 17


def test_the_result_keeps_the_index():
    clients = pd.DataFrame(CLIENTS).set_index("id")
    frame = pickle.loads(pickle.dumps(circa.locate_facilities(clients, SITES))).to_frame()
    assert clients.join(frame)["facility"].to_dict() == {"a": "P", "b": "Q", "c": "P"}
    assert len(frame.groupby("id")) == 3
    model = circa.MinSumRadii(metric="haversine").fit(TOWNS)
    assert model.result_.to_frame()["cluster"].to_dict() == {7: 0, 5: 0, 3: 0, 1: 1}


@pytest.mark.filterwarnings("error:.*taken to be in degrees", "ignore:.*the place 0, 0")
def test_geometry_is_measured_by_its_crs():
    assert circa.locate_facilities(placed(CLIENTS, 32633), placed(SITES, 32633)).objective == 17
    assert circa.locate_facilities(placed(CLIENTS, 32633), SITES).objective == 17
    in_degrees = [
        pd.DataFrame(t).rename(columns={"x": "lon", "y": "lat"}) for t in (CLIENTS, SITES)
    ]
    expected = circa.locate_facilities(*in_degrees).objective
    assert circa.locate_facilities(placed(CLIENTS, 4326), placed(SITES, 4269)).objective == expected
    assert circa.locate_facilities(placed(CLIENTS, 4326), in_degrees[1]).objective == expected
    with pytest.raises(ValueError, match="give both the same"):
        circa.locate_facilities(placed(CLIENTS, 32633), placed(SITES, None))


def test_a_shape_is_at_a_point_inside_whatever_other_columns_say():
    areas = placed(CLIENTS, 32633).rename_geometry("area").assign(x=99, y=99)
    areas["area"] = areas.buffer(0.5, cap_style="square")
    assert circa.locate_facilities(areas, placed(SITES, 32633)).objective == pytest.approx(17)


def test_an_estimator_takes_degrees_in_either_order():
    on_map = gpd.GeoDataFrame(
        {"name": list("abcd")}, geometry=gpd.points_from_xy(TOWNS.lon, TOWNS.lat), crs=4326
    )
    for towns in [TOWNS, pl.from_pandas(TOWNS.add_prefix("pickup_")), on_map, on_map.geometry]:
        model = circa.MinSumRadii(metric="haversine").fit(towns)
        assert model.objective_ == pytest.approx(55.6, abs=0.05)
        assert model.cluster_centers_.tolist() == [[11, 60], [40, 10]]
        with pytest.warns(RuntimeWarning, match='metric="haversine" gives kilometres'):
            assert circa.MinSumRadii().fit(towns).objective_ == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        circa.MinSumRadii().fit(TOWNS.set_axis(["latency", "belonging"], axis=1))
        assert circa.MinSumRadii(1).fit(placed(CLIENTS, 32633)).objective_ == 4


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("--max-open must be at least 1", "max_open must be at least 1"),
        ("it needs -k, or --opening-cost.", "it needs n_clusters, or opening_cost."),
        ("try --power 2.", "try power=2."),
        ("say --use demand=POP2000.", 'say use={"demand": "POP2000"}.'),
        ('say --use "id=Store no" --use cost=3', 'say use={"id": "Store no", "cost": 3}'),
        ("add --columns x,y,z", 'add columns=["x", "y", "z"]'),
        ("name them with --columns or so", "name them with columns or so"),
        ('top-k.csv has no column "--power"', 'top-k.csv has no column "--power"'),
    ],
)
def test_messages_name_pythons_arguments(given, expected):
    assert in_python_terms(given) == expected
