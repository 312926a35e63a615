"""The public instances, each as the words after `circa solve`."""

import contextlib
import json
from pathlib import Path
from typing import Any

_PLANE = "--metric euclidean"
_WHOLE = f"{_PLANE} --round down"
_HOLMBERG = "--format holmberg"

# Every problem has a case that circa proves at once, and one that it finds hard.
RACE = [
    "msr points/iris.csv -k 5",
    f"msr tsplib/eil101.tsp -k 8 --power 2 {_PLANE}",
    f"msr tsplib/a280.tsp -k 20 --power 2 {_PLANE}",
    "msr points/iris.csv -k 5 --free-centers",
    "msd tsplib/berlin52.tsp -k 4",
    "msd tsplib/eil101.tsp -k 10 --power 2",
    f"ucflp holmberg/p16 {_HOLMBERG}",
    f"ucflp holmberg/p58 {_HOLMBERG}",
    f"ucflp tb4/50-100-2-2.dat {_HOLMBERG}",
    f"cflp holmberg/p58 {_HOLMBERG}",
    "cflp tbed/i300_1.plc --format tbed",
    f"uflp tsplib/a280.tsp -k 10 {_WHOLE}",
    "uflp ufllib/1133GapCS.txt --format ufllib",
    f"kcenter tsplib/eil101.tsp -k 5 {_PLANE}",
    f"kcenter tsplib/a280.tsp -k 20 {_PLANE}",
    "cover cover/SJC818.csv -k 5 --max-distance 800",
    "cover cover/SJC818.csv -k 80 --max-distance 150",
    "cover setcover/rail582 --format rail",
    "cover setcover/rail507 --format rail",
    "cover setcover/scpnrg1.txt --format scp",
]

# With the best published cost, where we know one.
HARD: dict[str, float | None] = {
    f"msr tsplib/pcb3038.tsp -k 20 --power 2 {_PLANE}": None,
    "msr points/birch1.data -k 100 --power 2": None,
    "msr points/birch1.data --opening-cost 100": None,
    "msd points/s1.data -k 15 --power 2": None,
    "msd points/birch1.data -k 100 --power 2": None,
    "ucflp tbed/i300_1.plc --format tbed": 16555.7731,
    "ucflp coursera/fl_4000_1 --format coursera": None,
    "ucflp cpmp/p3038_1000.csv -k 1000 --unweighted": None,
    "ucflp cpmp/XMC10150_1000.csv -k 1000 --unweighted": None,
    "ucflp cpmp/SRA104814_1000.csv -k 1000 --unweighted": None,
    "cflp klose/T500x500_5_1.csv --facilities klose/T500x500_5_1-sites.csv --rate 0.01": None,
    f"uflp tsplib/pcb3038.tsp -k 100 {_WHOLE}": 351500,
    f"uflp tsplib/usa13509.tsp -k 25 {_WHOLE}": 234600221,
    f"uflp tsplib/rl5934.tsp -k 20 {_WHOLE}": 6716215,
    f"uflp tsplib/d2103.tsp -k 100 {_WHOLE}": 194664,
    f"uflp tsplib/sw24978.tsp -k 2000 {_WHOLE}": 1197278,
    "uflp ufllib/ga250a-3 --format ufllib": 257953,
    f"kcenter tsplib/pcb3038.tsp -k 100 {_PLANE}": 206.315,
    f"kcluster tsplib/usa13509.tsp -k 10 {_PLANE}": None,
}

THESIS = [
    f"msr tsplib/eil101.tsp -k 3 {_PLANE} --solver enumerate",
    f"msr tsplib/eil101.tsp -k 10 {_PLANE} --solver separator-dp",
    f"msr tsplib/eil101.tsp -k 10 {_PLANE} --solver random-partition",
    f"msr tsplib/pr1002.tsp -k 10 {_PLANE} --solver primal-dual",
    f"msr tsplib/pcb3038.tsp -k 10 {_PLANE} --solver greedy",
    f"msd tsplib/berlin52.tsp -k 5 {_PLANE} --solver constant-k",
]


def arguments_of(case: str, data: Path) -> tuple[str, dict[str, Any]]:
    """The problem, and the arguments of `circa.solve`."""
    problem, file, *words = case.split()
    arguments: dict[str, Any] = {"data": data / file}
    for word, after in zip(words, [*words[1:], "-"], strict=False):
        if word.startswith("-"):
            value: Any = True if after.startswith("-") else after
            with contextlib.suppress(ValueError):
                value = json.loads(after)  # A number.
            arguments[word.lstrip("-").replace("-", "_")] = (
                data / after if word == "--facilities" else value
            )
    return problem, arguments
