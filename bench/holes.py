"""Searches random instances for those on which HiGHS is faster, and compares all answers."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import circa
from cases import arguments_of
from draws import draw
from peers import Highs
from race import outcome
from tables import table

NOISE_SECONDS = 0.02
SETTLED = ("optimal", "infeasible")


def hole_tables(build: Path, seeds: range, seconds: float) -> Iterator[str]:
    """Each instance stays in a folder of `build`, so that it can be run again."""
    ratios, lost, holes = defaultdict(list), defaultdict[str, int](int), []
    for seed in seeds:
        folder = build / "draws" / str(seed)
        folder.mkdir(parents=True, exist_ok=True)
        case = draw(seed, folder)
        problem, arguments = arguments_of(case, folder)
        ours, theirs = circa.compare(
            problem, {case: arguments}, ["exact", Highs], time_limit=seconds, progress=False
        ).runs
        if ours["status"] in ("failed", "refused"):
            raise ValueError(f"on {folder}, circa fails: {ours['message']}")
        ratios[problem].append(min(theirs["seconds"], seconds) / ours["seconds"])
        is_slower = (
            ours["status"] not in SETTLED or ours["seconds"] > theirs["seconds"] + NOISE_SECONDS
        )
        if theirs["status"] in SETTLED and is_slower:
            lost[problem] += 1
            holes.append([str(seed), f"`{case}`", outcome(ours), outcome(theirs)])
        elif theirs["status"] in ("failed", "refused"):
            ratios[problem].pop()
            holes.append([str(seed), f"`{case}`", outcome(ours), theirs["message"]])
    rows = [
        [problem, str(len(each)), str(lost[problem]), f"{geometric_mean(each):.1f}"]
        for problem, each in ratios.items()
    ]
    yield table(["Problem", "Instances", "HiGHS is faster", "Its time over circa's"], rows)
    yield table(["Seed", "Arguments", "circa", "HiGHS"], holes)
