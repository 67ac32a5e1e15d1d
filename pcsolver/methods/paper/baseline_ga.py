"""Baseline: a generational GA with binary tournaments, uniform crossover and one elite."""

from functools import partial

import numpy as np

from ..search import Search, run_search
from .baseline_genes import BaselineSettings, Encoding

Settings = BaselineSettings


def ga(search: Search, settings: Settings) -> None:
    encoding, rng, count = Encoding(search, settings), search.rng, settings.swarm

    def tournament(fitness: np.ndarray) -> np.ndarray:
        first, second = rng.integers(count, size=(2, count))
        return np.where(fitness[first] <= fitness[second], first, second)

    population = encoding.random()
    fitness = encoding.evaluate(population).fitness
    for _ in range(settings.iterations):
        mothers, fathers = (population[tournament(fitness)] for _ in range(2))
        crossed = rng.random((count, 1)) < settings.crossover
        from_father = crossed & rng.integers(2, size=population.shape, dtype=bool)
        children = encoding.mutate(fathers * from_father + mothers * ~from_father)
        children[0] = population[fitness.argmin()]
        population = children
        fitness = encoding.evaluate(population).fitness


search = partial(run_search, ga)
