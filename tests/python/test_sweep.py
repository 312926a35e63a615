import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

import circa

SCRIPTED = Path(__file__).parents[2] / "build/tests/fixtures/scripted.so"
POINTS = np.random.default_rng(1).uniform(size=(40, 2))


def costs(ks):
    return [circa.MinSumRadii(k).fit(POINTS).objective_ for k in ks]


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_a_failed_scenario_is_a_row_and_loses_no_other(pool, capsys):
    expected = costs([3, 2])
    with pool(2) as executor:
        table = circa.sweep(
            circa.MinSumRadii(), {"n_clusters": [3, 0, 2]}, POINTS, executor=executor
        )
    assert [row["status"] for row in table] == ["optimal", "failed", "optimal"]
    assert [table[0]["objective"], table[2]["objective"]] == expected
    assert table[1]["error"] == "ValueError: n_clusters must be at least 1, but is 0"
    assert "3/3" in capsys.readouterr().err


def test_forecasts_are_shown_by_name_and_combined_with_the_other_values():
    grid = {"demand": {"low": np.ones(40), "high": np.full(40, 9)}, "max_open": [1, 2]}
    table = circa.sweep(
        circa.locate_facilities, grid, POINTS, POINTS[:3], capacity=200, progress=False
    )
    assert table.to_frame()[["demand", "max_open", "status"]].values.tolist() == [
        ["low", 1, "optimal"],
        ["low", 2, "optimal"],
        ["high", 1, "infeasible"],
        ["high", 2, "optimal"],
    ]
    assert "total demand is 360" in repr(table)


def test_ctrl_c_keeps_the_rows_so_far():
    def task(k):
        if k == 3:
            raise KeyboardInterrupt
        return circa.MinSumRadii(k).fit(POINTS).result_

    with pytest.warns(RuntimeWarning, match="interrupted after 1"):
        table = circa.sweep(task, [{"k": 2}, {"k": 3}, {"k": 4}], progress=False)
    assert [row["status"] for row in table] == ["optimal", "cancelled", "cancelled"]


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_ends_the_solves_in_threads_and_no_later_one():
    def press_ctrl_c():
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()

    both_started = threading.Barrier(2, action=press_ctrl_c)

    def endless(k):
        both_started.wait()
        return circa.MinSumRadii(k, solver="idle", time_limit=None, plugin_path=SCRIPTED).fit(
            POINTS
        )

    with ThreadPoolExecutor(2) as pool:
        with pytest.warns(RuntimeWarning, match="interrupted after 0"):
            table = circa.sweep(endless, {"k": [2, 3, 4]}, executor=pool, progress=False)
        assert [row["status"] for row in table] == ["cancelled"] * 3
        assert pool.submit(costs, [2]).result() == costs([2])


def test_a_dask_cluster_finishes_the_grid_though_a_worker_is_killed(tmp_path):
    def task(points, k):
        mark = tmp_path / "killed"
        if k == 5 and not mark.exists():
            mark.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return circa.MinSumRadii(k, n_jobs=1).fit(points).result_

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=2, processes=True, **settings) as cluster,
        Client(cluster) as client,
    ):
        workers = client.run(os.getpid).values()
        table = circa.sweep(task, {"k": range(2, 10)}, POINTS, executor=client, progress=False)
    assert int((tmp_path / "killed").read_text()) in workers
    assert [row["objective"] for row in table] == costs(range(2, 10))
