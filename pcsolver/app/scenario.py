"""A what-if scenario: its assumptions, how it is written as Python, and its file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..errors import InputError, check_choice, quote
from ..methods import METHODS
from ..model import Policy, Problem, plan_of
from ..model.problem import read_problem
from ..tables.formats.frames import saved_frames
from ..tables.write import grids
from ..version import __version__
from .baseline import Baseline, read_baseline

FORMAT = 2  # of scenario files. Format 1 had no baseline, removed supplier or single order's demand
KIND = "pcsolver scenarios"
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


@dataclass(frozen=True)
class Saved:
    """The contents of a scenario file. It holds the cases' tables too, so it opens anywhere."""

    present: Scenario
    pinned: Scenario | None
    kept: Mapping[str, Scenario]
    baseline: Baseline | None = None

    def dumps(self) -> bytes:
        cases: list[Problem] = []

        def entry(scenario: Scenario) -> dict[str, Any]:
            if scenario.base not in cases:
                cases.append(scenario.base)
            return {
                "case": cases.index(scenario.base),
                "policy": scenario.policy.changes(),
                "changes": scenario.changes,
                "method": scenario.method,
                "seed": int(scenario.seed),
            }

        content = {
            "kind": KIND,
            "format": FORMAT,
            "pcsolver_version": __version__,
            "present": entry(self.present),
            "pinned": self.pinned and entry(self.pinned),
            "scenarios": {name: entry(scenario) for name, scenario in self.kept.items()},
        }
        if self.baseline:
            result = self.baseline.result
            amounts = plan_of(result).amounts  # as given, which may not be whole
            purchases = result.purchases.iloc[:, :3].assign(amount=amounts[amounts != 0])
            content["baseline"] = {
                "name": self.baseline.name,
                "scenario": entry(Scenario(result.problem, result.policy)),
                "tables": grids({"configuration": result.configuration, "purchases": purchases}),
            }
        content["cases"] = [
            {
                "name": case.name,
                "currency": case.currency,
                "warnings": case.warnings,
                "tables": grids(case.tables()),
            }
            for case in cases
        ]
        return json.dumps(content, ensure_ascii=False).encode()

    @classmethod
    def loads(cls, data: bytes) -> "Saved":
        try:
            content = json.loads(data)
        except (ValueError, RecursionError):
            content = None
        if not isinstance(content, dict) or content.get("kind") != KIND:
            raise InputError("It is not a whole file of scenarios that pcsolver saved.")
        if content.get("format") not in (1, FORMAT):
            raise InputError(
                f"It has format {quote(content.get('format'))}, and this pcsolver reads up to "
                f"{FORMAT}. Open it with a newer pcsolver."
            )
        try:
            cases = [_read_case(**case) for case in content["cases"]]
            return cls(
                _read_scenario(cases, **content["present"]),
                _read_scenario(cases, **content["pinned"]) if content["pinned"] else None,
                {name: _read_scenario(cases, **s) for name, s in content["scenarios"].items()},
                _read_baseline(cases, **content["baseline"]) if "baseline" in content else None,
            )
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"It is damaged ({type(error).__name__}: {error}).") from None


def _read_case(name: str, currency: str, warnings: list[str], tables: dict[str, list]) -> Problem:
    checked = read_problem(saved_frames(tables)).tables()
    return Problem(checked, str(name), str(currency), map(str, warnings))


def _read_baseline(cases: list[Problem], name: str, scenario: dict, tables: dict) -> Baseline:
    opened = _read_scenario(cases, **scenario)
    return read_baseline(opened.base, opened.policy, saved_frames(tables))._replace(name=str(name))


def _read_scenario(
    cases: list[Problem], case: int, policy: dict, changes: dict, method: str, seed: int
) -> Scenario:
    check_choice("method", method, METHODS)
    rows = {name: [tuple(row) for row in changes[name]] for name in CHOICES if name in changes}
    scenario = Scenario(cases[case], Policy(**policy), changes | rows, method, int(seed))
    scenario.problem, scenario.assumptions()  # noqa: B018 - each checks the changes
    return scenario
