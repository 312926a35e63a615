"""A graph of NetworkX or OSMnx as a table of roads."""

import numbers
from typing import Any

from circa._places import geometry_of

# The graph itself has its directions, so the host must not read them from these again.
_SKIPPED = {"u", "v", "from", "to", "oneway", "reversed", "geometry"}


def is_graph(data: object) -> bool:
    return hasattr(data, "edges") and hasattr(data, "is_directed")


def _line(graph: Any, start: Any, end: Any, shape: Any) -> str:
    if shape is not None:
        points = [point[:2] for point in shape.coords]
    else:
        points = [(graph.nodes[node]["x"], graph.nodes[node]["y"]) for node in (start, end)]
    return "LINESTRING (" + ", ".join(f"{float(x)!r} {float(y)!r}" for x, y in points) + ")"


def _in_system_of(like: Any, lines: list[str], crs: Any) -> list[str]:
    other = geometry_of(like)
    if not (other and other.shapes.crs and crs):
        return lines
    import geopandas

    shapes = geopandas.GeoSeries.from_wkt(lines, crs=crs).to_crs(other.shapes.crs)
    return list(shapes.to_wkt(rounding_precision=-1))


def table_of_graph(graph: Any, *, like: Any) -> dict[str, list[Any]]:
    """The edges' ends, their attributes that are numbers, and lines if the nodes have places."""
    edges = list(graph.edges(data=True))
    if not edges:
        raise ValueError("network is a graph without edges")
    table: dict[str, list[Any]] = {
        "u": [str(start) for start, _, _ in edges],
        "v": [str(end) for _, end, _ in edges],
    }
    for name in {name: None for _, _, values in edges for name in values}:
        cells = [values.get(name) for _, _, values in edges]
        is_amount = all(isinstance(cell, numbers.Real | None) for cell in cells)
        if is_amount and name not in _SKIPPED:
            table[str(name)] = cells
    if all("x" in place and "y" in place for _, place in graph.nodes(data=True)):
        lines = [_line(graph, start, end, values.get("geometry")) for start, end, values in edges]
        table["geometry"] = _in_system_of(like, lines, graph.graph.get("crs"))
    return table
