"""A user's class or function, in the plain form that binding/adapters.cpp reads and calls."""

import inspect
import math
import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from circa import _core
from circa._authoring import Problem, Report, Rule, Solver
from circa._context import Context
from circa._faults import message_for, stoppable
from circa._instance import Instance, Plan, column_values, indices

# The values of abi.h and ext/problems.h.
_TYPES: dict[type, int] = {bool: 2, numbers.Integral: 0, numbers.Real: 1, str: 3}
_TRAITS = {"centers": 1, "leaves_out": 2, "unweighted": 4, "idle_sites": 8, "splits_demand": 32}


def plain_name(name: str) -> str:
    """`FirstFit` becomes `first-fit`."""
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", name).lower()
    return re.sub(r"[^a-z0-9_-]+", "-", words).strip("-_") or "unnamed"


def _names(given: str | Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _parameter(name: str, default: object) -> tuple[Any, ...]:
    code = next(code for kind, code in _TYPES.items() if isinstance(default, kind))
    text = str(default).lower() if isinstance(default, bool) else str(default)
    return (
        name,
        code,
        text,
        -math.inf,
        math.inf,
        name.replace("_", " ").replace("-", " ").capitalize(),
    )


def _value_like(default: object, whole: int, number: float, text: str) -> object:
    if isinstance(default, numbers.Integral):
        return bool(whole) if isinstance(default, bool) else whole
    return text if isinstance(default, str) else number


def _roles(part: Rule | Problem) -> list[tuple[str, str, bool, bool]]:
    roles = []
    for given, of_sites in ((part.site_columns, True), (part.client_columns, False)):
        kinds = given if isinstance(given, Mapping) else dict.fromkeys(_names(given), float)
        roles += [
            (name, f"The column {name}", of_sites, kind is str) for name, kind in kinds.items()
        ]
    return roles


class Adapter:
    kind: ClassVar[str]
    # A ValueError in these methods is the user's mistake, and in any other it is the plugin's.
    refusing: ClassVar[tuple[str, ...]] = ("check", "rows")
    on_fault: ClassVar[Callable[[BaseException], object]] = staticmethod(lambda error: None)

    def __init__(self, part: Any) -> None:
        self.part = part
        title = getattr(part, "__name__", type(part).__name__)
        self.name: str = getattr(part, "name", "") or plain_name(title)
        self.summary = (part.__doc__ or title).strip().partition("\n")[0].rstrip(".")

    def call(self, method: str, arguments: tuple[Any, ...]) -> tuple[str, Any]:
        try:
            return "done", getattr(self, method)(*arguments)
        except BaseException as error:
            is_refusal = isinstance(error, ValueError) and method in self.refusing
            if not is_refusal:
                Adapter.on_fault(error)
            return "refused" if is_refusal else "failed", message_for(error, is_refusal=is_refusal)

    def check(self, view: _core.InstanceView) -> None:
        if isinstance(self.part, Solver | Problem):
            self.part.check(Instance(view))


class SolverAdapter(Adapter):
    kind = "solver"

    def __init__(self, part: Any, problem: str, honours: Sequence[str]) -> None:
        super().__init__(part)
        self.problem, self.honours = problem, _names(honours)
        for name in ("source", "guarantee", "requirements", "practical_size", "yields_name"):
            setattr(self, name, getattr(part, name, getattr(Solver, name)))
        arguments = inspect.signature(self._function).parameters.values()
        self._defaults = {
            each.name: each.default
            for each in arguments
            if isinstance(each.default, tuple(_TYPES)) and each.name == each.name.lower()
        }
        self._takes_context = sum(each.name not in self._defaults for each in arguments) > 1
        self.parameters = [_parameter(*each) for each in self._defaults.items()]

    @property
    def _function(self) -> Callable[..., Any]:
        function: Callable[..., Any] = getattr(self.part, "solve", self.part)
        return function

    def solve(
        self,
        view: _core.InstanceView,
        values: dict[str, tuple[int, float, str]],
        line: _core.ContextView,
    ) -> None:
        instance = Instance(view)
        context = Context(line, instance)
        settings = {
            name: _value_like(self._defaults[name], *forms) for name, forms in values.items()
        }
        with stoppable(line):
            found = self._function(
                *([instance, context] if self._takes_context else [instance]), **settings
            )
        if found is not None and not isinstance(found, float):  # A float is what `submit` returned.
            context.submit(found)


class RuleAdapter(Adapter):
    kind = "rule"

    def __init__(self, part: Rule) -> None:
        super().__init__(part)
        self.name = self.name.replace("_", "-")
        self.value, self.limits_sites = part.value, part.limits_sites
        self.examples = [str(example) for example in part.examples]

    def columns(self, _value: str) -> list[tuple[str, str, bool, bool]]:
        return _roles(self.part)

    def _instance(self, view: _core.InstanceView, columns: list[tuple[Any, Any]]) -> Instance:
        instance = Instance(view)
        for (name, _, _, has_texts), (values, labels) in zip(
            _roles(self.part), columns, strict=True
        ):
            instance.columns[name] = column_values(values, (labels or [""]) if has_texts else None)
        return instance

    def rows(self, view: _core.InstanceView, value: str, columns: list[Any]) -> tuple[Any, ...]:
        instance = self._instance(view, columns)
        rows = list(self.part.rows(instance, value))
        terms = [row.terms(instance) for row in rows]
        numbers = np.repeat(np.arange(len(rows)), [len(factors) for *_, factors in terms])
        clients, sites, factors = (
            np.concatenate([np.empty(0, int), *(own[part] for own in terms)]) for part in range(3)
        )
        least, most = (
            np.array([getattr(row, end) for row in rows], float) for end in ("least", "most")
        )
        return (
            least,
            most,
            *(indices("a row", each) for each in (numbers, clients, sites)),
            factors.astype(float),
        )

    def judge(self, given: tuple[Any, ...], fields: tuple[Any, ...]) -> Report:
        view, value, columns = given
        report = Report()
        self.part.check(self._instance(view, columns), value, Plan._of(fields), report)
        return report


class ProblemAdapter(Adapter):
    kind = "problem"

    def __init__(self, part: Problem) -> None:
        super().__init__(part)
        self.summary = self.summary[:1].lower() + self.summary[1:]
        if part.shape not in ("sites", "points") or not set(_names(part.traits)) <= _TRAITS.keys():
            raise ValueError(
                f'the problem {self.name} needs the shape "sites" or "points", '
                f"and traits among {', '.join(_TRAITS)}"
            )
        self.shape, self.roles = part.shape, _roles(part)
        self.traits = sum(_TRAITS[trait] for trait in set(_names(part.traits)))
        self.shape_options = [name.replace("_", "-") for name in _names(part.takes)]
        self.parameters = [
            _parameter(name.replace("_", "-"), default) for name, default in part.options.items()
        ]

    def evaluate(self, view: _core.InstanceView, fields: tuple[Any, ...]) -> tuple[float, Report]:
        report = Report()
        return float(self.part.evaluate(Instance(view), Plan._of(fields), report)), report


def is_part(given: object) -> bool:
    """Whether it is a class of a plugin, or an object of one."""
    kinds = (Solver, Rule, Problem)
    return isinstance(given, kinds) or (isinstance(given, type) and issubclass(given, kinds))


def adapters_of(given: Any) -> list[Adapter]:
    if not is_part(given):
        raise TypeError(
            f"a plugin derives from circa.Solver, circa.Rule or circa.Problem, but got {given!r}"
        )
    part = given() if isinstance(given, type) else given
    if isinstance(part, Rule):
        return [RuleAdapter(part)]
    if isinstance(part, Problem):
        return [ProblemAdapter(part)]
    if not part.problem or not hasattr(part, "solve"):
        raise ValueError(
            f"the solver {type(part).__name__} needs a `problem`, and a method `solve`"
        )
    return [SolverAdapter(part, problem, part.honours) for problem in _names(part.problem)]
