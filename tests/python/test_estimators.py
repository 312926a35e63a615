import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from sklearn.datasets import load_iris
from sklearn.metrics import pairwise_distances
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import circa

LINE = np.array([[0.0], [1], [2], [10], [12], [14], [50]])
FIXTURES = Path(__file__).parents[2] / "build/tests/fixtures"


@parametrize_with_checks(
    [circa.MinSumRadii(), circa.MinSumDiameters(), circa.KMedian(), circa.KCenter()]
)
def test_scikit_learn_conventions(estimator, check):
    check(estimator)


def test_a_weight_counts_as_that_many_rows_and_a_row_without_weight_may_be_a_centre():
    random = np.random.default_rng(0)
    points, weights = random.random((15, 3)), random.integers(1, 5, 15)
    weighted = circa.KMedian(3).fit(points, sample_weight=weights)
    repeated = circa.KMedian(3).fit(points.repeat(weights, axis=0))
    assert weighted.objective_ == pytest.approx(repeated.objective_)
    star = [[0, 0], [1, 0], [-0.5, 0.87], [-0.5, -0.87]]
    assert circa.KMedian(1).fit(star, sample_weight=[0, 1, 1, 1]).center_indices_.tolist() == [0]


def test_the_package_under_test_is_the_installed_one():
    assert "site-packages" in str(circa.solvers()[0].library)


def test_iris_is_proved():
    points = load_iris().data
    model = circa.MinSumRadii(3, power=2).fit(points)
    assert model.status_ == "optimal"
    assert model.objective_ == pytest.approx(5.31)
    assert model.lower_bound_ == pytest.approx(5.31)
    reach = np.linalg.norm(points - model.cluster_centers_[model.labels_], axis=1)
    assert [reach[model.labels_ == label].max() for label in range(3)] == pytest.approx(
        model.radii_
    )


def test_options_reach_the_engine():
    radii = circa.MinSumRadii(2, outliers=1).fit(LINE)
    assert radii.labels_.tolist() == [0, 0, 0, 1, 1, 1, -1]
    assert radii.center_indices_.tolist() == [1, 4]
    diameters = circa.MinSumDiameters(None, opening_cost=3, metric="precomputed")
    assert diameters.fit(pairwise_distances(LINE)).diameters_.tolist() == [2, 4, 0]
    quick = circa.MinSumRadii(3, solver="local-search", solver_params={"rounds": 1}).fit(LINE)
    assert (quick.result_.solver, quick.lower_bound_) == ("msr/local-search", None)


def test_a_pipeline_survives_pickling_with_its_frame_and_picture():
    pipeline = make_pipeline(StandardScaler(), circa.MinSumDiameters(3))
    labels = pipeline.fit_predict(LINE)
    restored = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(pipeline))))[-1]
    assert restored.result_.to_frame()["cluster"].tolist() == labels.tolist()
    assert restored.result_._repr_svg_().startswith("<svg")


@pytest.mark.parametrize(
    ("parameters", "data", "message"),
    [
        ({"n_clusters": 0}, LINE, "^n_clusters must be at least 1, but is 0"),
        ({"n_clusters": 2.5}, LINE, "n_clusters takes a whole number"),
        ({"time_limit": -1}, LINE, "^time_limit must be above 0"),
        ({"solver": "exakt"}, LINE, 'did you mean "msr/exact"'),
        ({"solver_params": {"speed": 1}}, LINE, 'unknown parameter "speed"'),
        ({"metric": "cosin"}, LINE, 'did you mean "cosine"'),
        ({"metric": "cosine"}, LINE, "point 1 is the origin"),
        ({"metric": "precomputed"}, LINE, "must be square"),
        ({}, [[1, 2], [3, np.nan]], "row 2, column 2: expected a coordinate"),
    ],
)
def test_bad_input_is_named_in_pythons_terms(parameters, data, message):
    with pytest.raises(ValueError, match=message):
        circa.MinSumRadii(**parameters).fit(data)


def test_outside_plugins_are_listed_and_used(monkeypatch):
    assert "scripted/throws" not in [solver.name for solver in circa.solvers()]
    monkeypatch.setenv("CIRCA_PLUGIN_PATH", str(FIXTURES / "scripted.so"))
    assert "scripted/throws" in [solver.name for solver in circa.solvers("msr")]
    with pytest.raises(RuntimeError, match="scripted/throws failed: out of ideas"):
        circa.MinSumRadii(solver="throws").fit(LINE)
    model = circa.MinSumRadii(1, metric="uphill", plugin_path=FIXTURES / "plain_c.so")
    assert model.fit(LINE).objective_ == 50
    with pytest.warns(RuntimeWarning, match="ABI version 2"):
        circa.solvers(plugin_path=FIXTURES / "newer_abi.so")


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_ends_a_solve_that_would_never_end():
    model = circa.MinSumRadii(solver="idle", time_limit=None, plugin_path=FIXTURES / "scripted.so")
    # The timer can only fire if the solve has released the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        model.fit(LINE)


