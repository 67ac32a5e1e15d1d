"""The fast path gives the scores of the plain code, and gives way to it where it cannot."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import tiny_case

import pcsolver as pc
from pcsolver.methods.fast import LazyScores
from pcsolver.methods.paper import greedy as greedy_module
from pcsolver.methods.paper import penalty
from pcsolver.methods.paper.genes import decode
from pcsolver.methods.paper.greedy import greedy
from pcsolver.methods.paper.purchase_genes import by_amounts, by_keys
from pcsolver.methods.search import score_with
from pcsolver.model import plan_of
from pcsolver.model.referee import evaluate_plans, needs

POLICIES = st.builds(
    lambda regulation, ignore: pc.Policy(**regulation, ignore_capacity=ignore),
    st.sampled_from([{}, {"tax": 700}, {"cap": 25}, {"allowance": 20, "buy": 900, "sell": 300}]),
    st.booleans(),
)


@settings(max_examples=50)
@given(st.integers(0, 10_000), POLICIES)
def test_the_fast_path_gives_the_plain_scores(seed, policy):
    problem = tiny_case(seed) if seed % 4 else pc.generate("4-3-3-7", seed=seed)[0]
    for buy in (greedy, by_keys, by_amounts):
        assert_both_ways_agree(problem, policy, buy, seed)


def assert_both_ways_agree(problem, policy, buy, seed):
    search = pc.Search(problem, policy, seed=seed, start="blind")
    genes = search.random(30)
    picks = decode(problem, genes)
    # With one decimal, keys often tie.
    keys = [] if buy is greedy else [search.rng.random((30, len(problem.price))).round(1)]
    amounts = buy(problem, policy, needs(problem, picks), *keys)
    plain = penalty.Penalty(problem, policy, 1).score(picks, amounts)

    fast = score_with(search, genes, buy, *keys)
    assert isinstance(fast, LazyScores)
    assert (fast.amounts == plain.amounts).all()
    assert fast.objective == pytest.approx(plain.objective, rel=1e-12)
    assert fast.fitness == pytest.approx(plain.fitness, rel=1e-12)
    assert ((fast.violation == 0) == (plain.violation == 0)).all()
    assert list(fast.terms) == list(plain.terms)
    for kind, sizes in plain.terms.items():
        assert fast.terms[kind] == pytest.approx(sizes)


@dataclass(frozen=True, kw_only=True)
class WithANewField(pc.Policy):
    discount: float = 0


@pytest.mark.parametrize(
    "policy", [WithANewField(discount=1), pc.Policy(sourcing="single"), pc.Policy(max_share=0.6)]
)
def test_a_policy_that_it_does_not_know_goes_the_plain_way(ranger, policy):
    search = pc.Search(ranger, policy)
    assert type(search.score(search.random(3))) is penalty.Scores


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
def test_a_constraint_that_is_added_to_the_referee_is_obeyed(ranger, method, monkeypatch):
    usual = plan_of(pc.solve(ranger, method=method)).amounts

    def without_the_usual_plan(problem, policy, picks, amounts):
        found = evaluate_plans(problem, policy, picks, amounts)
        found.violations["usual"] = (amounts == usual).all(axis=1)
        return found

    monkeypatch.setattr(penalty, "evaluate_plans", without_the_usual_plan)
    result = pc.solve(ranger, method=method)
    assert result.feasible and (plan_of(result).amounts != usual).any()


@pytest.mark.parametrize("name", ["ranking", "fill"])
def test_a_change_to_the_plain_allocator_is_what_runs(ranger, name, monkeypatch):
    fill = greedy_module.fill
    changed = {
        "ranking": lambda problem: -problem.price,
        "fill": lambda problem, policy, need, _: fill(problem, policy, need, -problem.price),
    }
    monkeypatch.setattr(greedy_module, name, changed[name])
    search = pc.Search(ranger)
    scores = search.score(search.random(5))
    dearest_first = fill(ranger, pc.Policy(), needs(ranger, scores.picks), -ranger.price)
    assert (scores.amounts == dearest_first).all()


def test_fast_scores_are_a_tuple_of_arrays(ranger):
    search = pc.Search(ranger)
    genes = search.random(4)
    scores = search.score(genes)
    expected = greedy(ranger, pc.Policy(), needs(ranger, scores.picks))
    genes[:] = 0  # the amounts are those of the genes as they were scored
    _, amounts, *_ = scores
    copied = pickle.loads(pickle.dumps(scores))
    for found in (amounts, scores[1], scores._asdict()["amounts"], copied.amounts):
        assert np.array_equal(found, expected)
    assert repr(scores).startswith("Scores(picks=array(") and "amounts=array(" in repr(scores)
