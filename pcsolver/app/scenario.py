"""A what-if scenario: its assumptions, and how it is written as Python."""

import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..model import Policy, Problem

FACTORS = {"price": "prices", "emission": "emissions", "capacity": "capacity"}  # by supplier
_BY_NAME = {**FACTORS, "order_demand": "demand"}
CHOICES = ("require", "forbid")
_SETTINGS = (
    ("cap",),
    ("tax", "penalty_factor"),
    ("allowance", "buy", "sell"),
    ("sourcing",),
    ("ignore_capacity",),
    ("max_share",),
)


@dataclass(frozen=True, eq=False)
class Scenario:
    """`changes` are arguments of `Problem.adjust`, and `order_demand`, a further factor by order."""

    base: Problem
    policy: Policy = field(default_factory=Policy)
    changes: dict[str, Any] = field(default_factory=dict)
    method: str = "exact"
    seed: int = 0

    def _adjustments(self) -> dict[str, Any]:
        changes = dict(self.changes)
        if by_order := changes.pop("order_demand", None):
            everyone = changes.get("demand", 1)
            others = dict.fromkeys(self.base.orders["order"], everyone) if everyone != 1 else {}
            changes["demand"] = others | {name: everyone * own for name, own in by_order.items()}
        return changes

    @cached_property
    def problem(self) -> Problem:
        return self.base.adjust(**self._adjustments()) if self.changes else self.base

    @property
    def case_key(self) -> tuple:
        """Equal for scenarios of the same case."""
        return self.base.fingerprint, self.base.currency

    @cached_property
    def data_key(self) -> tuple:
        """Equal for scenarios that share a frontier."""
        changes = json.dumps(self.changes, sort_keys=True)
        return self.case_key, changes, self.policy.unregulated()

    @property
    def key(self) -> tuple:
        """Equal for scenarios that share a plan."""
        return self.data_key, self.policy, self.method, self.seed

    def changed(self, name: str, value: Any) -> "Scenario":
        """With one argument of `adjust` replaced. A value that changes nothing is left out."""
        changes = self.changes | {name: value}
        kept = {name: value for name, value in changes.items() if value and value != 1}
        return replace(self, changes=kept)

    def scaled(self, change: str, name: str, factor: float) -> "Scenario":
        """With the factor of one supplier or one order replaced."""
        factors = self.changes.get(change, {}) | {name: factor}
        return self.changed(change, {name: f for name, f in factors.items() if f != 1})

    def removing(self, supplier: str, removed: bool) -> "Scenario":
        others = [name for name in self.changes.get("without", []) if name != supplier]
        return self.changed("without", [*others, supplier] if removed else others)

    def choosing(self, choice: str, added: list[tuple[str, str, str]]) -> "Scenario":
        """With more requirements to `require` or `forbid`, which replace their opposites."""
        scenario = self
        for name in CHOICES:
            others = [row for row in self.changes.get(name, []) if row not in added]
            scenario = scenario.changed(name, others + added if name == choice else others)
        return scenario

    def assumptions(self) -> dict[str, "Scenario"]:
        """Each way in which it departs from the plain case, with the scenario that lacks it."""
        found, given = {}, self.policy.changes()
        for names in _SETTINGS:
            if own := {name: given[name] for name in names if name in given}:
                rest = Policy(**{name: given[name] for name in given if name not in own})
                found[str(Policy(**own)).removeprefix("no regulation; ")] = replace(
                    self, policy=rest
                )
        if "demand" in self.changes:
            found[f"demand {100 * self.changes['demand']:g}%"] = self.changed("demand", 1)
        for change, word in _BY_NAME.items():
            for name, factor in self.changes.get(change, {}).items():
                found[f"{word} of {name} {100 * factor:g}%"] = self.scaled(change, name, 1)
        for supplier in self.changes.get("without", []):
            found[f"without {supplier}"] = self.removing(supplier, False)
        for choice in CHOICES:
            groups: dict[tuple, list] = {}
            for row in self.changes.get(choice, []):
                groups.setdefault(row[1:], []).append(row)
            for (module, instance), rows in groups.items():
                every = len(rows) == len(self.base.demand) > 1
                who = "every order" if every else ", ".join(row[0] for row in rows)
                left = [row for row in self.changes[choice] if row not in rows]
                found[f"{choice} '{module}: {instance}' for {who}"] = self.changed(choice, left)
        if self.method != "exact":
            found[f"method {self.method}, seed {self.seed}"] = replace(self, method="exact")
        return found

    def __str__(self) -> str:
        return "; ".join(self.assumptions()) or "no regulation"

    @property
    def options(self) -> dict[str, Any]:
        """Arguments of `solve` for a method other than exact."""
        if self.method == "exact":
            return {}
        # Without a number of iterations, memetic would use up any time limit.
        settings = {"iterations": 10} if self.method == "memetic" else {}
        return {"method": self.method, "seed": self.seed, **settings}

    def python(self) -> str:
        changes = ", ".join(f"{name}={value!r}" for name, value in self._adjustments().items())
        options = "".join(f", {name}={value!r}" for name, value in self.options.items())
        case = f"problem = {self.base.recipe}"
        if self.base.recipe == "problem":
            case = "# problem is the case that you explored"
        if changes:
            case += f"\nproblem = problem.adjust({changes})"
        return (
            f"import pcsolver as pc\n\n{case}\npolicy = pc.{self.policy!r}\n"
            f"result = pc.solve(problem, policy{options})\nprint(result)"
        )
