"""One order on its own: its best configuration, or the facts that leave it none."""

import numpy as np

from ...model import NONE, Problem, requirement_text, rule_text
from ..run import Run
from .formulation import add_implications, add_picks
from .highs import Answer, Model

_ROUNDS = 60  # spent looking for a smaller conflict than the first one found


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


def find_conflict(problem: Problem, run: Run, supply: np.ndarray | None = None) -> str | None:
    """In words, a smallest set of facts that leaves an order no configuration."""
    largest_first = np.argsort(-problem.demand, kind="stable").tolist()
    for order in distinct_orders(problem) if supply is None else largest_first:
        model = Configurator(problem, order, supply)
        if model.cheapest(0, run).infeasible:
            facts = _irreducible(model, [], list(range(len(model.waivers))), run)
            facts = _smallest(model, facts, run)
            texts = [model.fact_text(fact) for fact in sorted(facts)[:40]]
            more = f"; and {len(facts) - 40} more" if len(facts) > 40 else ""
            return (
                f"Order {problem.orders['order'][order]} has no valid configuration. These cannot "
                f"all hold, with one instance to a module: {'; '.join(texts)}{more}."
            )
    return None


def _irreducible(model: Configurator, kept: list[int], facts: list[int], run: Run) -> list[int]:
    """The part of `facts` needed to clash, beside `kept` (Junker's QuickXplain)."""
    if kept and model.keeping(kept, run).infeasible:
        return []
    if len(facts) == 1 or run.over:
        return facts
    first, second = facts[: len(facts) // 2], facts[len(facts) // 2 :]
    needed = _irreducible(model, kept + first, second, run)
    return _irreducible(model, kept + needed, first, run) + needed


def _smallest(model: Configurator, known: list[int], run: Run) -> list[int]:
    """Every conflict holds a fact from each set whose waiving gives a configuration."""
    cover = Model()
    chosen = cover.columns(len(model.waivers), 1, 1, whole=True)
    facts: list[int] = []
    for _ in range(_ROUNDS):
        answer = model.keeping(facts, run, fewest_waived=True)
        if answer.values is None:
            return facts if answer.proven else known
        cover.put(cover.rows(1, lower=1), chosen[answer.values[model.waivers] > 0.5])
        values = cover.solve(run).values
        if values is None or len(facts := np.flatnonzero(values > 0.5).tolist()) >= len(known):
            break
    return known
