"""Configuration genes: one whole number for each order and module.

A gene counts the module's instances from 0. For an optional module, one more value means none.
"""

import numpy as np

from ...model.problem import NONE, Problem


def decode(problem: Problem, genes: np.ndarray) -> np.ndarray:
    """Genes as picks, which are rows of the instances. Both are (..., modules)."""
    return np.where(genes == problem.size, NONE, genes + problem.first)


class Mutation:
    """Gives genes another value: any, or one that the order's requirements allow."""

    def __init__(self, problem: Problem, within_requirements: bool) -> None:
        constraints = problem.constraints
        allowed = constraints.permitted | (not within_requirements)  # (orders, choices)
        self.first = constraints.first
        self.values = np.add.reduceat(allowed, self.first, axis=1, dtype=np.int64)
        # The allowed genes of all orders and modules in one list, and each choice's place in it.
        choice = np.nonzero(allowed)[1]
        self.listed = choice - self.first[constraints.module[choice]]
        self.place = (allowed.cumsum() - allowed.ravel()).reshape(allowed.shape)
        # The genes that have another value to take: each order's count, and their numbers in it.
        self.free = self.values > 1
        self.free_count = np.maximum(self.free.sum(axis=1), 1)
        self.free_number = np.where(self.free, self.free.cumsum(axis=1) - 1, -1)

    def __call__(
        self, genes: np.ndarray, chance: float, per: str, rng: np.random.Generator
    ) -> np.ndarray:
        """One gene of each order in a particle that is hit, or each gene on its own.

        `genes` is (particles, orders, modules), and is left as it is.
        """
        mutated = genes.copy()
        if not self.free.any():
            return mutated
        if per == "gene":
            hit = (rng.random(genes.shape) < chance) & self.free
        else:
            turn = rng.integers(self.free_count, size=genes.shape[:2])
            hit = self.free_number == turn[:, :, None]
            hit &= rng.random((len(genes), 1, 1)) < chance
        _, order, module = np.nonzero(hit)
        first, span = self.first[module], self.values[order, module]
        start = self.place[order, first]
        now = self.place[order, first + genes[hit]] - start
        mutated[hit] = self.listed[start + (now + rng.integers(1, span)) % span]
        return mutated


def diversity(genes: np.ndarray) -> float:
    """The chance that two particles differ in a gene."""
    count, positions = len(genes), genes[0].size
    if count < 2:
        return 0
    _, alike = np.unique(
        genes.reshape(count, -1) * positions + np.arange(positions), return_counts=True
    )
    return float(1 - alike @ (alike - 1) / (positions * count * (count - 1)))
