"""Finds the plugins: those that the user names or registers, the installed, and the bundled."""

import functools
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from circa import _core
from circa._adapters import Adapter, adapters_of, is_part
from circa._scripts import SCRIPT_PREFIX, TEXTBOOK, ScriptLoader, installed

# Folders, libraries, files of Python, and classes.
PluginPath = str | os.PathLike[str] | type | Sequence[Any] | None
Part = TypeVar("Part")

_core.embed(Path(_core.__file__).parent / "plugins", ScriptLoader())
_registered: dict[tuple[str, str], Any] = {}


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


@dataclass(frozen=True)
class Plugins:
    """The host's registry, with what it was made from."""

    core: _core.Plugins
    paths: tuple[str, ...]
    adapters: tuple[Adapter, ...]

    @staticmethod
    def of(paths: tuple[str, ...], adapters: Sequence[Adapter]) -> "Plugins":
        """Of two parts with one name the later counts, as after a notebook's cell is run again."""
        named = {(each.kind, each.name, getattr(each, "problem", "")): each for each in adapters}
        made = [_core.Plugin("python", list(named.values()))] if named else []
        return Plugins(_core.Plugins.load(paths, made), paths, tuple(named.values()))

    def plus(self, adapters: Sequence[Adapter]) -> "Plugins":
        return Plugins.of(self.paths, [*self.adapters, *adapters])


def register(part: Part) -> Part:
    """Offers a solver, a rule or a problem to every later call in this process. It can decorate."""
    for adapter in adapters_of(part)[:1]:
        if not part.__module__.startswith(SCRIPT_PREFIX):  # That file is a plugin anyway.
            _registered[adapter.kind, adapter.name] = part
    return part


def with_registered(plugin_path: PluginPath) -> list[Any]:
    is_one = isinstance(plugin_path, str | os.PathLike) or is_part(plugin_path)
    given: Any = [plugin_path] if is_one else plugin_path or []
    return [*_registered.values(), *given]


@functools.lru_cache(maxsize=64)
def _loaded(paths: tuple[str, ...], parts: tuple[Any, ...], _versions: tuple[int, ...]) -> Plugins:
    plugins = Plugins.of(paths, [adapter for part in parts for adapter in adapters_of(part)])
    for line in plugins.core.skipped():
        warnings.warn(line, RuntimeWarning, stacklevel=4)
    return plugins


def load_plugins(plugin_path: PluginPath) -> Plugins:
    given = with_registered(plugin_path) + os.environ.get("CIRCA_PLUGIN_PATH", "").split(":")
    paths = [os.path.abspath(path) for path in given if path and not is_part(path)]
    scripts = [path for path in paths if path.endswith(".py") and os.path.isfile(path)]
    versions = tuple(os.stat(script).st_mtime_ns for script in scripts)
    return _loaded((*paths, *installed(), TEXTBOOK), tuple(filter(is_part, given)), versions)


def problems(*, plugin_path: PluginPath = None) -> list[ProblemInfo]:
    """Outside plugins come from `plugin_path` and from the variable CIRCA_PLUGIN_PATH."""
    return [ProblemInfo(*fields) for fields in load_plugins(plugin_path).core.problems()]


def solvers(problem: str | None = None, *, plugin_path: PluginPath = None) -> list[SolverInfo]:
    """The solvers for one problem, or for all."""
    known = problems(plugin_path=plugin_path)
    names = [info.name for info in known if problem in (None, info.name, *info.aliases)]
    if not names:
        choices = ", ".join(info.name for info in known)
        raise ValueError(f"unknown problem {problem!r}; the choices are {choices}")
    found = [SolverInfo(*fields) for fields in load_plugins(plugin_path).core.solvers()]
    return [solver for solver in found if solver.problem in names]
