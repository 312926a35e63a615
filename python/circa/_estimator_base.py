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
from sklearn.metrics import silhouette_score
from sklearn.utils.validation import check_is_fitted, validate_data

from circa._frames import collected, index_of, unmasked
from circa._gower import Gower
from circa._layout import Layout
from circa._messages import in_python_terms, warn
from circa._metrics import (
    Floats,
    Measure,
    MetricName,
    is_sparse,
    warn_of_diagonal,
    with_columns_like,
    without_rounding_errors,
)
from circa._places import geometry_of, shapes_of
from circa._plugins import PluginPath
from circa._progress import Callback
from circa._result import Origin, Result

_MOST_DENSE_CELLS = 20_000_000  # 160 MB. A larger sparse matrix stays sparse.
_SILHOUETTE_ROWS = 2000
_OF_THE_SOLVE = (
    "solver",
    "solver_params",
    "time_limit",
    "gap",
    "n_jobs",
    "random_state",
    "callback",
    "verbose",
)


def _checked_distances(data: Floats) -> Floats:
    if data.min() < 0 and (data := without_rounding_errors(data)).min() < 0:
        row, column = np.argwhere(data < 0)[0] + 1
        raise ValueError(  # scikit-learn prescribes the first words.
            f"Negative values in data: X, row {row}, column {column}: a distance cannot be negative"
        )
    return data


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
    n_clusters: int | None

    # These defaults are also for an estimator that an earlier release has pickled.
    _layout: Layout | None = None
    _gower: Gower | None = None
    metric_params: Mapping[str, Any] | None = None
    init: Any = None
    callback: Callback = None
    verbose: bool = False

    metric: MetricName
    plugin_path: PluginPath

    def _keep_shared(self, arguments: dict[str, Any]) -> None:
        """From the `locals()` of a constructor, where scikit-learn wants each spelled out."""
        for name in (*_OF_THE_SOLVE, "metric", "metric_params", "init", "plugin_path"):
            setattr(self, name, arguments[name])

    @property
    def _measure(self) -> Measure:
        return Measure(self.metric, self.plugin_path, self.metric_params, self._gower)

    @property
    def inertia_(self) -> float | None:
        """`objective_`, by the name that other libraries use."""
        return self.objective_

    def _read(
        self, X: ArrayLike, *, finite: bool = True, reset: bool = True
    ) -> tuple[Floats, Floats]:
        """X as an array, and the same in the order that the metric takes."""
        is_matrix = self.metric == "precomputed"
        metric = "precomputed" if is_matrix else str(self._measure.name)
        if reset:
            self._gower = (
                Gower.fitted_to(X) if self.metric == "gower" and metric == "None" else None
            )
        if self._gower:
            validate_data(self, X, reset=reset, skip_check_array=True)
            codes = self._gower.encode(X)
            return codes, codes
        allows_gaps = self.metric == "nan_euclidean"
        X = unmasked(X, np.nan) if allows_gaps else X
        _refuse_mask(X)
        if reset and is_matrix:
            X = with_columns_like(X, index_of(X))
        layout = Layout.of(X) if reset or self._layout is None else self._layout
        if not reset:
            X = layout.adopt(X, metric)
        if geometry := geometry_of(X):
            geometry.check("X", metric)
        data = validate_data(
            self,
            geometry.points("X") if geometry else X,
            reset=reset,
            accept_sparse=False if is_matrix else "csr",
            dtype=[np.float64, np.float32] if self._measure.name else np.float64,
            order="C",
            ensure_all_finite="allow-nan" if allows_gaps else finite,
        )
        if is_sparse(data) and data.shape[0] * data.shape[1] <= _MOST_DENSE_CELLS:
            data = data.toarray()
        if reset:
            self._layout = layout
        if is_matrix:
            data = _checked_distances(data)
            if reset:
                warn_of_diagonal("X", data)
        elif reset:
            layout.check_fitted(X, data, metric)
        else:
            data = layout.in_fitted_order(X, data, metric)
        return data, layout.for_metric(data, metric)

    def _distances(
        self, coordinates: Floats, rows: NDArray[np.int64], centers: NDArray[np.int64]
    ) -> Floats:
        """Among the fitted rows."""
        if self.metric == "precomputed":
            return coordinates[np.ix_(rows, centers)]
        return self._measure.between(coordinates[centers], coordinates[rows])

    def _first_centers(
        self, coordinates: Floats
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]] | None:
        """The rows that `init` names, and each row's nearest among them."""
        if self.init is None:
            return None
        given, count = self.init, coordinates.shape[0]
        if np.ndim(given) == 2 and self.metric != "precomputed":
            places = self._read(given, reset=False)[1]
            given = self._measure.between(places, coordinates).argmin(axis=0)
        centers = np.unique(given)
        if (
            np.ndim(given) != 1
            or centers.dtype.kind not in "iu"
            or not 0 <= centers[0] <= centers[-1] < count
        ):
            raise ValueError(
                "init takes the row numbers of the first centres, or their coordinates"
            )
        if len(centers) > (self.n_clusters or count):
            raise ValueError(
                f"init has {len(centers)} centres, but n_clusters is {self.n_clusters}"
            )
        return centers, self._distances(coordinates, np.arange(count), centers).argmin(axis=1)

    def _silhouette(self, X: ArrayLike) -> float | None:
        """Of the fitted rows, without the outliers (Rousseeuw 1987)."""
        rows = np.flatnonzero(self.labels_ >= 0)
        rows = np.random.default_rng(0).permutation(rows)[:_SILHOUETTE_ROWS]
        if not 1 < len(set(self.labels_[rows])) < len(rows):
            return None
        distances = self._distances(self._read(collected(X), reset=False)[1], rows, rows).copy()
        np.fill_diagonal(distances, 0)
        return float(silhouette_score(distances, self.labels_[rows], metric="precomputed"))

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
        elif self.result_.stopped == "time_limit" and self.status_ != "optimal":
            gap = self.result_.gap
            proved = "without a bound" if gap is None else f"with a gap of {gap:.2%}"
            warn(
                f"the fit ended at its time_limit, {proved}; "
                "raise time_limit, or set gap to stop at a gap that is good enough"
            )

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
        return {name: getattr(self, name) for name in _OF_THE_SOLVE}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.sparse = self.metric not in ("precomputed", "gower")
        tags.input_tags.allow_nan = self.metric in ("nan_euclidean", "gower")
        return tags


