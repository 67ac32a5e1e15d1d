"""Each operator of the two baselines, seen in the populations that they score."""

import itertools

import numpy as np
import pytest

import pcsolver as pc
from pcsolver.methods.paper.baseline_genes import BaselineSettings, Encoding
from pcsolver.methods.paper.genes import decode
from pcsolver.methods.paper.purchase_genes import by_amounts
from pcsolver.model.referee import needs

GENES = 21  # of the ranger's configuration. Its purchase genes follow


@pytest.fixture
def generations(ranger, monkeypatch):
    """Run a baseline, and return each population with its fitness."""
    real = Encoding.evaluate

    def run(method, **settings):
        seen = []

        def evaluate(self, population):
            scores = real(self, population)
            seen.append((population.copy(), scores.fitness.copy()))
            return scores

        monkeypatch.setattr(Encoding, "evaluate", evaluate)
        pc.solve(ranger, method=method, **{"iterations": 1, "swarm": 300} | settings)
        return seen

    return run


def parents(before, after):
    """For each child, the parents that its purchase genes come from, with -1 for a new gene."""
    same = after[:, None, GENES:] == before[None, :, GENES:]
    return np.where(same.any(axis=1), same.argmax(axis=1), -1)


@pytest.mark.parametrize("crossover", [0, 0.8])
def test_the_ga_crosses_two_parents_gene_by_gene(generations, crossover):
    (before, _), (after, _) = generations("ga", mutation=0, crossover=crossover)
    origin = parents(before, after)
    counts = np.array([len(set(row)) for row in origin])
    assert counts.max() <= 2 and (counts == 2).mean() == pytest.approx(crossover, abs=0.07)
    switches = (origin[:, 1:] != origin[:, :-1]).mean()
    assert switches == pytest.approx(crossover / 2, abs=0.05)


def test_a_tournament_takes_the_better_of_two(generations):
    (before, fitness), (after, _) = generations("ga", mutation=0, crossover=0)
    rank = fitness.argsort().argsort() / len(fitness)
    assert rank[parents(before, after)[:, 0]].mean() == pytest.approx(1 / 3, abs=0.05)


def test_the_elite_survives_unchanged(generations):
    seen = generations("ga", mutation=1, iterations=5, swarm=20)
    for (before, fitness), (after, _) in itertools.pairwise(seen):
        assert (after == before[fitness.argmin()]).all(axis=1).any()


def test_gpso_moves_its_purchase_genes_towards_the_best(generations):
    (before, fitness), (after, _) = generations("gpso", mutation=0)
    assert (parents(before, after) == fitness.argmin()).mean() == pytest.approx(0.4, abs=0.03)


@pytest.mark.parametrize("method", ["ga", "gpso"])
@pytest.mark.parametrize(("per", "rate"), [("particle", 0.5 / 7), ("gene", 0.5)])
def test_purchase_genes_mutate(generations, method, per, rate):
    (before, _), (after, _) = generations(method, mutation=0.5, mutation_per=per)
    assert (parents(before, after) == -1).mean() == pytest.approx(rate, rel=0.2)


def test_configuration_genes_mutate(ranger):
    encoding = Encoding(pc.Search(ranger), BaselineSettings(mutation=1))
    before = encoding.random()
    assert ((encoding.mutate(before) != before)[:, :GENES].sum(axis=1) == 3).all()


def test_keys_buy_in_their_order_and_amounts_in_their_proportion(ranger):
    search = pc.Search(ranger)
    genes = search.random()
    keys = np.where(ranger.offers["supplier"] == "S1", 0.6, 0.2)
    need = needs(ranger, decode(ranger, genes[None]))[0][ranger.instance_of]
    for purchases, from_s1 in (("keys", 0), ("amounts", 75)):
        encoding = Encoding(search, BaselineSettings(purchases=purchases))
        amounts = encoding.evaluate(np.append(genes, keys)[None]).amounts[0]
        assert set(amounts[(need == 100) & (keys == 0.6)]) == {from_s1}
        assert set(amounts[(need == 100) & (keys == 0.2)]) == {100 - from_s1}


@pytest.mark.parametrize(
    ("need", "genes", "ignore", "expected"),
    [
        (100, [0.5, 0.25], False, [67, 33]),
        (101, [0.3, 0.3], False, [51, 50]),
        (200, [0.9, 0.1], False, [150, 20]),  # 30 are cut off, and missing
        (200, [0.9, 0.1], True, [180, 20]),
        (100, [0, 0], False, [0, 0]),
    ],
)
def test_amounts_are_scaled_cut_and_rounded(ranger, need, genes, ignore, expected):
    wanted, shares = np.zeros((1, len(ranger.module_of))), np.ones((1, len(ranger.price)))
    offers = ranger.offer_grid[0]
    wanted[0, 0], shares[0, offers] = need, genes
    policy = pc.Policy(ignore_capacity=ignore)
    amounts = by_amounts(ranger, policy, wanted, shares)[0]
    assert amounts[offers].tolist() == expected and amounts.sum() == sum(expected)


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
def test_all_three_get_the_same_start_and_budget(ranger, method):
    history = pc.solve(ranger, method=method, seed=4).history
    first = pc.solve(ranger, method="two-stage", seed=4, iterations=0).history
    assert history["diversity"][0] == first["diversity"][0]
    assert history["evaluations"].iloc[-1] == 30 * 51
