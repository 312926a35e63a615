"""Random small and medium instances of every problem."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import cdist

from models import Floats

# Capacities have the most options, and the most ways to be hard.
PROBLEMS = ["ucflp", "cflp", "ucflp", "uflp", "ucflp", "cover", "kcenter", "ucflp", "msr", "msd"]


def _spread(random: Generator, low: float, high: float) -> float:
    """Each order of magnitude is as likely."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _places(random: Generator, count: int) -> Floats:
    """In a square of side 100: evenly, in groups, on a line, on a grid or on a ring."""
    even = random.uniform(0, 100, (count, 2))
    turn = even[:, 0] * np.pi / 50
    shapes = [
        even,
        even[random.integers(min(5, count), size=count)] + random.normal(0, 4, (count, 2)),
        even * [1, 0],
        np.round(even, -1),
        50 + 50 * np.c_[np.cos(turn), np.sin(turn)],
    ]
    return np.asarray(shapes[random.integers(len(shapes))])


def _write(path: Path, places: Floats, **columns: Floats) -> None:
    table = np.column_stack([places, *columns.values()])
    np.savetxt(path, table, "%.17g", ",", header=",".join(["x", "y", *columns]), comments="")


@dataclass
class Network:
    """Clients and sites, with the options that were drawn for them."""

    problem: str
    distance: Floats  # By site, then client.
    demand: Floats
    capacity: Floats
    opening: Floats
    options: dict[str, float] = field(default_factory=dict)
    soft: bool = False

    def words(self) -> list[str]:
        words = [self.problem, "clients.csv", "--facilities", "sites.csv"]
        for name, value in self.options.items():
            words += [f"--{name}", f"{value:.17g}"]
        return words + ["--soft"] * self.soft


def _network(problem: str, random: Generator, folder: Path) -> Network:
    n, m, unit = (
        int(_spread(random, 15, 150)),
        int(_spread(random, 4, 40)),
        _spread(random, 0.01, 1e3),
    )
    clients, sites = _places(random, n) * unit, _places(random, m) * unit
    demand = [random.uniform(1, 20, n), random.lognormal(2, 1, n) + 1][random.integers(2)]
    room = random.uniform(1, random.choice([1, 3]), m)
    capacity = np.maximum(room * _spread(random, 1.15, 8) * demand.sum() / room.sum(), demand.max())
    if random.random() < 0.6:
        demand, capacity = np.round(demand), np.ceil(capacity)
    service = 30 * unit * demand.sum() / m
    opening = service * _spread(random, 0.03, 100) * random.uniform(1, random.choice([1, 2]), m)
    columns = {"capacity": capacity} if problem in ("ucflp", "cflp") else {}
    columns |= {} if problem == "kcenter" else {"opening_cost": opening}
    _write(folder / "clients.csv", clients, demand=demand)
    _write(folder / "sites.csv", sites, **columns)
    return Network(problem, cdist(sites, clients), demand, capacity, opening)


def _draw_rules(network: Network, random: Generator) -> None:
    m, usual = len(network.opening), float(network.distance.mean())
    needed = int(np.ceil(1.1 * network.demand.sum() / network.capacity.mean()))
    rules: dict[str, float] = {
        "max-open": min(m, needed + int(random.integers(3))),
        "min-open": min(m, needed + int(random.integers(3))),
        "max-distance": network.distance.min(axis=0).max() + usual * random.random(),
        "unserved-cost": (usual + network.opening.mean() / network.capacity.mean())
        * _spread(random, 0.5, 3),
    }
    if network.problem != "uflp":
        rules["min-load"] = np.floor(network.capacity.min() * random.uniform(0.3, 0.9))
        network.soft = network.problem == "ucflp" and random.random() < 0.15
    network.options = {name: value for name, value in rules.items() if random.random() < 0.2}
    if "max-open" in network.options:
        network.options.pop("min-open", None)


def _draw_cover(network: Network, random: Generator) -> None:
    reach = float(np.quantile(network.distance, _spread(random, 0.05, 0.5))) * 1.0001
    network.options = {"max-distance": reach}
    if random.random() < 0.5:
        network.options["max-open"] = 1 + int(random.integers(len(network.opening) // 2))
    else:
        reached = network.demand[(network.distance <= reach).any(axis=0)].sum()
        network.options["share"] = reached / network.demand.sum() * random.uniform(0.6, 0.999)


def draw(seed: int, folder: Path) -> str:
    """Writes the instance of that seed, and returns the words that solve it in that folder."""
    random, problem = np.random.default_rng(seed), PROBLEMS[seed % len(PROBLEMS)]
    if problem in ("msr", "msd"):
        points = _places(random, int(_spread(random, 12, 60))) * _spread(random, 0.1, 100)
        np.savetxt(folder / "points.txt", points, "%.17g")
        return f"{problem} points.txt -k {random.integers(2, 9)} --power {random.integers(1, 3)}"
    network = _network(problem, random, folder)
    if problem == "kcenter":
        network.options = {"max-open": 1 + int(random.integers(len(network.opening) // 2))}
    else:
        (_draw_cover if problem == "cover" else _draw_rules)(network, random)
    return " ".join(network.words())
