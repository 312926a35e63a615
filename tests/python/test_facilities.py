import numpy as np
import pandas as pd
import pytest

import circa

CLIENTS = pd.DataFrame({"id": list("abc"), "x": [0, 4, 0], "y": [3, 0, 0], "demand": [2, 1, 3]})
SITES = pd.DataFrame(
    {"x": [0, 4], "y": [0, 3], "capacity": [5, 9], "opening_cost": [7, 1]}, index=["P", "Q"]
)
DISTANCES = np.array([[3.0, 4], [4, 3], [0, 5]])
AMOUNTS = {"demand": [2, 1, 3], "capacity": [5, 9], "opening_cost": [7, 1]}


def test_every_form_of_input_gives_the_same_plan(tmp_path):
    CLIENTS.to_csv(tmp_path / "c.csv", index=False)
    labelled = pd.DataFrame(DISTANCES, index=list("abc"), columns=["P", "Q"])
    pairs = labelled.stack().rename_axis(["client", "facility"]).reset_index(name="cost")
    for result in [
        circa.locate_facilities(CLIENTS, SITES),
        circa.locate_facilities(tmp_path / "c.csv", SITES),
        circa.locate_facilities(CLIENTS[["x", "y"]].to_numpy(), [[0, 0], [4, 3]], **AMOUNTS),
        circa.locate_facilities(costs=DISTANCES, **AMOUNTS),
        circa.locate_facilities(costs=DISTANCES * [[2], [1], [3]], costs_per_unit=False, **AMOUNTS),
        circa.locate_facilities(costs=labelled, **AMOUNTS),
        circa.locate_facilities(CLIENTS, SITES, costs=labelled.iloc[::-1, ::-1]),
        circa.locate_facilities(CLIENTS, SITES, costs=pairs),
    ]:
        assert (result.status, result.objective) == ("optimal", 17)
        assert result.assignment.tolist() == [0, 1, 0]


def test_a_result_converts_to_a_frame_and_a_picture():
    result = circa.locate_facilities(CLIENTS, SITES)
    assert result.to_frame().values.tolist() == [["a", "P", 3], ["b", "Q", 3], ["c", "P", 0]]
    assert ">P</text>" in result._repr_svg_()
    assert "17 = 8 opening + 9 service" in repr(result)


@pytest.mark.parametrize(
    ("constraint", "objective"),
    [
        ({"max_open": 1}, 27),
        ({"max_open": 1, "overload": 1.2}, 17),
        ({"capacity": 3}, 19),
        ({"opening_cost": [70, 1]}, 27),
        ({"opening_cost": [70, 1], "required": [True, False]}, 80),
        ({"opening_cost": [70, 1], "max_distance": 4}, 80),
        ({"metric": "chebyshev", "max_open": 1}, 24),
        ({"columns": ["x"]}, 8),
        ({"costs": [[np.inf, 4], [4, 3], [0, 5]]}, 19),
    ],
)
def test_each_constraint_changes_the_optimum(constraint, objective):
    assert circa.locate_facilities(CLIENTS, SITES, **constraint).objective == objective


def test_infeasibility_is_a_status_with_its_reason():
    result = circa.locate_facilities(CLIENTS, SITES, capacity=2)
    assert (result.status, result.assignment) == ("infeasible", None)
    assert result.reason == 'client "c" needs 3, but the largest capacity is 2'
    assert result.to_frame()["facility"].isna().all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"demand": [1, -2, 3]},
            r"clients, row 2, column 4 \(demand\): a demand cannot be negative",
        ),
        ({"demand": [1, np.nan, 3]}, "clients, row 2, column 4"),
        ({"demand": [1, 2]}, "clients has 3 rows, but demand has 2 values"),
        ({"overload": 0.5}, "^overload is a finite factor"),
        ({"costs": DISTANCES.T}, "a row for each of the 3 clients"),
        ({"costs": DISTANCES * np.nan}, "costs, row 1, column 1"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        circa.locate_facilities(CLIENTS, SITES, **change)
