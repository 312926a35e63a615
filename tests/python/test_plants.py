import numpy as np
import pandas as pd
import pytest

import circa

CLIENTS = pd.DataFrame({"x": [0, 10], "y": [0, 0], "demand": [4, 4]})
SITES = pd.DataFrame({"id": ["W", "E"], "x": [0, 10], "y": [0, 0]})
PLANTS = pd.DataFrame({"id": ["Mill", "Works"], "x": [0, 10], "y": [0, 12], "limit": [5, 9]})
PAIRS = {
    "plant": ["Mill", "Mill", "Works"],
    "facility": ["W", "E", "E"],
    "cost": [0, 10, 12],
}


@pytest.mark.parametrize("inbound", [None, PAIRS, np.array([[0, 10], [np.inf, 12]])])
def test_plants_may_be_frames(inbound):
    result = circa.solve(
        "uflp",
        CLIENTS,
        SITES,
        plants=PLANTS,
        inbound_costs=inbound,
        inbound_rate=0.5,
        use={"plant-capacity": "limit"},
    )
    assert result.objective == pytest.approx(23)
    assert [plant["amount"] for plant in result.plants] == pytest.approx([5, 3])
    assert len(result.supplies) == 3


def test_market_share():
    sites = SITES.assign(x=[1, 9], rival=[False, True])
    result = circa.solve("capture", CLIENTS, sites, k=1)
    assert result.fields["won_share"] == pytest.approx(0.5)
