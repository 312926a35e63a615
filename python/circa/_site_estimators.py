"""k-median and k-centre as scikit-learn estimators. Every point is a possible centre."""

from collections.abc import Mapping
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from circa._estimator_base import WithCenters
from circa._facilities import locate_facilities
from circa._frames import unmasked
from circa._labels import is_series, rows_of_index
from circa._messages import warn
from circa._metrics import Floats, MetricName
from circa._plugins import PluginPath
from circa._solving import RandomState, optional, whole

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
    n_clusters: int | None

    def _fit(
        self: Estimator,
        X: ArrayLike,
        problem: str,
        weights: ArrayLike | None = None,
        **options: Any,
    ) -> Estimator:
        """`weights` multiply the distances, while each row still has the demand 1."""
        data, coordinates = self._read(X)
        clients: dict[str, Any] = {}
        if weights is not None:
            if np.shape(weights) != (len(data),):
                raise ValueError("sample_weight needs one weight for each row")
            clients.update(weight=weights, demand=np.ones(len(data)))
            options["use"] = {"weight": "weight"}
        if (name := self._measure.name) is None:
            matrix = self._measure.matrix(data)
            if matrix.shape[0] != matrix.shape[1]:
                raise ValueError(f"X must be a square matrix of distances, but is {data.shape}")
            options["costs"] = matrix
        else:
            titles = [f"x{axis + 1}" for axis in range(data.shape[1])]
            clients.update(zip(titles, coordinates.T, strict=True))
            options.update(columns=titles, metric=name)
        solve = partial(
            locate_facilities,
            clients or None,
            problem=problem,
            max_open=None if self.n_clusters is None else whole("n_clusters", self.n_clusters),
            plugin_path=self.plugin_path,
            **self._solving(),
            **options,
        )
        self._fit_to(X, data, coordinates, solve)
        return self

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        by_size = sorted(self.result_.facilities, key=lambda site: -site["clients"])
        self._keep_centers([site["index"] for site in by_size], data, coordinates)
        labels = np.full(len(data) + 1, -1)  # The last is for an outlier, whose site is -1.
        labels[self.center_indices_] = np.arange(len(by_size))
        sites = self.result_.assignment
        self.labels_ = labels[:-1] if sites is None else labels[sites]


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
        solver: str | None = None,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float | None = 60.0,
        gap: float = 0.0,
        n_jobs: int | None = -1,
        random_state: RandomState = None,
        plugin_path: PluginPath = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.opening_cost = opening_cost
        self.min_clusters = min_clusters
        self.min_size = min_size
        self.max_size = max_size
        super().__init__(
            metric, solver, solver_params, time_limit, gap, n_jobs, random_state, plugin_path
        )

    def fit(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> "KMedian":
        """Clusters the rows of X. `sample_weight` multiplies each row's distance.

        A row of weight 0 may still be a centre.
        """
        if self.n_clusters is None and self.opening_cost is None:
            raise ValueError("n_clusters=None needs an opening_cost")
        if sample_weight is not None:
            sample_weight = _weights_for(X, sample_weight)
            if not sample_weight.any():
                raise ValueError("sample_weight needs one weight for each row, and not all zero")
        fewest = self._fewest_clusters()
        if self.min_size is None and self.max_size is None:
            return self._fit(
                X, "uflp", demand=sample_weight, opening_cost=self.opening_cost, min_open=fewest
            )
        least = optional(whole, "min_size", self.min_size) or 0
        most = np.inf if self.max_size is None else whole("max_size", self.max_size)
        if not 0 <= least <= most or most < 1:
            raise ValueError(
                f"min_size={self.min_size} and max_size={self.max_size} allow no cluster"
            )
        self._fit(
            X,
            "ucflp",
            sample_weight,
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
        solver: str | None = None,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float | None = 60.0,
        gap: float = 0.0,
        n_jobs: int | None = -1,
        random_state: RandomState = None,
        plugin_path: PluginPath = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.outliers = outliers
        super().__init__(
            metric, solver, solver_params, time_limit, gap, n_jobs, random_state, plugin_path
        )

    def fit(self, X: ArrayLike, y: object = None) -> "KCenter":
        """Clusters the rows of X, or its geometry; `y` is ignored. Bad input raises ValueError."""
        return self._fit(X, "kcenter", outliers=whole("outliers", self.outliers) or None)

    def score(self, X: ArrayLike, y: object = None) -> float:
        """Minus the largest distance from a row of X to a centre, `outliers` rows aside."""
        nearest = np.sort(self._from_centers(X).min(axis=1))
        return -float(nearest[-1 - self.outliers]) if self.outliers < len(nearest) else 0.0
