"""The mixed-integer models of a case under a policy."""

from collections.abc import Sequence

import numpy as np

from ...model import NONE, Allocation, Implication, Plan, Policy, Problem, fill, needs, unit_prices
from .highs import Model

MOST_SETS = 30_000  # of orders, over all instances, in `Patterns`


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


class Configurations(Model):
    """The picks of all orders, under the rules and within `domains`, which is (orders, choices)."""

    def __init__(self, problem: Problem, policy: Policy, domains: np.ndarray) -> None:
        super().__init__()
        self.problem, self.policy, constraints = problem, policy, problem.constraints
        self.parts = problem.parts[:, problem.module_of]  # (orders, instances), as `x` is
        part_cost = problem.part_cost + policy.kg_prices[0] * problem.part_emission
        cost = problem.order_cost + part_cost * self.parts
        self.x = add_picks(self, problem, len(cost), cost)
        add_implications(self, problem, self.x, constraints.implications)
        domains = domains & ~constraints.barred
        self.upper[self.x] = domains[:, constraints.choice]
        # An order that may not leave an optional module out takes one of its instances.
        order, choice = np.nonzero(~domains & (constraints.instance == NONE))
        self.row_lower[order * len(problem.size) + constraints.module[choice]] = 1
        # Every kg pays the price below the allowance. This is what the allowance itself earns.
        self.offset = float(policy.carbon_cost(0.0))
        self.counts = self.x.ravel()  # the columns that cost money, and are whole in any plan

    def dearest(self) -> float:
        return float((self.cost[self.counts] * self.upper[self.counts]).max())

    def spend_at_most(self, objective: float) -> None:
        """Take out what would cost more than `objective` on its own."""
        paid = self.counts[self.cost[self.counts] > 0]
        most = (objective - self.offset + 1e-12 * abs(self.offset)) * (1 + 1e-9) / self.cost[paid]
        self.upper[paid] = np.minimum(self.upper[paid], np.floor(most))


