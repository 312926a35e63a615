"""Plans that the caller brings, in the form that the host reads."""

import contextlib
import json
import numbers
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from typing import Any

import numpy as np

from circa import _core
from circa._frames import index_of, is_frame
from circa._labels import Labels, Rows, is_series, labelled
from circa._messages import warn
from circa._result import Result
from circa._tables import is_path, is_single, table_of

_LABEL_TITLES = ("cluster", "label", "group")


def _looks_like_labels(cells: list[Any], instance: _core.Input) -> bool:
    """Clusters are numbered without a gap, as the open sites among many hardly ever are."""
    if not instance.is_on_sites() or not all(isinstance(c, numbers.Integral) for c in cells):
        return False
    used = sorted(set(cells) - {-1})
    if not used or used[0] not in (0, 1) or used[-1] - used[0] + 1 != len(used):
        return False
    if instance.sites_are_clients():
        return len(used) < min(instance.site_count(), len(cells))
    return 2 * len(used) < min(instance.site_count(), len(cells))


def _warn_of_labels(reading: str) -> None:
    warn(
        f"the plan looks like cluster labels, but its numbers are read as {reading}; give labels "
        'as {"cluster": labels}'
    )


def _group(instance: _core.Input) -> str:
    return "facility" if instance.is_on_sites() else "cluster"


def assignment_data(sites: list[int]) -> _core.Data:
    fields = {"format_version": 1, "problem": "", "status": "feasible"}
    return _core.Data.text("plan", json.dumps({**fields, "assignment": sites}))


def _assignment(plan: Any, instance: _core.Input) -> _core.Data:
    sites = np.ma.filled(np.ma.array(plan, dtype=np.int64), -1).tolist()
    if _looks_like_labels(sites, instance):
        _warn_of_labels("rows of the sites")
    return assignment_data(sites)


def _series_as_table(plan: Any, instance: _core.Input, rows: Rows | None) -> Any:
    """Labels that fit none of the rows' namings are left to the host, which knows a file's ids."""
    labels, cells = labelled("plan", plan)
    title = _group(instance)
    if _looks_like_labels(cells, instance):
        if str(getattr(plan, "name", "")).lower() in _LABEL_TITLES and instance.sites_are_clients():
            title = "cluster"
        else:
            _warn_of_labels("ids of the sites")
    if labels and rows and len(cells) == rows.count and (order := rows.order_of("plan", labels)):
        return {title: [cells[place] for place in order]}
    return plan.to_frame(title) if is_series(plan) else {"id": list(plan), title: cells}


def _frame_in_order(plan: Any, rows: Rows | None) -> Any:
    """A frame that was sorted keeps its index, which the host knows only if it has the ids."""
    index = index_of(plan)
    if index is None or rows is None or len(index) != rows.count:
        return plan
    labels = Labels.of_axis(index)
    for own in rows.namings:
        if own.is_index and not labels.is_default and (order := own.places_in(labels)):
            return plan.iloc[order]
    return plan


def _data_of(plan: Any, instance: _core.Input, rows: Rows | None) -> _core.Data:
    if isinstance(plan, _core.Data):
        return plan
    if isinstance(plan, Result):
        return _core.Data.text("the result", plan.to_json())
    if is_series(plan) or (isinstance(plan, Mapping) and all(map(is_single, plan.values()))):
        plan = _series_as_table(plan, instance, rows)
    elif is_frame(plan):
        plan = _frame_in_order(plan, rows)
    elif not isinstance(plan, Mapping):
        values = np.asarray(plan)
        if values.ndim != 1:
            raise ValueError(
                "a plan is a result, a file's path, a table, or one value for each row"
            )
        if values.dtype.kind in "iu":
            return _assignment(plan, instance)
        plan = {_group(instance): plan}
    table = table_of("plan", plan).file()
    assert isinstance(table, _core.Data)
    return table


def read_plan(
    plugins: _core.Plugins, instance: _core.Input, plan: Any, rows: Rows | None = None
) -> _core.Plan:
    if is_path(plan):
        return plugins.read_plan(instance, os.fspath(plan), None)
    return plugins.read_plan(instance, "", _data_of(plan, instance, rows))


_neighbour: ContextVar[Result | None] = ContextVar("neighbour", default=None)


@contextlib.contextmanager
def starting_near(result: Result | None) -> Iterator[None]:
    """The solves that this thread starts meanwhile begin with that result, where it fits."""
    token = _neighbour.set(result)
    try:
        yield
    finally:
        _neighbour.reset(token)


def neighbours_plan(plugins: _core.Plugins, instance: _core.Input) -> _core.Plan | None:
    if (result := _neighbour.get()) is not None and not instance.lacks_baseline():
        with contextlib.suppress(ValueError):
            return read_plan(plugins, instance, result)
    return None
