"""What the parts of the benchmark share."""

import os

CORES = len(os.sched_getaffinity(0))


def table(header: list[str], rows: list[list[str]]) -> str:
    """In Markdown."""
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])
