"""An estimator's metric: circa's own where it has one, and else scikit-learn's as a matrix."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa._engine import engine_call
from circa._frames import index_of
from circa._gower import Gower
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

_MINKOWSKI = {1: "manhattan", 2: "euclidean", np.inf: "chebyshev"}

# Without seuclidean and mahalanobis, which need `metric_params` or else change with the data.
_AS_MATRIX = (
    "braycurtis canberra correlation dice hamming jaccard nan_euclidean rogerstanimoto russellrao "
    "sokalsneath sqeuclidean yule"
)
_MOST_MATRIX_ROWS = 20_000  # 3.2 GB.
_SYMMETRIC = {
    "euclidean",
    "manhattan",
    "chebyshev",
    "haversine",
    "cosine",
    "gower",
    *_AS_MATRIX.split(),
}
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
    if matrix.shape[0] == matrix.shape[1] and 0 < diagonal.max() > _ROUNDING * matrix.max():
        warn(
            f"{name} is read as distances, but its diagonal has {diagonal.max():g} in row "
            f"{diagonal.argmax() + 1}, and not 0. If it holds similarities, convert them, as with "
            f"{name}.max() - {name}"
        )


def without_rounding_errors(matrix: Floats) -> Floats:
    """1 less a cosine can be just below 0, on the diagonal and between equal rows."""
    if matrix.size == 0 or not (least := matrix.min()) < 0:
        return matrix
    is_rounding = least >= -_ROUNDING * matrix[np.isfinite(matrix)].max(initial=0)
    return np.maximum(matrix, 0) if is_rounding else matrix


def is_sparse(X: Any) -> bool:
    return hasattr(X, "tocsr")


@dataclass(frozen=True)
class Measure:
    metric: MetricName
    plugin_path: PluginPath
    parameters: Mapping[str, Any] | None = None
    gower: Gower | None = None

    @property
    def name(self) -> str | None:
        """What the host calls it; None if the host needs a matrix. A plugin's name goes first."""
        if not isinstance(self.metric, str) or self.metric == "precomputed":
            return None
        known = load_plugins(self.plugin_path).core.metrics()
        if self.parameters:
            is_plain = self.metric == "minkowski" and list(self.parameters) == ["p"]
            return _MINKOWSKI.get(self.parameters["p"]) if is_plain else None
        if any(name.rpartition("/")[2] == self.metric for name in known):
            return self.metric
        by_table = self.metric in (*_AS_MATRIX.split(), "gower")
        return None if by_table else _SYNONYMS.get(self.metric, self.metric)

    @property
    def is_symmetric(self) -> bool:
        """Whether that is certain. A function or a plugin's metric may differ by direction."""
        return isinstance(self.metric, str) and (self.name or self.metric) in _SYMMETRIC

    def for_host(self, points: Any) -> tuple[str | None, Floats]:
        """The host's metric and the coordinates. Or else None, and a matrix in which a row has a
        point's distances to each possible centre."""
        if self.metric == "precomputed":
            return None, points
        if self.name and not is_sparse(points):
            return self.name, points
        if self.gower and (embedded := self.gower.embedded(points)) is not None:
            return "manhattan", embedded
        if points.shape[0] > _MOST_MATRIX_ROWS:
            cause = "a wide sparse matrix" if is_sparse(points) else f"metric={self.metric!r}"
            raise ValueError(
                f"{cause} needs a table of all pairs, which is limited to "
                f"{_MOST_MATRIX_ROWS} rows, but X has {points.shape[0]}"
            )
        # Given one array, scikit-learn calls a function for half of the pairs, and mirrors them.
        return None, self._table(points, points.copy() if callable(self.metric) else points)

    def _table(self, rows: Any, others: Any) -> Floats:
        from sklearn.metrics import pairwise_distances

        if self.gower:
            table = self.gower.between(rows, others)
        else:
            table = pairwise_distances(rows, others, self.metric, **(self.parameters or {}))
        if self.metric in ("gower", "nan_euclidean") and np.isnan(table).any():
            row = np.isnan(table).sum(axis=1).argmax() + 1
            raise ValueError(f"X, row {row}: it has no filled column in common with another row")
        return without_rounding_errors(np.ascontiguousarray(table, np.float64))

    def between(self, sources: Any, targets: Any) -> Floats:
        """A row for each target, with what it costs to serve it from each source."""
        if (name := self.name) is None or is_sparse(sources) or is_sparse(targets):
            return self._table(targets, sources)
        distances = np.empty((len(sources), len(targets)))
        with engine_call():
            both = np.ascontiguousarray(np.vstack([sources, targets]), np.float64)
            load_plugins(self.plugin_path).core.measure(name, both, distances)
        return distances.T
