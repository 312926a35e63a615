"""Turns Python's values into the host's, and runs one solve."""

import contextlib
import math
import numbers
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from circa import _core
from circa._adapters import SolverAdapter, is_part
from circa._context import setting_texts
from circa._engine import engine_call, raise_if_ended
from circa._faults import end_overrunning_solvers
from circa._labels import Rows
from circa._messages import in_python_terms, warn
from circa._plans import neighbours_plan, read_plan
from circa._plugins import Plugins
from circa._progress import Callback, Watch
from circa._result import Origin, Result

RandomState = int | np.random.RandomState | None
SolverChoice = Any  # A name, a circa.Solver, a function or None.


def whole(name: str, value: object) -> int:
    if not isinstance(value, numbers.Integral) or abs(int(value)) >= 2**63:
        raise ValueError(f"{name} takes a whole number, but got {value!r}")
    return int(value)


def real(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real):
        raise ValueError(f"{name} takes a number, but got {value!r}")
    return float(value)


def optional(convert: Callable[[str, object], float], name: str, value: object) -> float | None:
    return None if value is None else convert(name, value)


def _thread_count(n_jobs: int | None) -> int | None:
    """As in scikit-learn: None is one thread, -1 is all cores, and -2 is all but one."""
    count = 1 if n_jobs is None else whole("n_jobs", n_jobs)
    if count == -1:
        return None
    return max(1, len(os.sched_getaffinity(0)) + 1 + count) if count < 0 else count


def _seed(random_state: RandomState) -> int:
    if isinstance(random_state, np.random.RandomState):
        return int(random_state.randint(2**31))
    return 0 if random_state is None else whole("random_state", random_state)


_interrupted: list[Result] = []


def interrupted_result() -> Result | None:
    """The best result of the last solve that Ctrl-C ended; also the exception's `result`."""
    return _interrupted[-1] if _interrupted else None


def _result_of(outcome: _core.Outcome, origin: Origin) -> Result:
    """Raises the exception that ended the solve, if one did."""
    interrupt: Any = outcome.take_interrupt()
    if isinstance(interrupt, KeyboardInterrupt):
        _interrupted[:] = [Result(outcome, origin)]
        vars(interrupt)["result"] = _interrupted[0]
    if interrupt is not None:
        raise interrupt
    for line in outcome.warnings:
        warn(in_python_terms(line))
    return Result(outcome, origin)


@dataclass(frozen=True)
class Request:
    """An instance as the host has read it. `rows` are the caller's, for a start that has labels."""

    plugins: Plugins
    instance: _core.Input
    origin: Origin = field(default_factory=Origin)
    rows: Rows | None = None

    def evaluate(self, plan: Any) -> Result:
        with engine_call():
            priced = read_plan(self.plugins.core, self.instance, plan, self.rows)
            return _result_of(self.instance.evaluate(priced), self.origin)

    @contextlib.contextmanager
    def _offering(self, solver: Any) -> Iterator[tuple[_core.Plugins, str]]:
        """The registry that has the solver, and its name there."""
        if solver is None or isinstance(solver, str):
            yield self.plugins.core, solver or ""
            return
        problem = self.instance.problem()
        if is_part(solver):
            part = solver() if isinstance(solver, type) else solver
            own = part.problem and problem not in (
                [part.problem] if isinstance(part.problem, str) else part.problem
            )
            if own:
                raise ValueError(f"{type(part).__name__} solves {part.problem}, not {problem}")
            adapter = SolverAdapter(part, problem, part.honours)
        elif callable(solver):  # It declares nothing, so it is offered whatever the instance uses.
            adapter = SolverAdapter(solver, problem, self.plugins.core.used_options(self.instance))
        else:
            raise ValueError(
                f"solver takes a name, a circa.Solver or a function, but got {solver!r}"
            )
        try:
            yield self.plugins.plus([adapter]).core, f"python/{adapter.name}"
        finally:
            adapter.part = None  # The host keeps its adapters for good.

    def solve(
        self,
        *,
        start: Any = None,
        solver: SolverChoice = None,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float | None = 60.0,
        gap: float = 0.0,
        n_jobs: int | None = -1,
        random_state: RandomState = None,
        callback: Callback = None,
        verbose: bool = False,
    ) -> Result:
        raise_if_ended()
        try:
            with engine_call(), self._offering(solver) as (plugins, name):
                outcome = plugins.solve(
                    self.instance,
                    name,
                    setting_texts(solver_params),
                    math.inf if time_limit is None else real("time_limit", time_limit),
                    real("gap", gap),
                    _thread_count(n_jobs),
                    _seed(random_state),
                    neighbours_plan(plugins, self.instance)
                    if start is None
                    else read_plan(plugins, self.instance, start, self.rows),
                    Watch(callback, bool(verbose)),
                )
        finally:
            end_overrunning_solvers()
        return _result_of(outcome, self.origin)
