import pandas as pd
import pytest

import circa

CLIENTS = pd.DataFrame({"id": list("abcd"), "x": [0, 1, 9, 10], "y": 0, "demand": [1, 1, 1, 2]})
SITES = pd.DataFrame(
    {
        "id": ["W", "M", "E"],
        "x": [0, 5, 10],
        "y": 0,
        "opening_cost": [3, 1, 3],
        "capex": [5, 1, 5],
        "region": ["North", None, "North"],
    }
)


def solve(**options):
    return circa.locate_facilities(CLIENTS, SITES, problem="uflp", **options)


@pytest.mark.parametrize(
    "rule",
    [
        {"budget": "capex=6"},
        {"budget": ["capex=6", "capex=9"]},
        {"budget": {"capex": 6}},
        {"open_per": {"region": (None, 1)}},
    ],
)
def test_a_rule_takes_text_a_list_or_a_dict(rule):
    result = solve(**rule)
    assert (result.status, result.objective) == ("optimal", 14)
    assert result.rules[0]["binds"]
    assert sum(result.costs.values()) == 14


def test_moves_count_from_the_start():
    today = solve(max_open=1, budget={"capex": 1})
    assert solve(start=today, max_moves=0).objective == today.objective
    assert solve(start=today, max_moves=4).objective == 8
