"""Data frames of any library, as titles and plain columns."""

from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

Columns = list[tuple[str, list[Any]]]


def index_of(data: Any) -> Any:
    """The index of a frame like pandas'; None for anything else."""
    return data.index if hasattr(data, "index") and hasattr(data, "columns") else None


def collected(data: Any) -> Any:
    """A lazy frame, series or array, such as Dask's, in memory; anything else as it is."""
    if hasattr(type(data), "__dask_graph__"):
        return data.compute()
    lazy = nw.from_native(data, pass_through=True) if hasattr(data, "collect") else None
    return lazy.collect().to_native() if isinstance(lazy, nw.LazyFrame) else data


def is_frame(data: Any) -> bool:
    if index_of(data) is not None:
        return True
    return isinstance(nw.from_native(data, pass_through=True), nw.DataFrame | nw.LazyFrame)


def has_labels(axis: Any) -> bool:
    """Whether a frame's index or titles are more than the defaults that count from 0."""
    if axis is None:
        return False
    labels, counted = list(axis), range(len(axis))
    if any(map(is_missing, labels)):
        return True
    return labels != list(counted) and labels != [f"column_{i}" for i in counted]


def is_missing(value: Any) -> bool:
    """None, a masked value, pandas' NA, and whatever differs from itself: NaN and NaT."""
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        return True
    return not hasattr(value, "__len__") and bool(value != value)


def cell_text(value: object) -> str:
    return "" if is_missing(value) else str(value)


def unmasked(data: Any, blank: float) -> Any:
    """With `blank` in place of whatever a mask hides; NumPy would use the value beneath."""
    parts = data if isinstance(data, list | tuple) else [data]
    if any(isinstance(part, np.ma.MaskedArray) for part in parts):
        return np.ma.filled(np.ma.array(data, dtype=np.float64), blank)
    return data


def titles_of(frame: Any) -> list[Any]:
    if index_of(frame) is not None:
        return list(frame.columns)
    return list(nw.from_native(frame).collect_schema().names())


def columns_of(frame: Any) -> Columns:
    """Without the index."""
    if index_of(frame) is not None:  # Its titles may repeat, which narwhals refuses.
        return [(str(title), values.tolist()) for title, values in frame.items()]
    table = nw.from_native(frame)
    if isinstance(table, nw.LazyFrame):
        table = table.collect()
    return list(table.to_dict(as_series=False).items())
