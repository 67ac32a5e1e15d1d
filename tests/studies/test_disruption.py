import math

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import disruption


def test_disruption_on_a_case_worked_by_hand():
    problem = pc.load(
        {
            "modules": pd.DataFrame({"module": ["wheel"], "quantity": [2]}),
            "instances": pd.DataFrame({"module": ["wheel"], "instance": ["w"]}),
            "offers": pd.DataFrame(
                {
                    "module": "wheel",
                    "instance": "w",
                    "supplier": ["A", "B"],
                    "price": [1, 3],
                    "emission": 0,
                    "capacity": [15, 14],
                }
            ),
            "orders": pd.DataFrame({"order": ["O"], "demand": [10]}),
        }
    )
    plan = pc.solve(problem)  # 15 from A and 5 from B
    whole, part = (disruption.disrupt(plan, loss).set_index("supplier") for loss in (1, 0.4))
    assert whole[["as_ordered", "buying_elsewhere"]].to_numpy().tolist() == [[2, 7], [7, 7]]
    assert whole["replanning_cost"].isna().all()
    assert part.loc["A", ["as_ordered", "buying_elsewhere", "replanning_cost"]].tolist() == [
        7,
        10,
        12,
    ]
    ways = disruption.resilience(problem, pc.Policy(), [0.5]).query("capacity == 'kept'")
    assert ways["worst"].tolist() == pytest.approx([math.nan, 0.2, 0.5], nan_ok=True)


@pytest.mark.parametrize("own", [{"sourcing": "single"}, {"max_share": 0.6}])
def test_each_way_of_sourcing_is_what_its_label_says(own):
    bicycle = pc.load("bicycle")
    ways = disruption.resilience(bicycle, pc.Policy(**own), [])
    kept = ways.query("capacity == 'kept'").set_index("sourcing")["objective"]
    for sourcing in ("single", "multi"):
        assert kept[sourcing] == pc.solve(bicycle, pc.Policy(sourcing=sourcing)).objective
    assert kept["multi"] < kept["single"]


def test_shares_that_round_alike_keep_a_row_each(ranger):
    ways = disruption.resilience(ranger, pc.Policy(), [0.751, 0.752, 0.751])
    assert ways["sourcing"].tolist() == ["single", "multi", "75.1%", "75.2%"] * 2
