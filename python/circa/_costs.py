"""The forms that `costs` can take: a matrix, a wide table with labels, or a table of pairs."""

import math
import numbers
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa._frames import columns_of, has_labels, index_of, is_frame, is_missing, titles_of
from circa._tables import Table, cell_text, is_path, number_matrix, table_of

# A frame of numbers with such a title is a table of pairs, even if it has the shape of a matrix.
_CLIENT_TITLES = {"client", "client_id", "customer", "customer_id"}


@dataclass
class Matrix:
    """Numbers, with a row for each client unless the labels say otherwise."""

    values: NDArray[np.float64]
    index: Any = None
    titles: list[Any] | None = None

    def client_ids(self) -> list[Any]:
        return _ids(self.index, self.values.shape[0])

    def site_ids(self) -> list[Any]:
        return _ids(self.titles, self.values.shape[1])

    def as_pairs(self) -> Table:
        clients, sites = self.client_ids(), self.site_ids()
        rows, columns = np.nonzero(self.values != math.inf)
        pairs = {
            "client": [clients[row] for row in rows],
            "facility": [sites[column] for column in columns],
            "cost": self.values[rows, columns].tolist(),
        }
        return table_of("costs", pairs)

    def in_order_of(self, sites: Table) -> NDArray[np.float64] | None:
        """With the columns in the sites' order, if the titles are the values of one of theirs."""
        if not has_labels(self.titles):
            return None
        place = {cell_text(title): column for column, title in enumerate(self.site_ids())}
        index = [sites.index] if has_labels(sites.index) else []
        for cells in [*index, *(cells for _, cells in sites.columns)]:
            ids = [cell_text(cell) for cell in cells]
            if len(ids) == self.values.shape[1] and sorted(ids) == sorted(place):
                return np.ascontiguousarray(self.values[:, [place[site] for site in ids]])
        return None


def _ids(labels: Any, count: int) -> list[Any]:
    return list(labels) if has_labels(labels) else list(range(1, count + 1))


def matrix_of(costs: Any) -> Matrix | None:
    """None if the costs can only be a table. In a frame, a missing value means no route."""
    if is_path(costs) or isinstance(costs, Mapping):
        return None
    if not is_frame(costs):
        return Matrix(number_matrix("costs", costs))
    columns = columns_of(costs)
    if any(title.lower() in _CLIENT_TITLES for title, _ in columns):
        return None
    filled = [[math.inf if is_missing(cell) else cell for cell in cells] for _, cells in columns]
    try:
        values = number_matrix("costs", filled).T
    except ValueError:
        return None
    return Matrix(np.ascontiguousarray(values), index_of(costs), titles_of(costs))


def cost_table(costs: Any) -> Table:
    table = table_of("costs", costs)
    index = table.index
    if getattr(index, "nlevels", 1) > 1:
        levels = columns_of(index.to_frame(index=False))
        return Table("costs", table.columns + levels)
    has_text = any(isinstance(cell, str) for _, cells in table.columns for cell in cells)
    if has_text and index is not None and all(isinstance(i, numbers.Integral) for i in index):
        table.index = None if index.name is None else index  # What a filter or a sort left.
    return table


def readings_of(
    costs: Any, matrix: Matrix, sites: Table, *, by_id: bool
) -> Iterator[Table | NDArray[np.float64]]:
    """What a matrix can mean, the likeliest first. The host refuses one that does not fit."""
    if by_id and matrix.index is not None and matrix.index.nlevels == 1:
        yield matrix.as_pairs()
    if not has_labels(matrix.index) and (ordered := matrix.in_order_of(sites)) is not None:
        yield ordered
    elif not by_id or matrix.index is None:
        yield matrix.values
    if by_id:
        yield cost_table(costs)
