"""An instance as a mixed-integer program."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, repr=False)
class Program:
    """The least `cost @ x`, with x from `lower` to `upper`, and each row from `least` to `most`.

    `starts`, `columns` and `factors` are the rows in compressed sparse form, and `matrix()` gives
    them to SciPy. A variable of the kind "open" is that of the site `first`. One of the kind
    "share" is that of the client `first` at the site `second`.
    """

    kind: NDArray[np.str_]
    first: NDArray[np.int32]
    second: NDArray[np.int32]
    cost: NDArray[np.float64]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    is_whole: NDArray[np.int64]
    least: NDArray[np.float64]
    most: NDArray[np.float64]
    starts: NDArray[np.int64]
    columns: NDArray[np.int32]
    factors: NDArray[np.float64]

    @staticmethod
    def _of(
        kinds: list[str], codes: Any, variables: tuple[Any, ...], rows: tuple[Any, ...]
    ) -> Program:
        return Program(np.array(kinds)[codes], *variables, *rows)

    def matrix(self) -> Any:
        from scipy.sparse import csr_matrix

        shape = (len(self.least), len(self.cost))
        return csr_matrix((self.factors, self.columns, self.starts), shape=shape)
