import gc
import json
import os
import subprocess
import sys
import threading
import time
import weakref
from pathlib import Path

import numpy as np
import pytest

import circa

EXAMPLES = Path(__file__).parents[2] / "examples"
SHOPS, DEPOTS = EXAMPLES / "shops.csv", EXAMPLES / "depots.csv"
COMMAND = Path(sys.executable).with_name("circa")
LINE = [[0.0], [1], [2], [10], [12]]


def nearest(instance):
    return instance.costs.argmin(axis=1)


def test_read_gives_the_arrays_of_either_shape():
    clients = {"id": ["a", "b"], "x": [0, 3], "y": [0, 4], "demand": [2, 3]}
    sites = circa.read("ucflp", clients, capacity=4, max_distance=6, min_open=1)
    assert sites.costs.tolist() == [[0, 10], [15, 0]]
    assert sites.distances.tolist() == [[0, 5], [5, 0]]
    assert sites.cost([1, 0], [0, 1]).tolist() == [15, 10]
    assert (sites.ids, sites.capacity.tolist(), sites.options["min_open"]) == (
        ["a", "b"],
        [4, 4],
        1,
    )
    assert sites.coordinates.tolist() == sites.site_coordinates.tolist() == [[0, 0], [3, 4]]
    points = circa.read("msr", LINE, k=2, power=2)
    assert (points.k, points.power, points.distances[0].tolist()) == (2, 2, [0, 1, 2, 10, 12])
    assert circa.solve("msr", points).objective == 5
    with pytest.raises(IndexError):
        sites.cost([2], [0])


def test_a_function_is_verified_like_any_solver():
    result = circa.solve("uflp", SHOPS, DEPOTS, solver=nearest)
    assert (result.status, result.solver, result.lower_bound) == (
        "feasible",
        "python/nearest",
        None,
    )
    with pytest.raises(RuntimeError, match=r"invalid solution: it opens \d sites, but at most 1"):
        circa.solve("uflp", SHOPS, DEPOTS, k=1, solver=nearest)
    with pytest.raises(RuntimeError, match="bound"):
        circa.solve("uflp", SHOPS, DEPOTS, solver=lambda i, c: c.bound(2 * c.submit(nearest(i))))
    with pytest.raises(TypeError, match="row numbers"):
        circa.solve("uflp", SHOPS, DEPOTS, solver=lambda instance: np.zeros(instance.size))


def test_a_class_is_refused_what_it_does_not_honour():
    class Nearest(circa.Solver):
        problem = "uflp"

        def solve(self, instance, context, shift=0, word="a", flag=False):
            seen.append((shift, word, flag))
            context.submit(nearest(instance))

    seen = []
    circa.solve("uflp", SHOPS, DEPOTS, solver=Nearest, solver_params={"shift": 2, "flag": True})
    assert seen == [(2, "a", True)]
    with pytest.raises(ValueError, match="does not honour max_open"):
        circa.solve("uflp", SHOPS, DEPOTS, k=2, solver=Nearest)


def test_an_exception_comes_back_as_itself_also_through_a_nested_solve():
    class MineError(Exception):
        pass

    class Failing(circa.Solver):
        problem = "uflp"

        def solve(self, instance, context):
            raise MineError("from the inner one")

    for solver in (Failing, lambda instance, context: context.solve("failing")):
        with pytest.raises(MineError, match="inner"):
            circa.solve("uflp", SHOPS, DEPOTS, solver=solver, plugin_path=Failing)


def test_a_nested_solve_takes_a_changed_instance():
    def halves(instance, context):
        first = instance.replace(costs=instance.costs[:20], demand=instance.demand[:20])
        part = context.solve("exact", first)
        assert (part.status, len(part.plan.assignment)) == ("optimal", 20)
        context.bound(context.solve("exact", instance.replace(problem="uflp")).lower_bound)
        return context.solve("exact", closed_sites=[0]).plan

    result = circa.solve("ucflp", SHOPS, DEPOTS, solver=halves)
    assert result.lower_bound == pytest.approx(circa.solve("uflp", SHOPS, DEPOTS).objective)
    assert 0 not in result.assignment


def in_solver(work, problem="ucflp", clients=SHOPS, sites=DEPOTS, **options):
    """What `work` returns when it is given a solver's instance and context."""
    found = []

    def solver(instance, context):
        found.append(work(instance, context))
        return context.solve("exact").plan

    circa.solve(problem, clients, sites, solver=solver, **options)
    return found[0]


