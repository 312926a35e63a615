"""The tables, in Markdown, and the plot."""

import json
import math
from pathlib import Path

from race import SOLVERS, Score

Scores = dict[str, dict[str, Score]]


def table(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def _cell(score: Score | None, best: float) -> str:
    if score is None:
        return ""
    if score.proved:
        return f"{score.seconds:.3g} s"
    if math.isinf(score.cost):
        return "none"
    excess = f"+{100 * (score.cost / best - 1):.2f}%"
    gap = float(f"{100 * (1 - score.bound / score.cost):.2g}")
    return f"{excess}, gap {gap:g}%" if score.bound > 0 else excess


def _beats(peer: Score, ours: Score) -> bool:
    if peer.proved:
        return not ours.proved or peer.seconds < ours.seconds
    return peer.cost < ours.cost * (1 - 1e-9) or (not ours.proved and peer.bound > ours.bound)


def race_table(scores: Scores) -> str:
    rows, losses = [], []
    names = [name for name in SOLVERS if any(name in each for each in scores.values())]
    for title, by_solver in scores.items():
        best = min(score.cost for score in by_solver.values())
        rows.append([f"`{title}`", *(_cell(by_solver.get(name), best) for name in names)])
        winners = [name for name, score in by_solver.items() if _beats(score, by_solver["circa"])]
        losses += [f"`{title}` to {name}" for name in winners]
    lost = "; ".join(losses) or "no case"
    return f"{table(['Arguments', *names], rows)}\nIn cost, bound or time, circa loses {lost}.\n"


def race_plot(scores: Scores, seconds: float, path: Path) -> None:
    """A marker for each time to a proof; at the right edge for those that had none."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1 + 0.35 * len(scores)), layout="constrained")
    axes = figure.subplots()
    for place, (name, marker) in enumerate(zip(SOLVERS[:4], "os^D", strict=True)):
        rows = [(row, each[name]) for row, each in enumerate(scores.values()) if name in each]
        times = [
            score.seconds if score.proved else seconds * 1.5 * 1.25**place for _, score in rows
        ]
        axes.plot(times, [row for row, _ in rows], marker, label=name)
    axes.axvspan(1.2 * seconds, 3.6 * seconds, color="0.93", label="no proof")
    axes.set(xscale="log", xlabel="seconds to a proof of optimality", xlim=(None, 3.6 * seconds))
    axes.set_yticks(
        range(len(scores)), [title.split(" --metric")[0].split(" --format")[0] for title in scores]
    )
    axes.invert_yaxis()
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(path, dpi=100)


def kernel_table(output: str) -> str:
    """From Google Benchmark's JSON."""
    rates = {run["name"]: run["items_per_second"] for run in json.loads(output)["benchmarks"]}
    rows = []
    for name, rate in rates.items():
        if name.startswith("kernel/"):
            _, metric, count, dimension = name.split("/")
            scalar, copy = (
                rates[f"scalar/{metric}/{count}/{dimension}"],
                rates[f"copy/{count}/{dimension}"],
            )
            figures = [f"{rate / 1e6:.0f}", f"{rate / scalar:.1f}", f"{100 * rate / copy:.0f}%"]
            rows.append([metric, f"{int(count):,}", dimension, *figures])
    titles = ["Million distances a second", "Times the scalar loop", "Of a copy's bandwidth"]
    return table(["Metric", "Points", "Dimensions", *titles], rows)
