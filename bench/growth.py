"""How the command's time and memory grow with the points, and with a second thread."""

import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from race import outcome
from tables import table

SIZES = [10_000, 100_000, 1_000_000]
BY_SIZE = [
    "msr -k 10",
    "msr -k 20 --power 2",
    "msd -k 4",
    "kcenter -k 20",
    "uflp -k 20",
    "cover -k 20 --max-distance 2",
]
BY_THREADS = [
    "msr tsplib/eil101.tsp -k 4 --power 2 --solver enumerate",
    "msd tsplib/usa13509.tsp -k 25 --metric euclidean",
    "kcenter tsplib/u1817.tsp -k 20 --metric euclidean",
    "cover cover/SJC818.csv --max-distance 300",
    "ucflp yang/60-300-1.dat --format holmberg",
    "cflp tbed/i500_1.plc --format tbed",
]


def _solve(build: Path, folder: Path, words: list[str], seconds: float) -> dict[str, Any]:
    """The result, with the seconds and the megabytes of the whole command."""
    # Through GNU time: a direct child would inherit this process's peak memory.
    command = ["time", "--format=%M", str(build / "bin/circa"), "solve", *words]
    command += ["--json", "--quiet", "--time-limit", str(seconds)]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if not done.stdout:
        raise ValueError(f"{' '.join(words)}: {done.stderr.decode()}")
    figures = {
        "seconds": time.perf_counter() - start,
        "megabytes": int(done.stderr.split()[-1]) / 1024,
    }
    return {**json.loads(done.stdout), **figures}


def write_blobs(path: Path, count: int) -> None:
    """Twenty normal clusters with a deviation of 12, in a square of side 1000."""
    random = np.random.default_rng(count)
    centres = np.random.default_rng(0).uniform(0, 1000, (20, 2))
    points = random.normal(centres[random.integers(20, size=count)], 12)
    np.savetxt(path, points, fmt="%.4f", delimiter=",", header="x,y", comments="")


def _by_size(build: Path, seconds: float) -> str:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for count in SIZES:
            write_blobs(Path(scratch) / str(count), count)
        for problem, *options in map(str.split, BY_SIZE):
            runs = [
                _solve(build, Path(scratch), [problem, str(count), *options], seconds)
                for count in SIZES
            ]
            cells = [f"{outcome(run) or 'no bound'}, {run['megabytes']:.0f} MB" for run in runs]
            rows.append([f"`{problem} {' '.join(options)}`", *cells])
    return table(["Points", *(f"{count:,}" for count in SIZES)], rows)


def _by_threads(build: Path, data: Path, seconds: float) -> str:
    rows = []
    for line in BY_THREADS:
        one, two = (_solve(build, data, [*line.split(), "--threads", n], seconds) for n in "12")
        ended = one["stopped"] == two["stopped"] == "finished"
        rows.append(
            [
                f"`{line}`",
                outcome(one),
                outcome(two),
                f"{one['seconds'] / two['seconds']:.1f}" if ended else "",
            ]
        )
    return table(["Arguments", "One thread", "Two", "Speed-up"], rows)


def growth_tables(build: Path, data: Path, seconds: float) -> Iterator[str]:
    yield _by_size(build, seconds)
    yield _by_threads(build, data, 3 * seconds)
