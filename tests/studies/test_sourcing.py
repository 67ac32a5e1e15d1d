import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import sourcing


def test_capacity_and_not_sourcing_causes_the_papers_result(ranger):
    totals, _ = sourcing.combinations(ranger, {"tax": pc.Policy(tax=1000)})
    assert sourcing.effects(totals)["emissions"].tolist() == [5670, 0, 5670]


def test_gains_keep_capacity_and_leave_out_cases_that_one_supplier_cannot_serve():
    gains = sourcing.gains(["3-7-3-2"], 3, [1000], jobs=1).set_index("seed")
    plans = {
        (seed, way): pc.solve(
            pc.generate("3-7-3-2", seed=seed)[0], pc.Policy(tax=1000, sourcing=way)
        )
        for seed in (0, 2)
        for way in ("multi", "single")
    }
    assert plans[2, "single"].status == "infeasible" and gains.index.tolist() == [0, 1]
    multi, single = plans[0, "multi"], plans[0, "single"]
    assert gains.loc[0, "emissions"] == pytest.approx(
        100 - 100 * multi.emissions / single.emissions
    )
    assert (gains["objective"] > 0).all()


def test_gains_count_the_products_that_a_failure_leaves(monkeypatch):
    offers = {"supplier": ["A", "B"], "price": [1, 3], "emission": 1, "capacity": [6, 10]}
    wheel = {"module": ["wheel"], "instance": ["w"]}
    problem = pc.load(
        {
            "modules": pd.DataFrame({"module": ["wheel"]}),
            "instances": pd.DataFrame(wheel),
            "offers": pd.DataFrame(wheel).merge(pd.DataFrame(offers), how="cross"),
            "orders": pd.DataFrame({"order": ["O"], "demand": [10]}),
        }
    )  # 6 from A and 4 from B, against 10 from B
    monkeypatch.setattr(sourcing, "generate", lambda size, seed: (problem, 0))
    gains = sourcing.gains(["any"], 1, [0], jobs=1)
    assert gains[["objective", "emissions", "mean", "worst"]].to_numpy().tolist() == [
        [40, 0, 0, 40]
    ]
