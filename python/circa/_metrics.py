"""An estimator's metric: circa's own where it has one, and else scikit-learn's as a matrix."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import pairwise_distances

from circa._engine import engine_call
from circa._frames import index_of
from circa._labels import Labels
from circa._messages import warn
from circa._plugins import PluginPath, load_plugins

Floats = NDArray[np.float64]
MetricName = str | Callable[[Floats, Floats], float]

_SYNONYMS = {
    "l2": "euclidean",
    "minkowski": "euclidean",
    "l1": "manhattan",
    "cityblock": "manhattan",
}

# Without seuclidean and mahalanobis, which change with the data that they are fitted to.
_AS_MATRIX = (
    "braycurtis canberra correlation dice hamming jaccard nan_euclidean rogerstanimoto russellrao "
    "sokalsneath sqeuclidean yule"
)
_MOST_MATRIX_ROWS = 20_000  # 3.2 GB.
_SYMMETRIC = {"euclidean", "manhattan", "chebyshev", "haversine", "cosine", *_AS_MATRIX.split()}
_ROUNDING = 1e-6  # Of distances that were computed in single precision.


def with_columns_like(matrix: Any, labels: Any) -> Any:
    """A frame of distances with its columns in the order of the labels, if they are its titles."""
    if labels is None or index_of(matrix) is None or len(labels) != len(matrix.columns):
        return matrix
    titles = Labels.of_axis(matrix.columns)
    order = None if titles.is_default else Labels.of_axis(labels).places_in(titles)
    return matrix if order is None else matrix.iloc[:, order]


def warn_of_diagonal(name: str, matrix: Floats) -> None:
    diagonal = matrix.diagonal()
    if matrix.shape[0] == matrix.shape[1] and diagonal.max() > _ROUNDING * matrix.max():
        warn(
            f"{name} is read as distances, but its diagonal has {diagonal.max():g} in row "
            f"{diagonal.argmax() + 1}, and not 0. If it holds similarities, convert them, as with "
            f"{name}.max() - {name}"
        )


@dataclass(frozen=True)
class Measure:
    metric: MetricName
    plugin_path: PluginPath

    @property
    def name(self) -> str | None:
        """What the host calls it; None if the host needs a matrix. A plugin's name goes first."""
        if not isinstance(self.metric, str) or self.metric == "precomputed":
            return None
        known = load_plugins(self.plugin_path).metrics()
        if any(name.rpartition("/")[2] == self.metric for name in known):
            return self.metric
        return (
            None if self.metric in _AS_MATRIX.split() else _SYNONYMS.get(self.metric, self.metric)
        )

    @property
    def is_symmetric(self) -> bool:
        """Whether that is certain. A function or a plugin's metric may differ by direction."""
        return isinstance(self.metric, str) and (self.name or self.metric) in _SYMMETRIC

    def matrix(self, points: Floats) -> Floats:
        """For a metric without a `name`. A row has a point's distances to each possible centre."""
        if self.metric == "precomputed":
            return points
        if len(points) > _MOST_MATRIX_ROWS:
            raise ValueError(
                f"metric={self.metric!r} needs a table of all pairs, which is limited to "
                f"{_MOST_MATRIX_ROWS} rows, but X has {len(points)}"
            )
        # Given one array, scikit-learn calls a function for half of the pairs, and mirrors them.
        others = points.copy() if callable(self.metric) else None
        return np.ascontiguousarray(pairwise_distances(points, others, self.metric), np.float64)

    def between(self, sources: Floats, targets: Floats) -> Floats:
        """A row for each target, with what it costs to serve it from each source."""
        if (name := self.name) is None:
            return np.asarray(pairwise_distances(targets, sources, self.metric))
        distances = np.empty((len(sources), len(targets)))
        with engine_call():
            both = np.ascontiguousarray(np.vstack([sources, targets]))
            load_plugins(self.plugin_path).measure(name, both, distances)
        return distances.T
