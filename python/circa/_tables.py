"""Hands arrays and data frames to the host's table reader, as the cells that a file would have."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core
from circa._frames import Columns, columns_of, has_labels, index_of, is_frame, is_missing
from circa._inputs import File
from circa._places import geometry_of, holds_shapes


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def number_matrix(name: str, data: Any) -> NDArray[np.float64]:
    try:
        matrix = np.ascontiguousarray(data, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from error
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has {matrix.ndim}")
    return matrix


def cell_text(value: object) -> str:
    return "" if is_missing(value) else str(value)


@dataclass
class Table:
    """A file's path, or columns in memory."""

    name: str
    columns: Columns
    path: Any = None
    index: Any = None

    def override(self, **overrides: ArrayLike | None) -> None:
        """Each is one value or one for each row, and replaces the column of its name."""
        given = {title: values for title, values in overrides.items() if values is not None}
        if given and self.path is not None:
            raise ValueError(f"{self.name} is a file, so {', '.join(given)} must be a column in it")
        count = self._row_count()
        for title, values in given.items():
            array = np.asarray(values, dtype=object)
            cells = [array.item()] * count if array.ndim == 0 else array.tolist()
            if len(cells) != count:
                self._refuse_length(title, cells)
            kept = [c for c in self.columns if c[0].strip().lower().replace(" ", "_") != title]
            self.columns = [*kept, (title, cells)]

    def title_of(self, column: str | int) -> str:
        """What the host calls a column. A position counts from 1, and not the index."""
        if isinstance(column, str):
            is_index = has_labels(self.index) and column == self.index.name
            return "1" if is_index and column not in dict(self.columns) else column
        if self.path is not None:
            return str(column)
        if not 1 <= column <= len(self.columns):
            raise ValueError(
                f"use names column {column}, but {self.name} has columns 1 to {len(self.columns)}"
            )
        title = self.columns[column - 1][0]
        is_clear = title.strip() and [other for other, _ in self.columns].count(title) == 1
        return title if is_clear else str(column + has_labels(self.index))

    def file(self) -> File:
        if self.path is not None:
            return str(os.fsdecode(self.path))
        for title, cells in self.columns:
            if len(cells) != self._row_count():
                self._refuse_length(title, cells)
        # As in a saved frame, an untitled first column has the ids unless another one does.
        ids = [("", self.index.tolist())] if has_labels(self.index) else []
        titles = [title for title, _ in ids + self.columns]
        texts = [[cell_text(value) for value in cells] for _, cells in ids + self.columns]
        return _core.Data.table(self.name, titles, list(zip(*texts, strict=True)))

    def _row_count(self) -> int:
        if self.index is not None:
            return len(self.index)
        return len(self.columns[0][1]) if self.columns else 0

    def _refuse_length(self, title: str, cells: list[Any]) -> None:
        raise ValueError(
            f"{self.name} has {self._row_count()} rows, but {title} has {len(cells)} values"
        )


def table_of(name: str, data: Any, *, with_geometry: bool = False) -> Table:
    """Shapes are blank, but for the active geometry, which can be had as the column `geometry`."""
    if is_path(data):
        return Table(name, [], path=data)
    if isinstance(data, Mapping):
        return Table(name, [(str(title), list(values)) for title, values in data.items()])
    if holds_shapes(data) and geometry_of(data):
        data = data.to_frame("geometry")
    if not is_frame(data):
        points = number_matrix(name, data)
        titles = "xy" if points.shape[1] == 2 else [f"x{i + 1}" for i in range(points.shape[1])]
        return Table(name, list(zip(titles, points.T.tolist(), strict=True)))
    table = Table(name, columns_of(data), index=index_of(data))
    if geometry := geometry_of(data):
        for position, (title, values) in enumerate(data.items()):
            if with_geometry and title == geometry.shapes.name:
                table.columns[position] = ("geometry", geometry.as_text())
            elif holds_shapes(values):
                table.columns[position] = (f"unused {position + 1}", [None] * len(values))
    return table


def network_table(data: Any, *, like: Any) -> Table:
    """Lines become text, in the coordinate system of `like`. OSMnx has the ends in the index."""
    if holds_shapes(data) and geometry_of(data):
        data = data.to_frame("geometry")
    if any(getattr(index_of(data), "names", ())):
        data = data.reset_index()
    table = table_of("network", data)
    table.index = None
    if lines := geometry_of(data):
        other = geometry_of(like)
        shapes = lines.shapes
        if other and other.shapes.crs and shapes.crs:
            shapes = shapes.to_crs(other.shapes.crs)
        table.columns.append(("geometry", shapes.to_wkt(rounding_precision=-1).tolist()))
    return table
