"""Many scenarios of one problem, on any executor."""

from __future__ import annotations

import html
import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from circa import _core
from circa._jobs import run_jobs
from circa._plans import starting_near
from circa._result import Result, import_pandas

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]
Grid = Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]]

_FIGURES = ("status", "stopped", "objective", "lower_bound", "gap", "seconds", "reason")
_COLUMNS = (*_FIGURES, "count", "error", "assignment")


class SweepTable(list[Row]):
    """One row for each scenario, in the grid's order.

    A row has the scenario's parameters, the result's main fields, the `count` of clusters or open
    sites, and the `assignment`. If the scenario failed, its status is "failed", with an `error`.
    A sweep over an estimator's `n_clusters` also has the `silhouette`, on up to 2,000 rows.
    """

    def to_frame(self) -> pandas.DataFrame:
        return import_pandas().DataFrame(list(self))

    def to_svg(self) -> str:
        """The curve of cost and bound against the first parameter; one for each of the others."""
        names = list(
            dict.fromkeys(
                name for row in self for name in row if name not in (*_COLUMNS, "silhouette")
            )
        )
        across, *others = names or ["scenario"]
        points = [
            (
                ", ".join(f"{name} {row.get(name)}" for name in others),
                str(row.get(across, position)),
                math.nan if row["objective"] is None else row["objective"],
                math.nan if row["lower_bound"] is None else row["lower_bound"],
            )
            for position, row in enumerate(self)
        ]
        return _core.curve_chart(across, points)

    def _repr_html_(self) -> str:
        return f"{self.to_svg()}<pre>{html.escape(repr(self))}</pre>"

    def __repr__(self) -> str:
        def shown(value: object) -> str:
            return f"{value:.7g}" if isinstance(value, float) else str(value)

        titles = dict.fromkeys(t for row in self for t in row if row[t] is not None)
        titles.pop("assignment", None)
        columns = [[t, *("" if r.get(t) is None else shown(r[t]) for r in self)] for t in titles]
        padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
        return "\n".join("  ".join(line).rstrip() for line in zip(*padded, strict=True))


@dataclass
class _Scenario:
    values: dict[str, Any]
    labels: Row  # What the table shows for each value.


def _label(value: object, position: int) -> object:
    return value if value is None or np.isscalar(value) else position


def _scenarios(grid: Grid) -> list[_Scenario]:
    if not isinstance(grid, Mapping):
        return [
            _Scenario(dict(values), {name: _label(value, i) for name, value in values.items()})
            for i, values in enumerate(grid)
        ]
    axes = []
    for name, values in grid.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise ValueError(f"the grid needs a list of values for {name}, but got {values!r}")
        if isinstance(values, Mapping):
            axes.append(list(values.items()))
        else:
            axes.append([(_label(value, i), value) for i, value in enumerate(values)])
    return [
        _Scenario(
            {name: value for name, (_, value) in zip(grid, choice, strict=True)},
            {name: label for name, (label, _) in zip(grid, choice, strict=True)},
        )
        for choice in itertools.product(*axes)
    ]


def _failure(error: BaseException) -> Row:
    return {"status": "failed", "error": f"{type(error).__name__}: {error}"}


def _solved(task: Any, args: tuple[Any, ...], values: dict[str, Any]) -> tuple[Result, Row]:
    """The result, and the figures that only an estimator has."""
    if not hasattr(task, "fit"):
        return task(*args, **values), {}
    from sklearn.base import clone

    fitted = clone(task).set_params(**values).fit(*args)
    last = fitted[-1] if hasattr(fitted, "steps") else fitted
    if not any(name.endswith("n_clusters") for name in values):
        return last.result_, {}
    data = fitted[:-1].transform(args[0]) if last is not fitted and len(fitted) > 1 else args[0]
    return last.result_, {"silhouette": last._silhouette(data)}


def _attempt(task: Any, args: tuple[Any, ...], values: dict[str, Any]) -> tuple[Row, Result | None]:
    try:
        result, figures = _solved(task, args, values)
        count = len(result.clusters or result.facilities)
        return {
            **{name: getattr(result, name) for name in _FIGURES},
            "count": None if result.assignment is None else count,
            "assignment": result.assignment,
            **figures,
        }, result
    except Exception as error:
        return _failure(error), None


def _run(*job: Any) -> Row:
    return _attempt(*job)[0]


class _WarmRun:
    """Starts each job from the last plan."""

    last: Result | None = None

    def __call__(self, *job: Any) -> Row:
        with starting_near(self.last):
            row, result = _attempt(*job)
        self.last = self.last if row.get("assignment") is None else result
        return row


def sweep(
    task: Any,
    grid: Grid,
    /,
    *args: Any,
    executor: Any = None,
    progress: bool = True,
    warm_start: bool = False,
    **fixed: Any,
) -> SweepTable:
    """Solves every scenario of a grid, and returns one table.

    Parameters
    ----------
    task : an estimator, which is fitted to `args`; or a function that returns a `Result`, such as
        `locate_facilities`, which is called with them.
    grid : a list of values for each parameter, to be combined in every way; or a list of scenarios.
        The table shows an array by its position, or by its key if the values come as a dict.
    executor : any `concurrent.futures` executor, or a Dask client. Without one, the scenarios run
        here, one after another.
    progress : whether to show a progress bar.
    warm_start : whether each scenario starts from the plan before it. It needs no executor.
    fixed : parameters that all scenarios share.

    A scenario that fails is a row like any other. Ctrl-C returns the rows so far, and gives the
    others the status "cancelled". It ends the solves that run in this process's threads.
    """
    if warm_start and executor is not None:
        raise ValueError("warm_start runs the scenarios in turn, so it cannot go with an executor")
    scenarios = _scenarios(grid)
    jobs = [(task, args, {**fixed, **scenario.values}) for scenario in scenarios]
    run: Callable[..., Row] = _WarmRun() if warm_start else _run
    ended = run_jobs(
        run,
        jobs,
        lambda _, error: _failure(error),
        executor=executor,
        progress=progress,
        noun="scenarios",
    )
    table = SweepTable()
    for position, scenario in enumerate(scenarios):
        # A parameter such as `gap` must not be lost under the result's field of that name.
        labels = {f"param_{n}" if n in _COLUMNS else n: v for n, v in scenario.labels.items()}
        row = ended.get(position, {"status": "cancelled"})
        table.append({**labels, **dict.fromkeys(_COLUMNS), **row})
    return table
