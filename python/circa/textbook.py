"""The textbook program on HiGHS, as the solver `highs`. It is also an example of a plugin."""

import importlib.util
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circa import Context, Instance, Plan, Program, Solver

_GAP = 1e-7  # Within what circa calls optimal.
_SHARE_OF_TIME = 0.95  # The rest is for reading the plan.
_NOISE = 1e-9
_INFINITE = 1e20  # For HiGHS.


def run_highs(program: Program, context: Context) -> tuple[NDArray[np.float64] | None, float]:
    """The best values, if there are any, and a bound, which is infinite if there can be none."""
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highspy.Highs.resetGlobalScheduler(False)  # Or it keeps the threads of its first solve.
    # HiGHS's tolerances are absolute, so the costs are brought near 1000.
    typical = np.median(np.abs(program.cost[program.cost != 0])) if program.cost.any() else 1
    scale = 1.0 if 1e-2 <= typical <= 1e6 else 2 ** np.round(np.log2(1000 / typical))
    options = {
        "output_flag": False,
        "time_limit": _SHARE_OF_TIME * context.seconds_left,
        "mip_rel_gap": max(context.gap, _GAP),
        "mip_abs_gap": 0.0,
        "mip_feasibility_tolerance": _NOISE,
        "threads": context.threads,
        "random_seed": context.seed % 2**31,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    count = len(program.cost)
    highs.addVars(count, program.lower, program.upper)
    highs.changeColsCost(count, np.arange(count), scale * program.cost)
    highs.changeColsIntegrality(count, np.arange(count), program.is_whole.astype(np.uint8))
    rows = (len(program.factors), program.starts[:-1], program.columns, program.factors)
    # A warning means that it has dropped tiny factors, and would solve another program.
    status = highs.addRows(len(program.least), program.least, program.most, *rows)
    if status != highspy.HighsStatus.kOk or (scale * np.abs(program.cost) >= _INFINITE).any():
        raise ValueError("HiGHS does not take numbers of this size")

    def poll(event: Any) -> None:
        if context.should_stop():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(poll)
    highs.run()
    end, ends = highs.getModelStatus(), highspy.HighsModelStatus
    if end == ends.kInfeasible:
        return None, np.inf
    solution = highs.getSolution()
    values = np.array(solution.col_value) if solution.value_valid else None
    has_bound = end in (ends.kOptimal, ends.kTimeLimit, ends.kInterrupt)
    return values, float(highs.getInfo().mip_dual_bound / scale) if has_bound else 0


def _may_idle(instance: Instance) -> bool:
    """Whether an open site may serve nobody."""
    counts = instance.options.get("min_open") or instance.options.get("times", 1) > 1
    return bool(counts or instance.rows or "closing_cost" in instance.columns)


def plan_of(
    instance: Instance, program: Program, values: NDArray[np.float64], context: Context
) -> Plan | None:
    """Reads the values of the program's variables."""
    sites = program.first[(program.kind == "open") & (values > 0.5)]
    used = (program.kind == "share") & (values > np.where(program.is_whole, 0.5, _NOISE))
    if instance.problem == "cflp" or instance.plants is not None:
        # The verifier allows amounts less rounding than a general solver leaves in them. So they
        # are computed again, for just the pairs that it has chosen.
        pairs = program.first[used], program.second[used]
        costs = np.full((instance.size, instance.site_count), np.inf)
        costs[pairs] = instance.cost(*pairs)
        closed = np.setdiff1d(np.arange(instance.site_count), sites)
        chosen = instance.replace(costs=costs)
        plan = context.solve(
            "exact", chosen, open_sites=sites if _may_idle(instance) else None, closed_sites=closed
        ).plan
    elif "share" in program.kind or len(sites) == 0:
        assignment = np.full(instance.size, -1)
        assignment[program.first[used]] = program.second[used]
        plan = Plan(assignment)
    else:
        costs = instance.cost(np.arange(instance.size)[:, None], sites)
        plan = Plan(np.where(costs.min(axis=1) < np.inf, sites[costs.argmin(axis=1)], -1))
    if plan is not None and _may_idle(instance):
        plan.open = sites
    return plan


def report(plan: Plan | None, bound: float, context: Context) -> None:
    if plan is not None:
        context.submit(plan)
    if bound == np.inf:
        context.infeasible("its program has no solution")
    elif np.isfinite(bound):
        # The bound may pass the cost by a solver's tolerances. Any more is for the host to refuse.
        is_near = bound <= context.best_cost * (1 + 10 * _GAP) + _NOISE
        context.bound(max(0.0, min(bound, context.best_cost) if is_near else bound))


class Highs(Solver):
    """The textbook mixed-integer program, on the general solver HiGHS."""

    problem = ("uflp", "ucflp", "cflp", "cover", "kcenter")
    honours = (
        *("max_open", "min_open", "required", "forbidden_pairs", "fixed", "overload", "soft"),
        *("min_load", "unserved_cost", "closing_cost", "share", "times", "outliers"),
        *("site_rows", "pair_rows", "plants"),
    )
    source = "Balinski 1965; Huangfu and Hall 2018"
    guarantee = "Optimal if it finishes, within the tolerances of HiGHS"
    requirements = "The Python package highspy"
    practical_size = "A few hundred clients and sites"
    yields_name = True

    def check(self, instance: Instance) -> None:
        if importlib.util.find_spec("highspy") is None:
            raise ValueError("it needs HiGHS: pip install highspy")

    def solve(self, instance: Instance, context: Context) -> None:
        program = instance.program()
        values, bound = run_highs(program, context)
        report(
            None if values is None else plan_of(instance, program, values, context), bound, context
        )
