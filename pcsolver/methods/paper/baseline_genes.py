"""The baselines' chromosome: the configuration genes, then a purchase gene for each offer.

A purchase gene is a random key in [0, 1). An instance is bought from its offers in the order of
their keys, each to capacity. Amounts so decoded add up to the need and respect capacity, so the
baselines spend no effort on either, and they can express the best purchases under any tax.
"""

import numpy as np

from ...model.allocation import fill
from ...model.policy import Policy
from ...model.problem import Problem
from ...model.referee import needs
from . import genes as gene
from .penalty import Penalty, Scores
from .swarm import PopulationSettings, check_size


class Encoding:
    def __init__(
        self,
        problem: Problem,
        policy: Policy,
        settings: PopulationSettings,
        rng: np.random.Generator,
    ) -> None:
        check_size(problem, settings.swarm)
        self.problem, self.policy, self.settings, self.rng = problem, policy, settings, rng
        self.penalty = Penalty(problem, policy, settings.penalty)

    def _split(self, population: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts = self.problem.parts
        genes = population[:, : parts.size].astype(np.int64).reshape(-1, *parts.shape)
        return genes, population[:, parts.size :]

    def random(self) -> np.ndarray:
        count = self.settings.swarm
        genes = gene.random_genes(self.problem, count, self.rng)
        return np.hstack(
            [genes.reshape(count, -1), self.rng.random((count, len(self.problem.price)))]
        )

    def mutate(self, population: np.ndarray) -> np.ndarray:
        """The mutation of `two-stage`, and new keys at the rate at which it changes genes."""
        genes, keys = self._split(population.copy())
        chance, per = self.settings.mutation, self.settings.mutation_per
        mutated = gene.mutate(genes, gene.choices(self.problem), chance, per, self.rng)
        if per == "particle":
            rows, rate = np.flatnonzero(self.rng.random(len(keys)) < chance), 1 / genes.shape[2]
        else:
            rows, rate = np.arange(len(keys)), chance
        row, column = np.nonzero(self.rng.random((len(rows), keys.shape[1])) < rate)
        keys[rows[row], column] = self.rng.random(len(row))
        return np.hstack([mutated.reshape(len(keys), -1), keys])

    def evaluate(self, population: np.ndarray) -> Scores:
        genes, keys = self._split(population)
        picks = gene.decode(self.problem, genes)
        amounts = fill(self.problem, self.policy, needs(self.problem, picks), keys)
        return self.penalty.score(picks, amounts)
