"""A model with no amounts in it, for a few orders whose sizes are far apart.

Where every kg has one price, an instance's cost depends only on which orders take it. So there is
a binary for each instance and each set of orders that its suppliers can serve, at a cost that we
work out ourselves. Every entry of the matrix is 1 or -1, and no tolerance can buy a part.
"""

import numpy as np

from ...model import Plan, Policy, Problem, needs
from ...model.allocation import Allocation, fill
from .formulation import Configurations, read_picks

MOST = 30_000  # sets of orders, over all instances


def suits(problem: Problem, policy: Policy) -> bool:
    sets = len(problem.module_of) << len(problem.demand)
    return policy.linear and not policy.risk and sets <= MOST


class Patterns(Configurations):
    def __init__(self, problem: Problem, policy: Policy, domains: np.ndarray) -> None:
        super().__init__(problem, policy, domains)
        self._unit = problem.price + policy.kg_prices[0] * problem.emission
        orders = len(problem.demand)
        members = np.arange(1, 1 << orders)[:, None] >> np.arange(orders) & 1  # (sets, orders)
        need = (members @ self.parts).astype(float)
        allocation = Allocation(problem, policy, need)
        taken = allocation.fill(self._unit[allocation.offers])
        served = taken.sum(axis=1) == allocation.need[:, 0]
        group, instance = (index[served] for index in np.nonzero(need))
        cost = (taken * self._unit[allocation.offers]).sum(axis=1)[served]
        chosen = self.columns(len(cost), cost, upper=1, whole=True)
        self.counts = np.append(self.counts, chosen)
        self._sets = chosen, instance, group + 1  # the bits of the last are the orders
        self.put(self.rows(len(problem.module_of), upper=1)[instance], chosen)
        link = self.rows(self.x.shape, 0, 0)
        self.put(link, self.x, -1)
        column, order = np.nonzero(members[group])
        self.put(link[order, instance[column]], chosen[column])

    def values(self, plan: Plan) -> np.ndarray:
        chosen, instance, orders = self._sets
        taken = plan.picks[:, self.problem.module_of] == np.arange(self.x.shape[1])
        values = np.zeros(len(self.cost))
        values[self.x] = taken
        values[chosen] = orders == ((1 << np.arange(len(taken))) @ taken)[instance]
        return values

    def plan(self, values: np.ndarray) -> Plan:
        picks = read_picks(self.problem, values[self.x])
        need = needs(self.problem, picks[None])
        return Plan(picks, fill(self.problem, self.policy, need, self._unit)[0])
