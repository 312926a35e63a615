"""k-median and k-centre as scikit-learn estimators. Every point is a possible centre."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from circa import _core
from circa._engine import engine_call
from circa._estimator_base import WithCenters
from circa._frames import collected, unmasked
from circa._inputs import read_input
from circa._labels import is_series, rows_of_index
from circa._messages import warn
from circa._metrics import Floats, MetricName
from circa._plans import assignment_data
from circa._plugins import PluginPath, load_plugins
from circa._progress import Callback
from circa._solving import RandomState, Request, SolverChoice, optional, whole
from circa._tables import Table

Estimator = TypeVar("Estimator", bound="_CentreClustering")


def _weights_for(X: Any, sample_weight: Any) -> Floats:
    """Weights with labels follow the index of X. A pipeline may have dropped that."""
    has_labels = is_series(sample_weight) or isinstance(sample_weight, Mapping)
    if has_labels and (rows := rows_of_index("X", X)):
        sample_weight = rows.aligned("sample_weight", sample_weight)
    elif isinstance(sample_weight, Mapping):
        raise ValueError("sample_weight can be a dict only if X has an index")
    weights = np.asarray(unmasked(sample_weight, np.nan), np.float64)
    if weights.ndim != 1:
        raise ValueError("sample_weight needs one weight for each row")
    if np.isnan(weights).any():
        raise ValueError(
            f"sample_weight, row {np.isnan(weights).argmax() + 1}: it is masked or NaN"
        )
    return weights


class _CentreClustering(WithCenters):
    def _fit(
        self: Estimator, X: ArrayLike, problem: str, weights: Floats | None = None, **options: Any
    ) -> Estimator:
        """`weights` multiply the distances, while each row still has the demand 1."""
        data, coordinates = self._read(X)
        count = data.shape[0]
        if weights is not None and np.shape(weights) != (count,):
            raise ValueError("sample_weight needs one weight for each row")
        name, values = self._measure.for_host(coordinates)
        if name is None and values.shape != (count, count):
            raise ValueError(f"X must be a square matrix of distances, but is {data.shape}")
        columns = (
            {"demand": [1] * count}
            if weights is None
            else {"demand" if problem == "uflp" else "weight": weights.tolist()}
        )
        options.update(
            metric=name,
            use=[f"{title}={title}" for title in columns],
            max_open=optional(whole, "n_clusters", self.n_clusters),
        )
        plugins = load_plugins(self.plugin_path)
        with engine_call():
            costs = _core.Data.points(values) if name else _core.Data.costs(values, True)
            files = {"data": Table("X", list(columns.items())).file(), "costs": costs}
        request = Request(plugins, read_input(plugins, problem, files, options))
        start = None
        if first := self._first_centers(coordinates):
            start = assignment_data(first[0][first[1]].tolist())
        self._weights = weights
        self._fit_to(X, data, coordinates, lambda: request.solve(start=start, **self._solving()))
        return self

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        count, sites = data.shape[0], self.result_.assignment
        # The last place is for an outlier, whose site is -1.
        sites = np.full(count, count) if sites is None else sites % (count + 1)
        sizes = np.bincount(sites, self.__dict__.pop("_weights", None), count + 1)
        centers = sorted(
            (site["index"] for site in self.result_.facilities), key=lambda row: -sizes[row]
        )
        self._keep_centers(centers, data, coordinates)
        labels = np.full(count + 1, -1)
        labels[self.center_indices_] = np.arange(len(centers))
        self.labels_ = labels[sites]


class KMedian(_CentreClustering):
    """At most `n_clusters` centres among the points, with the least sum of distances to them.

    It has the parameters and attributes of `MinSumRadii`, without `power`, `outliers` and `radii_`.
    It is also known as k-medoids. With `min_size` or `max_size`, each cluster has at least or at
    most that many points, and a point need not belong to its nearest centre. Sizes can make fewer
    clusters cheaper; `min_clusters` is the fewest allowed.
    """

    min_clusters: int | None = None  # Also for an estimator that was pickled without them.
    min_size: int | None = None
    max_size: int | None = None

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        opening_cost: float | None = None,
        min_clusters: int | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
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
        self.opening_cost = opening_cost
        self.min_clusters = min_clusters
        self.min_size = min_size
        self.max_size = max_size
        self._keep_shared(locals())

    def fit(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> "KMedian":
        """Clusters the rows of X. `sample_weight` multiplies each row's distance.

        A row of weight 0 may still be a centre.
        """
        if self.n_clusters is None and self.opening_cost is None:
            raise ValueError("n_clusters=None needs an opening_cost")
        X = collected(X)
        weights = None if sample_weight is None else _weights_for(X, collected(sample_weight))
        if weights is not None and not weights.any():
            raise ValueError("sample_weight needs one weight for each row, and not all zero")
        fewest = self._fewest_clusters()
        if self.min_size is None and self.max_size is None:
            return self._fit(X, "uflp", weights, opening_cost=self.opening_cost, min_open=fewest)
        least = optional(whole, "min_size", self.min_size) or 0
        most = np.inf if self.max_size is None else whole("max_size", self.max_size)
        if not 0 <= least <= most or most < 1:
            raise ValueError(
                f"min_size={self.min_size} and max_size={self.max_size} allow no cluster"
            )
        self._fit(
            X,
            "ucflp",
            weights,
            capacity=most,
            min_load=least or None,
            opening_cost=self.opening_cost or 0,
            min_open=fewest,
        )
        count, asked = len(self.center_indices_), self.n_clusters or 0
        if 0 < count < asked and fewest is None and not self.opening_cost:
            warn(
                f"within these sizes the fit has {count} of the {asked} clusters that n_clusters "
                f"allows; min_clusters={asked} asks for all, and min_clusters=1 accepts fewer"
            )
        return self

    def _fewest_clusters(self) -> int | None:
        if self.min_clusters is None:
            return None
        fewest = whole("min_clusters", self.min_clusters)
        most = fewest if self.n_clusters is None else whole("n_clusters", self.n_clusters)
        if not 1 <= fewest <= most:
            raise ValueError(f"min_clusters must be from 1 to n_clusters, but is {fewest}")
        return fewest

    def score(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> float:
        """Minus the cost of serving X's rows from their nearest centres, opening costs included."""
        nearest = self._from_centers(X).min(axis=1)
        weights = np.ones(len(nearest)) if sample_weight is None else _weights_for(X, sample_weight)
        return -float(weights @ nearest + (self.opening_cost or 0) * len(self.center_indices_))


class KCenter(_CentreClustering):
    """At most `n_clusters` centres among the points, with the least largest distance to them.

    It has the parameters and attributes of `MinSumRadii`, without `power`, `opening_cost` and
    `radii_`.
    """

    def __init__(
        self,
        n_clusters: int = 2,
        *,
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
        self.outliers = outliers
        self._keep_shared(locals())

    def fit(self, X: ArrayLike, y: object = None) -> "KCenter":
        """Clusters the rows of X, or its geometry; `y` is ignored. Bad input raises ValueError."""
        return self._fit(collected(X), "kcenter", outliers=whole("outliers", self.outliers) or None)

    def score(self, X: ArrayLike, y: object = None) -> float:
        """Minus the largest distance from a row of X to a centre, `outliers` rows aside."""
        nearest = np.sort(self._from_centers(X).min(axis=1))
        return -float(nearest[-1 - self.outliers]) if self.outliers < len(nearest) else 0.0
