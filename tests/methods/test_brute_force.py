"""Every method against brute force, on seeded tiny cases."""

from dataclasses import replace

import pytest
from oracle import Oracle, policies, tiny_case

import pcsolver as pc


@pytest.mark.parametrize("seed", range(72))
def test_methods_against_brute_force(seed):
    problem = tiny_case(seed)
    oracle = Oracle(problem)
    for policy in policies(problem, seed):
        best = oracle.best(policy)
        exact = pc.solve(problem, policy)
        memetic = pc.solve(problem, policy, method="memetic", seed=seed)
        swarms = [
            pc.solve(problem, policy, method=m, seed=seed, iterations=5)
            for m in ("two-stage", "gpso", "ga")
        ]
        swarms.append(
            pc.solve(problem, policy, method="two-stage", iterations=5, allocator="carbon-aware")
        )
        if best is None:
            assert exact.status == "infeasible"
            assert "longer time limit" not in exact.message
            assert not any(result.feasible for result in [memetic, *swarms])
        else:
            assert (exact.status, exact.objective) == ("optimal", pytest.approx(best, abs=1e-6))
            assert memetic.objective == pytest.approx(best, abs=1e-6)
            assert all(result.objective >= best - 1e-6 for result in swarms if result.feasible)


def test_the_tiny_cases_cover_both_outcomes():
    solvable = sum(any(Oracle(tiny_case(seed)).enumerate(pc.Policy())) for seed in range(72))
    assert 36 <= solvable < 72


@pytest.mark.parametrize("seed", range(24))
def test_the_risk_model_against_brute_force(seed):
    problem = tiny_case(seed)
    risk = pc.Risk.sample(problem, 8, volatility=0.7, seed=seed, aversion=0.7, level=0.75)
    for policy in policies(problem, seed)[:2]:
        policy = replace(policy, risk=risk)
        assert pc.solve(problem, policy).objective == pytest.approx(
            Oracle(problem).best(policy), abs=1e-5
        )
