"""Gower's (1971) distance between rows with numbers, categories and gaps."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa._frames import columns_of, is_frame, is_missing

Floats = NDArray[np.float64]

_MOST_AXES = 500  # Of an embedding.


def _columns(X: Any) -> list[list[Any]]:
    if is_frame(X):
        return [cells for _, cells in columns_of(X)]
    table = np.asarray(X, dtype=object)
    if table.ndim != 2 or table.size == 0:
        raise ValueError("X must be a table with at least one row and one column")
    return list(table.T.tolist())


def _number(cell: Any) -> float | None:
    """Dates and durations count in seconds."""
    for method in ("timestamp", "total_seconds", "toordinal"):
        if hasattr(cell, method):
            return float(getattr(cell, method)())
    return float(cell) if isinstance(cell, numbers.Number) and not isinstance(cell, bool) else None  # type: ignore[arg-type]


@dataclass(frozen=True)
class Gower:
    """The mean, over the columns that both rows have, of a difference from 0 to 1.

    For numbers that is their difference over the fitted range. Categories differ by 1 or 0.
    """

    categories: list[dict[Any, int] | None]  # None for a column of numbers.
    ranges: list[float]

    @staticmethod
    def fitted_to(X: Any) -> Gower:
        columns = _columns(X)
        kinds = [str(kind).lower() for kind in getattr(X, "dtypes", [""] * len(columns))]
        categories: list[dict[Any, int] | None] = []
        ranges = []
        for cells, kind in zip(columns, kinds, strict=True):
            filled = [cell for cell in cells if not is_missing(cell)]
            values = [number for number in map(_number, filled) if number is not None]
            is_numeric = len(values) == len(filled) and not kind.startswith("categor")
            categories.append(
                None
                if is_numeric
                else {cell: code for code, cell in enumerate(dict.fromkeys(filled))}
            )
            ranges.append(float(np.ptp(values or [0])) or 1.0)
        return Gower(categories, ranges)

    def encode(self, X: Any) -> Floats:
        """Numbers over their range, categories as codes, and gaps as NaN."""
        columns = _columns(X)
        if len(columns) != len(self.ranges):
            raise ValueError(f"X has {len(columns)} columns, but the fit had {len(self.ranges)}")
        codes = np.full((len(columns[0]), len(columns)), np.nan)
        for column, (cells, known, span) in enumerate(
            zip(columns, self.categories, self.ranges, strict=True)
        ):
            unseen: dict[Any, int] = {}
            for row, cell in enumerate(cells):
                if is_missing(cell):
                    continue
                if known is not None:
                    codes[row, column] = (
                        known[cell] if cell in known else unseen.setdefault(cell, -1 - len(unseen))
                    )
                elif (number := _number(cell)) is not None and np.isfinite(number):
                    codes[row, column] = number / span
                else:
                    raise ValueError(
                        f"X, row {row + 1}, column {column + 1}: expected a number, "
                        f"but found {cell!r}"
                    )
        return codes

    def between(self, rows: Floats, others: Floats) -> Floats:
        sums = np.zeros((len(rows), len(others)))
        counts = (~np.isnan(rows)).astype(np.float32) @ (~np.isnan(others)).T
        for column, known in enumerate(self.categories):
            steps = np.abs(rows[:, column, None] - others[:, column])
            sums += np.nan_to_num(steps if known is None else np.minimum(steps, 1), copy=False)
        with np.errstate(invalid="ignore"):
            return np.asarray(sums / counts)

    def embedded(self, codes: Floats) -> Floats | None:
        """Points with these Manhattan distances, which need no table; None if there are gaps."""
        if (
            np.isnan(codes).any()
            or sum(len(known or "1") for known in self.categories) > _MOST_AXES
        ):
            return None
        parts = [
            codes[:, [column]]
            if known is None
            else (codes[:, [column]] == np.arange(len(known))) / 2
            for column, known in enumerate(self.categories)
        ]
        return np.hstack(parts) / len(parts)
