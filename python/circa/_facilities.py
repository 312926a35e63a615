"""Facility location."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core
from circa._plugins import PluginPath, load_plugins
from circa._result import Result
from circa._solving import RandomState, real, solve, whole
from circa._tables import has_labels, is_frame, number_matrix, rows_of


def _lists_pairs(costs: Any) -> bool:
    """Whether the costs are a table of client, facility and cost, rather than a matrix."""
    if is_frame(costs):
        titles = [str(title).lower() for title in costs.columns]
        return any(title in ("client", "client_id", "customer", "customer_id") for title in titles)
    return isinstance(costs, str | os.PathLike | Mapping)


def _labels(axis: Any) -> list[Any]:
    return list(axis) if has_labels(axis) else list(range(1, len(axis) + 1))


def _tables_and_costs(
    clients: Any, facilities: Any, costs: Any
) -> tuple[Any, Any, _core.Rows | NDArray[np.float64] | None]:
    """A matrix can stand for both tables. One with labels is matched to them by id."""
    if costs is None or _lists_pairs(costs):
        if clients is None or facilities is None:
            raise ValueError("give both clients and facilities, or a matrix of costs")
        return clients, facilities, None if costs is None else rows_of("costs", costs)
    matrix = number_matrix("costs", costs)
    axes = (costs.index, costs.columns) if is_frame(costs) else map(range, matrix.shape)
    client_ids, site_ids = map(_labels, axes)
    by_id = is_frame(costs) and (
        (clients is not None and has_labels(costs.index))
        or (facilities is not None and has_labels(costs.columns))
    )
    clients = {"id": client_ids} if clients is None else clients
    facilities = {"id": site_ids} if facilities is None else facilities
    if not by_id:
        return clients, facilities, matrix
    rows, columns = np.nonzero(matrix != math.inf)
    pairs = {
        "client": [client_ids[row] for row in rows],
        "facility": [site_ids[column] for column in columns],
        "cost": matrix[rows, columns].tolist(),
    }
    return clients, facilities, rows_of("costs", pairs)


def locate_facilities(
    clients: Any = None,
    facilities: Any = None,
    *,
    demand: ArrayLike | None = None,
    capacity: ArrayLike | None = None,
    opening_cost: ArrayLike | None = None,
    required: ArrayLike | None = None,
    costs: Any = None,
    costs_per_unit: bool = True,
    metric: str | None = None,
    columns: Sequence[str] | None = None,
    max_open: int | None = None,
    max_distance: float | None = None,
    overload: float = 1.0,
    solver: str | None = None,
    solver_params: Mapping[str, Any] | None = None,
    time_limit: float | None = 60.0,
    gap: float = 0.0,
    n_jobs: int | None = -1,
    random_state: RandomState = None,
    plugin_path: PluginPath = None,
) -> Result:
    """Opens sites and serves each client from one, at the least opening plus service cost.

    Parameters
    ----------
    clients, facilities : each an array of coordinates, or a table with the columns that the command
        line reads: a data frame, a dict of columns, or a file's path.
    demand, capacity, opening_cost, required : one value, or one for each row in the rows' order.
        Each replaces the column of its name. `required` is true or false for each site.
    costs : in place of coordinates, a matrix with a row for each client and a column for each site,
        where infinity forbids a pair; or a table of client, facility and cost.
    costs_per_unit : False if a matrix has the cost of a client's whole demand.
    metric, columns, max_open, max_distance, overload : as on the command line.
    solver, ... : as for `MinSumRadii`.

    Bad input raises ValueError. If there is no solution, the result has the status "infeasible"
    and a `reason`.
    """
    clients, facilities, priced = _tables_and_costs(clients, facilities, costs)
    if not costs_per_unit and not isinstance(priced, np.ndarray):
        raise ValueError("costs_per_unit=False needs costs as a matrix without labels to match")
    one_capacity = capacity is not None and np.ndim(capacity) == 0
    plugins = load_plugins(plugin_path)
    instance = plugins.facilities(
        rows_of("clients", clients, demand=demand),
        rows_of(
            "facilities",
            facilities,
            capacity=None if one_capacity else capacity,
            opening_cost=opening_cost,
            required=required,
        ),
        priced,
        bool(costs_per_unit),
        metric or "",
        [str(name) for name in columns or []],
        real("capacity", np.asarray(capacity).item()) if one_capacity else None,
        None if max_open is None else whole("max_open", max_open),
        math.inf if max_distance is None else real("max_distance", max_distance),
        real("overload", overload),
    )
    return solve(
        plugins,
        instance,
        solver=solver,
        solver_params=solver_params,
        time_limit=time_limit,
        gap=gap,
        n_jobs=n_jobs,
        random_state=random_state,
    )
