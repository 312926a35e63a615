"""The two clustering problems as scikit-learn estimators."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core
from circa._engine import engine_call
from circa._estimator_base import Clusterer
from circa._inputs import read_input
from circa._plugins import PluginPath, load_plugins
from circa._solving import RandomState, optional, real, solve, whole

Estimator = TypeVar("Estimator", bound="_MinSumClustering")


class _MinSumClustering(Clusterer):
    _problem: ClassVar[str]

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        power: float = 1.0,
        opening_cost: float | None = None,
        outliers: int = 0,
        metric: str = "euclidean",
        solver: str | None = None,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float | None = 60.0,
        gap: float = 0.0,
        n_jobs: int | None = -1,
        random_state: RandomState = None,
        plugin_path: PluginPath = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.power = power
        self.opening_cost = opening_cost
        self.outliers = outliers
        super().__init__(
            metric, solver, solver_params, time_limit, gap, n_jobs, random_state, plugin_path
        )

    def fit(self: Estimator, X: ArrayLike, y: object = None) -> Estimator:
        """Clusters the rows of X, or its geometry; `y` is ignored. Bad input raises ValueError."""
        # The host checks the values, so that its message names the cell.
        data, coordinates, index = self._read(X, finite=False)
        plugins = load_plugins(self.plugin_path)
        given = self.metric == "precomputed"
        with engine_call():
            space = (_core.Data.distances if given else _core.Data.points)(coordinates)
        options = {
            "metric": None if given else str(self.metric),
            "k": optional(whole, "n_clusters", self.n_clusters),
            "power": real("power", self.power),
            "opening_cost": optional(real, "opening_cost", self.opening_cost),
            "outliers": whole("outliers", self.outliers),
        }
        instance = read_input(plugins, self._problem, {"data": space}, options)
        result = solve(plugins, instance, index=index, **self._solving())
        self._keep(
            result, np.full(len(data), -1) if result.assignment is None else result.assignment
        )
        self._describe_clusters(data)
        return self

    def _describe_clusters(self, data: NDArray[np.float64]) -> None:
        raise NotImplementedError


class MinSumRadii(_MinSumClustering):
    """At most `n_clusters` clusters with the least sum of radii. Each centre is an input point.

    Parameters
    ----------
    n_clusters : the most clusters allowed; None for no limit, with an `opening_cost`.
    power : a cluster costs its radius to this power. A higher one penalises wide clusters.
    opening_cost : added for each cluster.
    outliers : how many points may be left out. They get the label -1.
    metric : "euclidean", "manhattan", "chebyshev", "haversine" (latitude and longitude in degrees,
        to kilometres), "precomputed", or a plugin's.
    solver, solver_params : as `circa.solvers()` lists them. The default is the exact solver.
    time_limit, gap : stop after these seconds (None for never), or at this proved relative gap.
    n_jobs : the number of threads; -1 for all cores.
    random_state : the seed; None is 0.
    plugin_path : folders or libraries with more plugins.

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

    center_indices_: NDArray[np.int64]
    cluster_centers_: NDArray[np.float64] | None
    radii_: NDArray[np.float64]

    def _describe_clusters(self, data: NDArray[np.float64]) -> None:
        clusters = self.result_.clusters
        self.center_indices_ = np.array([cluster["center"] for cluster in clusters], np.int64)
        self.cluster_centers_ = None if self.metric == "precomputed" else data[self.center_indices_]
        self.radii_ = np.array([cluster["radius"] for cluster in clusters], np.float64)


class MinSumDiameters(_MinSumClustering):
    """At most `n_clusters` clusters with the least sum of diameters.

    It has the parameters and attributes of `MinSumRadii`, with `diameters_` in place of the centres
    and radii.
    """

    _problem = "msd"

    diameters_: NDArray[np.float64]

    def _describe_clusters(self, data: NDArray[np.float64]) -> None:
        clusters = self.result_.clusters
        self.diameters_ = np.array([cluster["diameter"] for cluster in clusters], np.float64)
