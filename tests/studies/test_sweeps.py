import pytest

import pcsolver as pc
from pcsolver.studies import sweeps


def test_the_cap_sweep_passes_through_the_reference_values(caps):
    cost = caps.set_index("cap")["cost"]
    assert cost[[76_380, 90_000, 95_000, 113_460]].tolist() == pytest.approx(
        [254_830.8, 190_165.3, 179_689.6, 162_484.4]
    )
    assert cost[cost.index < 76_380].isna().all() and 76_379 in cost.index
    assert cost.dropna().is_monotonic_decreasing


def test_the_plan_changes_at_each_tax_step_and_nowhere_else(ranger, steps):
    assert steps["complete"].all() and steps["emissions"].is_monotonic_decreasing
    for side, expected in ((0.999, steps["emissions"][:-1]), (1.001, steps["emissions"][1:])):
        assert (
            sweeps.tax_sweep(ranger, side * steps["from_price"][1:])["emissions"].tolist()
            == expected.tolist()
        )
    assert steps["emissions"].iloc[[0, -1]].tolist() == [113_460, 76_380]


def test_no_capped_plan_lies_below_the_tax_line(caps, steps):
    above = sweeps.cap_and_tax(caps, steps)["above_tax_line"]
    assert above.min() == 0 < above.max()


def test_a_sweep_takes_any_method_and_its_settings(ranger):
    options = {"method": "ga", "iterations": 4, "seed": 5}
    capped = sweeps.cap_sweep(ranger, [110_000], **options)
    taxed = sweeps.tax_sweep(ranger, [1000], **options)
    for sweep, policy in ((capped, pc.Policy(cap=110_000)), (taxed, pc.Policy(tax=1000))):
        assert sweep["status"].tolist() == ["feasible"]
        assert sweep["cost"].tolist() == [pc.solve(ranger, policy, **options).cost]


def test_a_repeated_cap_counts_once(ranger):
    repeated = sweeps.cap_sweep(ranger, [95_000, 90_000, 95_000.0], progress=False)
    assert repeated["cap"].tolist() == [90_000, 95_000]
    assert repeated["marginal_cost"][0] == pytest.approx((190_165.3 - 179_689.6) / 5)


def test_a_repeated_tax_gets_the_same_plan_again(ranger):
    repeated = sweeps.tax_sweep(ranger, [1000, 1000], iter([1, 1]))
    assert len(repeated) == 4 and repeated["objective"].nunique() == 1


def test_the_search_for_tax_plans_says_when_its_deadline_has_cut_it_short(ranger):
    whole, cut = (sweeps.tax_plans(ranger, pc.Policy(), deadline=at) for at in (float("inf"), 0))
    assert whole.complete and not cut.complete and len(cut.plans) == 2 < len(whole.plans)
