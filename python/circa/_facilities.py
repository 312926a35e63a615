"""Facility location."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circa import _core
from circa._engine import engine_call
from circa._frames import collected, index_of
from circa._graphs import is_graph, table_of_graph
from circa._inputs import File, read_input
from circa._places import geometry_is_used, shapes_of, warn_of_radian_columns
from circa._plugins import PluginPath, load_plugins
from circa._progress import Callback
from circa._result import Origin, Result
from circa._site_tables import Costs, Side, site_tables
from circa._solving import RandomState, Request, SolverChoice, optional, real, whole
from circa._systems import in_one_system
from circa._tables import Table, is_single, network_table, number_matrix, table_of

PerRow = ArrayLike | Mapping[Any, Any] | None

_SITE_ROLES = (
    *("site-id", "site-label", "capacity", "opening_cost", "required", "min_load", "site-node"),
    *("unit_cost", "closing_cost"),
)
_PAIR_ROLES = ("client", "facility", "cost", "distance")
_NETWORK_ROLES = ("from", "to", "length")


def _roles(use: Mapping[str, str | int] | None, **overrides: object) -> dict[str, str | int]:
    if not isinstance(use, Mapping | None):
        raise ValueError(f'use takes a dict such as {{"demand": "population"}}, but got {use!r}')
    spelled = {role.replace("-", "_"): role for role in _SITE_ROLES}
    roles: dict[str, str | int] = {}
    for given, column in (use or {}).items():
        role = spelled.get(str(given).replace("-", "_"), str(given))
        if overrides.get(role) is not None:
            raise ValueError(f"{role} is given twice: as an argument, and in use")
        roles[role] = column if isinstance(column, str) else whole(f'use["{given}"]', column)
    return roles


def role_settings(roles: Mapping[str, str | int], table: Table) -> list[str]:
    return [f"{role}={table.title_of(column)}" for role, column in roles.items()]


def _table(name: str, data: Any, id_column: str | int | None, with_geometry: bool) -> Table | None:
    if data is None:
        return None
    table = table_of(name, data, with_geometry=with_geometry)
    table.id_column = id_column
    return table


def _plant_files(
    plants: Any, inbound_costs: Any, roles: dict[str, str | int], with_geometry: bool
) -> tuple[dict[str, File], list[str]]:
    """The two files, and the settings of their roles, which it takes out of `roles`."""
    files: dict[str, File] = {}
    settings: list[str] = []
    for key, prefix, data in (
        ("plants", "plant", plants),
        ("inbound-costs", "inbound", inbound_costs),
    ):
        if data is None:
            continue
        name = key.replace("-", "_")
        if prefix == "inbound" and isinstance(data, np.ndarray | list):
            files[key] = _core.Data.costs(number_matrix(name, data, blank=np.inf), True)
            continue
        table = table_of(name, data, with_geometry=with_geometry)
        own = [role for role in roles if role.startswith((f"{prefix}-", f"{prefix}_"))]
        settings += role_settings({role: roles.pop(role) for role in own}, table)
        with engine_call():
            files[key] = table.file()
    return files, settings


def _first_accepted(readings: Iterable[Costs], read: Callable[[Costs], _core.Input]) -> _core.Input:
    refusals: list[str] = []
    for reading in readings:
        try:
            return read(reading)
        except ValueError as refusal:
            refusals.append(str(refusal))
    raise ValueError("; or else ".join(dict.fromkeys(refusals)))


def read_sites(
    problem: str,
    clients: Any,
    facilities: Any,
    *,
    demand: PerRow = None,
    capacity: PerRow = None,
    opening_cost: PerRow = None,
    required: PerRow = None,
    costs: Any = None,
    costs_per_unit: bool = True,
    network: Any = None,
    plants: Any = None,
    inbound_costs: Any = None,
    metric: str | None = None,
    columns: Sequence[str] | None = None,
    use: Mapping[str, str | int] | None = None,
    max_open: int | None = None,
    max_distance: float | None = None,
    overload: float = 1.0,
    time_limit: float | None = None,
    plugin_path: PluginPath = None,
    **options: Any,
) -> Request:
    """The instance of `locate_facilities`."""
    clients, facilities, costs, plants, inbound_costs = map(
        collected, (clients, facilities, costs, plants, inbound_costs)
    )
    roles = _roles(
        use, demand=demand, capacity=capacity, opening_cost=opening_cost, required=required
    )
    site_roles = {role: roles.pop(role) for role in _SITE_ROLES if role in roles}
    pair_roles = {role: roles.pop(role) for role in _PAIR_ROLES if role in roles}
    road_roles = {role: roles.pop(role) for role in _NETWORK_ROLES if role in roles}
    if pair_roles and costs is None:
        raise ValueError(f"use has the role {next(iter(pair_roles))}, which needs costs")
    shapes, site_shapes = (
        shapes_of(clients),
        shapes_of(clients if facilities is None else facilities),
    )
    with_geometry = geometry_is_used(columns)
    if with_geometry and costs is None:
        placed = {"clients": clients, "facilities": facilities, "plants": plants}
        (clients, facilities, plants), metric = in_one_system(placed, metric)
    one_capacity = capacity is not None and is_single(capacity)
    one_cost = opening_cost is not None and is_single(opening_cost)
    per_site = {
        "capacity": None if one_capacity else capacity,
        "opening_cost": None if one_cost else opening_cost,
        "required": required,
    }
    tables = site_tables(
        Side(_table("clients", clients, roles.get("id"), with_geometry), {"demand": demand}),
        Side(_table("facilities", facilities, site_roles.get("site-id"), with_geometry), per_site),
        costs,
        as_table=bool(pair_roles),
    )
    client_table, site_table = tables.clients, tables.sites
    if metric == "haversine" and not client_table.crs:
        warn_of_radian_columns("clients", client_table.columns)
    plant_files, settings = _plant_files(plants, inbound_costs, roles, with_geometry)
    settings += role_settings(roles, client_table)
    settings += role_settings(site_roles, site_table or client_table)
    if road_roles and network is None:
        raise ValueError(f"use has the role {next(iter(road_roles))}, which needs a network")
    if is_graph(network):
        options["directed"] = options.get("directed") or network.is_directed()
        network = table_of_graph(network, like=clients)
    roads = None if network is None else network_table(network, like=clients)
    settings += role_settings(road_roles, roads) if roads else []
    client_table.override(demand=demand)
    (site_table or client_table).override(**per_site)
    options.update(
        metric=metric or None,
        columns=[str(name) for name in columns or []],
        capacity=real("capacity", np.asarray(capacity).item()) if one_capacity else None,
        opening_cost=real("opening_cost", np.asarray(opening_cost).item()) if one_cost else None,
        max_open=optional(whole, "max_open", max_open),
        max_distance=optional(real, "max_distance", max_distance),
        overload=None if overload == 1 else real("overload", overload),
    )
    plugins = load_plugins(plugin_path)

    def read(priced: Costs) -> _core.Input:
        if not costs_per_unit and not isinstance(priced, np.ndarray):
            raise ValueError("costs_per_unit=False needs costs as a matrix without labels to match")
        options["use"] = settings
        if isinstance(priced, Table):
            files["costs"] = priced.file()
            options["use"] = settings + role_settings(pair_roles, priced)
        elif priced is not None:
            files["costs"] = _core.Data.costs(priced, bool(costs_per_unit))
        limit = optional(real, "time_limit", time_limit)
        return read_input(plugins, problem, files, options, np.inf if limit is None else limit)

    with engine_call():
        files: dict[str, File | None] = {
            "data": client_table.file(),
            "facilities": site_table.file() if site_table else None,
            "network": roads.file() if roads else None,
            **plant_files,
        }
        instance = _first_accepted(tables.readings, read)
    index = index_of(costs) if clients is None else client_table.index
    return Request(plugins, instance, Origin(index, shapes, site_shapes), client_table.rows())


def locate_facilities(
    clients: Any = None,
    facilities: Any = None,
    *,
    problem: str = "ucflp",
    demand: PerRow = None,
    capacity: PerRow = None,
    opening_cost: PerRow = None,
    required: PerRow = None,
    costs: Any = None,
    costs_per_unit: bool = True,
    network: Any = None,
    plants: Any = None,
    inbound_costs: Any = None,
    metric: str | None = None,
    columns: Sequence[str] | None = None,
    use: Mapping[str, str | int] | None = None,
    max_open: int | None = None,
    max_distance: float | None = None,
    overload: float = 1.0,
    start: Any = None,
    solver: SolverChoice = None,
    solver_params: Mapping[str, Any] | None = None,
    time_limit: float | None = 60.0,
    gap: float = 0.0,
    n_jobs: int | None = -1,
    random_state: RandomState = None,
    plugin_path: PluginPath = None,
    callback: Callback = None,
    verbose: bool = False,
    **options: Any,
) -> Result:
    """Chooses sites for clients: by default at the least cost, within the sites' capacities.

    Parameters
    ----------
    clients, facilities : each an array of coordinates, or a table with the columns that the command
        line reads: a data frame of any library, a dict of columns, or a file's path. A
        GeoDataFrame's rows are at their geometry. Without facilities, every client is a candidate.
    problem : any problem on sites that `circa.problems()` lists.
    demand, capacity, opening_cost, required : one value, or one for each row. A series or a dict is
        matched to the rows by its labels, and an array by position. Each replaces the column of its
        name. `required` is true or false for each site.
    costs : in place of coordinates, a matrix with a row for each client and a column for each site,
        where infinity or a mask forbids a pair; or a table of pairs, or a wide table with the ids
        as its labels, where a missing value does; or a dict of pairs, or of dicts.
    costs_per_unit : False if a matrix has the cost of a client's whole demand.
    network : roads, as a file's path (OpenStreetMap too), a table of edges, a GeoDataFrame of
        lines, or a graph of OSMnx or NetworkX.
    plants : a table like `facilities`, of the plants that must supply the sites.
    inbound_costs : in place of their coordinates, a table with the columns plant, facility and
        cost; a wide table; or a matrix with a row for each plant and a column for each site.
    use : the column for each role, by name or by position from 1: {"demand": "population"}.
    metric, columns, max_open, max_distance, overload : as on the command line.
    options : any other of the problem's options, with underscores: rate=0.5, directed=True.
        A rule takes its text, a list of texts, or a dict by column: service_level="0.9@100",
        budget={"capex": 9e6}, open_per={"region": (1, None)}.
    start : a plan to begin with, as `evaluate` takes it. The result's `start` then has the saving.
    solver, ... : as for `MinSumRadii`.

    Bad input raises ValueError. If there is no solution, the result has the status "infeasible"
    and a `reason`.
    """
    return read_sites(
        problem,
        clients,
        facilities,
        demand=demand,
        capacity=capacity,
        opening_cost=opening_cost,
        required=required,
        costs=costs,
        costs_per_unit=costs_per_unit,
        network=network,
        plants=plants,
        inbound_costs=inbound_costs,
        metric=metric,
        columns=columns,
        use=use,
        max_open=max_open,
        max_distance=max_distance,
        overload=overload,
        time_limit=time_limit,
        plugin_path=plugin_path,
        **options,
    ).solve(
        start=start,
        solver=solver,
        solver_params=solver_params,
        time_limit=time_limit,
        gap=gap,
        n_jobs=n_jobs,
        random_state=random_state,
        callback=callback,
        verbose=verbose,
    )
