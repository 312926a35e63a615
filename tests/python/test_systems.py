"""A GeoDataFrame is placed as the command places the same features in a file."""

import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import circa

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ESTIMATORS = [circa.MinSumRadii, circa.MinSumDiameters, circa.KMedian, circa.KCenter]
DEGREES = pd.DataFrame({"lon": [9.0, 9.0, 9.5, 9.5], "lat": [45.0, 45.01, 47.0, 47.03]})
TOWNS = gpd.GeoDataFrame(DEGREES, geometry=gpd.points_from_xy(DEGREES.lon, DEGREES.lat), crs=4326)
FIRST, SECOND = TOWNS.iloc[[0]], TOWNS.iloc[[1]]
KILOMETRES = pytest.approx(1.112, abs=0.002)  # Between those two.


def cost(*tables, **options):
    return circa.locate_facilities(*tables, problem="uflp", **options).objective


def test_the_geometry_counts_and_not_the_columns_that_it_was_made_from():
    first, second = FIRST.to_crs(32632), SECOND.to_crs(32632)
    assert cost(first, second) / 1000 == KILOMETRES
    assert cost(first, second, columns=["lat", "lon"]) == KILOMETRES
    assert circa.solve("msd", pd.concat([first, second]), k=1).objective / 1000 == KILOMETRES
    moved = FIRST.set_geometry(SECOND.geometry.values)
    assert cost(moved, DEGREES.iloc[[1]]) == 0
    assert (
        cost(*(each.set_crs(None, allow_override=True) for each in (FIRST, SECOND))) == KILOMETRES
    )


@pytest.mark.parametrize("crs", [32632, 3857, 4230, 4806])
def test_two_systems_are_brought_into_one(crs):
    for other in [SECOND, DEGREES.iloc[[1]]]:
        with pytest.warns(RuntimeWarning, match="clients: its coordinates are converted"):
            assert cost(FIRST.to_crs(crs), other) == KILOMETRES


def test_of_two_maps_mercator_gives_way():
    with pytest.warns(RuntimeWarning, match="clients: its coordinates are converted"):
        assert cost(FIRST.to_crs(3857), SECOND.to_crs(32632)) / 1000 == KILOMETRES


@pytest.mark.parametrize("crs", [3857, 3395, "ESRI:54004", "+proj=merc +lon_0=7"])
def test_mercator_gets_a_warning(crs):
    towns = TOWNS.to_crs(crs)
    for call in [cost, circa.KCenter().fit, lambda data: circa.solve("msr", data, k=1)]:
        with pytest.warns(RuntimeWarning, match="Mercator, which stretches"):
            call(towns)


def test_a_polygon_is_where_it_would_be_in_a_file(tmp_path):
    triangle = shapely.Polygon([(0, 0), (9, 0), (0, 6)])
    ring = shapely.box(10, 0, 20, 10).difference(shapely.box(11, 1, 17, 9))
    islands = shapely.MultiPolygon([shapely.box(30, 0, 31, 1), shapely.box(40, 0, 42, 1)])
    areas = gpd.GeoDataFrame(geometry=[triangle, ring, islands], crs=32632)
    (tmp_path / "areas.geojson").write_text(areas.to_json())
    expected = np.array([[3, 2], [18.5, 5], [41, 0.5]])
    for data in [areas, tmp_path / "areas.geojson"]:
        with pytest.warns(RuntimeWarning, match="each polygon stands as a point inside it"):
            circa.solve("msd", data, k=3).save(tmp_path / "out.geojson")
        saved = json.loads((tmp_path / "out.geojson").read_text())
        places = [feature["geometry"]["coordinates"] for feature in saved["features"][:3]]
        assert np.array(places) == pytest.approx(expected)
        assert saved["crs"]["properties"]["name"].endswith("32632")
    with pytest.warns(RuntimeWarning, match="each polygon"):
        centres = circa.KMedian(3).fit(areas).cluster_centers_
    assert np.array(sorted(centres.tolist())) == pytest.approx(expected)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_later_rows_are_read_in_the_system_of_the_fit(estimator):
    model = estimator(2).fit(TOWNS.to_crs(32632))
    for crs in [4326, 3035, 32633]:
        assert model.predict(TOWNS.to_crs(crs)).tolist() == model.labels_.tolist()
        assert model.score(TOWNS.to_crs(crs)) == pytest.approx(-model.objective_)
    with pytest.raises(ValueError, match="the fit was in the crs"):
        model.predict(DEGREES)


@pytest.mark.filterwarnings("ignore:.*feature names")
@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_later_rows_are_read_in_the_order_of_the_fit(estimator):
    latitude_first = DEGREES[["lat", "lon"]]
    for fitted in [TOWNS, DEGREES, latitude_first, latitude_first.to_numpy()]:
        model = estimator(2, metric="haversine").fit(fitted)
        assert model.score(TOWNS) == model.score(fitted) == pytest.approx(-model.objective_)
    model = estimator(2, metric="haversine").fit(DEGREES)
    with pytest.warns(RuntimeWarning, match="the longitude is taken to come first"):
        assert model.score(DEGREES.to_numpy()) == pytest.approx(-model.objective_)
    model = estimator(2, metric="manhattan").fit(latitude_first)
    assert model.score(TOWNS.to_crs(32632)) == pytest.approx(-model.objective_)


def test_radians_get_a_warning_in_every_call():
    for points in [np.radians(DEGREES), np.radians(DEGREES.to_numpy())]:
        for problem in ["msr", "kcenter"]:
            with pytest.warns(RuntimeWarning, match="looks like radians"):
                circa.solve(problem, points, k=1, metric="haversine")
