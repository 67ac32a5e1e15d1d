"""What the baselines buy. They have no allocator, but a gene in [0, 1) for each offer.

The paper's purchase genes can be read in two ways, which the setting `purchases` chooses between.
Either takes `need` as (particles, instances), and `genes` as (particles, offers) like its result.
"""

import numpy as np

from ...model import Allocation, Policy, Problem, fill


def by_keys(problem: Problem, policy: Policy, need: np.ndarray, genes: np.ndarray) -> np.ndarray:
    """Buy an instance from its offers in the order of their genes, each to capacity.

    That meets the need wherever it can be met, and can express the best purchases under any tax.
    """
    return fill(problem, policy, need, rank=genes)


def by_amounts(problem: Problem, policy: Policy, need: np.ndarray, genes: np.ndarray) -> np.ndarray:
    """Take each gene as a real amount, in shares of its offer's capacity."""
    allocation = Allocation(problem, policy, need)
    return allocation.amounts(scale_amounts(allocation, genes))


def scale_amounts(allocation: Allocation, genes: np.ndarray) -> np.ndarray:
    """Scale an instance's amounts to its need, cut them to capacity and round them.

    What is then missing is a shortfall. The result has the shape of `allocation.offers`.
    """
    problem, policy = allocation.problem, allocation.policy
    most = problem.parts.sum(axis=0)[problem.module_of[problem.instance_of]]  # if there is no limit
    capacity = policy.capacity(problem)
    capacity = np.append(np.where(np.isfinite(capacity), capacity, most), 0)[allocation.offers]
    real = genes[allocation.particle[:, None], allocation.offers] * capacity
    total = real.sum(axis=1, keepdims=True)
    scaled = np.minimum(real * allocation.need / np.where(total > 0, total, 1), capacity)
    # Rounding the running sum loses no part, as rounding each amount could.
    whole = np.diff(np.floor(scaled.cumsum(axis=1) + 0.5), axis=1, prepend=0)
    return np.minimum(whole, capacity)
