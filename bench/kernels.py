"""The vectorised loops, from Google Benchmark's JSON."""

import json
import subprocess
from pathlib import Path

from tables import table

FITS_IN_CACHE = 100_000  # The time of so small a copy varies tenfold with its addresses.


def rates_of(program: Path, unit: str) -> dict[str, float]:
    output = subprocess.check_output([program, "--benchmark_format=json"])
    return {run["name"]: run[f"{unit}_per_second"] for run in json.loads(output)["benchmarks"]}


def loop_table(build: Path) -> str:
    rates = rates_of(build / "bench/loop_bench", "bytes")
    rows = []
    for name, rate in rates.items():
        loop, size = name.split("/")
        share = rate / rates[f"plain_sum/{size}"]
        rows.append(
            [loop.replace("_", " "), f"{int(size) / 1e6:g} MB", f"{rate / 1e9:.1f}", f"{share:.0%}"]
        )
    return table(["Loop", "Data", "GB a second", "Of the plain sum's"], rows)


def kernel_table(build: Path) -> str:
    rates = rates_of(build / "bench/kernel_bench", "items")
    rows = []
    for name, rate in rates.items():
        if name.startswith("kernel/"):
            _, metric, count, dimension = name.split("/")
            scalar, copy = (
                rates[f"scalar/{metric}/{count}/{dimension}"],
                rates[f"copy/{count}/{dimension}"],
            )
            share = f"{rate / copy:.0%}" if int(count) > FITS_IN_CACHE else ""
            figures = [f"{rate / 1e6:.0f}", f"{rate / scalar:.1f}", share]
            rows.append([metric, f"{int(count):,}", dimension, *figures])
    titles = ["Million distances a second", "Times the scalar loop", "Of a copy's bandwidth"]
    return table(["Metric", "Points", "Dimensions", *titles], rows)
