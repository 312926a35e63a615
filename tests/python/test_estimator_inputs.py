import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from sklearn.datasets import make_blobs
from sklearn.metrics import pairwise_distances, silhouette_score

import circa
from circa import _estimator_base

POINTS = make_blobs(40, 5, centers=3, random_state=0)[0]
ESTIMATORS = [circa.KMedian, circa.KCenter, circa.MinSumRadii, circa.MinSumDiameters]


def on_table(estimator, table):
    return estimator(3, metric="precomputed").fit(table).objective_


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize("most_cells", [0, 1000])
def test_a_sparse_matrix_gives_what_its_array_does(estimator, most_cells, monkeypatch):
    monkeypatch.setattr(_estimator_base, "_MOST_DENSE_CELLS", most_cells)
    dense, wide = estimator(3).fit(POINTS), estimator(3).fit(sparse.csc_array(POINTS))
    assert wide.inertia_ == pytest.approx(dense.objective_)
    assert wide.predict(sparse.csr_matrix(POINTS)).tolist() == wide.predict(POINTS).tolist()


@pytest.mark.parametrize("with_gap", [False, True])
def test_gower_mixes_numbers_and_categories(with_gap):
    frame = pd.DataFrame({"age": POINTS[:, 0], "town": list("abcd") * 10, "owns": POINTS[:, 1] > 3})
    frame["code"] = pd.Categorical(np.arange(40) % 3)
    if with_gap:
        frame.loc[3, "age"] = frame.loc[5, "town"] = None
    steps = [
        np.abs(frame.age.values[:, None] - frame.age.values) / (frame.age.max() - frame.age.min())
    ]
    for name in ("town", "owns", "code"):
        codes = np.where(frame[name].isna(), np.nan, frame[name].factorize()[0])
        steps.append(np.sign(np.abs(codes[:, None] - codes)))
    table = np.nanmean(steps, axis=0)
    model = circa.KMedian(3, metric="gower").fit(frame)
    assert model.inertia_ == pytest.approx(on_table(circa.KMedian, table))
    assert model.transform(frame) == pytest.approx(table[:, model.medoid_indices_])
    assert len(model.predict(frame.assign(town="elsewhere"))) == 40


def test_gaps_and_the_parameters_of_a_metric():
    gaps = np.where(np.eye(40, 5) > 0, np.nan, POINTS)
    for data, metric, parameters in [
        (gaps, "nan_euclidean", {}),
        (POINTS, "minkowski", {"p": 1}),
        (POINTS, "minkowski", {"p": 3}),
        (POINTS, "mahalanobis", {"VI": np.diag([1.0, 2, 3, 4, 5])}),
    ]:
        model = circa.KMedian(3, metric=metric, metric_params=parameters).fit(data)
        assert model.inertia_ == pytest.approx(
            on_table(circa.KMedian, pairwise_distances(data, metric=metric, **parameters))
        )
        assert model.predict(data).tolist() == model.labels_.tolist()
    gaps[7] = np.nan
    with pytest.raises(ValueError, match="row 8: it has no filled column"):
        circa.KMedian(3, metric="nan_euclidean").fit(gaps)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_init_is_where_the_solve_starts(estimator):
    for init in ([0, 1, 2], POINTS[:3] + 1e-9):
        model = estimator(3, init=init, solver=lambda instance: None).fit(POINTS)
        nearest = pairwise_distances(POINTS, POINTS[:3]).argmin(axis=1)
        assert len(set(zip(model.labels_, nearest, strict=True))) == len(set(model.labels_)) == 3
    with pytest.raises(ValueError, match="init has 4 centres"):
        estimator(3, init=[0, 1, 2, 3]).fit(POINTS)


def test_rounding_below_zero_is_forgiven_but_no_more():
    table = pairwise_distances(POINTS)
    assert on_table(circa.KMedian, table - 1e-15 * np.eye(40)) == on_table(circa.KMedian, table)
    with pytest.raises(ValueError, match="Negative values"):
        on_table(circa.KMedian, table - 0.1 * np.eye(40))


def test_a_sweep_over_n_clusters_has_the_silhouette():
    rows = circa.sweep(circa.KMedian(), {"n_clusters": [1, 3]}, POINTS, progress=False)
    assert rows[0]["silhouette"] is None
    assert rows[1]["silhouette"] == pytest.approx(silhouette_score(POINTS, rows[1]["assignment"]))
    assert rows.to_svg().count("<circle") == 2


def test_warnings_of_the_time_limit_and_of_singletons():
    def patient(instance, context):
        context.submit(np.zeros(instance.size, int))
        while not context.should_stop():
            pass

    with pytest.warns(RuntimeWarning, match="ended at its time_limit"):
        circa.KMedian(3, solver=patient, time_limit=0.3).fit(POINTS)
    with pytest.warns(RuntimeWarning, match="one cluster of 30 rows, and 2 of one row"):
        circa.MinSumRadii(3).fit(np.r_[np.arange(30), -100, 200][:, None])


def test_lazy_frames_are_collected():
    frame = pd.DataFrame(POINTS[:, :2], columns=["x", "y"])
    for lazy in (dd.from_pandas(frame, 3), pl.from_pandas(frame).lazy()):
        cost = circa.KMedian(3).fit(frame).inertia_
        assert circa.KMedian(3).fit(lazy).inertia_ == pytest.approx(cost)
        assert circa.solve("uflp", lazy, k=3).objective == pytest.approx(cost)
        assert circa.solve("msr", lazy, k=3).objective == circa.solve("msr", frame, k=3).objective
