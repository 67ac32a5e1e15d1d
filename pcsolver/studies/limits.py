"""What the cap and each capacity, rule and requirement cost."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..model import (
    NONE,
    Policy,
    Problem,
    Result,
    evaluate_plans,
    plan_of,
    requirement_text,
    rule_text,
    with_tables,
)
from .common import table
from .prover import Attempts, Prover, slack, surer


class Limit(NamedTuple):
    table: str  # offers, rules or requirements, or else the policy
    row: int


CAP = Limit("policy", 0)


class Survey:
    """The savings found so far. It can be stopped, and run again to go on.

    Most limits save nothing, and one solve shows that for them all: if lifting a group together
    saves nothing, no member does. A limit gets a solve of its own only if a better plan breaks it.
    """

    def __init__(self, result: Result) -> None:
        problem = result.problem
        self.best, self.problem, self.policy = result, problem, result.policy
        self._names = _names(problem)
        wanted = problem.constraints.permitted[:, problem.constraints.choice]
        most = (wanted * problem.parts[:, problem.module_of]).sum(axis=0)[problem.instance_of]
        ample = self.policy.capacity(problem) >= self.policy.share_limit(most)
        self._group = [n for n in self._names if not (n.table == "offers" and ample[n.row])]
        self._together: Result | None = None  # the plan with the whole group lifted
        self._alone: dict[Limit, Result | None] = {}
        if self.policy.cap is not None:
            self._names[CAP], self._alone[CAP] = f"cap: {self.policy.cap:,.10g} kg", None
        self._attempts = Attempts()

    def run(self, prover: Prover) -> Iterator[None]:
        """Yield after each solve. On a large case all are first solved roughly."""
        for stage in prover.stages(self.problem):
            if self._attempts.due("best", self.best, stage):
                self.best = surer(stage.solve(self.problem, self.policy, self.best), self.best)
                self._attempts.note("best", stage)
            yield from self._lift_each(stage)
            yield from self._lift_group(stage)
            yield from self._lift_each(stage)

    def _lift_each(self, prover: Prover) -> Iterator[None]:
        def lift(limit: Limit) -> Result:
            known = self._alone[limit]
            start = known if known and self._saving(known) else self.best
            return prover.solve(*self._without([limit]), start)

        due = [
            limit
            for limit, result in self._alone.items()
            if self._attempts.due(limit, result, prover)
        ]
        # Rules and requirements are few, and often cost the most.
        due.sort(key=lambda limit: (-self._saving(self._alone[limit]), limit.table == "offers"))
        for limit, result in prover.each(lift, due):
            self._alone[limit] = surer(result, self._alone[limit])
            self._attempts.note(limit, prover)
            yield

    def _lift_group(self, prover: Prover) -> Iterator[None]:
        while self._group and self._attempts.due("group", self._together, prover):
            lifted = prover.solve(*self._without(self._group), self.best)
            broken = self._broken(lifted) if self._saving(lifted) else {}
            if suspects := [limit for limit in self._group if limit in broken]:
                self._alone |= dict.fromkeys(suspects)
                self._group = [limit for limit in self._group if limit not in broken]
            else:
                self._together = surer(lifted, self._together)
                self._attempts.note("group", prover)
            yield

    def _without(self, lifted: Collection[Limit]) -> tuple[Problem, Policy]:
        frames = {name: getattr(self.problem, name) for name in ("offers", "rules", "requirements")}
        for name, frame in frames.items():
            rows = [limit.row for limit in lifted if limit.table == name]
            if name == "offers":
                frame.loc[rows, "capacity"] = np.inf
            else:
                frames[name] = frame.drop(index=rows).reset_index(drop=True)
        policy = replace(self.policy, cap=None) if CAP in lifted else self.policy
        return with_tables(self.problem, **frames), policy

    def _broken(self, result: Result) -> dict[Limit, list[int]]:
        """The limits that a plan breaks, each with the orders that break it."""
        picks, amounts = plan_of(result)
        found = evaluate_plans(self.problem, self.policy, picks[None], amounts[None]).violations
        constraints, unmet = self.problem.constraints, found["requirements"][0]
        breaches = {
            "rules": found["rules"][0].nonzero(),
            "requirements": (
                constraints.requirement_order[unmet],
                constraints.requirement_row[unmet],
            ),
        }
        offers = np.flatnonzero(found["capacity"][0]).tolist()
        broken: dict[Limit, list[int]] = {Limit("offers", row): [] for row in offers}
        for name, (orders, rows) in breaches.items():
            for order, row in zip(orders, rows.tolist(), strict=True):
                broken.setdefault(Limit(name, row), []).append(order)
        return broken

    def _change(self, limit: Limit, lifted: Result) -> str:
        """What the plan does with its freedom, which may be to deliver less."""
        problem, (picks, amounts) = self.problem, plan_of(lifted)
        if limit == CAP:
            return f"Emissions rise to {lifted.emissions:,.0f} kg."
        if limit.table == "offers":
            return f"The plan buys {amounts[limit.row]:,.0f}."
        column = "other_module" if limit.table == "rules" else "module"
        module = getattr(problem, limit.table)[column][limit.row]
        picks = picks[:, problem.modules["module"].tolist().index(module)]
        takers = defaultdict(list)
        for order in self._broken(lifted).get(limit, []):
            pick = picks[order]
            what = f"No {module} at all" if pick == NONE else f"'{problem.labels[pick]}'"
            takers[what].append(problem.orders["order"][order])
        return " ".join(f"{what} for {'; '.join(orders)}." for what, orders in takers.items())

    def _saving(self, lifted: Result | None) -> float:
        if lifted is None or lifted.objective is None or self.best.objective is None:
            return 0.0
        saving = self.best.objective - lifted.objective
        return round(saving, 6) if saving > 1e-11 * abs(self.best.objective) else 0.0

    def _margin(self, lifted: Result | None, saving: float) -> float:
        """The most by which the true saving can differ from the one shown."""
        if lifted is None or lifted.objective is None or self.best.objective is None:
            return math.inf
        if not (slack(lifted) or slack(self.best)):
            return 0.0
        most = self.best.objective - (lifted.objective - slack(lifted))
        return max(0.0, most - saving, min(saving, slack(self.best)))

    def table(self) -> pd.DataFrame:
        """Each `limit`, its `saving`, that saving's `margin` and the `change`, the largest first."""
        found = dict.fromkeys(self._group, (0.0, self._margin(self._together, 0), ""))
        for limit, result in list(self._alone.items()):
            saving = self._saving(result)
            change = self._change(limit, result) if result and saving else ""
            found[limit] = saving, self._margin(result, saving), change
        rows = [(name, *found.get(limit, (0.0, 0.0, ""))) for limit, name in self._names.items()]
        columns = ["limit", "saving", "margin", "change"]
        frame = table(pd.DataFrame(rows, columns=columns), self.problem)
        return frame.sort_values("saving", ascending=False, kind="stable", ignore_index=True)


def _names(problem: Problem) -> dict[Limit, str]:
    names = {}
    for row in np.flatnonzero(np.isfinite(problem.capacity)).tolist():
        supplier = problem.suppliers[problem.supplier_of[row]]
        names[Limit("offers", row)] = (
            f"capacity: {problem.capacity[row]:,.0f} of "
            f"'{problem.labels[problem.instance_of[row]]}' from {supplier}"
        )
    for row in range(len(problem.rules)):
        names[Limit("rules", row)] = f"rule: {rule_text(problem, row)}"
    for row in range(len(problem.requirements)):
        names[Limit("requirements", row)] = f"requirement: {requirement_text(problem, row)}"
    return names
