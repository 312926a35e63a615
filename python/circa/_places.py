"""Where a frame's rows are: a GeoDataFrame's geometry, or columns of latitude and longitude."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa import _core
from circa._frames import Columns, index_of, is_frame, titles_of
from circa._messages import warn

_LATITUDES = {"lat", "latitude"}
_LONGITUDES = {"lon", "lng", "long", "longitude"}

WGS84 = "EPSG:4326"


@dataclass(frozen=True)
class Geometry:
    """The active geometry of a GeoDataFrame, or a GeoSeries."""

    shapes: Any

    @property
    def crs(self) -> Any:
        return self.shapes.crs

    @property
    def crs_name(self) -> str:
        """As the host's readers name it."""
        if self.crs is None:
            return _core.unnamed_crs
        code = self.crs.to_authority()
        return f"urn:ogc:def:crs:{code[0]}::{code[1]}" if code else str(self.crs.to_wkt())

    @property
    def in_degrees(self) -> bool:
        crs = self.crs
        return (
            crs is not None and crs.is_geographic and "degree" in crs.axis_info[0].unit_name.lower()
        )

    @property
    def is_projected(self) -> bool:
        return self.crs is not None and not self.crs.is_geographic

    def check(self, name: str, metric: str | None) -> None:
        """Refuses a coordinate system that the metric would misread."""
        if self.is_projected and metric == "haversine":
            raise ValueError(
                f'{name} has the projected crs {self.crs.name}, but metric="haversine" needs '
                "degrees; convert it with to_crs(4326)"
            )
        if self.crs is not None and not (self.is_projected or self.in_degrees):
            raise ValueError(f"{name} has angles other than degrees; convert it with to_crs(4326)")

    def points(self, name: str) -> NDArray[np.float64]:
        """Each row's x and y, or NaN for none. Another shape stands as a point on it."""
        # The bounds of a point are its coordinates, and unlike x and y they allow an empty one.
        points = np.array(self.shapes.bounds, dtype=np.float64)[:, :2]
        kinds = self.shapes.geom_type
        is_shape = ~np.isnan(points[:, 0]) & (kinds != "Point").to_numpy(bool)
        is_polygon = is_shape & kinds.isin(["Polygon", "MultiPolygon"]).to_numpy(bool)
        if is_polygon.any():
            polygons = self.shapes[is_polygon].to_wkt(rounding_precision=-1).tolist()
            points[is_polygon] = _core.inner_points(polygons)
            warn(f"{name}: {_core.polygons_as_points}")
        if (is_other := is_shape & ~is_polygon).any():
            points[is_other] = np.array(self.shapes[is_other].representative_point().bounds)[:, :2]
            warn(f"{name}: each {kinds[is_other].iloc[0]} stands as a point on it")
        return points

    def as_text(self, name: str) -> list[str | None]:
        points = self.points(name).tolist()
        return [None if np.isnan(x) else f"POINT ({x!r} {y!r})" for x, y in points]


def holds_shapes(column: Any) -> bool:
    return str(getattr(column, "dtype", "")) == "geometry"


def geometry_of(data: Any) -> Geometry | None:
    if index_of(data) is None and not holds_shapes(data):
        return None
    shapes = getattr(data, "geometry", None)
    return Geometry(shapes) if holds_shapes(shapes) and hasattr(shapes, "crs") else None


def shapes_of(data: Any) -> Any:
    """A copy of the geometry, or None."""
    geometry = geometry_of(data)
    return geometry.shapes.copy() if geometry else None


def _stems(title: Any, axis_names: set[str]) -> set[str]:
    """What is left of the title without one of the names."""
    text = str(title).lower()
    return {"".join(text.split(name, 1)) for name in axis_names if name in text} | {
        "".join(text.rsplit(name, 1)) for name in axis_names if name in text
    }


def degree_columns(titles: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of a latitude and a longitude: titles alike but for that, as pickup_lat."""
    longitudes = {
        stem: column for column, title in enumerate(titles) for stem in _stems(title, _LONGITUDES)
    }
    for column, title in enumerate(titles):
        for stem in _stems(title, _LATITUDES) & longitudes.keys():
            return column, longitudes[stem]
    return None


def has_degree_columns(data: Any) -> bool:
    titles = list(data) if isinstance(data, Mapping) else titles_of(data) if is_frame(data) else []
    return degree_columns(titles) is not None


def geometry_is_used(columns: Sequence[str] | None) -> bool:
    """It is, unless the caller names other columns. Those called lat and lon may be stale."""
    return not columns or "geometry" in columns


def warn_of_radians(name: str, points: NDArray[np.float64]) -> None:
    """scikit-learn's haversine takes radians. As degrees, they all lie in the Gulf of Guinea."""
    if points.shape[1] == 2 and points.any():
        smaller, larger = sorted(np.abs(points).max(axis=0))
        if smaller <= math.pi / 2 and larger <= math.pi:
            warn(
                f'{name} looks like radians, but metric="haversine" takes degrees here, unlike in '
                "scikit-learn; convert it with numpy.degrees"
            )


def warn_of_radian_columns(name: str, columns: Columns) -> None:
    titles = [title.lower() for title, _ in columns]
    pair = degree_columns(titles) or [titles.index(axis) for axis in "xy" if axis in titles]
    cells = [columns[position][1] for position in pair]
    is_whole = len(cells) == 2 and len(cells[0]) == len(cells[1]) > 0
    if is_whole and all(isinstance(cell, numbers.Real) for cell in cells[0] + cells[1]):
        warn_of_radians(name, np.array(cells, np.float64).T)
