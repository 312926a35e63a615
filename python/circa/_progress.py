"""Shows how a solve goes."""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

from circa._engine import raise_if_ended


class Progress(NamedTuple):
    """The best cost and bound at one moment. Each is None while there is none."""

    seconds: float
    objective: float | None
    lower_bound: float | None

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.objective) if self.objective else 0.0

    def __str__(self) -> str:
        cost, bound = ("none" if value is None else f"{value:.9g}" for value in self[1:])
        gap = "" if self.gap is None else f", gap {self.gap:.3%}"
        return f"{self.seconds:7.2f} s  cost {cost}, bound {bound}{gap}"


Callback = Callable[[Progress], object] | None


class Watch:
    """The host calls it some twenty times a second, on the thread that called circa."""

    def __init__(self, callback: Callback, verbose: bool) -> None:
        self._callback, self._verbose = callback, verbose
        self._last = Progress(0, None, None)

    def __call__(self, seconds: float, cost: float, bound: float, log: list[str]) -> bool:
        """Returns whether to go on."""
        raise_if_ended()
        now = Progress(
            seconds, *(value if math.isfinite(value) else None for value in (cost, bound))
        )
        has_changed, self._last = now[1:] != self._last[1:], now
        for line in [*log, *([str(now)] if has_changed else [])] if self._verbose else []:
            print(line, file=sys.stderr, flush=True)
        return not (has_changed and self._callback and self._callback(now))
