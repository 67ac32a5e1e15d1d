import pytest

import pcsolver as pc
from pcsolver.studies.walk import Walk


def test_the_walk_shows_what_the_run_did(ranger):
    walk = Walk(ranger, pc.Policy(cap=95_000))
    genes, _, fitness = walk.at(3, 2)
    assert all(row[row["source"]] == row["updated"] for row in genes.to_dict("records"))
    assert fitness["adds"].sum() == pytest.approx(walk.steps[2].scores.fitness[1])
    by_hand = ["own" if u < 0.2 else "personal best" if u < 0.6 else "global best" for u in genes.u]
    assert genes["source"].tolist() == by_hand


def test_the_walk_says_which_bests_a_particle_replaces(ranger):
    walk, endings = Walk(ranger, pc.Policy(cap=95_000)), set()
    for iteration, (step, after) in enumerate(zip(walk.steps, walk.steps[1:], strict=False), 1):
        for p in range(walk.swarm):
            ending = walk.story(iteration, p + 1)[-1].split("It replaces ")[1]
            endings.add(ending)
            assert (ending != "neither.") == (after.personal[p] != step.personal[p]).any()
            assert ending != "both." or (after.best == step.mutated[p]).all()
    assert len(endings) == 3


@pytest.mark.parametrize("seed", range(3))
def test_the_worked_particle_splits_a_purchase_and_breaks_a_rule(seed):
    problem, cap = pc.generate("2-4-6-2", seed=0)
    walk = Walk(problem, pc.Policy(cap=cap), swarm=12, iterations=20, seed=seed)
    _, purchases, fitness = walk.at(*walk.telling())
    assert purchases.query("amount > 0").duplicated(["module", "instance"]).any()
    assert fitness.set_index("term").loc["rules", "violation"] > 0


def test_the_swarms_positions_are_those_of_the_run(ranger):
    walk = Walk(ranger, pc.Policy(cap=95_000))
    for iteration, step in enumerate(walk.steps):  # a step begins where the last one ended
        now, row = walk.positions(iteration), walk.result.history.iloc[iteration]
        assert now["gene"].tolist() == (step.before.ravel() + 1).tolist()
        assert now.query("particle == 1")["best"].tolist() == (step.best.ravel() + 1).tolist()
        assert now["fitness"].mean() == pytest.approx(row["mean_fitness"])
        assert now["valid"].mean() == pytest.approx(row["feasible_share"])
