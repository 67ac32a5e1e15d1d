"""The paper's greedy allocator, which derives the purchases from a configuration."""

import numpy as np

from ...model import Policy, Problem
from ...model.allocation import Purchases, fill


def greedy(problem: Problem, policy: Policy, need: np.ndarray) -> np.ndarray:
    """Buy from the highest 1 / (price x emission) first, which is the lowest product.

    `need` is (particles, instances), and the amounts returned are (particles, offers).
    """
    return fill(problem, policy, need, problem.price * problem.emission)


class GreedyTable:
    """What the purchases of `greedy` add up to, without writing them out.

    The ranking is the same for every particle, so it is made once: row k of each table is about
    every instance's k-th best offer. Under single sourcing or a share limit, it would not do.
    """

    def __init__(self, problem: Problem, policy: Policy) -> None:
        self.problem, grid = problem, problem.offer_grid
        ranking = (problem.price * problem.emission)[grid].argsort(kind="stable")
        self.offers = np.take_along_axis(grid, ranking, axis=1).T.copy()
        most = problem.parts.sum(axis=0).max()  # no need is larger
        self.capacity = np.append(np.minimum(policy.capacity(problem), most), 0)[self.offers]
        self.per_part = np.stack([problem.price[self.offers], problem.emission[self.offers]], 1)
        self.supply = self.capacity.sum(axis=0)
        self.before = self.capacity.cumsum(axis=0) - self.capacity  # in all better offers

    def purchases(self, need: np.ndarray) -> Purchases:
        """Fill every instance's best offer, then its second best, until nothing is left to buy."""
        left = np.minimum(need, self.supply)
        shortfall = (need - left).sum(axis=1)
        totals = np.zeros((2, len(need)))
        for capacity, per_part in zip(self.capacity, self.per_part, strict=True):
            taken = np.minimum(left, capacity)
            totals += np.einsum("pi,ti->tp", taken, per_part)
            left -= taken
            if not left.any():
                break
        cost, emissions = totals
        return Purchases(cost, emissions, shortfall, lambda particle: self.amounts(need[particle]))

    def amounts(self, need: np.ndarray) -> np.ndarray:
        """The parts from each offer, for one particle's need."""
        amounts = np.zeros(len(self.problem.price) + 1)  # the last is for the tables' padding
        amounts[self.offers] = np.clip(need - self.before, 0, self.capacity)
        return amounts[:-1]
