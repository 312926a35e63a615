from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str

class Rows:
    @staticmethod
    def read(path: str | PathLike[str], /) -> Rows: ...
    @staticmethod
    def of(name: str, header: Sequence[str], rows: Sequence[Sequence[str]], /) -> Rows: ...

class Input: ...

class Outcome:
    @property
    def warnings(self) -> list[str]: ...
    def summary(self) -> str: ...
    def placements(self) -> tuple[list[str], list[float]]: ...
    def render(self, extension: str, /) -> str: ...

class Plugins:
    def __init__(self, paths: Sequence[str], bundled: PathLike[str], /) -> None: ...
    def solvers(self) -> list[tuple[Any, ...]]: ...
    def skipped(self) -> list[str]: ...
    def clustering(
        self,
        problem: str,
        data: NDArray[np.float64],
        metric: str,
        k: int | None,
        power: float,
        opening_cost: float | None,
        outliers: int,
    ) -> Input: ...
    def facilities(
        self,
        clients: Rows,
        sites: Rows,
        costs: Rows | NDArray[np.float64] | None,
        per_unit: bool,
        metric: str,
        columns: Sequence[str],
        capacity: float | None,
        max_open: int | None,
        max_distance: float,
        overload: float,
        use: Sequence[str],
    ) -> Input: ...
    def solve(
        self,
        instance: Input,
        solver: str,
        parameters: Sequence[str],
        time_limit: float,
        gap: float,
        threads: int | None,
        seed: int,
        check: Callable[[], None],
    ) -> Outcome: ...
