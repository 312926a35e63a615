"""What all the scikit-learn estimators share."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import (
    BaseEstimator,
    ClassNamePrefixFeaturesOutMixin,
    ClusterMixin,
    TransformerMixin,
)
from sklearn.utils.validation import check_is_fitted, validate_data

from circa._frames import index_of, unmasked
from circa._layout import Layout
from circa._messages import in_python_terms, warn
from circa._metrics import Floats, Measure, MetricName, warn_of_diagonal, with_columns_like
from circa._places import geometry_of, shapes_of
from circa._plugins import PluginPath
from circa._result import Origin, Result
from circa._solving import RandomState


def _check_distances(data: Floats) -> None:
    if data.min() < 0:
        row, column = np.argwhere(data < 0)[0] + 1
        raise ValueError(  # scikit-learn prescribes the first words.
            f"Negative values in data: X, row {row}, column {column}: a distance cannot be negative"
        )


def _refuse_mask(X: Any) -> None:
    if (filled := unmasked(X, np.nan)) is not X and np.isnan(filled).any():
        row = np.argwhere(np.isnan(filled))[0][0] + 1
        raise ValueError(f"X, row {row}: a value is masked or NaN, but each one is needed")


class Clusterer(ClusterMixin, BaseEstimator):
    labels_: NDArray[np.int64]
    objective_: float | None
    lower_bound_: float | None
    status_: str
    result_: Result
    _layout: Layout | None = None  # Also for an estimator that was pickled without one.

    def __init__(
        self,
        metric: MetricName,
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

    @property
    def _measure(self) -> Measure:
        return Measure(self.metric, self.plugin_path)

    def _read(
        self, X: ArrayLike, *, finite: bool = True, reset: bool = True
    ) -> tuple[Floats, Floats]:
        """X as an array, and the same in the order that the metric takes."""
        is_matrix = self.metric == "precomputed"
        metric = "precomputed" if is_matrix else str(self._measure.name)
        _refuse_mask(X)
        if reset and is_matrix:
            X = with_columns_like(X, index_of(X))
        layout = Layout.of(X) if reset or self._layout is None else self._layout
        if not reset:
            X = layout.adopt(X, metric)
        if geometry := geometry_of(X):
            geometry.check("X", metric)
        points = geometry.points("X") if geometry else X
        data = validate_data(
            self, points, reset=reset, dtype=np.float64, order="C", ensure_all_finite=finite
        )
        if reset:
            self._layout = layout
        if is_matrix:
            _check_distances(data)
            if reset:
                warn_of_diagonal("X", data)
        elif reset:
            layout.check_fitted(X, data, metric)
        else:
            data = layout.in_fitted_order(X, data, metric)
        return data, layout.for_metric(data, metric)

    def _fit_to(
        self, X: ArrayLike, data: Floats, coordinates: Floats, solve: Callable[[], Result]
    ) -> None:
        """After Ctrl-C, the estimator is fitted to the best solution so far."""

        def keep(result: Result) -> None:
            shapes = shapes_of(X)
            result._set_origin(
                Origin(index_of(X) if shapes is None else shapes.index, shapes, shapes)
            )
            self.result_ = result
            self.objective_ = result.objective
            self.lower_bound_ = result.lower_bound
            self.status_ = result.status
            self._describe_clusters(data, coordinates)

        try:
            keep(solve())
        except KeyboardInterrupt as interrupt:
            if (so_far := getattr(interrupt, "result", None)) and so_far.assignment is not None:
                keep(so_far)
            raise
        if self.result_.assignment is None:
            warn(f"{self._why_no_clusters()}. Every label is -1")

    def _why_no_clusters(self) -> str:
        reason = self.result_.reason or f"it stopped with {self.result_.stopped!r}"
        return f"the fit found no clusters: its status is {self.status_}; {in_python_terms(reason)}"

    def _describe_clusters(self, data: Floats, coordinates: Floats) -> None:
        """Sets `labels_` and the other attributes from `result_`."""
        raise NotImplementedError

    def _require_clusters(self) -> None:
        check_is_fitted(self)
        if self.result_.assignment is None:
            raise ValueError(self._why_no_clusters())

    def _solving(self) -> dict[str, Any]:
        names = ("solver", "solver_params", "time_limit", "gap", "n_jobs", "random_state")
        return {name: getattr(self, name) for name in names}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags


class WithCenters(ClassNamePrefixFeaturesOutMixin, TransformerMixin, Clusterer):
    """An estimator whose clusters each have one of the points as their centre."""

    center_indices_: NDArray[np.int64]
    cluster_centers_: Floats | None

    def _keep_centers(self, rows: list[int], data: Floats, coordinates: Floats) -> None:
        self.center_indices_ = np.array(rows, np.int64)
        self.cluster_centers_ = None if self.metric == "precomputed" else data[rows]
        self._places = coordinates[rows]
        self._n_features_out = len(rows)

    def _from_centers(self, X: ArrayLike) -> Floats:
        self._require_clusters()
        data, coordinates = self._read(X, finite=self.metric != "precomputed", reset=False)
        if self.metric == "precomputed":
            return data[:, self.center_indices_]
        return self._measure.between(self._places, coordinates)

    def transform(self, X: ArrayLike) -> Floats:
        """The distance between each row of X and each centre, with a column for each cluster."""
        return self._from_centers(X)

    def predict(self, X: ArrayLike) -> NDArray[np.int64]:
        """Each row's nearest centre."""
        return np.asarray(self._from_centers(X).argmin(axis=1), np.int64)
