"""Instances and plans as NumPy arrays, for plugins and for `circa.read`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circa import _core
from circa._program import Program

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_MOST_CELLS = 500_000_000  # 4 GB.
_K_GIVEN = "k-given"
_PER_CLIENT = ("demand",)
_PER_SITE = ("capacity", "opening_cost", "required")
_OF_SITES = {*_PER_CLIENT, *_PER_SITE, "costs", "max_open", "overload"}
_OF_POINTS = {"distances", "k", "power", "opening_cost", "outliers", "no_singletons"}


def indices(name: str, values: ArrayLike | None, count: int | None = None) -> NDArray[np.int32]:
    """As the host takes them. With a `count`, each must be a row from 0, or a mask so long."""
    given = np.asarray([] if values is None else values)
    if given.dtype == bool:
        given = np.flatnonzero(given)
    if given.size and (given.dtype.kind not in "iu" or np.abs(given).max() >= 2**31):
        raise TypeError(f"{name} must hold row numbers, but has {given.dtype} values")
    if count is not None and given.size and not 0 <= given.min() <= given.max() < count:
        raise IndexError(f"{name} must hold rows from 0 to {count - 1}")
    return np.ascontiguousarray(given, np.int32).reshape(given.shape)


def option_value(number: float, text: str) -> Any:
    if text in ("", "true", "false"):
        return bool(number)
    try:
        float(text)
    except ValueError:
        return text
    return int(text) if text.lstrip("-").isdecimal() else number


def column_values(values: Floats, labels: list[str] | None) -> NDArray[Any]:
    """Texts stand in place of their codes, with "" for a blank cell."""
    return np.array([*labels, ""])[values.astype(np.int64)] if labels else values


def _triples(name: str, given: Any) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats]:
    first, second, amounts = ([], [], []) if given is None else given
    return indices(name, first), indices(name, second), np.ascontiguousarray(amounts, np.float64)


@dataclass
class Plan:
    """A solution, in rows from 0.

    assignment : each client's site, or each point's cluster; -1 if it is left out.
    open : sites that are open. A solver need list only those that serve nobody.
    centers : each cluster's centre, if the problem has centres.
    shares : with split demands, three arrays: clients, sites, and shares from 0 to 1.
    supplies : with plants, three arrays: plants, sites and amounts.
    """

    assignment: Any
    open: Any = None
    centers: Any = None
    shares: Any = None
    supplies: Any = None

    def deliveries(self) -> tuple[Integers, Integers, Floats]:
        """The clients, sites and shares of all that is served, whether or not it is split."""
        if self.shares is not None:
            clients, sites, shares = self.shares
            return clients, sites, shares
        served = np.flatnonzero(np.asarray(self.assignment) >= 0)
        return served, np.asarray(self.assignment)[served], np.ones(len(served))

    @staticmethod
    def _of(fields: tuple[Any, ...]) -> Plan:
        assignment, centers, sites = (array.astype(np.int64) for array in fields[:3])
        shares, supplies = (triple if len(triple[0]) else None for triple in fields[3:])
        return Plan(assignment, sites, centers, shares, supplies)

    def _fields(self) -> tuple[Any, ...]:
        if np.ndim(self.assignment) != 1 or np.asarray(self.assignment).dtype == bool:
            raise TypeError("an assignment has one row number for each client or point")
        return (
            indices("the assignment", self.assignment),
            indices("centers", self.centers),
            indices("open", self.open),
            _triples("shares", self.shares),
            _triples("supplies", self.supplies),
        )


@dataclass
class Row:
    """A linear row: the sum of its terms lies from `least` to `most`.

    sites : a factor for each site, which counts if the site is open.
    pairs : a factor for each client and site, which counts by the site's share of the client. It is
        a matrix with a row for each client, or three arrays: clients, sites and factors.
    group : what the outputs call this row.
    """

    sites: Any = None
    pairs: Any = None
    least: float = -np.inf
    most: float = np.inf
    group: str = ""

    def terms(self, instance: Instance) -> tuple[Integers, Integers, Floats]:
        """The clients, sites and factors of all its terms. One over a site has the client -1."""
        shape = (instance.size, instance.site_count)
        factors = np.broadcast_to(
            np.asarray(0 if self.sites is None else self.sites, float), shape[1]
        )
        used = np.flatnonzero(factors)
        parts: list[tuple[Any, Any, Any]] = [(np.full(len(used), -1), used, factors[used])]
        if isinstance(self.pairs, tuple):
            clients, sites, factors = map(np.ravel, np.broadcast_arrays(*self.pairs))
            parts.append(
                (
                    indices("a row's clients", clients, shape[0]),
                    indices("a row's sites", sites, shape[1]),
                    factors,
                )
            )
        elif self.pairs is not None:
            matrix = np.broadcast_to(np.asarray(self.pairs, float), shape)
            clients, sites = np.nonzero(matrix)
            parts.append((clients, sites, matrix[clients, sites]))
        clients, sites, factors = (np.concatenate(part) for part in zip(*parts, strict=True))
        return clients.astype(np.int64), sites.astype(np.int64), factors.astype(np.float64)


@dataclass(frozen=True)
class Plants:
    """`inbound_costs` has a row for each plant and a column for each site."""

    capacity: Floats
    unit_cost: Floats
    opening_cost: Floats
    required: NDArray[np.bool_]
    inbound_costs: Floats = field(repr=False)


class Instance:
    """One instance of any problem. Rows count from 0, and infinity forbids a pair.

    Every instance has `problem`, `size` (the number of clients or points), `ids`, `distances`,
    `coordinates`, and the dicts `options` and `columns`.

    One on sites has `costs`, `demand`, `capacity`, `opening_cost`, `required`, `max_open`,
    `overload`, `site_count`, `site_ids`, `site_coordinates`, `rows` and `plants`.

    One on points has `k`, `power`, `opening_cost`, `outliers` and `no_singletons`.

    What a plugin is given lasts for that call, but the arrays that it has taken are its own.
    """

    problem: str
    size: int
    demand: Floats
    capacity: Floats
    opening_cost: Any
    required: NDArray[np.bool_]
    max_open: int
    overload: float
    k: int
    power: float
    outliers: int
    no_singletons: bool

    def __init__(self, view: _core.InstanceView, request: Any = None) -> None:
        self._view, self._request = view, request
        fields = view.fields()
        self._options: dict[str, tuple[float, str]] = fields.pop("options")
        self.options = {
            name.replace("-", "_"): option_value(*value) for name, value in self._options.items()
        }
        self.columns = {
            name: column_values(*given) for name, given in fields.pop("columns").items()
        }
        self._row_count: int = fields.pop("row_count")
        self.is_on_sites = "demand" in fields
        self.site_count = len(fields.get("capacity", ()))
        plants = fields.pop("plants", None)
        self.plants = None
        if plants is not None:
            *amounts, inbound = plants
            self.plants = Plants(*amounts, inbound_costs=inbound.reshape(-1, self.site_count))  # type: ignore[misc]
        vars(self).update(fields)

    def __repr__(self) -> str:
        what = f"clients and {self.site_count} sites" if self.is_on_sites else "points"
        return f"<circa.Instance of {self.problem}: {self.size} {what}>"

    @cached_property
    def ids(self) -> list[str]:
        return self._view.ids(False)

    @cached_property
    def site_ids(self) -> list[str]:
        return self._view.ids(True) if self.is_on_sites else []

    @cached_property
    def costs(self) -> Floats:
        """What it costs to serve each client's whole demand, by client and then by site."""
        return self.cost(np.arange(self.size))

    @cached_property
    def distances(self) -> Floats:
        """By client and then by site; or from each point to each."""
        return self.distance(np.arange(self.size))

    def cost(self, clients: ArrayLike, sites: ArrayLike | None = None) -> Floats:
        """`costs[clients]`, or `costs[clients, sites]`, without making the whole table."""
        if not self.is_on_sites:
            raise ValueError("an instance on points has distances, but no costs")
        return self._cells(True, clients, sites)

    def distance(self, rows: ArrayLike, columns: ArrayLike | None = None) -> Floats:
        """The same for `distances`."""
        return self._cells(False, rows, columns)

    def _cells(self, costs: bool, rows: ArrayLike, columns: ArrayLike | None) -> Floats:
        width = self.site_count or self.size
        items = indices("the rows", rows, self.size)
        if columns is not None:
            both = np.broadcast_arrays(items, indices("the columns", columns, width))
            return self._view.single_cells(costs, *(each.flatten() for each in both)).reshape(
                both[0].shape
            )
        if items.size * width > _MOST_CELLS:
            raise ValueError(
                f"a table is limited to {_MOST_CELLS} cells, "
                f"but this one has {items.size} by {width}; ask for some rows at a time"
            )
        return self._view.whole_rows(costs, items.flatten(), width).reshape(*items.shape, width)

    @cached_property
    def _places(self) -> Floats | None:
        values = self._view.coordinates()
        return values.reshape(self.site_count + self.size, -1) if values.size else None

    @property
    def coordinates(self) -> Floats | None:
        """Of the clients or points, if the distances follow from them. A latitude comes first."""
        return None if self._places is None else self._places[self.site_count :]

    @property
    def site_coordinates(self) -> Floats | None:
        return None if self._places is None else self._places[: self.site_count]

    @cached_property
    def rows(self) -> list[Row]:
        """What the user's rules ask of a plan."""
        least, most, (numbers, sites, factors), pairs, clients = self._view.rows()
        rows = []
        for number, limits in enumerate(zip(least.tolist(), most.tolist(), strict=True)):
            own, by_pair = numbers == number, pairs[0] == number
            by_site = np.bincount(sites[own], factors[own], self.site_count)
            terms = (clients[by_pair], pairs[1][by_pair], pairs[2][by_pair])
            rows.append(Row(by_site, terms if by_pair.any() else None, *limits))
        return rows

    def program(self) -> Program:
        """The textbook mixed-integer program, with the rows of the rules."""
        plugins = self._request.plugins.core if self._request else _core.Plugins.load([], [])
        return Program._of(*plugins.program(self._view))

    def replace(
        self, *, problem: str | None = None, options: Mapping[str, Any] | None = None, **fields: Any
    ) -> Instance:
        """A changed copy, for `Context.solve`. `fields` are arrays and numbers by their names here.

        The option None drops one, which is needed if the new problem does not have it. Other
        numbers of clients or sites need `costs` and every array of that length, and drop the
        columns, rules and plants.
        """
        known = _OF_SITES if self.is_on_sites else _OF_POINTS
        if unknown := sorted(fields.keys() - known):
            raise TypeError(f"replace takes {', '.join(sorted(known))}, but not {unknown[0]}")
        table = fields.get("costs", fields.get("distances"))
        own_shape = (self.size, self.site_count or self.size)
        shape = own_shape if table is None else np.shape(table)
        if len(shape) != 2 or 0 in shape or (not self.is_on_sites and shape[0] != shape[1]):
            raise ValueError(f"replace cannot use a table of the shape {shape}")
        columns = set(self.columns) if shape == own_shape else set()
        if table is not None:
            table = np.array(table, np.float64, order="C")
            if not (table >= 0).all():
                raise ValueError("replace needs costs or distances of at least 0")
            if "fixed" in columns:  # Solvers expect a fixed client's other pairs to be forbidden.
                fixed = self.columns["fixed"][:, None]
                table[(fixed >= 0) & (fixed != np.arange(shape[1]))] = np.inf
            fields["costs" if self.is_on_sites else "distances"] = table
        if table is not None or "demand" in fields:  # These explain the old costs.
            columns -= {"weight", "unit_cost"}
        settings = self._settings(options or {})
        if "max_open" in fields:
            settings[_K_GIVEN] = (1.0, "true")
        if problem not in (None, self.problem):
            _require_options(str(problem), settings.keys() - {_K_GIVEN})
        if self.is_on_sites:
            if _K_GIVEN not in settings:
                fields["max_open"] = shape[1]
            fields |= self._site_arrays(fields, shape)
        return Instance(
            self._view.replaced(
                problem or self.problem, fields, settings, sorted(columns), shape == own_shape
            )
        )

    def _settings(self, changes: Mapping[str, Any]) -> dict[str, tuple[float, str]]:
        settings = dict(self._options)
        for name, value in changes.items():
            settings.pop(name.replace("_", "-"), None)
            if value is not None:
                settings[name.replace("_", "-")] = (
                    0.0 if isinstance(value, str) else float(value),
                    str(value).lower() if isinstance(value, bool) else str(value),
                )
        return settings

    def _site_arrays(self, given: Mapping[str, Any], shape: tuple[int, ...]) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in (*_PER_CLIENT, *_PER_SITE)}
        is_unlimited = np.isclose(self.capacity, _unlimited(self.demand), rtol=1e-12, atol=0)
        own["capacity"] = np.where(is_unlimited, np.inf, self.capacity)
        if shape[1] != self.site_count:
            own["required"] = False
        arrays: dict[str, Any] = {}
        for name, kept in own.items():
            values = given.get(name, kept)
            count = shape[0] if name in _PER_CLIENT else shape[1]
            if np.ndim(values) > 0 and np.shape(values) != (count,):
                raise ValueError(f"replace needs {count} values for {name}")
            arrays[name] = np.full(count, values, np.uint8 if name == "required" else np.float64)
        arrays["capacity"][arrays["capacity"] == np.inf] = _unlimited(arrays["demand"])
        return arrays


def _unlimited(demand: Floats) -> float:
    """The host takes only finite capacities, and no load can exceed this one."""
    return 2 * float(demand.sum()) or 1


def _require_options(problem: str, used: set[str]) -> None:
    """A problem that ignored an option could give a bound that does not hold with it."""
    for name, _, aliases, _, known, _ in _core.Plugins.load([], []).problems() if used else ():
        if problem in (name, *aliases) and (lacking := sorted(used - known.keys())):
            option = lacking[0].replace("-", "_")
            raise ValueError(
                f"{name} has no option {option}; replace drops it with options={{{option!r}: None}}"
            )
