"""Buy the parts that configurations need, from their offers in the order of a ranking."""

import numpy as np

from .policy import Policy
from .problem import Problem


class Allocation:
    """A row for each instance that a particle needs, with that instance's offers as columns.

    `need` is (particles, instances). Rows with fewer offers are padded with -1, at a limit of 0.
    """

    def __init__(self, problem: Problem, policy: Policy, need: np.ndarray) -> None:
        self.problem, self.policy = problem, policy
        self.shape = (len(need), len(problem.price))
        self.particle, instance = np.nonzero(need > 0)
        self.need = need[self.particle, instance][:, None]
        self.offers = problem.offer_grid.take(instance, axis=0)
        capacity = np.append(policy.capacity(problem), 0)  # the last is the padding's
        self.limit = policy.most(capacity[self.offers], self.need)
        self._row_start = self.offers.shape[1] * np.arange(len(instance))[:, None]

    def fill(self, rank: np.ndarray) -> np.ndarray:
        """Fill each row's offers to their limits, lowest rank first, until its need is met.

        `rank` and what is taken have the shape of `offers`.
        """
        order = self._row_start + rank.argsort(axis=1, kind="stable")
        limit = self.limit.take(order)
        before = limit.cumsum(axis=1) - limit
        taken = np.empty_like(limit)
        taken.put(order, np.minimum(np.maximum(self.need - before, 0), limit))
        return taken

    def total(self, values: np.ndarray) -> np.ndarray:
        """The sum for each particle."""
        return np.bincount(self.particle.repeat(values.shape[1]), values.ravel(), self.shape[0])

    def amounts(self, taken: np.ndarray) -> np.ndarray:
        """What is taken, as (particles, offers)."""
        amounts = np.zeros(self.shape)
        rows, columns = np.nonzero(taken)
        amounts[self.particle[rows], self.offers[rows, columns]] = taken[rows, columns]
        return amounts


def fill(problem: Problem, policy: Policy, need: np.ndarray, rank: np.ndarray) -> np.ndarray:
    """Buy from the lowest `rank` first, and return amounts of shape (particles, offers).

    `need` is (particles, instances), and `rank` is (offers,) or (particles, offers). Of equal
    ranks the cheaper goes first, then the cleaner, then the one listed first.
    """
    allocation = Allocation(problem, policy, need)
    ranks = np.broadcast_to(rank, allocation.shape)[allocation.particle[:, None], allocation.offers]
    return allocation.amounts(allocation.fill(ranks))
