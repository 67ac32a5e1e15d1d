"""Baseline: a generational GA with binary tournaments, uniform crossover and one elite."""

import numpy as np

from ...model.policy import Policy
from ...model.problem import Problem
from ..record import Record
from ..run import Outcome, Run
from .baseline_genes import Encoding
from .swarm import PopulationSettings

Settings = PopulationSettings


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    rng = np.random.default_rng(run.seed)
    encoding = Encoding(problem, policy, settings, rng)
    population, count = encoding.random(), settings.swarm

    def tournament(fitness: np.ndarray) -> np.ndarray:
        first, second = rng.integers(count, size=(2, count))
        return np.where(fitness[first] <= fitness[second], first, second)

    with Record(run) as record:
        scores = encoding.evaluate(population)
        record.note(scores)
        for _ in range(settings.iterations):
            if run.over:
                break
            mothers, fathers = (population[tournament(scores.fitness)] for _ in range(2))
            crossed = rng.random((count, 1)) < settings.crossover
            from_father = crossed & rng.integers(2, size=population.shape, dtype=bool)
            children = encoding.mutate(np.where(from_father, fathers, mothers))
            children[0] = population[scores.fitness.argmin()]
            population = children
            scores = encoding.evaluate(population)
            record.note(scores)
    return record.outcome
