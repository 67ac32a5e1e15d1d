"""One order on its own: its best configuration, or the facts that leave it none."""

import numpy as np

from ...model import NONE, Problem
from ...model.referee import requirement_text, rule_text
from ..run import Run
from .formulation import add_implications, add_picks
from .highs import Answer, Model


class Configurator(Model):
    """Each fact (a rule, a requirement, an instance in short supply) can be switched off.

    `supply` is the parts to be had of each instance. Without it, any offer is enough.
    """

    def __init__(self, problem: Problem, order: int, supply: np.ndarray | None = None) -> None:
        super().__init__()
        self.problem, self.parts = problem, problem.parts[order, problem.module_of]
        self.supply = np.where(problem.offer_count, np.inf, 0) if supply is None else supply
        self.barred = np.flatnonzero(self.supply < self.parts)
        constraints = problem.constraints
        own = np.flatnonzero(constraints.requirement_order == order)
        self.requirements = constraints.requirement_row[own]
        x = add_picks(self, problem, 1)
        self.x = x[0]
        rules = add_implications(
            self, problem, x, [constraints.rule(row) for row in range(len(problem.rules))]
        )
        requirements = np.array(
            [self._add_requirement(allows) for allows in constraints.requirement_allows[own]], int
        )
        bars = self.rows(len(self.barred), upper=0)
        self.put(bars, self.x[self.barred])
        facts = np.concatenate([requirements, rules[0], bars])
        self.waivers = self.columns(len(facts), upper=0, whole=True)
        self.put(facts, self.waivers, -1)

    def _add_requirement(self, allows: int) -> int:
        """No forbidden instance is taken or, if none is forbidden too, an allowed one is."""
        constraints = self.problem.constraints
        allowed = constraints.sets[allows]
        instances = constraints.instance[constraints.choices_of(constraints.set_module[allows])]
        needed = instances[-1] == NONE and not allowed[-1]
        row = self.rows(1, upper=-1 if needed else 0)
        self.put(row, self.x[instances[allowed == needed]], -1 if needed else 1)
        return int(row[0])

    def cheapest(self, cost: np.ndarray | float, run: Run) -> Answer:
        """Under all the facts."""
        self.cost[self.x], self.upper[self.waivers] = cost, 0
        return self.solve(run)

    def keeping(self, facts: list[int], run: Run, fewest_waived: bool = False) -> Answer:
        """Under these facts alone."""
        self.cost[self.x], self.cost[self.waivers] = 0, fewest_waived
        self.upper[self.waivers] = 1
        self.upper[self.waivers[facts]] = 0
        return self.solve(run)

    def fact_text(self, fact: int) -> str:
        if fact < len(self.requirements):
            return requirement_text(self.problem, self.requirements[fact])
        rule = fact - len(self.requirements)
        if rule < len(self.problem.rules):
            return rule_text(self.problem, rule)
        instance = self.barred[rule - len(self.problem.rules)]
        name, short = self.problem.labels[instance], (self.parts - self.supply)[instance]
        if self.problem.offer_count[instance] == 0:
            return f"'{name}' has no offer"
        return f"'{name}' is {short:,.0f} parts short of the {self.parts[instance]:,} needed"


def distinct_orders(problem: Problem) -> list[int]:
    """The smallest order for each different set of requirements."""
    seen: dict[bytes, int] = {}
    for order in np.argsort(problem.demand, kind="stable"):
        seen.setdefault(problem.constraints.permitted[order].tobytes(), int(order))
    return sorted(seen.values())
