import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import tiny_case

import pcsolver as pc

TAX = pc.Policy(tax=1000)


@pytest.mark.parametrize(
    ("method", "settings", "objective", "fitness"),
    [
        ("two-stage", {}, 155_177, 18_185_130.01),
        ("two-stage", {"mutation_per": "gene"}, 157_417, 40_286_177.37),
        ("gpso", {}, 149_638, 17_070_557.28),
        ("ga", {}, 149_638, 18_328_022.6),
    ],
)
def test_a_blind_start_repeats_the_first_release(method, settings, objective, fitness):
    result = pc.solve("bicycle", TAX, method=method, seed=3, start="blind", **settings)
    assert result.objective == pytest.approx(objective, abs=0.01)
    assert result.history["mean_fitness"].sum() == pytest.approx(fitness, abs=0.02)


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
def test_only_a_valid_start_has_a_plan_on_a_large_case(method):
    problem = pc.generate("10-20-8-10")[0]
    valid, blind = (
        pc.solve(problem, TAX, method=method, iterations=2, **start)
        for start in ({}, {"start": "blind"})
    )
    assert valid.feasible and valid.history["feasible_share"][0] == 1
    assert blind.status == "not_found"


def is_valid(search, genes):
    """For each particle and order: no rule or requirement is broken, and all has an offer."""
    problem, rules = search.problem, search.problem.constraints
    unsold = np.append(problem.offer_count == 0, False)[rules.instance[rules.first + genes]]
    refused = ~rules.permitted[np.arange(genes.shape[1])[:, None], rules.first + genes]
    return ~rules.broken_rules(genes).any(axis=2) & ~(unsold | refused).any(axis=2)


@given(st.integers(0, 10_000))
def test_the_start_draws_every_valid_configuration_and_no_other(seed):
    search = pc.Search(tiny_case(seed), seed=seed)
    every = np.array(list(itertools.product(*map(range, search.choices))))
    drawn = search.random(40 * len(every))
    valid = is_valid(search, np.repeat(every[:, None], drawn.shape[1], axis=1))
    for order in np.flatnonzero(valid.any(axis=0)):
        assert set(map(tuple, drawn[:, order])) == set(map(tuple, every[valid[:, order]]))


def test_the_start_ignores_prices_capacity_and_the_cap(ranger):
    other = pc.Search(ranger.adjust(price={"S1": 9}, capacity=0.01), pc.Policy(cap=1))
    assert (other.random(50) == pc.Search(ranger).random(50)).all()


def colouring(modules, colours):
    """No two modules may have the same colour, which no look at one rule at a time can refute."""
    names = [f"M{k}" for k in range(modules)]
    instances = pd.DataFrame(itertools.product(names, colours), columns=["module", "instance"])
    rules = [(a, c, "excludes", b, c) for a, b in itertools.combinations(names, 2) for c in colours]
    columns = ["module", "instance", "relation", "other_module", "other_instance"]
    return pc.load(
        {
            "modules": pd.DataFrame({"module": names}),
            "instances": instances,
            "offers": instances.assign(supplier="S", price=1, emission=1),
            "orders": pd.DataFrame({"order": ["O"], "demand": [1]}),
            "rules": pd.DataFrame(rules, columns=columns),
        }
    )


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
def test_without_a_valid_start_the_run_goes_on_and_says_so(method):
    result = pc.solve(colouring(5, "abcd"), method=method, iterations=3)
    assert result.status == "not_found" and len(result.history) == 4
    assert "No valid start turned up for order O" in result.message
    result = pc.solve(colouring(8, "abcdefgh"), method=method, iterations=0)
    assert result.history["feasible_share"][0] == 1 and "No valid start" not in result.message


def test_mutation_keeps_to_the_requirements_unless_the_start_is_blind(ranger):
    rules, genes = ranger.constraints, pc.Search(ranger).random(2000)
    for per in ("particle", "gene"):
        kept, free = (pc.Search(ranger, start=s).mutate(genes, 1, per) for s in ("valid", "blind"))
        assert not rules.broken_requirements(kept).any() and rules.broken_requirements(free).any()
    changed = pc.Search(ranger).mutate(genes) != genes
    assert (changed.sum(axis=2) == 1).all()
    reached = np.zeros_like(rules.permitted)
    reached[np.arange(3)[:, None], rules.first + pc.Search(ranger).mutate(genes[[0] * 2000])] = True
    assert (reached == rules.permitted).all()


def test_a_users_mutator_may_return_any_gene(ranger):
    steps, blind = [], pc.Search(ranger, start="blind").random(30)
    pc.solve(ranger, method="two-stage", iterations=1, mutator=lambda *_: blind, watch=steps.append)
    assert (steps[0].mutated == blind).all() and steps[0].scores.terms["requirements"].any()
