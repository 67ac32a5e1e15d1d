"""The baselines' chromosome: the configuration genes, then a purchase gene for each offer."""

from dataclasses import dataclass

import numpy as np

from ...errors import check_choice
from ..search import Search, score_with
from .penalty import Scores
from .purchase_genes import by_amounts, by_keys
from .swarm import PopulationSettings, check_size

READINGS = {"keys": by_keys, "amounts": by_amounts}


@dataclass(frozen=True)
class BaselineSettings(PopulationSettings):
    purchases: str = "keys"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("purchases", self.purchases, READINGS)


class Encoding:
    """A population is (particles, orders x modules + offers)."""

    def __init__(self, search: Search, settings: BaselineSettings) -> None:
        check_size(search.problem, settings.swarm)
        self.search, self.settings = search, settings

    def _split(self, population: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts = self.search.problem.parts
        genes = population[:, : parts.size].astype(np.int64).reshape(-1, *parts.shape)
        return genes, population[:, parts.size :]

    def random(self) -> np.ndarray:
        search, count = self.search, self.settings.swarm
        genes = search.random(count).reshape(count, -1)
        return np.hstack([genes, search.rng.random((count, len(search.problem.price)))])

    def mutate(self, population: np.ndarray) -> np.ndarray:
        """The mutation of `two-stage`, and new purchase genes at the rate at which it changes genes."""
        mutated = population.copy()
        genes, keys = self._split(mutated)
        chance, per, rng = self.settings.mutation, self.settings.mutation_per, self.search.rng
        mutated[:, : genes[0].size] = self.search.mutate(genes, chance, per).reshape(len(genes), -1)
        if per == "particle":
            rows, rate = np.flatnonzero(rng.random(len(keys)) < chance), 1 / genes.shape[2]
        else:
            rows, rate = np.arange(len(keys)), chance
        hit = np.flatnonzero(rng.random((len(rows), keys.shape[1])) < rate)
        row, column = np.divmod(hit, keys.shape[1])
        keys[rows[row], column] = rng.random(len(row))
        return mutated

    def evaluate(self, population: np.ndarray) -> Scores:
        genes, keys = self._split(population)
        return score_with(self.search, genes, READINGS[self.settings.purchases], keys)
