"""Other solvers as plugins, so that circa verifies their plans and checks their bounds.

Each imports its library when it is made, which is before its clock starts. Some of those libraries
clash in one process.
"""

import importlib
from functools import partial
from typing import Any, ClassVar

import numpy as np

import circa
from circa import Context, Instance, Plan, Program, textbook
from models import MOST_POINTS, Floats, Model, balls, diameters

GAP = 1e-7
SHARE_OF_TIME = 0.95


class _Peer(circa.Solver):
    library: ClassVar[str]
    honours: tuple[str, ...] = (*textbook.Highs.honours, "power", "free_centers")

    def __init__(self) -> None:
        self.module: Any = importlib.import_module(self.library)


class _General(_Peer):
    """On the textbook program."""

    problem = (*textbook.Highs.problem, "msr", "msd")

    def run(self, program: Program, context: Context) -> tuple[Floats | None, float]:
        raise NotImplementedError

    def check(self, instance: Instance) -> None:
        if not instance.is_on_sites and (
            instance.size > MOST_POINTS or instance.options.get("free_centers")
        ):
            raise ValueError("it has no program of a usable size")

    def solve(self, instance: Instance, context: Context) -> None:
        model: Model
        if instance.is_on_sites:
            program = instance.program()
            model = program, partial(textbook.plan_of, instance, program, context=context)
        else:
            model = balls(instance) if instance.problem == "msr" else diameters(instance)
        values, bound = self.run(model[0], context)
        textbook.report(None if values is None else model[1](values), bound, context)


class Highs(_General):
    library = "highspy"

    def run(self, program: Program, context: Context) -> tuple[Floats | None, float]:
        return textbook.run_highs(program, context)


def _rows(program: Program) -> Any:
    """Each one's columns, factors and limits."""
    for row, limits in enumerate(zip(program.least.tolist(), program.most.tolist(), strict=True)):
        terms = slice(program.starts[row], program.starts[row + 1])
        yield program.columns[terms].tolist(), program.factors[terms].tolist(), *limits


class Scip(_General):
    library = "pyscipopt"

    def run(self, program: Program, context: Context) -> tuple[Floats | None, float]:
        scip = self.module.Model()
        scip.hideOutput()
        columns = [
            scip.addVar(vtype="I" if whole else "C", lb=lower, ub=upper, obj=cost)
            for cost, lower, upper, whole in zip(
                program.cost, program.lower, program.upper, program.is_whole, strict=True
            )
        ]
        for used, factors, *limits in _rows(program):
            terms = {
                self.module.scip.Term(columns[i]): factor
                for i, factor in zip(used, factors, strict=True)
            }
            sides = [side if np.isfinite(side) else None for side in limits]
            scip.addCons(self.module.ExprCons(self.module.Expr(terms), *sides))
        scip.setParams({"limits/time": SHARE_OF_TIME * context.seconds_left, "limits/gap": GAP})
        scip.optimizeNogil()
        values = np.array([scip.getVal(each) for each in columns]) if scip.getNSols() else None
        return values, scip.getDualbound()


class CpSat(_General):
    library = "ortools.sat.python.cp_model"

    def check(self, instance: Instance) -> None:
        super().check(instance)
        if instance.problem in ("cflp", "kcenter"):
            raise ValueError("it takes only whole numbers")

    def run(self, program: Program, context: Context) -> tuple[Floats | None, float]:
        if (program.factors % 1).any():
            raise ValueError("it takes only whole numbers")
        sat, model = self.module, self.module.CpModel()
        columns = [
            model.new_int_var(int(lower), int(upper), "")
            for lower, upper in zip(program.lower, program.upper, strict=True)
        ]
        for used, factors, *limits in _rows(program):
            total = sat.LinearExpr.weighted_sum([columns[i] for i in used], list(map(int, factors)))
            model.add_linear_constraint(
                total, *(int(np.clip(side, -1e15, 1e15)) for side in limits)
            )
        costs = program.cost if (program.cost % 1).any() else program.cost.astype(int)
        model.minimize(sat.LinearExpr.weighted_sum(columns, costs.tolist()))
        solver = sat.CpSolver()
        solver.parameters.max_time_in_seconds = SHARE_OF_TIME * context.seconds_left
        solver.parameters.relative_gap_limit = GAP
        solver.parameters.num_workers = 8  # Fewer would leave out most of its portfolio.
        if solver.solve(model) not in (sat.OPTIMAL, sat.FEASIBLE):
            return None, 0
        return np.array(
            [solver.value(each) for each in columns], float
        ), solver.best_objective_bound


def _nearest(instance: Instance, sites: Any) -> Plan:
    costs = instance.cost(np.arange(instance.size)[:, None], sites)
    return Plan(np.where(costs.min(axis=1) < np.inf, np.asarray(sites)[costs.argmin(axis=1)], -1))


class Spopt(_Peer):
    """With PuLP's default solver, CBC. It has a bound only if it has a proof."""

    library = "spopt.locate"
    problem = ("uflp", "cover")

    def check(self, instance: Instance) -> None:
        if instance.max_open == instance.site_count:
            raise ValueError("it needs -k")

    def solve(self, instance: Instance, context: Context) -> None:
        import pulp

        if instance.problem == "uflp":
            model = self.module.PMedian.from_cost_matrix(
                instance.costs, np.ones(instance.size), instance.max_open
            )
        else:
            model = self.module.MCLP.from_cost_matrix(
                np.isinf(instance.costs), instance.demand, 0.5, instance.max_open
            )
        model.problem.solve(pulp.PULP_CBC_CMD(msg=False, timeLimit=context.seconds_left, gapRel=0))
        if model.problem.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
            cost = context.submit(
                _nearest(instance, np.flatnonzero([site.value() > 0.5 for site in model.fac_vars]))
            )
            context.bound(cost if model.problem.sol_status == pulp.LpSolutionOptimal else 0)


class Kmsr(_Peer):
    """The best of its four methods. Without free centres, each cluster gets its best member."""

    library = "kmsr"
    problem = "msr"
    honours = ("free_centers",)

    def solve(self, instance: Instance, context: Context) -> None:
        for method in ("gonzalez", "kmeans", "heuristic", "fpt-heuristic"):
            model = self.module.KMSR(instance.k, algorithm=method, random_state=context.seed)
            labels = np.unique(model.fit(instance.coordinates).labels_, return_inverse=True)[1]
            groups = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
            centers = [
                own[instance.distance(own[:, None], own).max(axis=1).argmin()] for own in groups
            ]
            context.submit(
                labels, centers=None if instance.options.get("free_centers") else centers
            )


class Pycft(_Peer):
    """Caprara, Fischetti and Toth's (1999) heuristic for set covering."""

    library = "pycft"
    problem = "cover"
    honours = ("forbidden_pairs",)

    def solve(self, instance: Instance, context: Context) -> None:
        solver = self.module.SetCoverSolver()
        for reached, cost in zip(np.isfinite(instance.costs).T, instance.opening_cost, strict=True):
            # Its add_set copies all the costs at each call, which would take most of the time.
            solver._instance.add(np.flatnonzero(reached).tolist(), cost)
        solver._max_element = instance.size - 1
        solver.solve(seed=context.seed, time_limit=SHARE_OF_TIME * context.seconds_left, verbose=0)
        context.submit(_nearest(instance, solver.get_solution()))
        context.bound(solver.get_lower_bound())


PEERS = {
    "HiGHS": Highs,
    "SCIP": Scip,
    "CP-SAT": CpSat,
    "spopt": Spopt,
    "kmsr": Kmsr,
    "pycft": Pycft,
}
