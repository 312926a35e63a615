"""The forms that `costs` can take: a matrix, a wide table with labels, or a table of pairs."""

import math
import numbers
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa._frames import columns_of, has_labels, index_of, is_frame, is_missing, titles_of
from circa._labels import Labels, Rows
from circa._tables import Table, is_path, number_matrix, table_of

# A frame of numbers with such a title is a table of pairs, even if it has the shape of a matrix.
CLIENT_TITLES = {"client", "client_id", "customer", "customer_id"}


@dataclass
class Matrix:
    """Numbers, with a row for each client unless the labels say otherwise."""

    values: NDArray[np.float64]
    index: Any = None
    titles: Any = None

    def client_ids(self) -> list[Any]:
        return _ids(self.index, self.values.shape[0])

    def site_ids(self) -> list[Any]:
        return _ids(self.titles, self.values.shape[1])

    def client_table(self) -> Table:
        return _table_of_axis("clients", self.index, self.client_ids())

    def site_table(self) -> Table:
        return _table_of_axis("facilities", self.titles, self.site_ids())

    def as_pairs(self) -> Table:
        clients, sites = self.client_ids(), self.site_ids()
        rows, columns = np.nonzero(self.values != math.inf)
        pairs = {
            "client": [clients[row] for row in rows],
            "facility": [sites[column] for column in columns],
            "cost": self.values[rows, columns].tolist(),
        }
        return table_of("costs", pairs)

    def in_order_of(self, clients: Rows, sites: Rows) -> NDArray[np.float64] | None:
        """With the tables' order on each axis; None if an axis has labels that are not theirs."""
        name = getattr(self.index, "name", None)
        in_clients, in_sites = (
            any(own.name == name for own in rows.namings) for rows in (clients, sites)
        )
        if name is not None and in_sites and not in_clients:
            return Matrix(self.values.T, self.titles, self.index)._ordered(clients, sites)
        return self._ordered(clients, sites)

    def _ordered(self, clients: Rows, sites: Rows) -> NDArray[np.float64] | None:
        values = self.values
        for dimension, (axis, rows) in enumerate([(self.index, clients), (self.titles, sites)]):
            order = None
            if axis is not None and len(axis) == rows.count:
                order = rows.order_of("costs", Labels.of_axis(axis), default_is_position=True)
            if order is not None:
                values = values.take(order, axis=dimension)
            elif has_labels(axis):
                return None
        return np.ascontiguousarray(values)


def _table_of_axis(name: str, axis: Any, ids: list[Any]) -> Table:
    if has_labels(axis):
        return Table(name, [("id", ids)])
    labels = [] if axis is None else [Labels.of_axis(axis)]
    return Table(name, [("id", ids)], labels=labels, is_numbered=True)


def _ids(labels: Any, count: int) -> list[Any]:
    return list(labels) if has_labels(labels) else list(range(1, count + 1))


def matrix_of(costs: Any) -> Matrix | None:
    """None if the costs can only be a table. A mask, or a gap in a frame, means no route."""
    if is_path(costs) or isinstance(costs, Mapping):
        return None
    if not is_frame(costs):
        return Matrix(number_matrix("costs", costs, blank=math.inf))
    columns = columns_of(costs)
    if any(title.lower() in CLIENT_TITLES for title, _ in columns):
        return None
    filled = [[math.inf if is_missing(cell) else cell for cell in cells] for _, cells in columns]
    try:
        values = number_matrix("costs", filled).T
    except ValueError:
        return None
    index = index_of(costs)
    titles = titles_of(costs) if index is None else costs.columns
    return Matrix(np.ascontiguousarray(values), index, titles)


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
    costs: Any, matrix: Matrix, clients: Table, sites: Table, *, by_id: bool
) -> Iterator[Table | NDArray[np.float64]]:
    """What a matrix can mean, the likeliest first. The host refuses one that does not fit."""
    has_both = has_labels(matrix.index) and has_labels(matrix.titles)
    ordered = None if has_both else matrix.in_order_of(clients.rows(), sites.rows())
    if ordered is not None:
        yield ordered
    elif not by_id or matrix.index is None:
        yield matrix.values
    elif matrix.index.nlevels == 1:
        yield matrix.as_pairs()
    if by_id:
        yield cost_table(costs)
