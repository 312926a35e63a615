"""The textbook programs of the problems on points. Those on sites come with circa."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from circa import Instance, Plan, Program

Floats = NDArray[np.float64]
Columns = NDArray[np.int64]
# With what reads a plan from the values of its variables.
Model = tuple[Program, Callable[[Floats], Plan | None]]

MOST_POINTS = 500  # Beyond this a program does not fit in memory.


class Builder:
    def __init__(self) -> None:
        self._variables: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[Columns, Floats, float, float]] = []

    def variables(self, costs: Floats, upper: float = 1, whole: bool = True) -> Columns:
        first = len(self._variables)
        self._variables += [(cost, upper, whole) for cost in costs.ravel().tolist()]
        return np.arange(first, len(self._variables)).reshape(costs.shape)

    def require(
        self,
        columns: Iterable[int],
        factors: Iterable[float] | None = None,
        least: float = -np.inf,
        most: float = np.inf,
    ) -> None:
        used = np.fromiter(columns, np.int64)
        self._rows.append(
            (
                used,
                np.ones(len(used)) if factors is None else np.fromiter(factors, float),
                least,
                most,
            )
        )

    def program(self) -> Program:
        cost, upper, whole = np.array(self._variables).T.copy()
        columns, factors, least, most = zip(*self._rows, strict=True)
        none = np.full(len(cost), -1, np.int32)
        return Program(
            np.full(len(cost), ""),
            none,
            none,
            cost,
            np.zeros(len(cost)),
            upper,
            whole.astype(np.int64),
            np.array(least, float),
            np.array(most, float),
            np.cumsum([0, *map(len, columns)]),
            np.concatenate(columns).astype(np.int32),
            np.concatenate(factors),
        )


def balls(instance: Instance) -> Model:
    """A variable for each ball that beats the best single one. The sparse form, in which it stands
    for that radius or more, is slower on HiGHS, SCIP and CP-SAT alike."""
    made, distance = Builder(), instance.distances
    radii = [np.unique(row[row <= distance.max(axis=1).min()]) for row in distance]
    balls = [made.variables(each**instance.power) for each in radii]
    for reach in distance.T:
        holders = [own[each >= far] for own, each, far in zip(balls, radii, reach, strict=True)]
        made.require(np.concatenate(holders), least=1)
    made.require(np.concatenate(balls), most=instance.k)

    def plan_of(values: Floats) -> Plan:
        chosen = [each[values[own] > 0.5] for own, each in zip(balls, radii, strict=True)]
        radius = np.array([each.max(initial=-1) for each in chosen])
        nearest = np.where(distance <= radius[:, None], distance, np.inf).argmin(axis=0)
        centers, labels = np.unique(nearest, return_inverse=True)
        return Plan(labels, centers=centers)

    return made.program(), plan_of


def diameters(instance: Instance) -> Model:
    """Assignment variables, and one diameter for each cluster, sorted to break the symmetry."""
    made, costs = Builder(), instance.distances**instance.power
    member = made.variables(np.zeros((instance.size, instance.k)))
    diameter = made.variables(np.ones(instance.k), costs.max(), whole=bool((costs % 1 == 0).all()))
    for choices in member:
        made.require(choices, least=1, most=1)
    for a, b in zip(*np.triu_indices(instance.size, 1), strict=True):
        for columns in zip(member[a], member[b], diameter, strict=True):
            made.require(columns, [costs[a, b], costs[a, b], -1], most=costs[a, b])
    for wider, narrower in pairwise(diameter):
        made.require([wider, narrower], [1, -1], least=0)
    return made.program(), lambda values: Plan(values[member].argmax(axis=1))
