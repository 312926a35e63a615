"""The classes from which a plugin in Python derives.

Each part is named after its class, so `FirstFit` is `first-fit`, unless it has a `name`. The first
line of its docstring is its summary.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from circa._instance import Instance, Plan, Row


class Report:
    """Where a problem or a rule reports on a plan."""

    def __init__(self) -> None:
        self.broken_rules: list[str] = []
        self.cost_parts: dict[str, float] = {}
        self.measures: list[tuple[str, float, float, float, float]] = []

    def broken_rule(self, text: str) -> None:
        """The plan is invalid. The text is a phrase, such as "it opens two sites in one town"."""
        self.broken_rules.append(str(text))

    def cost_part(self, name: str, value: float) -> None:
        """For the result's `costs`."""
        self.cost_parts[str(name)] = float(value)

    def measure(
        self,
        value: float,
        least: float = -np.inf,
        most: float = np.inf,
        group: str = "",
        size: float = 0,
    ) -> None:
        """For a rule: what the plan reaches. `size` is that of any terms which cancel in it."""
        self.measures.append((str(group), float(value), float(least), float(most), float(size)))


class Solver:
    """An algorithm, with a method `solve(self, instance, context)`.

    It calls `context.submit`, or returns an assignment or a `Plan`. Each further argument with a
    default is a parameter. `problem` is a name or several. `honours` names the options that it
    takes into account, such as "max_open"; it is refused an instance that uses another.
    """

    name: str = ""
    problem: str | Sequence[str] = ()
    honours: Sequence[str] = ()
    source: str = "None"
    guarantee: str = "None"
    requirements: str = "None"
    practical_size: str = "Unknown"
    yields_name: bool = False  # Another plugin's solver of this name keeps the short name.
    solve: Callable[..., Any]

    def check(self, instance: Instance) -> None:
        """Raises ValueError if the instance is outside the solver's domain."""


class Rule:
    """An option for every problem on sites, which states itself as linear rows.

    `site_columns` and `client_columns` name the columns that it reads, each a name or a dict with
    `float` or `str` for each. They are in `instance.columns`. `examples` are values for its checks.
    """

    name: str = ""
    value: str = "VALUE"  # For the help.
    site_columns: Sequence[str] | Mapping[str, type] = ()
    client_columns: Sequence[str] | Mapping[str, type] = ()
    examples: Sequence[str] = ("1", "2", "4")
    limits_sites: bool = False  # It stands for -k, as a budget does.

    def rows(self, instance: Instance, value: str) -> Iterable[Row]:
        """`value` is the option's, as text. Raises ValueError if that is wrong."""
        raise NotImplementedError

    def check(self, instance: Instance, value: str, plan: Plan, report: Report) -> None:
        """Decides whether a plan keeps the rule. Unless it is overridden, it adds up the rows."""
        served, serving, shares = plan.deliveries()
        keys = served.astype(np.int64) * instance.site_count + serving
        # An open site counts as a pair of the client -1.
        keys = np.concatenate([np.asarray(plan.open) - instance.site_count, keys])
        order = np.argsort(keys)
        keys = np.append(keys[order], np.iinfo(np.int64).max)
        amounts = np.append(np.concatenate([np.ones(len(plan.open)), shares])[order], 0)
        for row in self.rows(instance, value):
            clients, sites, factors = row.terms(instance)
            wanted = clients * instance.site_count + sites
            places = np.searchsorted(keys, wanted)
            terms = factors * amounts[places] * (keys[places] == wanted)
            report.measure(terms.sum(), row.least, row.most, row.group, np.abs(terms).sum())


class Problem:
    """What a plan costs. Circa reads, verifies and draws it as it does its own problems.

    `shape` is "sites" or "points". `options` has the default of each option of its own, and its
    columns are declared as a rule's are. `takes` names the shape's options that it has: "capacity"
    and "plants"; or "k", "power", "opening_cost", "outliers" and "no_singletons". `traits` may have
    "centers", "leaves_out", "unweighted", "idle_sites" and "splits_demand".
    """

    name: str = ""
    shape: str = "sites"
    options: Mapping[str, Any] = {}
    site_columns: Sequence[str] | Mapping[str, type] = ()
    client_columns: Sequence[str] | Mapping[str, type] = ()
    takes: Sequence[str] = ()
    traits: Sequence[str] = ()

    def evaluate(self, instance: Instance, plan: Plan, report: Report) -> float:
        """Returns the cost, which is at least 0, and reports each broken rule."""
        raise NotImplementedError

    def check(self, instance: Instance) -> None:
        """Raises ValueError if the options do not go together, or with this input."""
