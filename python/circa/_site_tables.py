"""The tables of clients, sites and costs, of which the costs can stand for the other two."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa._cost_dicts import Pairs, pairs_of
from circa._costs import Matrix, cost_table, matrix_of, readings_of
from circa._frames import has_labels
from circa._labels import is_series, labelled
from circa._tables import Table, is_single

Costs = Table | NDArray[np.float64] | None


@dataclass
class Side:
    """What the caller gave about the clients, or about the sites."""

    table: Table | None
    arguments: Mapping[str, Any]  # Each is None, one value, or one for each row.

    def keys(self) -> set[str]:
        """All that may be ids; without any, the rows' numbers from 0."""
        rows = None if self.table is None else self.table.rows()
        namings = [] if rows is None else rows.namings
        for name, values in self.arguments.items():
            if not is_single(values) and (labels := labelled(name, values)[0]):
                namings.append(labels)
        keys = {key for own in namings if not own.is_default for key in own.keys}
        return keys or set(map(str, range(0 if rows is None else rows.count)))


@dataclass
class SiteTables:
    clients: Table
    sites: Table | None  # None if every client is a candidate.
    readings: Iterable[Costs]  # What the costs can mean, the likeliest first.


def _with_pairs(clients: Side, sites: Side, pairs: Pairs) -> SiteTables:
    client_table = clients.table or Table("clients", [("id", pairs.ids(0))])
    among_clients = clients.table is not None and pairs.keys(0) == pairs.keys(1)
    own_sites = None if among_clients else Table("facilities", [("id", pairs.ids(1))])
    return SiteTables(client_table, sites.table or own_sites, [pairs.table()])


def _with_matrix(clients: Side, sites: Side, costs: Any, matrix: Matrix) -> SiteTables:
    by_id = (clients.table is not None and has_labels(matrix.index)) or (
        sites.table is not None and has_labels(matrix.titles)
    )
    client_table = clients.table or matrix.client_table()
    site_table = sites.table or matrix.site_table()
    readings = readings_of(costs, matrix, client_table, site_table, by_id=by_id)
    return SiteTables(client_table, site_table, readings)


def site_tables(clients: Side, sites: Side, costs: Any, *, as_table: bool) -> SiteTables:
    """`as_table` says that the caller has named columns of the costs."""
    if costs is not None and not as_table:
        if (isinstance(costs, Mapping) or is_series(costs)) and (
            pairs := pairs_of(costs, clients.keys(), sites.keys())
        ):
            return _with_pairs(clients, sites, pairs)
        if matrix := matrix_of(costs):
            return _with_matrix(clients, sites, costs, matrix)
    if clients.table is None:
        raise ValueError("give the clients, or costs as a matrix or a dict of pairs")
    return SiteTables(clients.table, sites.table, [None if costs is None else cost_table(costs)])
