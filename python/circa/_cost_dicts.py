"""Costs by their two ids, as PuLP and Gurobi models have them: a dict of pairs, or of dicts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from circa._costs import CLIENT_TITLES
from circa._frames import is_missing
from circa._labels import is_series, key_of
from circa._messages import warn
from circa._tables import Table

Pair = tuple[Any, Any]


@dataclass
class Pairs:
    """A cost for each client and site that may be paired."""

    costs: dict[Pair, Any]

    def ids(self, side: int) -> list[Any]:
        """Of the clients for 0, and of the sites for 1."""
        return list(dict.fromkeys(pair[side] for pair in self.costs))

    def keys(self, side: int) -> set[str]:
        return set(map(key_of, self.ids(side)))

    def turned(self) -> "Pairs":
        return Pairs({(site, client): cost for (client, site), cost in self.costs.items()})

    def known(self, clients: set[str], sites: set[str]) -> tuple[int, int]:
        """How many of the clients, and of the sites, are among those."""
        return len(self.keys(0) & clients), len(self.keys(1) & sites)

    def table(self) -> Table:
        allowed = {
            pair: cost
            for pair, cost in self.costs.items()
            if not is_missing(cost) and cost != math.inf
        }
        clients, sites = ([pair[side] for pair in allowed] for side in (0, 1))
        columns = [("client", clients), ("facility", sites), ("cost", list(allowed.values()))]
        return Table("costs", columns)


def _flat(costs: Any) -> Pairs | None:
    if is_series(costs) and getattr(getattr(costs, "index", None), "nlevels", 1) == 2:
        if not costs.index.is_unique:
            raise ValueError(f"costs has the pair {costs.index[costs.index.duplicated()][0]} twice")
        return Pairs(dict(costs.items()))
    if not isinstance(costs, Mapping) or not any(isinstance(key, tuple) for key in costs):
        return None
    for key in costs:
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"a dict of costs needs keys like (client, site), but has {key!r}")
    return Pairs(dict(costs))


def _nested(costs: Any, clients: set[str], sites: set[str]) -> Pairs | None:
    """None for the columns of a table of pairs, which DataFrame.to_dict() gives the same form."""
    if not isinstance(costs, Mapping) or not all(hasattr(row, "items") for row in costs.values()):
        return None
    pairs = Pairs({(key, other): cost for key, row in costs.items() for other, cost in row.items()})
    has_text = any(isinstance(cost, str) for cost in pairs.costs.values())
    if not pairs.costs or has_text or any(str(key).lower() in CLIENT_TITLES for key in costs):
        return None
    if any(is_series(row) for row in costs.values()):  # Most often the columns of a frame.
        fits = all(pairs.known(clients, sites)) or all(pairs.known(sites, clients))
        return pairs if fits else None
    return None if clients and sites and pairs.keys(0).isdisjoint(clients | sites) else pairs


def pairs_of(costs: Any, clients: set[str], sites: set[str]) -> Pairs | None:
    """None for costs in another form. The ids known so far tell which key is the client."""
    pairs = _flat(costs) or _nested(costs, clients, sites)
    if pairs is None:
        return None
    turned = pairs.turned()
    as_given, if_turned = (sum(each.known(clients, sites)) for each in (pairs, turned))
    if as_given == if_turned and pairs != turned:
        warn(
            "the ids do not tell which key of costs is the client, so the first is taken; a table "
            'with the columns "client", "facility" and "cost" leaves no doubt'
        )
    return turned if if_turned > as_given else pairs
