"""The compiled moves, held against a full recosting by the referee."""

import numba
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracle import Oracle, tiny_case

import pcsolver as pc
from pcsolver.methods.allocators import fill
from pcsolver.methods.carbon_aware import best_purchases, price_carbon
from pcsolver.methods.memetic.landscape import SearchSpace
from pcsolver.methods.memetic.local_search import _propose, absorb, improve
from pcsolver.methods.memetic.state import new_state
from pcsolver.model.constraints import Constraints
from pcsolver.model.referee import Plan, check_plan, needs

STOP = np.zeros(1, dtype=np.int64)
SWITCHES = st.sampled_from(
    [
        {},
        {"sourcing": "single", "ignore_capacity": True},
        {"sourcing": "single"},
        {"max_share": 0.7},
    ]
)


@numba.njit
def wander(land, state, moves, temperature):
    for move in range(moves):
        _propose(land, state, move % state.gene.shape[1], temperature, 8)


def started(space, land, seed):
    """A repaired particle, with its running costs up to date."""
    draws = land.open_start[:-1] + np.random.default_rng(seed).integers(np.diff(land.open_start))
    state = new_state(land, land.open[draws].reshape(land.parts.shape), seed)
    clashes, _ = improve(land, state, np.zeros(2), True, STOP)
    assume(clashes == 0)
    return state


def picks_of(space, state):
    return space.problem.constraints.instance[state.gene]


@given(st.integers(0, 10_000), st.booleans(), SWITCHES, st.sampled_from([1.0, 3000.0]))
def test_running_costs_equal_a_full_recosting_under_a_tax(seed, tiny, switches, temperature):
    problem = tiny_case(seed) if tiny else pc.generate("4-6-4-4", seed=seed)[0]
    policy = pc.Policy(tax=700, **switches)
    space = SearchSpace(problem, policy)
    assume(not space.hopeless)
    land = space.landscape(0.7)
    state = started(space, land, seed)
    assume(state.total.max() < land.shortage[0])
    for _ in range(10):
        wander(land, state, 40, min(temperature, land.shortage[0] / 100))
        picks = picks_of(space, state)
        amounts = fill(
            problem, policy, needs(problem, picks[None]), problem.price + 0.7 * problem.emission
        )
        verdict = check_plan(problem, policy, Plan(picks, amounts[0]))
        assume(state.total.max() < land.shortage[0])
        assert verdict.violations == ()
        assert state.total.max() == pytest.approx(verdict.objective, abs=1e-5)


@given(st.integers(0, 10_000), st.booleans())
def test_running_costs_bound_the_true_ones_closely_under_a_cap_or_an_allowance(seed, traded):
    problem, kg = pc.generate("4-6-4-4", seed=seed)
    policy = pc.Policy(allowance=kg, buy=4000, sell=500) if traded else pc.Policy(cap=kg)
    space = SearchSpace(problem, policy)
    land = space.landscape(2.0)
    state = started(space, land, seed)
    wander(land, state, 500, 2000.0)
    fresh = new_state(land, state.gene, 0)
    improve(land, fresh, np.zeros(0), True, STOP)
    assert state.total == pytest.approx(fresh.total)
    picks = picks_of(space, state)
    verdict = check_plan(problem, policy, Plan(picks, best_purchases(problem, policy, picks)))
    assume(verdict.feasible)
    assert state.total.max() <= verdict.objective + 1e-5
    # With the grid on this configuration's own price, only whole parts lie between the two.
    land = space.landscape(price_carbon(problem, policy, needs(problem, picks[None])).kg_price[0])
    _, bound = improve(land, new_state(land, state.gene, 0), np.zeros(0), True, STOP)
    assert bound == pytest.approx(verdict.objective, rel=1e-3)


@given(st.integers(0, 10_000))
def test_crossover_keeps_the_rules_and_never_loses(seed):
    problem, _ = pc.generate("4-12-3-3", seed=seed)
    space = SearchSpace(problem, pc.Policy())
    land = space.landscape(0)
    keeper, donor = started(space, land, seed), started(space, land, seed + 1)
    before = keeper.total.max()
    clashes, after = absorb(land, keeper, donor.gene[None], STOP, seed % 2 == 1)
    assert clashes == 0 and after <= before + 1e-6


@pytest.mark.parametrize("seed", range(1, 40, 2))
def test_exchanging_whole_orders_reaches_the_brute_force_optimum(seed, monkeypatch):
    monkeypatch.setattr(Constraints, "tight", True)
    problem, policy = tiny_case(seed), pc.Policy(tax=700)
    found = pc.solve(problem, policy, method="memetic", seed=seed)
    assert found.objective == pytest.approx(Oracle(problem).best(policy), abs=1e-6)


def test_the_largest_size_gets_a_plan():
    problem, cap = pc.generate("100-100-20-30")
    assert pc.solve(problem, pc.Policy(cap=cap), method="memetic", iterations=0).feasible
