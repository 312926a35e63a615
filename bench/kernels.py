"""The vectorised loops, from Google Benchmark's JSON."""

import json
import subprocess
from pathlib import Path

from tables import table

FITS_IN_CACHE = 100_000  # The time of so small a copy varies tenfold with its addresses.


def kernel_table(build: Path) -> str:
    output = subprocess.check_output([build / "bench/kernel_bench", "--benchmark_format=json"])
    rates = {run["name"]: run["items_per_second"] for run in json.loads(output)["benchmarks"]}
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
