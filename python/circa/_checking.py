"""Tests a plugin in Python."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from circa import _core
from circa._adapters import adapters_of
from circa._context import setting_texts
from circa._engine import engine_call
from circa._faults import end_overrunning_solvers
from circa._instance import Instance
from circa._plugins import PluginPath, load_plugins

_RESULTS = ("pass", "FAIL", "skip")


class Check(NamedTuple):
    subject: str
    name: str
    result: str
    detail: str

    def __repr__(self) -> str:
        return f"{self.result}  {self.subject}: {self.name}{self.detail and ': '}{self.detail}"


def check_plugin(
    *parts: Any,
    instances: Iterable[Instance] = (),
    solver_params: Mapping[str, Any] | None = None,
    plugin_path: PluginPath = None,
) -> list[Check]:
    """Tests solvers, rules and problems against brute force, as `circa check-plugin` does.

    It returns the checks, or raises AssertionError with those that fail. `instances` are small
    ones of your own, from `read`. The command also saves the instance on which a check fails.
    """
    adapters = [adapter for part in parts for adapter in adapters_of(part)]
    plugins = load_plugins(plugin_path).plus(adapters)
    own = [instance._request.instance for instance in instances]
    checks = []
    with engine_call():
        listed = plugins.core.checks(
            _core.Plugin("python", adapters), setting_texts(solver_params), own
        )
    for subject, name, run in listed:
        try:
            kind, detail = run()
        except (RuntimeError, ValueError) as fault:
            kind, detail = 1, str(fault)
        finally:
            end_overrunning_solvers()
        checks.append(Check(subject, name, _RESULTS[kind], detail))
    if failed := [repr(check) for check in checks if check.result == "FAIL"]:
        raise AssertionError("\n".join(failed))
    return checks
