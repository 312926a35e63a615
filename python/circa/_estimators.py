"""The two clustering problems as scikit-learn estimators."""

import hashlib
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core
from circa._any_problem import evaluate
from circa._engine import engine_call
from circa._estimator_base import Clusterer, WithCenters
from circa._frames import collected
from circa._inputs import read_input
from circa._messages import warn
from circa._metrics import Floats, MetricName
from circa._plugins import PluginPath, load_plugins
from circa._progress import Callback
from circa._solving import RandomState, Request, SolverChoice, optional, real, whole

Estimator = TypeVar("Estimator", bound="_MinSumClustering")

_MOST_PAIRS = 10_000_000  # Measured at a time: 80 MB.
_GIANT = 5  # Rows for each cluster. With fewer, singletons are no surprise.


def _least_growth(reaches: Floats, extents: Floats, power: float) -> NDArray[np.int64]:
    """For each row, the cluster whose cost rises least to reach it; of those, the nearest."""
    growth = np.maximum(reaches, extents) ** power - extents**power
    cheapest = growth == growth.min(axis=1, keepdims=True)
    return np.asarray(np.where(cheapest, reaches, np.inf).argmin(axis=1), np.int64)


def _is_asymmetric(matrix: Floats) -> bool:
    """False for one that the host refuses, so that its message names the caller's own cell."""
    is_valid = matrix.shape[0] == matrix.shape[1] and np.isfinite(matrix).all()
    return bool(is_valid) and not np.array_equal(matrix, matrix.T)


def _from_each_centre(matrix: Floats) -> Floats:
    """The host has a row for each centre, where scikit-learn has a column."""
    return np.ascontiguousarray(matrix.T) if _is_asymmetric(matrix) else matrix


def _digest(matrix: Floats) -> bytes:
    return hashlib.blake2b(matrix.data).digest()


class _MinSumClustering(Clusterer):
    _problem: ClassVar[str]

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        power: float = 1.0,
        opening_cost: float | None = None,
        outliers: int = 0,
        metric: MetricName = "euclidean",
        solver: SolverChoice = None,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float | None = 60.0,
        gap: float = 0.0,
        n_jobs: int | None = -1,
        random_state: RandomState = None,
        plugin_path: PluginPath = None,
        metric_params: Mapping[str, Any] | None = None,
        init: Any = None,
        callback: Callback = None,
        verbose: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.power = power
        self.opening_cost = opening_cost
        self.outliers = outliers
        self._keep_shared(locals())

    def fit(self: Estimator, X: ArrayLike, y: object = None) -> Estimator:
        """Clusters the rows of X, or its geometry; `y` is ignored. Bad input raises ValueError."""
        # The host checks the values, so that its message names the cell.
        X = collected(X)
        data, coordinates = self._read(X, finite=False)
        plugins, (name, values) = (
            load_plugins(self.plugin_path),
            self._measure.for_host(coordinates),
        )
        with engine_call():
            space = (
                _core.Data.points(values)
                if name
                else _core.Data.distances(_from_each_centre(values))
            )
        options = {
            "metric": name,
            "k": optional(whole, "n_clusters", self.n_clusters),
            "power": real("power", self.power),
            "opening_cost": optional(real, "opening_cost", self.opening_cost),
            "outliers": whole("outliers", self.outliers),
        }
        request = Request(plugins, read_input(plugins, self._problem, {"data": space}, options))
        first = self._first_centers(coordinates)
        start = None if first is None else first[1]
        self._fit_to(X, data, coordinates, lambda: request.solve(start=start, **self._solving()))
        self._warn_of_singletons()
        return self

    def _warn_of_singletons(self) -> None:
        sizes = sorted(np.bincount(self.labels_[self.labels_ >= 0]).tolist())
        if len(sizes) > 1 and sizes[-2] == 1 and sizes[-1] >= _GIANT * len(sizes):
            warn(
                f"the fit has one cluster of {sizes[-1]} rows, and {len(sizes) - 1} of one row. "
                "A sum of extents often prefers that where groups touch; "
                "try a higher power, outliers, or KMedian"
            )

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        labels = self.result_.assignment
        self.labels_ = np.full(data.shape[0], -1) if labels is None else labels

    def _score_of(self, extents: list[float]) -> float:
        return -sum(float(extent**self.power) + (self.opening_cost or 0) for extent in extents)


