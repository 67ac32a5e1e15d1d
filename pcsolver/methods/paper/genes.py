"""Configuration genes: one whole number for each order and module.

A gene counts the module's instances from 0. For an optional module, one more value means none.
"""

import numpy as np

from ...model.problem import NONE, Problem


def choices(problem: Problem) -> np.ndarray:
    """How many values each module's gene can take."""
    return problem.constraints.width


def random_genes(problem: Problem, count: int, rng: np.random.Generator) -> np.ndarray:
    return rng.integers(choices(problem), size=(count, *problem.parts.shape))


def decode(problem: Problem, genes: np.ndarray) -> np.ndarray:
    return np.where(genes == problem.size, NONE, genes + problem.first)


def mutate(
    genes: np.ndarray, values: np.ndarray, chance: float, per: str, rng: np.random.Generator
) -> np.ndarray:
    """Give genes another value: one of each order in a particle that is hit, or each on its own."""
    count, orders, modules = genes.shape
    free = np.flatnonzero(values > 1)
    if not len(free):
        return genes
    if per == "gene":
        hit = (rng.random(genes.shape) < chance) & (values > 1)
    else:
        module = free[rng.integers(len(free), size=(count, orders, 1))]
        hit = (rng.random((count, 1, 1)) < chance) & (np.arange(modules) == module)
    span = np.broadcast_to(values, genes.shape)[hit]
    mutated = genes.copy()
    mutated[hit] = (genes[hit] + rng.integers(1, span)) % span
    return mutated


def diversity(genes: np.ndarray) -> float:
    """The chance that two particles differ in a gene."""
    count, positions = len(genes), genes[0].size
    if count < 2:
        return 0
    _, alike = np.unique(
        genes.reshape(count, -1) * positions + np.arange(positions), return_counts=True
    )
    return float(1 - (alike * (alike - 1)).sum() / (positions * count * (count - 1)))
