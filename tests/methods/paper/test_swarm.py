"""Each step of the paper's flowchart, checked against what a watched run did."""

import itertools

import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.methods.paper.swarm import SwarmSettings


@pytest.fixture(scope="module")
def steps(ranger):
    seen = []
    pc.solve(ranger, pc.Policy(cap=95_000), method="two-stage", iterations=12, watch=seen.append)
    return seen


def test_each_gene_comes_from_where_its_draw_says(steps):
    for step in steps:
        u = step.draws
        expected = np.select([u < 0.2, u < 0.6], [step.before, step.personal], step.best)
        assert (step.moved == expected).all()


def test_the_thresholds_follow_the_crossover():
    assert SwarmSettings(crossover=0.5).thresholds == (0.5, 0.75)


def test_a_fifth_of_the_particles_mutate_and_move_on_from_there(steps):
    hit = [(step.mutated != step.moved).any(axis=(1, 2)) for step in steps]
    assert np.mean(hit) == pytest.approx(0.2, abs=0.06)
    assert all((b.before == a.mutated).all() for a, b in itertools.pairwise(steps))


def test_a_personal_best_is_replaced_only_by_a_better_position(steps):
    for step, after in itertools.pairwise(steps):
        better = step.scores.fitness < step.personal_fitness
        assert (
            after.personal == np.where(better[:, None, None], step.mutated, step.personal)
        ).all()
        assert (
            after.personal_fitness == np.minimum(step.scores.fitness, step.personal_fitness)
        ).all()


def test_the_global_best_is_the_best_personal_best(steps):
    assert all((s.best == s.personal[s.personal_fitness.argmin()]).all() for s in steps)
    assert (steps[0].best != steps[-1].best).any()


@pytest.fixture(scope="module")
def lamp():
    """Ten lamps. An LED bulb excludes the dimmer, and the customer wants the dimmer."""
    offers = pd.DataFrame(
        [
            ("Bulb", "LED", "A", 4, 1, 6),
            ("Bulb", "LED", "B", 2, 5, 6),
            ("Bulb", "Halogen", "A", 3, 3, 7),
            ("Switch", "Dimmer", "A", 5, 3, 10),
            ("Switch", "Plain", "A", 1, 3, 10),
        ],
        columns=["module", "instance", "supplier", "price", "emission", "capacity"],
    )
    rule = {"relation": "excludes", "other_module": "Switch", "other_instance": "Dimmer"}
    wish = {"order": "O", "module": "Switch", "instance": "Dimmer", "choice": "require"}
    return pc.load(
        {
            "modules": offers[["module"]].drop_duplicates(),
            "instances": offers[["module", "instance"]].drop_duplicates(),
            "offers": offers,
            "orders": pd.DataFrame({"order": ["O"], "demand": [10]}),
            "rules": pd.DataFrame([{"module": "Bulb", "instance": "LED", **rule}]),
            "requirements": pd.DataFrame([wish]),
        }
    )


def test_the_fitness_worked_by_hand(lamp):
    # An average plan costs 10 x 3 + 10 x 3, and an average pick has 10 parts and 30 kg. The greedy
    # allocator buys 6 LEDs from A, whose price x emission is the lower, and then 4 from B.
    genes = np.array([[[0, 0]], [[0, 1]], [[1, 0]]])
    broken_rule, broken_requirement, three_short = 82 + 60, 42 + 60, 71 + 60 * 0.3
    fitness = pc.Search(lamp).fitness(genes)
    assert fitness == pytest.approx([broken_rule, broken_requirement, three_short])
    assert pc.Search(lamp, penalty=2).fitness(genes[0]) == pytest.approx(82 + 120)
    over = (6 + 20 + 30 - 41) / 30
    assert pc.Search(lamp, pc.Policy(cap=41)).fitness(genes[0]) == pytest.approx(142 + 60 * over)
