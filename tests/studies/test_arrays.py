"""The notebook that builds the method from nothing, on cases that it does not show."""

import re

import nbformat
import numpy as np
import pytest

import pcsolver as pc
from pcsolver.files import bundled
from pcsolver.studies.arrays import arrays


@pytest.fixture(scope="module")
def page():
    """The notebook's functions and classes, with those in its answers."""
    cells, names = (
        nbformat.read(bundled("notebooks") / "12_from_scratch.ipynb", 4).cells,
        {"np": np},
    )
    for cell in cells:
        for found in re.finditer(r"^(def|class) .*\n(( .*)?(\n|\Z))+", cell.source, re.MULTILINE):
            exec(found[0], names)
    return names


@pytest.mark.parametrize("case", ["ranger", "bicycle", "heat-pump"])
def test_the_pages_fitness_is_the_packages(page, case):
    problem, policy = pc.load(case), pc.Policy(cap=50_000, tax=300, penalty_factor=2)
    mine = page["MySearch"](arrays(problem, policy), seed=1)
    genes = mine.random(200)
    assert mine.fitness(genes) == pytest.approx(pc.Search(problem, policy).fitness(genes))


def test_the_answer_that_anneals_runs_on_both_searches(page, ranger):
    policy = pc.Policy(tax=1000)
    mine = page["MySearch"](arrays(ranger, policy), seed=0)
    page["anneal"](mine)
    result = pc.solve(ranger, policy, method=page["anneal"])
    assert result.history["evaluations"].max() == 1530
    assert max(mine.best, result.objective) < 1.1 * pc.solve(ranger, policy).objective


def test_arrays_refuse_a_policy_that_they_cannot_hold(ranger):
    with pytest.raises(pc.InputError, match="a tax and a cap"):
        arrays(ranger, pc.Policy(sourcing="single"))