class WithCenters(ClassNamePrefixFeaturesOutMixin, TransformerMixin, Clusterer):
    """An estimator whose clusters each have one of the points as their centre."""

    center_indices_: NDArray[np.int64]
    cluster_centers_: Floats | None

    @property
    def medoid_indices_(self) -> NDArray[np.int64]:
        """`center_indices_`, by the name that other libraries use."""
        return self.center_indices_

    def _keep_centers(self, rows: list[int], data: Floats, coordinates: Floats) -> None:
        self.center_indices_ = np.array(rows, np.int64)
        centers: Any = None if self.metric == "precomputed" or self._gower else data[rows]
        self.cluster_centers_ = centers.toarray() if is_sparse(centers) else centers
        self._places = coordinates[rows]
        self._n_features_out = len(rows)

    def _from_centers(self, X: ArrayLike) -> Floats:
        self._require_clusters()
        data, coordinates = self._read(
            collected(X), finite=self.metric != "precomputed", reset=False
        )
        if self.metric == "precomputed":
            return data[:, self.center_indices_]
        return self._measure.between(self._places, coordinates)

    def transform(self, X: ArrayLike) -> Floats:
        """The distance between each row of X and each centre, with a column for each cluster."""
        return self._from_centers(X)

    def predict(self, X: ArrayLike) -> NDArray[np.int64]:
        """Each row's nearest centre."""
        return np.asarray(self._from_centers(X).argmin(axis=1), np.int64)
