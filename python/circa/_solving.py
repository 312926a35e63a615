"""Turns Python's values into the host's, and runs one solve."""

import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from circa import _core
from circa._engine import engine_call, raise_if_ended
from circa._labels import Rows
from circa._messages import in_python_terms, warn
from circa._plans import OnlyPriced, neighbours_plan, read_plan
from circa._result import Origin, Result

RandomState = int | np.random.RandomState | None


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


def _setting(name: str, value: object) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        value = ",".join(map(str, value))
    return f"{name}={value}"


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


def solve(
    plugins: _core.Plugins,
    instance: _core.Input,
    *,
    solver: str | None,
    solver_params: Mapping[str, Any] | None,
    time_limit: float | None,
    gap: float,
    n_jobs: int | None,
    random_state: RandomState,
    origin: Origin,
    start: Any = None,
    rows: Rows | None = None,
) -> Result:
    """`rows` are those of the points or the clients, for a start that has labels."""
    raise_if_ended()
    if isinstance(start, OnlyPriced):
        with engine_call():
            outcome = instance.evaluate(read_plan(plugins, instance, start.plan, rows))
        return _result_of(outcome, origin)
    with engine_call():
        outcome = plugins.solve(
            instance,
            str(solver or ""),
            [_setting(name, value) for name, value in dict(solver_params or {}).items()],
            math.inf if time_limit is None else real("time_limit", time_limit),
            real("gap", gap),
            _thread_count(n_jobs),
            _seed(random_state),
            neighbours_plan(plugins, instance)
            if start is None
            else read_plan(plugins, instance, start, rows),
            raise_if_ended,
        )
    return _result_of(outcome, origin)
