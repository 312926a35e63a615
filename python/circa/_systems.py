"""Brings the clients and the sites into one coordinate system, by the command's rules."""

from typing import Any

import numpy as np

from circa import _core
from circa._messages import warn
from circa._places import WGS84, Geometry, geometry_of, has_degree_columns


def _merit(geometry: Geometry) -> int:
    """Degrees give true distances anywhere, and Mercator nowhere; maps expect those of WGS 84."""
    if geometry.is_projected:
        return 0 if _core.distortion_warning(geometry.crs_name) else 1
    return 3 if geometry.crs == WGS84 else 2


def _converted(name: str, data: Any, crs: Any) -> Any:
    before = geometry_of(data)
    if before is None or before.crs is None:
        return data
    converted = data.to_crs(crs)
    if not np.array_equal(before.shapes.bounds, converted.bounds, equal_nan=True):
        warn(
            f"{name}: its coordinates are converted from the crs {before.crs.name} to "
            f"{converted.crs.name}"
        )
    return converted


def _common_crs(tables: dict[str, Any], named: dict[str, Geometry], metric: str | None) -> Any:
    """`named` has the geometries that have a crs."""
    with_degrees = {name for name, data in tables.items() if has_degree_columns(data)}
    if with_degrees - named.keys() or (metric == "haversine" and with_degrees == tables.keys()):
        return WGS84
    for name, geometry in named.items():
        geometry.check(name, metric)
    name, best = max(named.items(), key=lambda entry: _merit(entry[1]))
    for other in tables.keys() - named.keys():
        if best.is_projected and geometry_of(tables[other]):
            raise ValueError(
                f"{name} has the crs {best.crs.name}, but {other} has no crs; "
                "give both the same, with to_crs or set_crs"
            )
    return best.crs if best.is_projected or best.crs.prime_meridian.longitude == 0 else WGS84


def in_one_system(tables: dict[str, Any], metric: str | None) -> tuple[list[Any], str | None]:
    """The tables, and the metric for their geometry; None leaves that to the host.

    A table that is None stays so.
    """
    given = {name: data for name, data in tables.items() if data is not None}
    geometries = {name: found for name, data in given.items() if (found := geometry_of(data))}
    named = {name: found for name, found in geometries.items() if found.crs is not None}
    if not named:
        return list(tables.values()), metric
    crs = _common_crs(given, named, metric)
    converted = [_converted(name, data, crs) for name, data in tables.items()]
    # The host knows a system only by its name, and might take small numbers on a map for degrees.
    is_projected = any(found.is_projected for found in map(geometry_of, converted) if found)
    return converted, metric or ("euclidean" if is_projected else None)
