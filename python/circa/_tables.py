"""Hands arrays and data frames to the host's table reader, as the cells that a file would have."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa import _core
from circa._frames import Columns, cell_text, columns_of, has_labels, index_of, is_frame, unmasked
from circa._inputs import File
from circa._labels import Labels, Rows, labelled
from circa._places import geometry_of, holds_shapes


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def number_matrix(name: str, data: Any, *, blank: float = math.nan) -> NDArray[np.float64]:
    try:
        matrix = np.ascontiguousarray(unmasked(data, blank), dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from error
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has {matrix.ndim}")
    return matrix


def is_single(value: Any) -> bool:
    """Whether it is one value for all rows."""
    return not (isinstance(value, Mapping) or is_frame(value)) and np.ndim(value) == 0


@dataclass
class Table:
    """A file's path, or columns in memory."""

    name: str
    columns: Columns
    path: Any = None
    index: Any = None
    crs: str = ""  # Of the column "geometry", if the rows are at that.
    id_column: str | int | None = None  # As the caller chose it.
    labels: list[Labels] = field(default_factory=list)  # Of the rows, though they give no ids.
    is_numbered: bool = False  # Its ids are not the caller's.

    def rows(self) -> Rows:
        index = [] if self.index is None else [Labels.of_axis(self.index)]
        chosen = None if self.id_column is None else self.title_of(self.id_column)
        if any(title == chosen for title, _ in self.columns):
            ids = [Labels(cells, title) for title, cells in self.columns if title == chosen]
        else:
            ids = [
                Labels(cells, title)
                for title, cells in ([] if self.is_numbered else self.columns)
                if _core.is_code_name(title) or all(isinstance(cell, str) for cell in cells)
            ]
        namings = sorted([*index, *ids, *self.labels], key=lambda own: own.is_default)
        return Rows(self.name, self._row_count(), namings)

    def override(self, **overrides: Any) -> None:
        """Each is one value or one for each row, and replaces the column of its name."""
        given = {title: values for title, values in overrides.items() if values is not None}
        if not given:
            return
        if self.path is not None:
            raise ValueError(f"{self.name} is a file, so {', '.join(given)} must be a column in it")
        rows = self.rows()
        for title, values in given.items():
            cells = (
                [np.ma.asarray(values, dtype=object).tolist()] * rows.count
                if is_single(values)
                else rows.aligned(title, values, may_lack=title == "required")
            )
            if len(cells) != rows.count:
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
        return _core.Data.table(self.name, titles, list(zip(*texts, strict=True)), self.crs)

    def _row_count(self) -> int:
        if self.index is not None:
            return len(self.index)
        return len(self.columns[0][1]) if self.columns else 0

    def _refuse_length(self, title: str, cells: list[Any]) -> None:
        raise ValueError(
            f"{self.name} has {self._row_count()} rows, but {title} has {len(cells)} values"
        )


def _table_of_columns(name: str, data: Mapping[Any, Any]) -> Table:
    """Columns with labels are brought into one order, as a data frame would do."""
    given = {title: labelled(str(title), values) for title, values in data.items()}
    in_order = {
        title: cells
        for title, (labels, cells) in given.items()
        if labels is None or labels.is_default
    }
    table = Table(name, [(str(title), cells) for title, cells in in_order.items()])
    for title, (labels, cells) in given.items():
        if labels is not None and title not in in_order:
            rows = table.rows()
            if table.labels or any(own.places_in(labels) for own in rows.namings):
                in_order[title] = rows.aligned(str(title), data[title])
            else:
                in_order[title] = cells
                table.labels.append(labels)
            table.columns.append((str(title), in_order[title]))
    table.columns = [(str(title), in_order[title]) for title in data]
    return table


def table_of(name: str, data: Any, *, with_geometry: bool = False) -> Table:
    """Shapes are blank, but for the active geometry, which can be had as the column `geometry`."""
    if is_path(data):
        return Table(name, [], path=data)
    if isinstance(data, Mapping):
        return _table_of_columns(name, data)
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
                table.columns[position] = ("geometry", geometry.as_text(name))
                table.crs = geometry.crs_name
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
