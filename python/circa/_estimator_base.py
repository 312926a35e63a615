"""What all the scikit-learn estimators share."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import validate_data

from circa._frames import index_of, is_frame, titles_of
from circa._places import degree_columns, geometry_of
from circa._plugins import PluginPath
from circa._result import Result
from circa._solving import RandomState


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
            stacklevel=4,
        )
    if axes and metric == "haversine" and data.shape[1] == 2:
        return np.ascontiguousarray(data[:, list(axes)])
    return data


class Clusterer(ClusterMixin, BaseEstimator):
    labels_: NDArray[np.int64]
    objective_: float | None
    lower_bound_: float | None
    status_: str
    result_: Result

    def __init__(
        self,
        metric: str,
        solver: str | None,
        solver_params: Mapping[str, Any] | None,
        time_limit: float | None,
        gap: float,
        n_jobs: int | None,
        random_state: RandomState,
        plugin_path: PluginPath,
    ) -> None:
        self.metric = metric
        self.solver = solver
        self.solver_params = solver_params
        self.time_limit = time_limit
        self.gap = gap
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.plugin_path = plugin_path

    def _read(
        self, X: ArrayLike, *, finite: bool = True
    ) -> tuple[NDArray[np.float64], NDArray[np.float64], Any]:
        """X as an array, the same in the order that the metric takes, and its index."""
        geometry = geometry_of(X)
        points = geometry.points() if geometry else X
        data = validate_data(self, points, dtype=np.float64, order="C", ensure_all_finite=finite)
        if self.metric == "precomputed" and data.min() < 0:
            row, column = np.argwhere(data < 0)[0] + 1
            raise ValueError(  # scikit-learn prescribes the first words.
                f"Negative values in data: X, row {row}, column {column}: "
                "a distance cannot be negative"
            )
        index = geometry.shapes.index if geometry else index_of(X)
        return data, _for_metric(X, data, str(self.metric)), index

    def _solving(self) -> dict[str, Any]:
        names = ("solver", "solver_params", "time_limit", "gap", "n_jobs", "random_state")
        return {name: getattr(self, name) for name in names}

    def _keep(self, result: Result, labels: NDArray[np.int64]) -> None:
        self.result_ = result
        self.labels_ = labels
        self.objective_ = result.objective
        self.lower_bound_ = result.lower_bound
        self.status_ = result.status

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags
