"""The textbook program against the bundled solvers, which share no code with it."""

import highspy
import numpy as np
import pytest

import circa
from circa.textbook import Highs


def drawn(seed):
    random = np.random.default_rng(seed)
    problem = Highs.problem[seed % 5]

    def table(count, **ranges):
        ranges |= {"x": (0, 100), "y": (0, 100)}
        return {name: random.integers(*ends, count).tolist() for name, ends in ranges.items()}

    clients = table(9, demand=(1, 9), staff=(0, 4))
    sites = table(5, capacity=(12, 30), opening_cost=(0, 300), capex=(1, 9), closing_cost=(0, 300))
    offered = {"budget": {"capex": 14}, "max_distance": 70, "required": [1, 0, 0, 0, 0]}
    if problem in ("cover", "kcenter"):
        offered |= {"outliers": 2} if problem == "kcenter" else {"times": 2}
        options = {"k": 3} if problem == "kcenter" or seed % 2 else {"share": 0.7}
        options |= {"max_distance": 45} if problem == "cover" else {}
        if "share" in options:
            del offered["budget"]
    else:
        options = {}
        offered |= {"k": 3, "min_open": 3, "unserved_cost": 60, "service_level": "0.6@35"}
        offered |= {"use": {"closing_cost": "closing_cost"}, "per_site": {"staff": (None, 7)}}
        offered |= {"plants": table(2, capacity=(25, 60), opening_cost=(0, 200))}
        offered |= {} if problem == "uflp" else {"min_load": 9}
        offered |= {"soft": True} if problem == "ucflp" else {}
    options = {name: value for name, value in offered.items() if random.random() < 0.3} | options
    return circa.read(problem, clients, sites, **options)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", range(150))
def test_highs_and_the_written_program_agree_with_exact(seed, tmp_path):
    instance = drawn(seed)
    exact, highs = (
        circa.solve(instance.problem, instance, solver=name, n_jobs=1)
        for name in ("exact", "highs")
    )
    assert exact.status == highs.status
    assert highs.objective == pytest.approx(exact.objective)
    exact.save(tmp_path / "model.mps")
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("mip_rel_gap", 0)
    other.readModel(str(tmp_path / "model.mps"))
    other.run()
    if exact.status == "infeasible":
        assert other.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    else:
        assert other.getInfo().objective_function_value == pytest.approx(exact.objective, abs=1e-4)


def test_a_problem_without_a_program_says_so():
    with pytest.raises(ValueError, match="msr has no program"):
        circa.solve("msr", [[0], [1]], k=1).to_mps()
