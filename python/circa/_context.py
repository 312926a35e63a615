"""A solver's line to the host."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circa import _core
from circa._faults import raising_causes
from circa._instance import Instance, Plan, indices


def setting_texts(parameters: Mapping[str, Any] | None) -> list[str]:
    def text(value: object) -> str:
        is_list = isinstance(value, Iterable) and not isinstance(value, str)
        return ",".join(map(str, value)) if is_list else str(value)  # type: ignore[call-overload]

    return [f"{name}={text(value)}" for name, value in dict(parameters or {}).items()]


@dataclass(frozen=True)
class Reply:
    """What another solver found, verified. Without a `plan`, the objective is infinite."""

    status: str
    finished: bool
    objective: float
    lower_bound: float
    reason: str
    plan: Plan | None


class Context:
    """What a solver tells and asks the host. Any thread may use it, until the solver returns.

    `seed`, `gap` and `threads` are the user's, and `random` is a NumPy generator with that seed.
    """

    def __init__(self, view: _core.ContextView, instance: Instance) -> None:
        self._view, self._instance = view, instance
        self.seed, self.gap, self.threads = view.seed(), view.gap(), view.threads()
        self.random = np.random.default_rng(self.seed)

    def submit(self, plan: Plan | ArrayLike, **parts: Any) -> float:
        """Returns the verified cost. It takes a `Plan`, or an assignment and a plan's other fields.

        The host keeps the cheapest. An invalid solution is a fault, and ends the solve.
        """
        return self._view.submit(
            (plan if isinstance(plan, Plan) else Plan(plan, **parts))._fields()
        )

    def bound(self, value: float) -> None:
        """States that no solution costs less. The host refuses a bound above a verified cost."""
        self._view.bound(float(value))

    def infeasible(self, reason: str) -> None:
        self._view.infeasible(reason)

    def guarantee(self, cost: float | None = None, capacity: float | None = None) -> None:
        """States the factors that a theorem promises, for a run that finishes."""
        self._view.guarantee(cost or 0, capacity or 0)

    def should_stop(self) -> bool:
        """Whether the time is up, the gap is reached or the user has interrupted. Ask it often."""
        return self._view.should_stop()

    @property
    def seconds_left(self) -> float:
        return self._view.seconds_left()

    @property
    def best_cost(self) -> float:
        return self._view.best_cost()

    @property
    def start(self) -> Plan | None:
        """The verified plan that the solve began with."""
        fields = self._view.start()
        return None if fields is None else Plan._of(fields)

    def log(self, text: str) -> None:
        """For a user who asked for `verbose`."""
        self._view.log(text)

    def warn(self, text: str) -> None:
        self._view.warn(text)

    @raising_causes()
    def solve(
        self,
        solver: str = "exact",
        instance: Instance | None = None,
        *,
        solver_params: Mapping[str, Any] | None = None,
        time_limit: float = math.inf,
        gap: float = 0.0,
        seed: int | None = None,
        start: Plan | ArrayLike | None = None,
        open_sites: ArrayLike | None = None,
        closed_sites: ArrayLike | None = None,
    ) -> Reply:
        """Runs another solver, on this instance or on one from `Instance.replace`.

        It stops when this solver should. Its plan and its bound count only if they are passed on.
        """
        asked = instance or self._instance
        first = start if start is None or isinstance(start, Plan) else Plan(start)
        status, finished, objective, bound, reason, fields = self._view.solve(
            solver,
            asked._view,
            setting_texts(solver_params),
            time_limit,
            gap,
            seed,
            None if first is None else first._fields(),
            indices("open_sites", open_sites, asked.site_count),
            indices("closed_sites", closed_sites, asked.site_count),
        )
        plan = Plan._of(fields) if objective < math.inf else None
        return Reply(status, finished, objective, bound, reason, plan)
