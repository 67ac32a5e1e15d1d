"""The baselines' chromosome: the configuration genes, then a gene in [0, 1) for each offer.

The paper's purchase genes can be read in two ways, which the setting `purchases` chooses between.

- `keys`: an instance is bought from its offers in the order of their genes, each to capacity. That
  meets the need wherever it can be met, and can express the best purchases under any tax.
- `amounts`: a gene is a real amount, as a share of the offer's capacity. An instance's amounts are
  scaled to its need, cut to capacity and rounded. What is then missing is a shortfall.
"""

from dataclasses import dataclass

import numpy as np

from ...errors import check_choice
from ...model import needs
from ...model.allocation import Allocation
from ..search import Search, is_plain, score_bought
from .genes import decode
from .penalty import Scores
from .swarm import PopulationSettings, check_size


@dataclass(frozen=True)
class BaselineSettings(PopulationSettings):
    purchases: str = "keys"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("purchases", self.purchases, ("keys", "amounts"))


def in_key_order(allocation: Allocation, genes: np.ndarray) -> np.ndarray:
    """As `allocation.fill(genes)`, but faster: few offers are used, so the rest are never sorted."""
    taken, keys = np.zeros(genes.shape), genes
    rows = np.arange(len(genes))
    need = left = allocation.need[:, 0]
    for _ in range(genes.shape[1]):
        lowest = keys.argmin(axis=1)
        capacity = allocation.capacity[allocation.offers[rows, lowest]]
        taken[rows, lowest] = parts = np.minimum(left, allocation.policy.most(capacity, need))
        short = np.flatnonzero(parts < left)
        if not short.size:
            break
        rows, keys, need, left = rows[short], keys[short], need[short], (left - parts)[short]
        keys[np.arange(len(short)), lowest[short]] = np.inf
    return taken


def scale_amounts(allocation: Allocation, genes: np.ndarray) -> np.ndarray:
    """`genes`, and the whole amounts returned, have the shape of `allocation.offers`."""
    problem, policy = allocation.problem, allocation.policy
    most = problem.parts.sum(axis=0)[problem.module_of[problem.instance_of]]  # if there is no limit
    capacity = policy.capacity(problem)
    capacity = np.append(np.where(np.isfinite(capacity), capacity, most), 0)[allocation.offers]
    real = genes * capacity
    total = real.sum(axis=1, keepdims=True)
    scaled = np.minimum(real * allocation.need / np.where(total > 0, total, 1), capacity)
    # Rounding the running sum loses no part, as rounding each amount could.
    whole = np.diff(np.floor(scaled.cumsum(axis=1) + 0.5), axis=1, prepend=0)
    return np.minimum(whole, capacity)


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
        row, column = np.nonzero(rng.random((len(rows), keys.shape[1])) < rate)
        keys[rows[row], column] = rng.random(len(row))
        return mutated

    def evaluate(self, population: np.ndarray) -> Scores:
        problem, policy = self.search.problem, self.search.policy
        genes, keys = self._split(population)
        allocation = Allocation(problem, policy, needs(problem, decode(problem, genes)))
        keys = keys[allocation.particle[:, None], allocation.offers]
        buy = in_key_order if self.settings.purchases == "keys" else scale_amounts
        taken = buy(allocation, keys)
        if is_plain(policy):
            return score_bought(self.search, genes, lambda _: allocation.purchases(taken))
        return self.search.score(genes, allocation.amounts(taken))
