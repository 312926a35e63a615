"""Solvers side by side, on many instances and seeds."""

from __future__ import annotations

import glob
import html
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from circa import _core
from circa._adapters import plain_name
from circa._any_problem import solve
from circa._context import setting_texts
from circa._jobs import run_jobs
from circa._messages import warn
from circa._plugins import PluginPath, load_plugins, with_registered
from circa._result import import_pandas
from circa._tables import is_path

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Comparison:
    """The runs of `compare`. It prints their means, and a notebook shows their profiles too."""

    problem: str
    time_limit: float
    known: dict[str, float]
    _runs: list[str]

    def _as(self, form: str) -> str:
        return _core.comparison_as(form, self.problem, self.time_limit, self.known, self._runs)

    @property
    def runs(self) -> list[dict[str, Any]]:
        """A dict for each run, as in the command's JSON."""
        return list(json.loads(self._as(".json"))["results"])

    @property
    def summary(self) -> list[dict[str, Any]]:
        """A dict for each solver, with its counts and means."""
        return list(json.loads(self._as(".json"))["summary"])

    def to_frame(self) -> pandas.DataFrame:
        return import_pandas().DataFrame(self.runs)

    def to_svg(self) -> str:
        """The performance profiles."""
        return self._as(".svg")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes .csv, .json, .svg or .html, as the command's -o does."""
        Path(path).write_text(self._as(Path(path).suffix.lower()), encoding="utf-8")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>{self.to_svg()}"

    def __repr__(self) -> str:
        return self._as("text").rstrip()


def _instances(given: Any) -> dict[str, dict[str, Any]]:
    """The arguments of `solve` for each, by its name."""
    if isinstance(given, Mapping):
        return {
            str(name): dict(each)
            if isinstance(each, Mapping) and "data" in each
            else {"data": each}
            for name, each in given.items()
        }
    files = sorted(glob.glob(os.fspath(given))) or [given] if is_path(given) else list(given)
    for file in files:
        if not is_path(file) or not os.path.exists(file):
            raise ValueError(
                f"{file}: there is no such file"
                if is_path(file)
                else "give instances in memory as a dict, by name"
            )
    return {os.fspath(file): {"data": file} for file in files}


def _entrant(given: Any, problem: str, plugin_path: PluginPath) -> tuple[str, Any, dict[str, Any]]:
    """Its label, its solver and its parameters."""
    solver, parameters = given if isinstance(given, tuple) else (given, {})
    if isinstance(solver, str):
        name, settings = _core.parse_entrant(solver)
        label = solver = load_plugins(plugin_path).core.solver_name(name, problem)
        parameters = {**dict(setting.split("=", 1) for setting in settings), **parameters}
    else:
        label = getattr(solver, "name", "") or plain_name(
            getattr(solver, "__name__", type(solver).__name__)
        )
    return ":".join([label, *setting_texts(parameters)]), solver, parameters


def _failed(job: tuple[Any, ...], error: BaseException) -> str:
    file, solver, seed = job[0]
    message = f"{type(error).__name__}: {error}"
    return _core.failed_run(file, solver, seed, message, type(error) is ValueError)


def _run(key: tuple[str, str, int], problem: str, arguments: dict[str, Any]) -> str:
    try:
        return _core.solved_run(*key, solve(problem, **arguments)._outcome)
    except Exception as error:
        return _failed((key,), error)


def _known_values(known: Any, problem: str, names: list[str]) -> dict[str, float]:
    if known is None:
        return {}
    values = (
        _core.known_values(known, problem, names)
        if is_path(known)
        else {
            name: float(known[key])
            for name in names
            for key in (Path(name).stem, Path(name).name, name)
            if key in known
        }
    )
    if len(values) < len(names):
        warn(
            f"known has no value for {len(names) - len(values)} of the instances, "
            "which are measured against their best run"
        )
    return values


def compare(
    problem: str,
    instances: Any,
    solvers: Sequence[Any] | Mapping[str, Any],
    *,
    seeds: int | Iterable[int] = 1,
    known: Any = None,
    resume: str | os.PathLike[str] | None = None,
    executor: Any = None,
    progress: bool = True,
    time_limit: float | None = 60.0,
    plugin_path: PluginPath = None,
    **options: Any,
) -> Comparison:
    """Runs each solver on each instance with each seed.

    Parameters
    ----------
    instances : paths, or a pattern such as "data/*.csv". Or a dict by name, where each value is the
        `data` of `solve`, or a dict of its arguments that has "data".
    solvers : each is what `solver` takes, "NAME:KEY=VALUE", or a pair of a solver and a dict of its
        parameters. A dict gives each a label.
    seeds : a count, or the seeds themselves.
    known : the best known costs: a dict by name, or a table's path with the columns file and value.
    resume : a file that keeps each run as it ends. Those that are there are not run again.
    executor, progress : as for `sweep`. Runs that share cores slow each other, so set `n_jobs`.
    options : further arguments of `solve`.

    A run that fails is a row like any other, and Ctrl-C returns the runs so far.
    """
    named = _instances(instances)
    seeds = range(seeds) if isinstance(seeds, int) else [int(seed) for seed in seeds]
    listed = (
        [solvers]
        if isinstance(solvers, str)
        else solvers.values()
        if isinstance(solvers, Mapping)
        else solvers
    )
    entrants = [_entrant(each, problem, plugin_path) for each in listed]
    labels = (
        list(map(str, solvers))
        if isinstance(solvers, Mapping)
        else [label for label, *_ in entrants]
    )
    if len(set(labels)) < len(labels):
        raise ValueError("two solvers have the same name; give the solvers as a dict, by label")
    values = _known_values(known, problem, list(named))
    shared = {**options, "time_limit": time_limit, "plugin_path": with_registered(plugin_path)}
    jobs = [
        (
            (name, label, seed),
            problem,
            {**shared, **own, "solver": solver, "solver_params": parameters, "random_state": seed},
        )
        for name, own in named.items()
        for seed in seeds
        for label, (_, solver, parameters) in zip(labels, entrants, strict=True)
    ]
    terms = repr((problem, time_limit, sorted(options.items())))
    journal = None if resume is None else _core.Journal(resume, terms)
    runs = {key: journal and journal.find(*key) for key, *_ in jobs}
    waiting = [job for job in jobs if runs[job[0]] is None]
    ended = run_jobs(
        _run,
        waiting,
        _failed,
        executor=executor,
        progress=progress,
        noun="runs",
        on_answer=journal.add if journal else lambda _: None,
    )
    runs |= {waiting[position][0]: run for position, run in ended.items()}
    limit = math.inf if time_limit is None else time_limit
    return Comparison(
        problem, limit, values, [run for run in runs.values() if isinstance(run, str)]
    )