class Formulation(Configurations):
    """Amounts are continuous until `whole[y]` is set.

    With `verified`, every column has finite bounds, and the rows leave the room for rounding that
    the referee leaves.
    """

    def __init__(
        self,
        problem: Problem,
        policy: Policy,
        domains: np.ndarray | None = None,
        verified: bool = False,
    ) -> None:
        super().__init__(
            problem, policy, problem.constraints.permitted if domains is None else domains
        )
        parts, owner = self.parts, problem.instance_of
        most_needed = (parts * self.upper[self.x]).sum(axis=0)
        most = np.minimum(policy.capacity(problem), most_needed[owner])
        kg_price = policy.kg_prices[0]
        self.y = self.columns(
            len(owner), unit_prices(problem, policy) + kg_price * problem.emission, most
        )
        self.counts = np.append(self.counts, self.y)
        self.balance = self.rows(len(problem.module_of), 0, 0)
        self.put(self.balance[owner], self.y)
        self.put(self.balance, self.x, -parts)

        if policy.cap is not None:
            self._emissions_up_to(policy.ceiling if verified else policy.cap)
        if policy.allowance is not None:
            most_kg = 2 * (most @ problem.emission + most_needed @ problem.part_emission)
            extra = policy.kg_prices[1] - kg_price  # for each kg over the allowance
            self.over = self.columns(1, extra, most_kg if verified else np.inf)
            self.put(self._emissions_up_to(policy.allowance), self.over, -1)
        if policy.single:
            self.used = self.columns(len(owner), upper=1, whole=True)
            link = self.rows(len(owner), upper=0)
            self.put(link, self.y)
            self.put(link, self.used, -most)
            self.put(self.rows(len(problem.module_of), upper=1)[owner], self.used)
        if policy.max_share < 1:
            self.need = self.columns(len(most_needed), upper=most_needed if verified else np.inf)
            self.total = self.rows(len(self.need), 0, 0)
            share = self.rows(len(owner), upper=1e-9 + 2e-15 * most if verified else 0)
            self.put(self.total, self.need, -1)
            self.put(self.total[owner], self.y)
            self.put(share, self.y)
            self.put(share, self.need[owner], -policy.max_share)
        if risk := policy.risk:
            # CVaR less the mean is min over t of t + mean excess over t / (1 - level), where each
            # scenario's cost is measured from the mean.
            count = len(risk.prices)
            self.swings = risk.prices - unit_prices(problem, policy)
            widest = np.abs(self.swings).max(axis=0) @ most * (1 + 1e-9)
            self.threshold = self.columns(1, risk.aversion, widest if verified else np.inf)
            self.lower[self.threshold] = -widest
            weight = risk.aversion / ((1 - risk.level) * count)
            self.excess = self.columns(count, weight, 2 * widest if verified else np.inf)
            tail = self.rows(count, upper=0)
            self.put(tail[:, None], self.y, self.swings)
            self.put(tail, self.threshold, -1)
            self.put(tail, self.excess, -1)

    def _emissions_up_to(self, limit: float) -> np.ndarray:
        problem, row = self.problem, self.rows(1, upper=limit)
        self.put(row, self.y, problem.emission)
        self.put(row, self.x, problem.part_emission * self.parts)
        return row

    def largest_row(self) -> float:
        """About the most that any row can add up to."""
        rows, columns, values = self.matrix
        counted = np.zeros(len(self.cost))
        counted[self.counts] = self.upper[self.counts]
        return float(np.bincount(rows, np.abs(values) * counted[columns]).max())

    def narrow(self, lower: np.ndarray, upper: np.ndarray) -> bool:
        """Tighten a node's bounds in place, in exact whole numbers. False if they leave no plan."""
        problem, policy, x, y = self.problem, self.policy, self.x, self.y
        owner, count = problem.instance_of, len(self.balance)
        for _ in range(4):
            before = (upper - lower)[self.counts].sum()
            taken = np.add.reduceat(lower[x], problem.first, axis=1)[:, problem.module_of]
            upper[x] = np.minimum(upper[x], 1 - taken + lower[x])
            left = np.add.reduceat(upper[x], problem.first, axis=1)[:, problem.module_of]
            needed = ~problem.optional[problem.module_of]
            lower[x] = np.maximum(lower[x], needed * (1 - left + upper[x]))
            least, most = ((self.parts * bound[x]).sum(axis=0) for bound in (lower, upper))
            upper[y] = np.minimum(upper[y], policy.share_limit(most)[owner])
            if policy.single:
                used = self.used
                lower[used] = np.maximum(lower[used], lower[y] > 0)
                others = np.bincount(owner, lower[used], count)[owner] - lower[used]
                upper[y] *= upper[used] * (others == 0) * (upper[y] >= least[owner])
                upper[used] = np.minimum(upper[used], upper[y] > 0)
                lower[y] = np.maximum(lower[y], lower[used] * np.maximum(least[owner], 1))
            bought, supply = (np.bincount(owner, bound[y], count) for bound in (lower, upper))
            lower[y], upper[y] = (
                np.maximum(lower[y], upper[y] - (supply - least)[owner]),
                np.minimum(upper[y], lower[y] + (most - bought)[owner]),
            )
            if policy.single:
                supply[:] = 0
                np.maximum.at(supply, owner, upper[y])
            if (lower > upper).any() or (least > supply).any() or (bought > most).any():
                return False
            upper[x] = np.minimum(upper[x], lower[x] + (least + self.parts <= supply))
            if (upper - lower)[self.counts].sum() == before:
                break
        if policy.max_share < 1:
            lower[self.need], upper[self.need] = least, most
        return True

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


class Patterns(Configurations):
    """A model with no amounts in it, for a few orders whose sizes are far apart.

    Where every kg has one price, an instance's cost depends only on which orders take it. So there
    is a binary for each instance and each set of orders that its suppliers can serve, at a cost that
    we work out ourselves. Every entry of the matrix is 1 or -1, and no tolerance can buy a part.
    """

    @staticmethod
    def suits(problem: Problem, policy: Policy) -> bool:
        sets = len(problem.module_of) << len(problem.demand)
        return policy.linear and not policy.risk and sets <= MOST_SETS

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
