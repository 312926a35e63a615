"""Clustering and facility location, with verified answers and proved bounds."""

import importlib
from typing import TYPE_CHECKING, Any

from circa._any_problem import evaluate, read, solve
from circa._authoring import Problem, Report, Rule, Solver
from circa._checking import check_plugin
from circa._compare import Comparison, compare
from circa._context import Context, Reply
from circa._core import version as __version__
from circa._facilities import locate_facilities
from circa._instance import Instance, Plan, Row
from circa._plugins import ProblemInfo, SolverInfo, problems, register, solvers
from circa._program import Program
from circa._progress import Progress
from circa._result import Result
from circa._solving import interrupted_result
from circa._sweep import SweepTable, sweep

if TYPE_CHECKING:
    from circa._estimators import MinSumDiameters, MinSumRadii
    from circa._site_estimators import KCenter, KMedian

__all__ = [
    "Comparison",
    "Context",
    "Instance",
    "KCenter",
    "KMedian",
    "MinSumDiameters",
    "MinSumRadii",
    "Plan",
    "Problem",
    "ProblemInfo",
    "Program",
    "Progress",
    "Reply",
    "Report",
    "Result",
    "Row",
    "Rule",
    "Solver",
    "SolverInfo",
    "SweepTable",
    "__version__",
    "check_plugin",
    "compare",
    "evaluate",
    "interrupted_result",
    "locate_facilities",
    "problems",
    "read",
    "register",
    "solve",
    "solvers",
    "sweep",
]

# These import scikit-learn, which takes a second, so they wait until they are asked for.
_ESTIMATORS = {
    "KCenter": "_site_estimators",
    "KMedian": "_site_estimators",
    "MinSumDiameters": "_estimators",
    "MinSumRadii": "_estimators",
}


def __getattr__(name: str) -> Any:
    if name not in _ESTIMATORS:
        raise AttributeError(f"module 'circa' has no attribute {name!r}")
    return getattr(importlib.import_module(f"circa.{_ESTIMATORS[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
