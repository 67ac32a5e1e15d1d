"""The mixed-integer model of a case under a policy."""

from collections.abc import Sequence

import numpy as np

from ...model.constraints import Implication
from ...model.policy import Policy
from ...model.problem import NONE, Problem
from ...model.referee import Plan, needs, unit_prices
from .highs import Model


def add_picks(
    model: Model, problem: Problem, orders: int, cost: np.ndarray | float = 0
) -> np.ndarray:
    """A binary for each order and instance, with at most one to a module: (orders, instances)."""
    x = model.columns((orders, len(problem.module_of)), cost, upper=1, whole=True)
    one_each = model.rows((orders, len(problem.size)), ~problem.optional, 1)
    model.put(one_each[:, problem.module_of], x)
    return x


def add_implications(
    model: Model, problem: Problem, x: np.ndarray, implications: Sequence[Implication]
) -> np.ndarray:
    """A row for each order and implication, which is returned in that shape."""
    row, instance, sign, upper = problem.constraints.inequalities(implications)
    rows = model.rows((len(x), len(upper)), upper=upper)
    model.put(rows[:, row], x[:, instance], sign)
    return rows


def read_picks(problem: Problem, x: np.ndarray) -> np.ndarray:
    picks = np.full((len(x), len(problem.size)), NONE)
    order, instance = np.nonzero(x > 0.5)
    picks[order, problem.module_of[instance]] = instance
    return picks


class Formulation(Model):
    """Amounts are continuous until `whole[y]` is set."""

    def __init__(self, problem: Problem, policy: Policy) -> None:
        super().__init__()
        self.problem, self.policy = problem, policy
        parts, owner = problem.parts[:, problem.module_of], problem.instance_of
        most = np.minimum(policy.capacity(problem), parts.sum(axis=0)[owner])
        kg_price = policy.kg_prices[0]

        part_cost = problem.part_cost + kg_price * problem.part_emission
        self.x = add_picks(self, problem, len(parts), problem.order_cost + part_cost * parts)
        self.y = self.columns(
            len(owner), unit_prices(problem, policy) + kg_price * problem.emission, most
        )
        constraints = problem.constraints
        add_implications(self, problem, self.x, constraints.implications)
        # An order that may not leave an optional module out takes one of its instances.
        order, choice = np.nonzero(~constraints.permitted & (constraints.instance == NONE))
        self.row_lower[order * len(problem.size) + constraints.module[choice]] = 1
        self.upper[self.x] = (constraints.permitted & ~constraints.barred)[:, constraints.choice]
        self.balance = self.rows(len(problem.module_of), 0, 0)
        self.put(self.balance[owner], self.y)
        self.put(self.balance, self.x, -parts)

        if policy.cap is not None:
            self._emissions_up_to(policy.cap)
        if policy.allowance is not None:
            # Every kg pays the selling price above. One over the allowance pays the rest here.
            self.offset = -policy.sell * policy.allowance / 1000
            self.over = self.columns(1, policy.kg_prices[1] - kg_price)
            self.put(self._emissions_up_to(policy.allowance), self.over, -1)
        if policy.single:
            self.used = self.columns(len(owner), upper=1, whole=True)
            link = self.rows(len(owner), upper=0)
            self.put(link, self.y)
            self.put(link, self.used, -most)
            self.put(self.rows(len(problem.module_of), upper=1)[owner], self.used)
        if policy.max_share < 1:
            self.need = self.columns(len(problem.module_of))
            self.total, share = self.rows(len(self.need), 0, 0), self.rows(len(owner), upper=0)
            self.put(self.total, self.need, -1)
            self.put(self.total[owner], self.y)
            self.put(share, self.y)
            self.put(share, self.need[owner], -policy.max_share)
        if risk := policy.risk:
            # CVaR less the mean is min over t of t + mean excess over t / (1 - level), where each
            # scenario's cost is measured from the mean.
            count = len(risk.prices)
            self.swings = risk.prices - unit_prices(problem, policy)
            self.threshold = self.columns(1, risk.aversion)
            self.lower[self.threshold] = -np.abs(self.swings).max(axis=0) @ most
            self.excess = self.columns(count, risk.aversion / ((1 - risk.level) * count))
            tail = self.rows(count, upper=0)
            self.put(tail[:, None], self.y, self.swings)
            self.put(tail, self.threshold, -1)
            self.put(tail, self.excess, -1)

    def _emissions_up_to(self, limit: float) -> np.ndarray:
        problem, row = self.problem, self.rows(1, upper=limit)
        self.put(row, self.y, problem.emission)
        self.put(row, self.x, problem.part_emission * problem.parts[:, problem.module_of])
        return row

    def plan(self, values: np.ndarray) -> Plan:
        return Plan(read_picks(self.problem, values[self.x]), np.round(values[self.y]) + 0.0)

    def values(self, plan: Plan) -> np.ndarray:
        """A plan as a value for every column."""
        problem, policy = self.problem, self.policy
        need = needs(problem, plan.picks[None])[0]
        values = np.zeros(len(self.cost))
        values[self.x] = plan.picks[:, problem.module_of] == np.arange(len(need))
        values[self.y] = plan.amounts
        if policy.allowance is not None:
            emissions = plan.amounts @ problem.emission + need @ problem.part_emission
            values[self.over] = max(0, emissions - policy.allowance)
        if policy.single:
            values[self.used] = plan.amounts > 0
        if policy.max_share < 1:
            values[self.need] = need
        if policy.risk:
            swings = self.swings @ plan.amounts
            values[self.threshold] = np.quantile(swings, policy.risk.level, method="inverted_cdf")
            values[self.excess] = np.maximum(swings - values[self.threshold], 0)
        return values
