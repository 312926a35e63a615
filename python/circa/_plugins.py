"""Finds the plugins: those that the user names, then those inside this package."""

import functools
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from circa import _core

PluginPath = str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None


@dataclass(frozen=True)
class SolverInfo:
    """What `circa describe` says of a solver. `parameters` maps each name to its help."""

    name: str
    problem: str
    summary: str
    source: str = field(repr=False)
    guarantee: str = field(repr=False)
    requirements: str = field(repr=False)
    practical_size: str = field(repr=False)
    parameters: dict[str, str] = field(repr=False)
    library: Path = field(repr=False)


@dataclass(frozen=True)
class ProblemInfo:
    """What `circa describe` says of a problem. `options` maps each name to its help."""

    name: str
    summary: str
    aliases: list[str] = field(repr=False)
    shape: str = field(repr=False)
    options: dict[str, str] = field(repr=False)
    library: Path = field(repr=False)


@functools.cache
def _loaded(paths: tuple[str, ...]) -> _core.Plugins:
    plugins = _core.Plugins(paths, Path(_core.__file__).parent / "plugins")
    for line in plugins.skipped():
        warnings.warn(line, RuntimeWarning, stacklevel=4)
    return plugins


def load_plugins(plugin_path: PluginPath) -> _core.Plugins:
    given = [plugin_path] if isinstance(plugin_path, str | os.PathLike) else list(plugin_path or [])
    given += os.environ.get("CIRCA_PLUGIN_PATH", "").split(":")
    return _loaded(tuple(os.path.abspath(path) for path in given if path))


def problems(*, plugin_path: PluginPath = None) -> list[ProblemInfo]:
    """Outside plugins come from `plugin_path` and from the variable CIRCA_PLUGIN_PATH."""
    return [ProblemInfo(*fields) for fields in load_plugins(plugin_path).problems()]


def solvers(problem: str | None = None, *, plugin_path: PluginPath = None) -> list[SolverInfo]:
    """The solvers for one problem, or for all."""
    known = problems(plugin_path=plugin_path)
    names = [info.name for info in known if problem in (None, info.name, *info.aliases)]
    if not names:
        choices = ", ".join(info.name for info in known)
        raise ValueError(f"unknown problem {problem!r}; the choices are {choices}")
    found = [SolverInfo(*fields) for fields in load_plugins(plugin_path).solvers()]
    return [solver for solver in found if solver.problem in names]
