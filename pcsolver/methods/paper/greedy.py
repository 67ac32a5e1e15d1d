"""The paper's greedy allocator, which derives the purchases from a configuration."""

import numpy as np

from ...model.allocation import Purchases, fill
from ...model.policy import Policy
from ...model.problem import Problem


def greedy(problem: Problem, policy: Policy, need: np.ndarray) -> np.ndarray:
    """Buy from the highest 1 / (price x emission) first, which is the lowest product.

    `need` is (particles, instances), and the amounts returned are (particles, offers).
    """
    return fill(problem, policy, need, problem.price * problem.emission)


class GreedyTable:
    """What `greedy` would buy, looked up instead of worked out.

    The ranking is the same for every particle, so an instance's cost and emissions depend on its
    need alone. Each instance has a row of its offers in their ranking, with the parts, cost and
    emissions of all offers before. A need is costed by finding the offer in which it ends.
    That does not hold under single sourcing or a share limit.
    """

    def __init__(self, problem: Problem, policy: Policy) -> None:
        self.problem = problem
        rank = (problem.price * problem.emission)[problem.offer_grid]
        self.offers = np.take_along_axis(problem.offer_grid, rank.argsort(kind="stable"), axis=1)
        most = problem.parts.sum(axis=0).max()  # no need is larger
        self.capacity = np.append(np.minimum(policy.capacity(problem), most), 0)[self.offers]
        self.supply = self.capacity.sum(axis=1)
        self.price, self.emission = problem.price[self.offers], problem.emission[self.offers]
        self.parts_before = _before(self.capacity)
        self.cost_before = _before(self.capacity * self.price)
        self.emissions_before = _before(self.capacity * self.emission)
        # With the rows laid end to end on one line of parts, one search serves all instances.
        self.row_start = np.cumsum(self.supply + 1) - (self.supply + 1)
        self.line = (self.row_start[:, None] + self.parts_before).ravel()

    def purchases(self, need: np.ndarray) -> Purchases:
        """`need` is (particles, instances)."""
        count = len(need)
        instance, particle = np.nonzero(need.T > 0)
        wanted = need[particle, instance]
        bought = np.minimum(wanted, self.supply[instance])
        last = self.line.searchsorted(self.row_start[instance] + bought, side="right") - 1
        rest = bought - self.parts_before.take(last)
        cost = self.cost_before.take(last) + rest * self.price.take(last)
        emissions = self.emissions_before.take(last) + rest * self.emission.take(last)
        return Purchases(
            cost=np.bincount(particle, cost, count),
            emissions=np.bincount(particle, emissions, count),
            shortfall=np.bincount(particle, wanted - bought, count),
            amounts=lambda p: self.amounts(need[p]),
        )

    def amounts(self, need: np.ndarray) -> np.ndarray:
        """The parts from each offer, for one particle's need."""
        amounts = np.zeros(len(self.problem.price) + 1)  # the last is for the rows' padding
        amounts[self.offers] = np.clip(need[:, None] - self.parts_before, 0, self.capacity)
        return amounts[:-1]


def _before(values: np.ndarray) -> np.ndarray:
    """The sum of all that stands to the left in the row."""
    sums = np.zeros(values.shape)
    sums[:, 1:] = values[:, :-1].cumsum(axis=1)
    return sums
