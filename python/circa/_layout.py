"""What the columns of an estimator's X mean, so that later rows are read like the fitted ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from circa import _core
from circa._frames import index_of, is_frame, titles_of
from circa._messages import warn
from circa._metrics import Floats, with_columns_like
from circa._places import WGS84, degree_columns, geometry_of, warn_of_radians


@dataclass(frozen=True)
class Layout:
    x_first: bool | None = None  # Whether x or the longitude comes first; None if X does not tell.
    in_degrees: bool = False
    crs: Any = None
    titles: Any = None  # Of a pandas frame.

    @staticmethod
    def of(X: Any) -> Layout:
        if geometry := geometry_of(X):
            return Layout(True, geometry.in_degrees, geometry.crs)
        titles = [str(title).lower() for title in titles_of(X)] if is_frame(X) else []
        degrees = degree_columns(titles)
        x_first = None
        if len(titles) == 2 and (degrees or set(titles) == {"x", "y"}):
            x_first = degrees == (1, 0) or titles[0] == "x"
        return Layout(x_first, bool(degrees), titles=None if index_of(X) is None else X.columns)

    def check_fitted(self, X: Any, data: Floats, metric: str) -> None:
        """Warns of coordinates that are not what the metric takes them for."""
        if geometry := geometry_of(X):
            if distortion := _core.distortion_warning(geometry.crs_name):
                warn(f"X: {distortion}")
        elif metric == "haversine":
            warn_of_radians("X", data)
        if self.in_degrees and metric == "euclidean":
            warn(
                'X has latitude and longitude, but metric="euclidean" takes degrees for lengths on '
                'a plane; metric="haversine" gives kilometres'
            )

    def adopt(self, X: Any, metric: str) -> Any:
        """Later rows in the fitted coordinate system, or their distances in the fitted order."""
        if metric == "precomputed":
            return with_columns_like(X, self.titles)
        geometry, is_projected = geometry_of(X), self.crs is not None and not self.in_degrees
        if geometry is None:
            if is_projected and Layout.of(X).in_degrees:
                raise ValueError(
                    f"X has latitude and longitude, but the fit was in the crs {self.crs.name}; "
                    "give a GeoDataFrame"
                )
        elif geometry.crs is None and self.crs is not None:
            warn(f"X has no crs, so it is taken to be in that of the fit, {self.crs.name}")
        elif geometry.crs is not None and (self.crs is not None or self.in_degrees):
            return geometry.shapes.to_crs(self.crs or WGS84)
        return X

    def in_fitted_order(self, X: Any, data: Floats, metric: str) -> Floats:
        """Later rows, whose names for their two axes may say that they come the other way round."""
        x_first = Layout.of(X).x_first
        fitted = False if self.x_first is None and metric == "haversine" else self.x_first
        if x_first is None and fitted and metric == "haversine":
            warn(
                "X does not say which column is the latitude, so the longitude is taken to come "
                "first, as in the fit; a frame with the fit's columns or geometry leaves no doubt"
            )
        return data if None in (x_first, fitted) or x_first == fitted else _swapped(data)

    def for_metric(self, data: Floats, metric: str) -> Floats:
        """Haversine takes the latitude first."""
        return _swapped(data) if metric == "haversine" and self.x_first else data


def _swapped(data: Floats) -> Floats:
    return np.ascontiguousarray(data[:, ::-1])
