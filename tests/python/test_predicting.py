import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import make_blobs
from sklearn.metrics import pairwise_distances
from sklearn.model_selection import GridSearchCV, KFold

import circa

POINTS, _ = make_blobs(45, centers=[[20, 0], [0, 20], [-20, -20]], random_state=0)
ESTIMATORS = [circa.MinSumRadii, circa.MinSumDiameters, circa.KMedian, circa.KCenter]


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_the_fitted_points_get_their_labels_and_their_cost(estimator):
    model = estimator(3).fit(POINTS)
    assert model.predict(POINTS).tolist() == model.labels_.tolist()
    assert model.score(POINTS) == pytest.approx(-model.objective_)
    given = estimator(3, metric="precomputed").fit(pairwise_distances(POINTS))
    assert (
        given.predict(pairwise_distances(POINTS[:5] + 0.1, POINTS)).tolist()
        == given.labels_[:5].tolist()
    )


def test_a_point_goes_to_the_ball_that_holds_it_though_another_centre_is_nearer():
    model = circa.MinSumRadii(2).fit([[-10.0], [-1], [0], [1], [10], [13]])
    assert model.transform([[9]]).tolist() == [[9, 4]]
    assert model.predict([[9], [12.9]]).tolist() == [0, 1]


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_a_grid_search_finds_the_groups(estimator):
    search = GridSearchCV(estimator(), {"n_clusters": [1, 2, 3]}, cv=KFold(3), error_score="raise")
    assert search.fit(POINTS).best_params_ == {"n_clusters": 3}


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    "metric",
    ["cosine", "l1", "l2", "cityblock", "sqeuclidean", "canberra", lambda a, b: abs(a - b).max()],
)
def test_metrics_mean_what_they_do_in_scikit_learn(estimator, metric):
    points = POINTS[:14]
    model = estimator(2, metric=metric).fit(points)
    matrix = pairwise_distances(points, metric=metric)
    assert model.objective_ == pytest.approx(
        estimator(2, metric="precomputed").fit(matrix).objective_
    )
    if hasattr(model, "transform"):
        assert model.transform(points) == pytest.approx(matrix[:, model.center_indices_], abs=1e-6)


def test_weights_count_in_the_score():
    weights = np.arange(len(POINTS)) + 1.0
    model = circa.KMedian(2, opening_cost=5).fit(POINTS, sample_weight=weights)
    assert model.score(POINTS, sample_weight=weights) == pytest.approx(-model.objective_)


# Two groups. Within each, it is cheap to reach its first point, and dear to leave it.
ONE_WAY = np.full((6, 6), 90.0)
ONE_WAY[:3, :3] = [[0, 7, 8], [1, 0, 6], [2, 5, 0]]
ONE_WAY[3:, 3:] = [[0, 9, 9], [3, 0, 8], [4, 7, 0]]
ONE_WAY_COSTS = dict(zip(ESTIMATORS, [6, 17, 10, 4], strict=True))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_an_asymmetric_distance_is_from_the_row_to_the_centre_throughout(estimator):
    rows = np.arange(6.0)[:, None]
    frame = pd.DataFrame(ONE_WAY, index=list("abcdef"), columns=list("abcdef"))
    for metric, data in [
        ("precomputed", ONE_WAY),
        ("precomputed", frame.iloc[:, ::-1]),
        (lambda a, b: ONE_WAY[int(a[0]), int(b[0])], rows),
    ]:
        model = estimator(2, metric=metric).fit(data)
        assert model.objective_ == ONE_WAY_COSTS[estimator]
        assert model.predict(data).tolist() == model.labels_.tolist()
        if callable(metric) or hasattr(model, "transform"):
            assert model.score(data) == -model.objective_


def test_diameters_say_that_new_rows_have_only_one_direction():
    model = circa.MinSumDiameters(2, metric="precomputed").fit(ONE_WAY)
    with pytest.warns(RuntimeWarning, match="only one direction"):
        model.predict(ONE_WAY[:2])


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_similarities_radians_and_masks_do_not_pass_in_silence(estimator):
    with pytest.warns(RuntimeWarning, match="diagonal has 1 in row 1"):
        estimator(2, metric="precomputed").fit(1 / (1 + pairwise_distances(POINTS)))
    with pytest.warns(RuntimeWarning, match="looks like radians"):
        estimator(2, metric="haversine").fit(np.radians([[48, 2], [52, 13], [41, -74]]))
    with pytest.raises(ValueError, match="X, row 2: a value is masked"):
        estimator(2).fit(np.ma.masked_equal([[1, 2], [-99, 3], [4, 5]], -99))
