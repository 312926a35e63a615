"""Hands a problem's options and files to the host."""

import math
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from circa import _core
from circa._engine import engine_call
from circa._plugins import Plugins

# A path, or data in memory.
File = str | os.PathLike[str] | _core.Data


def _limit(name: str, limit: object) -> str:
    """A rule's limit for one column. A pair is a range, in which None is an open end."""
    ends = limit if isinstance(limit, tuple | list) else [limit]
    return "..".join("".join(_texts(name, end)) for end in ends)


def _texts(name: str, value: object) -> list[str]:
    """An option's value as the command line would have it; a switch that is on has no text."""
    if value is None or value is False:
        return []
    if isinstance(value, bool | np.bool_):
        return [""] if value else []
    if isinstance(value, str | os.PathLike):
        return [os.fspath(value)]
    if isinstance(value, numbers.Integral):
        return [str(int(value))]
    if isinstance(value, numbers.Real):
        return [repr(float(value))]
    if isinstance(value, Mapping):
        return [f"{column}={_limit(name, limit)}" for column, limit in value.items()]
    if isinstance(value, Sequence):
        return [str(item) for item in value]
    raise ValueError(f"{name} takes a number, a text or True, but got {value!r}")


def read_input(
    plugins: Plugins,
    problem: str,
    files: Mapping[str, File | None],
    options: Mapping[str, Any],
    time_limit: float = math.inf,
) -> _core.Input:
    """`files` has the key "data", and the names of the options that take a file."""
    paths = {key: file for key, file in files.items() if isinstance(file, str | os.PathLike)}
    in_memory = {key: file for key, file in files.items() if isinstance(file, _core.Data)}
    path = os.fspath(paths.pop("data", ""))
    pairs = [
        (name.replace("_", "-"), text)
        for name, value in {**options, **paths}.items()
        for text in _texts(name, value)
    ]
    with engine_call():
        return plugins.core.read(problem, path, pairs, list(in_memory.items()), time_limit)
