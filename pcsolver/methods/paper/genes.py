"""Configuration genes: one whole number for each order and module.

A gene counts the module's instances from 0. For an optional module, one more value means none.
"""

import numpy as np

from ...model import Problem


def decode(problem: Problem, genes: np.ndarray) -> np.ndarray:
    """Genes as picks, which are rows of the instances. Both are (..., modules)."""
    return problem.constraints.instance.take(genes + problem.constraints.first)


def are_genes(values: np.ndarray, choices: np.ndarray) -> bool:
    """Whether each is a whole number below its module's choices. Its type may be float."""
    kind = values.dtype.kind
    whole = kind in "iu" or (kind == "f" and (values == np.floor(values)).all())
    return bool(whole and values.min() >= 0 and (values < choices).all())


class Mutation:
    """Gives genes another value: any, or one that the order's requirements allow."""

    def __init__(self, problem: Problem, within_requirements: bool) -> None:
        constraints = problem.constraints
        allowed = constraints.permitted | (not within_requirements)  # (orders, choices)
        self.first = constraints.first
        self.values = constraints.count(allowed)
        # The allowed genes of all orders and modules in one list, and each choice's place in it.
        choice = np.nonzero(allowed)[1]
        self.listed = choice - self.first[constraints.module[choice]]
        self.place = (allowed.cumsum() - allowed.ravel()).reshape(allowed.shape)
        # The genes that have another value to take: each order's count, and their modules first.
        self.free = self.values > 1
        counts = self.free.sum(axis=1)
        self.has_free, self.turns = counts > 0, np.maximum(counts, 1)
        if (counts == counts[0]).all():  # one bound gives the same draws as many, and faster
            self.turns = self.turns[0]
        self.free_modules = np.argsort(~self.free, axis=1, kind="stable")

    def __call__(
        self, genes: np.ndarray, chance: float, per: str, rng: np.random.Generator
    ) -> np.ndarray:
        """One gene of each order in a particle that is hit, or each gene on its own.

        `genes` is (particles, orders, modules), and is left as it is.
        """
        mutated = genes.copy()
        if not np.count_nonzero(self.has_free):
            return mutated
        if per == "gene":
            particle, order, module = np.nonzero((rng.random(genes.shape) < chance) & self.free)
        else:
            turn = rng.integers(self.turns, size=genes.shape[:2])
            hit = rng.random((len(genes), 1)) < chance
            particle, order = np.nonzero(hit & self.has_free)
            module = self.free_modules[order, turn[particle, order]]
        first, span = self.first[module], self.values[order, module]
        start = self.place[order, first]
        now = self.place[order, first + genes[particle, order, module]] - start
        other = (now + rng.integers(1, span)) % span
        mutated[particle, order, module] = self.listed[start + other]
        return mutated


def diversity(genes: np.ndarray) -> float:
    """The chance that two particles differ in a gene."""
    count, positions = len(genes), genes[0].size
    if count < 2:
        return 0
    genes = genes.reshape(count, positions)
    ends = (genes.max(axis=0) + 1).cumsum()  # so that each position's values get bins of their own
    alike = np.bincount((ends - genes).ravel())
    return float(1 - (alike @ alike - genes.size) / (genes.size * (count - 1)))
