"""The two clustering problems as scikit-learn estimators."""

import warnings
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import validate_data

from circa import _core
from circa._engine import engine_call
from circa._frames import index_of, is_frame, titles_of
from circa._inputs import read_input
from circa._places import degree_columns, geometry_of
from circa._plugins import PluginPath, load_plugins
from circa._result import Result
from circa._solving import RandomState, optional, real, solve, whole

Estimator = TypeVar("Estimator", bound="_MinSumClustering")


def _degree_axes(X: Any, metric: str) -> tuple[int, int] | None:
    """The positions of the latitude and the longitude among the coordinates, if X tells."""
    if geometry := geometry_of(X):
        geometry.check("X", metric)
        return (1, 0) if geometry.in_degrees or metric == "haversine" else None
    titles = [str(title) for title in titles_of(X)] if is_frame(X) else []
    if metric == "haversine" and [title.lower() for title in titles] == ["x", "y"]:
        return 1, 0
    return degree_columns(titles)


def _for_metric(X: Any, data: NDArray[np.float64], metric: str) -> NDArray[np.float64]:
    """Puts the latitude first for haversine, and warns of degrees that are taken for a plane."""
    axes = _degree_axes(X, metric)
    if axes and metric == "euclidean":
        warnings.warn(
            'X has latitude and longitude, but metric="euclidean" takes degrees for lengths on a '
            'plane; metric="haversine" gives kilometres',
            RuntimeWarning,
            stacklevel=3,
        )
    if axes and metric == "haversine" and data.shape[1] == 2:
        return np.ascontiguousarray(data[:, list(axes)])
    return data


class _MinSumClustering(ClusterMixin, BaseEstimator):
    _problem: ClassVar[str]

    labels_: NDArray[np.int64]
    objective_: float | None
    lower_bound_: float | None
    status_: str
    result_: Result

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
        self.metric = metric
        self.solver = solver
        self.solver_params = solver_params
        self.time_limit = time_limit
        self.gap = gap
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.plugin_path = plugin_path

    def fit(self: Estimator, X: ArrayLike, y: object = None) -> Estimator:
        """Clusters the rows of X, or its geometry; `y` is ignored. Bad input raises ValueError."""
        geometry = geometry_of(X)
        points = geometry.points() if geometry else X
        # The host checks the values, so that its message names the cell.
        data = validate_data(self, points, dtype=np.float64, order="C", ensure_all_finite=False)
        if self.metric == "precomputed" and data.min() < 0:
            row, column = np.argwhere(data < 0)[0] + 1
            raise ValueError(  # scikit-learn prescribes the first words.
                f"Negative values in data: X, row {row}, column {column}: "
                "a distance cannot be negative"
            )
        plugins = load_plugins(self.plugin_path)
        coordinates = _for_metric(X, data, str(self.metric))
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
        result = solve(
            plugins,
            instance,
            solver=self.solver,
            solver_params=self.solver_params,
            time_limit=self.time_limit,
            gap=self.gap,
            n_jobs=self.n_jobs,
            random_state=self.random_state,
            index=geometry.shapes.index if geometry else index_of(X),
        )
        self.result_ = result
        self.labels_ = np.full(len(data), -1) if result.assignment is None else result.assignment
        self.objective_ = result.objective
        self.lower_bound_ = result.lower_bound
        self.status_ = result.status
        self._describe_clusters(data)
        return self

    def _describe_clusters(self, data: NDArray[np.float64]) -> None:
        raise NotImplementedError

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags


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
