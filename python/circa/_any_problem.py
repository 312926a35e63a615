"""Any problem by its name, an outside plugin's too."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from circa import _core
from circa._engine import engine_call
from circa._facilities import read_sites, role_settings
from circa._frames import collected, index_of, is_frame
from circa._inputs import File, read_input
from circa._instance import Instance
from circa._labels import Rows, rows_of_index
from circa._metrics import warn_of_diagonal, with_columns_like, without_rounding_errors
from circa._places import (
    geometry_is_used,
    geometry_of,
    shapes_of,
    warn_of_radian_columns,
    warn_of_radians,
)
from circa._plugins import PluginPath, load_plugins, problems
from circa._progress import Callback
from circa._result import Origin, Result
from circa._solving import RandomState, Request, SolverChoice
from circa._systems import in_one_system
from circa._tables import is_path, number_matrix, table_of

_OF_THE_SOLVE = ("solver", "solver_params", "gap", "n_jobs", "random_state", "callback", "verbose")


def _points(data: Any, sites: Any, options: dict[str, Any]) -> tuple[dict[str, File], Rows | None]:
    """The files, and the rows of a table. Changes `options` to what the host needs for them."""
    use, metric = options.pop("use", None) or {}, options.get("metric")
    if metric == "precomputed" and not is_path(data):
        del options["metric"]
        matrix = number_matrix("data", with_columns_like(data, index_of(data)))
        matrix = without_rounding_errors(matrix)
        distances = _core.Data.distances(matrix)
        warn_of_diagonal("data", matrix)
        return {"data": distances}, rows_of_index("data", data)
    is_table = is_path(data) or is_frame(data) or isinstance(data, Mapping) or geometry_of(data)
    if not is_table and sites is None:
        points = number_matrix("data", data)
        if metric == "haversine":
            warn_of_radians("data", points)
        return {"data": _core.Data.points(points)}, None
    with_geometry = geometry_is_used(options.get("columns"))
    if with_geometry:
        both = {"data": data, "facilities": sites}
        (data, sites), options["metric"] = in_one_system(both, metric)
    table = table_of("data", data, with_geometry=with_geometry)
    table.id_column = use.get("id")
    if metric == "haversine" and not table.crs:
        warn_of_radian_columns("data", table.columns)
    options["use"] = role_settings(use, table)
    files = {"data": table.file()}
    if sites is not None:
        files["facilities"] = table_of("facilities", sites, with_geometry=with_geometry).file()
    return files, table.rows()


def _request(
    problem: str,
    data: Any,
    facilities: Any,
    *,
    time_limit: float | None = 60.0,
    plugin_path: PluginPath = None,
    **options: Any,
) -> Request:
    if isinstance(data, Instance):
        request: Request | None = data._request
        if request is None or problem != data.problem or facilities is not None or options:
            raise ValueError(
                f"an instance must come from `read`, and keeps its problem, "
                f"{data.problem}, and its options"
            )
        return replace(request, plugins=load_plugins(plugin_path)) if plugin_path else request
    plugins = load_plugins(plugin_path)
    with engine_call():
        on_sites = plugins.core.is_on_sites(problem)
    if on_sites:
        return read_sites(
            problem, data, facilities, time_limit=time_limit, plugin_path=plugin_path, **options
        )
    if facilities is not None:
        known = next(
            info
            for info in problems(plugin_path=plugin_path)
            if problem in (info.name, *info.aliases)
        )
        if "facilities" not in known.options or options.get("metric") == "precomputed":
            raise ValueError(f"facilities does not apply to {problem}")
    data = collected(data)
    with engine_call():
        files, rows = _points(data, collected(facilities), options)
    instance = read_input(plugins, problem, files, options)
    return Request(plugins, instance, Origin(index_of(data), shapes_of(data)), rows)


def solve(
    problem: str,
    data: Any,
    facilities: Any = None,
    *,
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
    """Solves any problem that `circa.problems()` lists.

    Parameters
    ----------
    data : the points or the clients: a file's path, a data frame, a dict of columns, or an array of
        coordinates. For points with metric="precomputed", it is a matrix of distances.
    facilities : the sites, for a problem that has them.
    options : those of the command line, with underscores: k=4, max_distance=50, unweighted=True.
        A problem on sites also takes all that `locate_facilities` does.
    start : a plan to begin with, as `evaluate` takes it. The result's `start` then has the saving.
    solver, ... : as for `MinSumRadii`.
    """
    request = _request(
        problem, data, facilities, time_limit=time_limit, plugin_path=plugin_path, **options
    )
    return request.solve(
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


def read(problem: str, data: Any = None, facilities: Any = None, **options: Any) -> Instance:
    """Reads an instance as `solve` does, and returns its arrays. `solve` takes it as `data`."""
    request = _request(problem, data, facilities, **options)
    return Instance(request.instance.view(), request)


def evaluate(
    plan: Any, problem: str, data: Any = None, facilities: Any = None, **options: Any
) -> Result:
    """Prices a plan. The result's `broken_rules` names each rule that it breaks.

    Parameters
    ----------
    plan : a `Result`; a result file; a table or file with the ids and a column "facility" or
        "cluster"; a series or dict of site ids or labels, which is matched to the rows by its own
        labels; or an array like a result's `assignment`.
    problem, data, facilities, options : as for `solve`.
    """
    reading = {name: value for name, value in options.items() if name not in _OF_THE_SOLVE}
    return _request(problem, data, facilities, **reading).evaluate(plan)
