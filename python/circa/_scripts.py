"""Plugins that are files of Python: those that the user names, and those that are installed."""

import functools
import importlib
import importlib.metadata
import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from circa import _core
from circa._adapters import Adapter, adapters_of, is_part, plain_name

ENTRY_POINTS = "circa.plugins"
SCRIPT_PREFIX = "circa_script_"  # Of the module that a file becomes.
TEXTBOOK = str(Path(__file__).with_name("textbook.py"))


@functools.cache
def installed() -> dict[str, list[importlib.metadata.EntryPoint]]:
    """The entry points of each module, by its file."""
    files: dict[str, list[importlib.metadata.EntryPoint]] = {}
    for entry in importlib.metadata.entry_points(group=ENTRY_POINTS):
        try:
            found = importlib.util.find_spec(entry.module)
        except Exception:  # Its package is broken, which the host then reports as a missing file.
            found = None
        files.setdefault(
            found.origin if found and found.origin else f"{entry.module}.py", []
        ).append(entry)
    return files


def _parts_in(found: Any) -> list[Any]:
    """A class that a module has imported is not its own, nor is one whose name starts with _."""
    if not isinstance(found, ModuleType):
        return [found]
    return [
        part
        for name, part in vars(found).items()
        if is_part(part) and not name.startswith("_") and part.__module__ == found.__name__
    ]


def _imported(path: Path) -> ModuleType:
    found = importlib.util.spec_from_file_location(SCRIPT_PREFIX + path.stem, path)
    assert found is not None
    module = sys.modules[found.name] = importlib.util.module_from_spec(found)
    sys.path.insert(0, str(path.parent))  # So that it can import the files beside it.
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))  # A cache could be stale.
    finally:
        sys.path.remove(str(path.parent))
    return module


@functools.cache
def _plugin_in(path: Path, _version: int) -> _core.Plugin:
    entries = installed().get(str(path), [])
    name = entries[0].name if entries else path.stem
    parts = [
        part
        for found in [entry.load() for entry in entries] or [_imported(path)]
        for part in _parts_in(found)
    ]
    if not parts:
        raise LookupError(
            "it has no class that derives from circa.Solver, circa.Rule or circa.Problem"
        )
    return _core.Plugin(plain_name(name), [each for part in parts for each in adapters_of(part)])


class ScriptLoader(Adapter):
    """The host calls it for a plugin's path that ends in .py."""

    def __init__(self) -> None:
        super().__init__(self)

    def load(self, path: Path) -> _core.Plugin:
        return _plugin_in(path, path.stat().st_mtime_ns)