def test_a_copy_for_another_problem_keeps_its_options_or_refuses():
    def split_cost(instance, context):
        return context.solve("exact", instance.replace(problem="cflp")).objective

    def without_soft(instance, _):
        return instance.replace(problem="cflp", options={"soft": None}).options

    direct = circa.solve("cflp", SHOPS, DEPOTS, unserved_cost=0.5, k=2)
    assert in_solver(split_cost, unserved_cost=0.5, k=2) == pytest.approx(direct.objective)
    with pytest.raises(ValueError, match="cflp has no option soft"):
        in_solver(split_cost, soft=True)
    assert in_solver(without_soft, soft=True) == {}


def test_a_copy_gains_no_limit_that_nobody_set():
    def with_more_sites(instance, context):
        count = instance.site_count + 5
        wider = instance.replace(costs=1 - np.eye(count), demand=1, capacity=1, opening_cost=0)
        return context.solve("exact", wider).objective

    def with_more_demand(instance, _):
        roomy = instance.replace(capacity=[np.inf] + [1e12] * (instance.site_count - 1))
        return roomy.replace(demand=10 * instance.demand)

    def capacities(instance, context):
        copy = with_more_demand(instance, context)
        return copy.capacity[0] / copy.demand.sum(), copy.capacity[1]

    assert in_solver(with_more_sites) == 0
    assert in_solver(capacities) == pytest.approx((2, 1e12))


def test_new_costs_keep_a_client_at_its_fixed_site():
    def costs(instance, _):
        return instance.replace(costs=np.ones((2, 2))).costs.tolist()

    clients = {"x": [0, 1], "y": [0, 0], "fixed": ["b", ""]}
    sites = {"id": ["a", "b"], "x": [0, 1], "y": [0, 0]}
    assert in_solver(costs, "uflp", clients, sites, use={"fixed": "fixed"}) == [[np.inf, 1], [1, 1]]


def test_what_a_solver_was_lent_is_refused_afterwards_and_nothing_of_it_is_kept():
    kept = []

    def keeper(instance, context):
        kept.extend([instance, context])

    gone = weakref.ref(keeper)
    circa.solve("uflp", SHOPS, DEPOTS, solver=keeper)
    assert len(kept[0].demand) == 40
    for use in (lambda: kept[0].costs, kept[1].should_stop):
        with pytest.raises(RuntimeError, match="only during the call"):
            use()
    del keeper
    gc.collect()
    assert gone() is None


def test_a_solver_that_overruns_is_ended_and_its_plan_is_kept():
    ended = threading.Event()

    def endless(instance, context):
        context.submit(nearest(instance))
        try:
            while True:
                time.sleep(0.001)
        finally:
            ended.set()

    with pytest.warns(RuntimeWarning):
        result = circa.solve("uflp", SHOPS, DEPOTS, solver=endless, time_limit=0.2)
    assert result.status == "feasible"
    assert ended.wait(60)


