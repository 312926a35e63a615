"""Hands arrays and data frames to the host's table reader, as the cells that a file would have."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core

Columns = list[tuple[str, list[Any]]]


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") and hasattr(data, "index")


def has_labels(axis: Any) -> bool:
    """Whether a data frame's index or columns are more than the default 0, 1, 2, ..."""
    return list(axis) != list(range(len(axis)))


def number_matrix(name: str, data: Any) -> NDArray[np.float64]:
    try:
        matrix = np.ascontiguousarray(data, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from error
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, but has {matrix.ndim}")
    return matrix


def _columns_of(name: str, data: Any) -> Columns:
    if isinstance(data, Mapping):
        return [(str(title), list(values)) for title, values in data.items()]
    if not is_frame(data):
        points = number_matrix(name, data)
        titles = "xy" if points.shape[1] == 2 else [f"x{i + 1}" for i in range(points.shape[1])]
        return list(zip(titles, points.T.tolist(), strict=True))
    columns = [(str(title), values.tolist()) for title, values in data.items()]
    if has_labels(data.index):
        # As in a saved frame, an untitled first column has the ids unless another one does.
        columns.insert(0, ("", data.index.tolist()))
    return columns


def _cell(value: object) -> str:
    return "" if value is None else str(value)


def rows_of(name: str, data: Any, **overrides: ArrayLike | None) -> _core.Rows:
    """Each override is one value or one for each row, and replaces the column of its name."""
    given = {title: values for title, values in overrides.items() if values is not None}
    if isinstance(data, str | os.PathLike):
        if given:
            raise ValueError(f"{name} is a file, so {', '.join(given)} must be a column in it")
        return _core.Rows.read(data)
    columns = _columns_of(name, data)
    count = len(columns[0][1]) if columns else 0
    for title, values in given.items():
        array = np.asarray(values)
        columns = [c for c in columns if c[0].strip().lower().replace(" ", "_") != title]
        columns.append((title, [array.item()] * count if array.ndim == 0 else array.tolist()))
    for title, cells in columns:
        if len(cells) != count:
            raise ValueError(f"{name} has {count} rows, but {title} has {len(cells)} values")
    texts = [[_cell(value) for value in cells] for _, cells in columns]
    return _core.Rows.of(name, [title for title, _ in columns], list(zip(*texts, strict=True)))