class MinSumRadii(_MinSumClustering, WithCenters):
    """At most `n_clusters` clusters with the least sum of radii. Each centre is an input point.

    Parameters
    ----------
    n_clusters : the most clusters allowed; None for no limit, with an `opening_cost`.
    power : a cluster costs its radius to this power. A higher one penalises wide clusters.
    opening_cost : added for each cluster.
    outliers : how many points may be left out. They get the label -1.
    metric : "euclidean", "manhattan", "chebyshev", "cosine", "haversine" (latitude and longitude in
        degrees, to kilometres), "gower" (for a frame with categories), "precomputed", a plugin's,
        scikit-learn's, or a function. A precomputed X[i, j] is the distance of row i from the
        centre j.
    metric_params : for a function, or a metric of scikit-learn's.
    init : centres to begin with, as row numbers or coordinates. The fit is never worse than they.
    solver, solver_params : as `circa.solvers()` lists them; or a `circa.Solver`, or a function.
        The default is the exact solver.
    time_limit, gap : stop after these seconds (None for never), or at this proved relative gap.
    n_jobs : the number of threads; -1 for all cores.
    random_state : the seed; None is 0.
    plugin_path : folders, libraries, files of Python or classes with more plugins.
    callback : is given a `Progress` whenever that changes. If it returns True, the solve ends.
    verbose : whether to print the progress and the solver's log.

    Attributes
    ----------
    labels_ : each point's cluster, the largest cluster first.
    objective_, lower_bound_, status_ : the verified cost, a proved bound or None, and "optimal" or
        "feasible".
    center_indices_, radii_ : each cluster's centre as a row of X, and its radius.
    cluster_centers_ : those rows of X; None if the metric is "precomputed".
    result_ : the whole `Result`, with its data frame and picture.
    """

    _problem = "msr"

    radii_: Floats

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        super()._describe_clusters(data, coordinates)
        clusters = self.result_.clusters
        self._keep_centers([cluster["center"] for cluster in clusters], data, coordinates)
        self.radii_ = np.array([cluster["radius"] for cluster in clusters], np.float64)

    def _labels(self, distances: Floats) -> NDArray[np.int64]:
        return _least_growth(distances, self.radii_, self.power)

    def predict(self, X: ArrayLike) -> NDArray[np.int64]:
        """Each row's nearest ball that holds it; or else the one that grows most cheaply."""
        return self._labels(self._from_centers(X))

    def score(self, X: ArrayLike, y: object = None) -> float:
        """Minus the cost of the clusters that `predict` makes of X's rows, around the centres."""
        distances = self._from_centers(X)
        labels = self._labels(distances)
        return self._score_of([distances[labels == label, label].max() for label in set(labels)])


class MinSumDiameters(_MinSumClustering):
    """At most `n_clusters` clusters with the least sum of diameters.

    It has the parameters and attributes of `MinSumRadii`, with `diameters_` in place of the centres
    and radii.
    """

    _problem = "msd"

    diameters_: Floats
    _asymmetric_fit: bytes | None = None  # The digest of such a precomputed X.

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        super()._describe_clusters(data, coordinates)
        clusters = self.result_.clusters
        self.diameters_ = np.array([cluster["diameter"] for cluster in clusters], np.float64)
        self._places = coordinates[:, :0] if self.metric == "precomputed" else coordinates.copy()
        one_way = (
            self.metric == "precomputed" and _is_asymmetric(data) and not np.allclose(data, data.T)
        )
        self._asymmetric_fit = _digest(data) if one_way else None

    def predict(self, X: ArrayLike) -> NDArray[np.int64]:
        """For each row, the cluster whose cost it would raise least. It measures all pairs."""
        self._require_clusters()
        _, coordinates = self._read(collected(X), finite=self.metric != "precomputed", reset=False)
        if self._asymmetric_fit and self._asymmetric_fit == _digest(coordinates):
            coordinates = np.maximum(coordinates, coordinates.T)
        elif self._asymmetric_fit:
            warn(
                "the fit was on asymmetric distances, where a pair counts with its larger one, but "
                "X has only one direction; give it the larger of the two"
            )
        reaches = [
            self._farthest(np.flatnonzero(self.labels_ == label), coordinates)
            for label in range(len(self.diameters_))
        ]
        return _least_growth(np.column_stack(reaches), self.diameters_, self.power)

    def _farthest(self, members: NDArray[np.int64], rows: Floats) -> Floats:
        if self.metric == "precomputed":
            return np.asarray(rows[:, members].max(axis=1))
        parts = np.array_split(
            members, min(len(members), 1 + len(members) * rows.shape[0] // _MOST_PAIRS)
        )
        farthest = np.zeros(rows.shape[0])
        for part in parts:
            distances = self._measure.between(self._places[part], rows)
            if not self._measure.is_symmetric:
                distances = np.maximum(distances, self._measure.between(rows, self._places[part]).T)
            farthest = np.maximum(farthest, distances.max(axis=1))
        return farthest

    def score(self, X: ArrayLike, y: object = None) -> float:
        """Minus the cost of the clusters that `predict` makes of X's rows."""
        if self.metric == "precomputed":
            raise ValueError("score needs the distances among the new rows, which X does not have")
        labels = self.predict(X)
        name, data = self._measure.for_host(self._read(collected(X), reset=False)[1])
        plan = evaluate(
            labels,
            "msd",
            data,
            k=len(data),
            metric=name or "precomputed",
            plugin_path=self.plugin_path,
        )
        return self._score_of([cluster["diameter"] for cluster in plan.clusters])
