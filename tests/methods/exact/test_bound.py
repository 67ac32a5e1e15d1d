"""The Lagrangian bound and all that rests on it, with the path for large cases forced on."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from oracle import Oracle, policies, tiny_case
from wide_range import check, wide_case

import pcsolver as pc
from pcsolver.methods.exact import lagrangian, proof
from pcsolver.methods.memetic.landscape import SearchSpace
from pcsolver.model.result import plan_of
from pcsolver.studies.common import Sweep


@pytest.fixture(autouse=True)
def every_case_is_large(monkeypatch):
    monkeypatch.setattr(proof, "SMALL", 0)


def with_tight_caps(problem, seed):
    """Every regulation, and caps at and just above the lowest feasible one."""
    found = policies(problem, seed)
    lowest = min((kg for _, kg, _ in Oracle(problem).plans(found[0])), default=1)
    return found + [replace(found[0], cap=round(lowest + more, 6)) for more in (0, 0.01)]


@settings(max_examples=20)
@given(st.integers(0, 10_000))
def test_the_bound_and_the_proof_agree_with_brute_force(seed):
    problem = tiny_case(seed)
    oracle = Oracle(problem)
    for policy in with_tight_caps(problem, seed // 2):
        best = oracle.best(policy)
        result, early = (pc.solve(problem, policy, seed=seed, gap=gap) for gap in (None, 0.05))
        if best is None:
            assert result.status == early.status == "infeasible"
            continue
        assert not proof.quick_bound(problem, policy, gap=0) > best + 1e-6
        assert (result.status, result.objective) == ("optimal", pytest.approx(best, abs=1e-6))
        assert early.bound <= best + 1e-6 and early.gap <= 0.05
        assert not (result.history["bound"] > best + 1e-4).any()


@settings(max_examples=40)
@given(st.integers(0, 10_000), st.sampled_from([0, 200]))
@example(3248, 200)  # leaving a module out is no purchase, so no share limit applies to it
def test_the_raw_bound_holds_and_rules_out_no_best_choice(seed, nodes):
    """Nothing here is clipped to a plan's objective, and the target is far too high."""
    problem = tiny_case(seed)
    oracle = Oracle(problem)
    for policy in with_tight_caps(problem, seed // 2):
        if (best := oracle.best(policy)) is None:
            continue
        picks = plan_of(pc.solve(problem, policy, warm_start=False)).picks
        space = SearchSpace(problem, policy)
        dual = lagrangian.Lagrangian(space, picks, None, np.zeros(1, np.int64))
        dual.relaxation = dual.relaxation._replace(nodes=nodes)
        for _ in range(3):
            dual.improve(best + 20, math.inf, 100)
        assert -math.inf < dual.bound <= best + 1e-9
        chosen = space.first + problem.genes(picks)
        assert np.take_along_axis(dual.domains(best + 1e-9), chosen, axis=1).all()


@pytest.mark.parametrize("seed", range(12))
def test_price_scenarios_start_from_the_mean_prices(seed):
    problem = tiny_case(seed)
    risk = pc.Risk.sample(problem, 8, volatility=0.7, seed=seed, aversion=0.7, level=0.75)
    policy = replace(policies(problem, seed)[seed % 2], risk=risk)
    assert pc.solve(problem, policy).objective == pytest.approx(
        Oracle(problem).best(policy), abs=1e-5
    )


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_it_holds_at_a_wide_range_too(seed):
    assert check(*wide_case(seed)).status in ("optimal", "infeasible")


@pytest.mark.parametrize("regulation", ["tax", "cap", "allowance"])
def test_the_bound_is_tighter_than_the_linear_relaxation(regulation):
    problem, kg = pc.generate("8-12-6-8", seed=4)
    policy = pc.Policy(
        **{"tax": {"tax": 1000}, "cap": {"cap": kg}, "allowance": {"allowance": kg, "buy": 9000}}[
            regulation
        ]
    )
    plan = pc.solve(problem, policy, method="memetic")
    bound = proof.quick_bound(problem, policy)
    assert proof.relaxation_bound(problem, policy) < bound <= plan.objective < 1.002 * bound


def test_a_gap_repeats_with_its_seed():
    problem, cap = pc.generate("10-12-6-8", seed=1)
    first, second = (pc.solve(problem, pc.Policy(cap=cap), gap=0.002, seed=5) for _ in range(2))
    assert (first.objective, first.bound) == (second.objective, second.bound)
    assert first.purchases.equals(second.purchases) and first.gap <= 0.002


def test_a_sweep_starts_from_its_neighbours_plan_and_multipliers(monkeypatch):
    problem, cap = pc.generate("10-12-6-8", seed=1)
    handed, start = [], lagrangian.Lagrangian.__init__

    def watched(self, space, picks, earlier, stop):
        handed.append(earlier is not None)
        start(self, space, picks, earlier, stop)

    sweep = Sweep(problem, gap=0.002)
    tight = sweep(pc.Policy(cap=cap))
    monkeypatch.setattr(lagrangian.Lagrangian, "__init__", watched)
    loose = sweep(pc.Policy(cap=cap + 500))
    assert handed == [True] and loose.settings == {"warm_start": True}
    assert loose.history["best_objective"].iloc[0] <= tight.objective


@pytest.mark.parametrize(
    ("policy", "objective"),
    [
        (pc.Policy(), 8_822_837.55),
        (pc.Policy(tax=150), 9_601_957.175),
        (pc.Policy(cap=3_600_000), 9_501_740.05),
    ],
)
def test_the_heat_pumps_reference_values(policy, objective):
    result = pc.solve("heat-pump", policy, progress=False)
    assert (result.status, result.gap) == ("optimal", 0)
    assert result.objective == pytest.approx(objective, abs=0.005)