@pytest.mark.usefixtures("ctrl_c")
def test_the_best_so_far_outlives_ctrl_c():
    points = np.random.default_rng(0).random((3000, 2))
    model = circa.MinSumRadii(30, power=2, time_limit=None)
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as interrupt:
        model.fit(points)
    assert interrupt.value.result is circa.interrupted_result() is model.result_
    assert (model.result_.stopped, len(model.labels_)) == ("interrupted", 3000)


@pytest.mark.parametrize("solver", ["patient", "exact"])
def test_the_interpreter_exits_while_a_daemon_thread_solves(solver):
    script = f"""
import threading, time, circa

class SlowToGo:  # Gives the thread time to ask for the GIL during the shutdown.
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

def work():
    path = {str(FIXTURES / "scripted.so")!r}
    while True:
        circa.MinSumRadii(solver={solver!r}, time_limit=None, plugin_path=path).fit([[0], [1], [5]])

threading.Thread(target=work, daemon=True).start()
time.sleep(0.5)
time.slow = SlowToGo()
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")


def test_a_lack_of_memory_keeps_the_best_solution():
    model = circa.MinSumRadii(solver="forgetful", plugin_path=FIXTURES / "scripted.so")
    with pytest.warns(RuntimeWarning, match="ran out of memory"):
        model.fit(LINE)
    assert (model.result_.stopped, model.objective_) == ("out_of_memory", 50)


def test_solves_in_threads_do_not_disturb_each_other():
    def cost(seed):
        points = np.random.default_rng(seed).uniform(size=(80, 2))
        return circa.MinSumRadii(2 + seed % 4, power=2, n_jobs=1 + seed % 3).fit(points).objective_

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(cost, range(12))) == [cost(seed) for seed in range(12)]


def test_k_median_and_k_center():
    median = circa.KMedian(3).fit(LINE)
    assert (median.status_, median.objective_) == ("optimal", 6)
    assert median.cluster_centers_[median.labels_].ravel().tolist() == [1, 1, 1, 12, 12, 12, 50]
    heavy = circa.KMedian(1).fit(LINE, sample_weight=[1, 1, 1, 1, 1, 1, 9])
    assert heavy.center_indices_.tolist() == [6]
    center = circa.KCenter(2, outliers=1, metric="precomputed").fit(pairwise_distances(LINE))
    assert (center.objective_, center.labels_[-1]) == (2, -1)


def test_k_median_with_sizes():
    def sizes(**limits):
        return np.bincount(circa.KMedian(3, **limits).fit(LINE).labels_).tolist()

    assert sizes(max_size=3) == [3, 3, 1]
    assert sizes(min_size=2, max_size=3) == [3, 2, 2]
    weights, matrix = [1, 1, 1, 1, 1, 1, 9], pairwise_distances(LINE)
    heavy = circa.KMedian(1, min_size=2, metric="precomputed").fit(matrix, sample_weight=weights)
    assert heavy.objective_ == circa.KMedian(1).fit(LINE, sample_weight=weights).objective_
    with pytest.raises(ValueError, match="allow no cluster"):
        sizes(min_size=4, max_size=3)


def test_a_fit_without_a_solution_warns_with_the_reason():
    with pytest.warns(
        RuntimeWarning, match="found no clusters: its status is infeasible"
    ) as caught:
        model = circa.KMedian(3, max_size=2).fit(LINE)
    assert model.result_.reason in str(caught[0].message)
    assert set(model.labels_) == {-1}


@pytest.mark.filterwarnings("error")
def test_sizes_that_leave_fewer_clusters_get_a_warning_which_min_clusters_settles():
    points = [[0], [1], [2], [30], [31], [32]]
    with pytest.warns(RuntimeWarning, match="2 of the 3 clusters.*min_clusters=3"):
        assert circa.KMedian(3, min_size=2).fit(points).objective_ == 4
    assert circa.KMedian(3, min_size=2, min_clusters=1).fit(points).objective_ == 4
    model = circa.KMedian(3, min_size=2, min_clusters=3).fit(points)
    assert (np.bincount(model.labels_).tolist(), model.objective_) == ([2, 2, 2], 30)
    assert circa.KMedian(3, min_clusters=2, opening_cost=500).fit(points).objective_ == 1004
    with pytest.raises(ValueError, match="min_clusters must be from 1 to n_clusters"):
        circa.KMedian(3, min_clusters=4).fit(points)
