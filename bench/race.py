"""circa beside its peers, and alone on hard instances, by `circa.compare`."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import circa
from cases import HARD, RACE, THESIS, arguments_of
from peers import PEERS
from tables import table

Run = dict[str, Any]


def compared(
    case: str, data: Path, solvers: dict[str, Any], seconds: float, journal: Path
) -> dict[str, Run]:
    """Each run has a process of its own. A solver that refuses the case is left out."""
    problem, arguments = arguments_of(case, data)
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        runs = circa.compare(
            problem,
            {case: arguments},
            solvers,
            time_limit=seconds,
            executor=pool,
            resume=journal,
            progress=False,
        ).runs
    for run in runs:
        if run["status"] == "failed":
            print(f"{case}: {run['solver']}: {run['message']}", flush=True)
    return {run["solver"]: run for run in runs if run["status"] != "refused"}


def outcome(run: Run) -> str:
    """The time to a proof, or else the run's own gap."""
    if run["status"] in ("optimal", "infeasible"):
        return f"{run['seconds']:.2g} s" if run["seconds"] < 10 else f"{run['seconds']:.0f} s"
    if run["objective"] is None:
        return "none"
    gap = 100 * (1 - (run["lower_bound"] or 0) / run["objective"])
    return f"gap {float(f'{gap:.2g}'):g}%" if run["lower_bound"] else ""


def rank(run: Run) -> tuple[float, float, float]:
    """The cost decides, then the bound, and among proofs the time."""
    excess = float("inf") if run["excess"] is None else round(run["excess"], 6)
    is_proved = run["status"] == "optimal"
    return (
        excess,
        -float("inf") if is_proved else -(run["lower_bound"] or 0),
        run["seconds"] if is_proved else 0,
    )


def _cell(run: Run | None) -> str:
    if run is None:
        return ""
    if run["status"] == "optimal" or run["excess"] is None:
        return outcome(run)
    return ", ".join(filter(None, [f"+{100 * run['excess']:.2f}%", outcome(run)]))


def _title(case: str) -> str:
    return f"`{case.replace(' --metric euclidean', '').split(' --format')[0]}`"


def race_tables(data: Path, seconds: float, only: str, journal: Path) -> Iterator[str]:
    rows, losses = [], []
    for case in (case for case in RACE if only in case):
        problem = case.split()[0]
        peers = {
            name: peer
            for name, peer in PEERS.items()
            if problem in ([peer.problem] if isinstance(peer.problem, str) else peer.problem)
        }
        runs = compared(case, data, {"circa": "exact", **peers}, seconds, journal)
        rows.append([_title(case), *(_cell(runs.get(name)) for name in ("circa", *PEERS))])
        losses += [
            f"{_title(case)} to {name}"
            for name, run in runs.items()
            if rank(run) < rank(runs["circa"])
        ]
    yield table(["Arguments", "circa", *PEERS], rows)
    yield f"In cost, bound or time, circa loses {'; '.join(losses) or 'no case'}.\n"


def hard_tables(data: Path, seconds: float, only: str, results: Path) -> Iterator[str]:
    """A plan that beats the published cost is saved, for `circa verify`."""
    rows = []
    for case, published in ((case, cost) for case, cost in HARD.items() if only in case):
        problem, arguments = arguments_of(case, data)
        result = circa.solve(problem, time_limit=seconds, **arguments)
        excess = (
            None
            if published is None or result.objective is None
            else result.objective / published - 1
        )
        if excess is not None and excess < -1e-6:
            result.save(results / f"{arguments['data'].stem}.json")
        against = "" if excess is None else "equal" if abs(excess) <= 1e-6 else f"{excess:+.3%}"
        rows.append(
            [
                _title(case),
                f"{len(result.fields['assignment'] or []):,}",
                outcome(result.fields) or "no bound",
                against,
            ]
        )
    yield table(
        ["Arguments", "Points or clients", "Result", "Cost, against the best published"], rows
    )


def thesis_tables(data: Path, seconds: float) -> Iterator[str]:
    rows = []
    for case in THESIS:
        problem, arguments = arguments_of(case, data)
        solver = arguments.pop("solver")
        own, _ = circa.compare(
            problem, {case: arguments}, [solver, "exact"], time_limit=seconds, progress=False
        ).runs
        rows.append(
            [
                _title(case),
                f"{own['seconds']:.2g} s",
                "none" if own["excess"] is None else f"{own['excess']:+.1%}",
            ]
        )
    yield table(["Arguments", "Time", "Cost, against that of `exact`"], rows)
