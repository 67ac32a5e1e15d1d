"""The ranger's reference values, which come from a separate mixed-integer model."""

import pytest

import pcsolver as pc
from pcsolver.studies import case_study, paper
from pcsolver.studies.common import emission_span

CAP, TAX = {"cap": 95_000}, {"tax": 10, "penalty_factor": 100}
SINGLE = {"sourcing": "single", "ignore_capacity": True}
REFERENCE = [
    (CAP, 179_689.6, 179_689.6, 94_999.8),
    (TAX, 270_741.9, 170_871.9, 99_870),
    ({"cap": 76_380}, 254_830.8, 254_830.8, 76_380),
    ({}, 162_484.4, 162_484.4, 113_460),
    (TAX | SINGLE, 254_432.4, 148_892.4, 105_540),
    (TAX | {"ignore_capacity": True}, 254_432.4, 148_892.4, 105_540),
    (CAP | SINGLE, 165_211.6, 165_211.6, 94_200),
    ({"cap": 90_000}, 190_165.3, 190_165.3, 90_000),
    ({"tax": 10}, 163_619.0, 162_484.4, 113_460),
    ({"allowance": 95_000, "buy": 1500, "sell": 1500}, 178_176.9, 170_871.9, 99_870),
    ({"allowance": 90_000, "buy": 1000}, 180_741.9, 170_871.9, 99_870),
]


@pytest.mark.parametrize("method", ["exact", "memetic"])
@pytest.mark.parametrize(("setting", "objective", "cost", "emissions"), REFERENCE)
def test_reference_values(ranger, method, setting, objective, cost, emissions):
    result = pc.solve(ranger, pc.Policy(**setting), method=method)
    assert result.status == ("optimal" if method == "exact" else "feasible")
    assert (result.objective, result.cost, result.emissions) == pytest.approx(
        (objective, cost, emissions), abs=1e-4
    )


@pytest.mark.parametrize(
    ("name", "cost", "kg"), [("cap", 179_696.7, 94_992), ("tax", 170_871.9, 99_870)]
)
def test_the_published_purchases_give_the_published_totals(name, cost, kg):
    verdict = paper.costed(name)
    assert verdict.feasible
    assert (verdict.cost, verdict.emissions) == pytest.approx((cost, kg), abs=1e-6)


@pytest.mark.parametrize(("setting", "limit"), [(CAP, 184_163.3), (TAX, 273_130.3)])
def test_two_stage_never_beats_its_allocator(ranger, setting, limit):
    policy = pc.Policy(**setting)
    assert case_study.allocator_limit(ranger, policy) == pytest.approx(limit)
    ends = [pc.solve(ranger, policy, method="two-stage", seed=seed).objective for seed in range(20)]
    assert min(filter(None, ends)) >= limit - 1e-6
    wide = pc.solve(ranger, policy, method="two-stage", swarm=600, mutation=0.8)
    assert wide.objective == pytest.approx(limit)


def test_the_lowest_emissions_with_and_without_the_greedy_allocator(ranger):
    assert emission_span(ranger) == (76_380, 113_460, True)
    assert case_study.allocator_limit(ranger, pc.Policy(cap=81_060)) < float("inf")
    assert case_study.allocator_limit(ranger, pc.Policy(cap=81_059)) == float("inf")


@pytest.mark.parametrize(("setting", "optimum"), [(CAP, 179_689.6), (TAX, 270_741.9)])
def test_the_carbon_aware_allocator_closes_the_gap(ranger, setting, optimum):
    result = pc.solve(
        ranger,
        pc.Policy(**setting),
        method="two-stage",
        allocator="carbon-aware",
        swarm=600,
        mutation=0.8,
    )
    assert result.objective == pytest.approx(optimum, abs=1e-4)


@pytest.mark.parametrize(("setting", "optimum"), [(CAP, 179_689.6), (TAX, 270_741.9)])
def test_memetic_finds_the_optimum_from_every_seed(ranger, setting, optimum):
    ends = [
        pc.solve(ranger, pc.Policy(**setting), method="memetic", seed=s).objective
        for s in range(20)
    ]
    assert ends == pytest.approx([optimum] * 20, abs=1e-4)


@pytest.mark.parametrize(
    ("case", "setting", "bound"),
    [
        ("5-10-5-5", {"cap": 331_500}, 494_935.7),
        ("5-10-5-5", {"tax": 1000}, 807_697.0),
        ("10-30-10-15", {"cap": 1_877_700}, 2_239_145.1),
        ("10-30-10-15", {"tax": 1000}, 4_035_835.2),
        ("30-50-15-20", {"cap": 9_513_000}, 9_822_034.0),
        ("30-50-15-20", {"tax": 1000}, 19_253_464.9),
    ],
)
def test_memetic_comes_near_the_proven_bounds(case, setting, bound):
    result = pc.solve(f"random/{case}", pc.Policy(**setting), method="memetic", iterations=3)
    assert bound - 0.1 <= result.objective <= bound * 1.002
