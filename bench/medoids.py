"""KMedian beside FasterPAM (Schubert and Rousseeuw 2021), on embeddings and on tables."""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

import numpy as np
from numpy.typing import NDArray

from tables import CORES, table

Points = NDArray[np.float32]
SEEDS = 3


def embeddings(count: int, topics: int, noise: float) -> Points:
    """Like those of sentences: topics of unequal size, and variances that fall as a power."""
    random, axes = np.random.default_rng(topics), 384
    spectrum = (np.arange(1, axes + 1) ** -0.4).astype(np.float32)
    centres = random.standard_normal((topics, axes), np.float32)
    sizes = random.gamma(2, size=topics)
    points = random.standard_normal((count, axes), np.float32)
    points *= noise
    points += centres[random.choice(topics, count, p=sizes / sizes.sum())]
    points *= spectrum
    return points


def _digits() -> Points:
    from sklearn.datasets import load_digits

    return np.asarray(load_digits().data, np.float32)


def _table_of_2000() -> Points:
    from scipy.spatial.distance import cdist

    points = np.random.default_rng(0).standard_normal((2000, 10))
    distances: Points = cdist(points, points)
    return distances


# The data, the metric and k.
CASES: dict[str, tuple[Callable[[], Points], str, int]] = {
    "20,000 by 384, 50 topics": (lambda: embeddings(20_000, 50, 1), "cosine", 50),
    "20,000 by 384, 300 topics": (lambda: embeddings(20_000, 300, 1), "cosine", 50),
    "20,000 by 384, no topics": (lambda: embeddings(20_000, 1, 3), "cosine", 50),
    "digits, 1,797 by 64": (_digits, "euclidean", 10),
    "A table of 2,000 rows, few centres": (_table_of_2000, "precomputed", 10),
    "A table of 2,000 rows, many centres": (_table_of_2000, "precomputed", 100),
}


def _faster_pam(points: Points, metric: str, k: int, seed: int) -> float:
    import kmedoids
    from sklearn.metrics import pairwise_distances

    distances = points if metric == "precomputed" else pairwise_distances(points, metric=metric)
    return float(kmedoids.fasterpam(distances, k, random_state=seed, n_cpu=CORES).loss)


def _circa(points: Points, metric: str, k: int, seed: int) -> float:
    import circa

    model = circa.KMedian(k, metric=metric, solver="local-search", random_state=seed)
    return float(model.fit(points).inertia_ or 0)


def _measure(
    case: str, fit: Callable[[Points, str, int, int], float]
) -> tuple[float, float, float]:
    """The median cost and seconds, and the megabytes of the whole process."""
    make, metric, k = CASES[case]
    points = make()
    fit(points[:200, :200] if metric == "precomputed" else points[:200], metric, 2, 0)  # Imports.
    costs, seconds = [], []
    for seed in range(SEEDS):
        start = time.perf_counter()
        costs.append(fit(points, metric, k, seed))
        seconds.append(time.perf_counter() - start)
    # getrusage would count the peak of the parent process too.
    kilobytes = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return median(costs), median(seconds), int(kilobytes) / 1024


def medoid_tables(only: str = "") -> Iterator[str]:
    rows = []
    for case in (case for case in CASES if only in case):
        figures = []
        for fit in (_circa, _faster_pam):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                figures.append(process.submit(_measure, case, fit).result())
        cells = [f"{seconds:.2g} s, {megabytes:,.0f} MB" for _, seconds, megabytes in figures]
        rows.append(
            [case, *map(str, CASES[case][1:]), *cells, f"{figures[0][0] / figures[1][0] - 1:+.2%}"]
        )
    yield table(["Data", "Metric", "k", "circa", "FasterPAM", "circa's cost"], rows)
