"""Scores that never write out their purchases, held against the referee."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import tiny_case

import pcsolver as pc
from pcsolver.methods.allocators import fill, greedy
from pcsolver.methods.paper.baseline_genes import BaselineSettings, Encoding
from pcsolver.model.referee import needs

POLICIES = st.builds(
    lambda regulation, switch: pc.Policy(**regulation, **switch),
    st.sampled_from([{}, {"tax": 700}, {"cap": 25}, {"allowance": 20, "buy": 900, "sell": 300}]),
    st.sampled_from(
        [{}, {}, {"ignore_capacity": True}, {"sourcing": "single"}, {"max_share": 0.6}]
    ),
)


def assert_same(fast, referees):
    assert (fast.amounts == referees.amounts).all()
    assert fast.objective == pytest.approx(referees.objective, rel=1e-12)
    assert fast.fitness == pytest.approx(referees.fitness, rel=1e-12)
    assert ((fast.violation == 0) == (referees.violation == 0)).all()
    assert list(fast.terms) == list(referees.terms)
    for kind, sizes in referees.terms.items():
        assert fast.terms[kind] == pytest.approx(sizes)


@settings(max_examples=60)
@given(st.integers(0, 10_000), POLICIES)
def test_every_way_to_score_agrees_with_the_referee(seed, policy):
    problem = tiny_case(seed) if seed % 4 else pc.generate("4-3-3-7", seed=seed)[0]
    search = pc.Search(problem, policy, seed=seed, start="blind")
    genes = search.random(30)
    fast = search.score(genes)
    need = needs(problem, fast.picks)
    assert_same(fast, search.score(genes, greedy(problem, policy, need)))

    keys = search.rng.random((30, len(problem.price)))
    population = np.hstack([genes.reshape(30, -1), keys])
    by_keys = Encoding(search, BaselineSettings()).evaluate(population)
    assert_same(by_keys, search.score(genes, fill(problem, policy, need, keys)))
    scaled = Encoding(search, BaselineSettings(purchases="amounts")).evaluate(population)
    assert_same(scaled, search.score(genes, scaled.amounts))


def test_scores_are_still_a_tuple_of_arrays(ranger):
    search = pc.Search(ranger)
    genes = search.random(4)
    scores = search.score(genes)
    expected = greedy(ranger, pc.Policy(), needs(ranger, scores.picks))
    genes[:] = 0  # the amounts are those of the genes as they were scored
    _, amounts, *_ = scores
    copied = pickle.loads(pickle.dumps(scores))
    for found in (amounts, scores[1], scores._asdict()["amounts"], copied.amounts):
        assert (found == expected).all()
