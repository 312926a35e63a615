from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client

import circa

POINTS = {f"set {seed}": np.random.default_rng(seed).random((12, 2)) for seed in range(3)}
SHARED = {"k": 2, "time_limit": 20, "progress": False, "n_jobs": 1}


def first(instance, context, site=0):
    return np.full(instance.size, site)


def broken(instance):
    raise KeyError("oops")


def test_each_run_is_a_row_and_the_summary_has_the_means():
    solvers = ["exact", "local-search:effort=0", (first, {"site": 1}), broken]
    compared = circa.compare("uflp", POINTS, solvers, seeds=[3, 4], **SHARED)
    exact, quick, poor, failed = compared.summary
    assert len(compared.to_frame()) == 24
    assert (exact["runs"], exact["proved"], exact["best"], exact["excess"]) == (6, 6, 6, 0)
    assert (quick["solver"], poor["solver"]) == ("uflp/local-search:effort=0", "first:site=1")
    excesses = [run["excess"] for run in compared.runs if run["solver"] == "first:site=1"]
    assert poor["excess"] == pytest.approx(np.exp(np.log(np.add(excesses, 0.01)).mean()) - 0.01)
    assert (failed["solved"], failed["primal_integral"]) == (0, 20)
    assert "KeyError: 'oops'" in repr(compared)
    assert compared.to_svg().count('<path d="M130 ') >= 8


def test_known_values_and_a_journal(tmp_path):
    calls = []

    def counted(instance):
        calls.append(instance.size)
        return np.zeros(instance.size, int)

    known = dict.fromkeys(POINTS, 1.0)
    for seeds in (1, 2, 2):
        compared = circa.compare(
            "uflp", POINTS, [counted], seeds=seeds, known=known, resume=tmp_path / "runs", **SHARED
        )
    assert len(calls) == 6
    assert all(run["excess"] == pytest.approx(run["objective"] - 1) for run in compared.runs)


def test_executors_give_the_same_rows():
    def costs(executor):
        compared = circa.compare("uflp", POINTS, ["exact", first], executor=executor, **SHARED)
        return [(run["file"], run["solver"], run["objective"]) for run in compared.runs]

    with ThreadPoolExecutor(2) as pool, Client(processes=False, dashboard_address=None) as client:
        assert costs(pool) == costs(client) == costs(None)