@pytest.mark.parametrize(
    "body", ["pass", "context.should_stop()", "time.sleep(1000)", "instance.cost([0])"]
)
def test_the_interpreter_ends_well_while_such_a_solver_still_runs(body):
    script = f"""
import circa, time
def endless(instance, context):
    while True:
        try:
            while True:
                {body}
        except BaseException:
            pass
print(circa.solve("uflp", {LINE}, solver=endless, time_limit=0.1).status)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "unknown\n"), run.stderr


class Capex(circa.Rule):
    site_columns = ("opening_cost",)

    def rows(self, instance, value):
        yield circa.Row(sites=instance.columns["opening_cost"], most=float(value))


class Near(circa.Rule):
    examples = ("0.5", "0.9")

    def rows(self, instance, value):
        near = instance.distances <= (100 if instance.size == 40 else np.median(instance.distances))
        yield circa.Row(
            pairs=near * instance.demand[:, None], least=float(value) * instance.demand.sum()
        )


@pytest.mark.parametrize("problem", ["uflp", "ucflp", "cflp"])
def test_rules_in_python_give_the_optimum_of_the_bundled_ones(problem):
    free = circa.solve(problem, SHOPS, DEPOTS)
    limit = (
        0.8 * circa.solve(problem, SHOPS, DEPOTS, budget={"opening_cost": 1e12}).rules[0]["value"]
    )
    for own, bundled in [
        ({"capex": limit}, {"budget": {"opening_cost": limit}}),
        ({"near": 0.55}, {"service_level": "0.55@100"}),
    ]:
        mine = circa.solve(problem, SHOPS, DEPOTS, plugin_path=[Capex, Near], **own)
        theirs = circa.solve(problem, SHOPS, DEPOTS, **bundled)
        assert mine.status == theirs.status == "optimal"
        assert mine.objective == pytest.approx(theirs.objective)
        assert mine.objective > free.objective
    with pytest.raises(ValueError, match="could not convert"):
        circa.solve(problem, SHOPS, DEPOTS, plugin_path=Capex, capex="much")


def test_check_plugin_passes_what_is_sound_and_finds_what_is_not():
    class Boaster(circa.Solver):
        problem = "uflp"

        def solve(self, instance, context):
            context.bound(context.submit(nearest(instance)))

    class Lax(Capex):
        def check(self, instance, value, plan, report):
            report.measure(0, most=1)

    assert {check.result for check in circa.check_plugin(Capex, Near)} == {"pass"}
    for part in (Boaster, Lax):
        with pytest.raises(AssertionError, match="FAIL"):
            circa.check_plugin(part)


def test_a_problem_prices_plans_and_names_broken_rules():
    class Widest(circa.Problem):
        shape, takes = "points", ("k",)

        def evaluate(self, instance, plan, report):
            together = plan.assignment[:, None] == plan.assignment
            if not together[0, 1]:
                report.broken_rule("it parts the first two")
            return instance.distances[together].max()

    def two(instance):
        return [0, 0, 0, 1, 1]

    assert circa.solve("widest", LINE, k=2, solver=two, plugin_path=Widest).objective == 2
    parted = circa.evaluate([0, 1, 1, 1, 1], "widest", LINE, k=2, plugin_path=Widest)
    assert (parted.objective, parted.broken_rules) == (11, ["it parts the first two"])


def test_progress_reaches_the_callback_which_can_end_the_solve(capsys):
    def patient(instance, context):
        context.log("began")
        context.submit(nearest(instance))
        while not context.should_stop():
            time.sleep(0.01)

    seen = []
    result = circa.solve(
        "uflp",
        SHOPS,
        DEPOTS,
        solver=patient,
        verbose=True,
        callback=lambda now: seen.append(now) or True,
    )
    assert result.stopped == "interrupted"
    assert (
        [now.objective for now in seen]
        == [now.objective for now in result.history]
        == [result.objective]
    )
    assert "patient: began" in capsys.readouterr().err


SCRIPT = """
import circa
class Nearest(circa.Solver):
    problem = "uflp"
    def solve(self, instance, context, fail=False):
        print("noise")
        return instance.costs.argmin(axis=1) + (1 // 0 if fail else 0)
"""


def run(*words, **settings):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True, **settings)


def test_the_command_loads_a_file(tmp_path):
    (file := tmp_path / "mine.py").write_text(SCRIPT)
    solving = ["solve", "uflp", SHOPS, "--plugin-path", file, "--solver", "nearest", "--json"]
    assert json.loads(run(*solving).stdout)["solver"] == "mine/nearest"
    failed = run(*solving, "--set", "fail=true")
    assert failed.returncode == 1
    assert "ZeroDivisionError" in failed.stderr
    assert "mine.py, line 7" in failed.stderr
    assert run("check-plugin", file).returncode == 0
    assert circa.solve("uflp", SHOPS, solver="nearest", plugin_path=file).objective == 0
    file.write_text("import missing_module")
    assert "No module named 'missing_module'" in run("list", "--plugin-path", file).stderr


def test_an_entry_point_needs_no_path(tmp_path):
    (tmp_path / "their_solvers.py").write_text(SCRIPT)
    (info := tmp_path / "theirs-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: theirs\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[circa.plugins]\ntheirs = their_solvers\n")
    found = {"env": {**os.environ, "PYTHONPATH": str(tmp_path)}}
    compared = run(
        "compare", "uflp", SHOPS, "--solver", "nearest", "--solver", "exact", "--json", **found
    )
    assert [row["solver"] for row in json.loads(compared.stdout)["results"]] == [
        "theirs/nearest",
        "uflp/exact",
    ]
    script = "import circa; print([solver.name for solver in circa.solvers('uflp')])"
    assert "theirs/nearest" in subprocess.check_output(
        [sys.executable, "-c", script], text=True, **found
    )
