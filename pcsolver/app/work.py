"""All that an analyst has made in the explorer, as one value, and the file that holds it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..errors import InputError, check_choice, quote
from ..methods import METHODS
from ..model import Policy, Problem, Result, check_plan, plan_of, read_plan, read_problem
from ..tables.formats.frames import saved_frames
from ..tables.read import Source, Upload
from ..tables.write import grids
from ..version import __version__
from .scenario import CHOICES, Scenario

# Format 2 had no note and no sourcing rules. Format 1 also lacked the baseline, removed suppliers
# and a single order's demand.
FORMAT = 3
KIND = "pcsolver scenarios"


class Baseline(NamedTuple):
    """A plan of the user's own. `result` has its figures and tables, even if it breaks a limit."""

    name: str
    result: Result
    warnings: tuple[str, ...]


def read_baseline(problem: Problem, policy: Policy, source: Result | Source) -> Baseline:
    """Cost a plan on this case, and check it under the policy's sourcing rules."""
    plan, noticed = read_plan(problem, source)
    policy = policy.unregulated()
    verdict = check_plan(problem, policy, plan)
    if verdict.violations and not plan.amounts.any():
        raise InputError("The baseline buys nothing. A result without a plan cannot be one.")
    result = Result(
        status="given",
        message="",
        objective=verdict.cost,
        bound=verdict.cost,  # its cost is a fact, so a change from it carries no doubt of its own
        cost=verdict.cost,
        carbon_cost=0,
        emissions=verdict.emissions,
        seconds=0,
        history=pd.DataFrame(),
        interrupted=False,
        problem=problem,
        policy=policy,
        method="",
        seed=0,
        time_limit=None,
        settings={},
        _plan=plan,
    )
    path = source.name if isinstance(source, Upload) else source
    name = Path(path).stem if isinstance(path, str | Path) else ""
    broken = [f"The baseline breaks a limit: {text}." for text in verdict.violations]
    return Baseline(name, result, (*broken, *noticed))


@dataclass(frozen=True, eq=False)
class Work:
    """Save writes it, Open replaces it, and a report is of the one that was there at the click.

    `sourcing` holds the rules that the case was explored under from the start. The baseline is
    found or checked under them, and no what-if changes them. The file holds the cases' tables too,
    so it opens anywhere.
    """

    present: Scenario
    pinned: Scenario | None = None
    kept: Mapping[str, Scenario] = field(default_factory=dict)
    baseline: Baseline | None = None
    note: str = ""
    sourcing: Policy = field(default_factory=Policy)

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
            "note": self.note,
            "sourcing": self.sourcing.changes(),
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
        return json.dumps(content, ensure_ascii=False).encode(errors="replace")

    @classmethod
    def loads(cls, data: bytes) -> "Work":
        try:
            content = json.loads(data)
        except (ValueError, RecursionError):
            content = None
        if not isinstance(content, dict) or content.get("kind") != KIND:
            raise InputError("It is not a whole file of scenarios that pcsolver saved.")
        if content.get("format") not in range(1, FORMAT + 1):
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
                str(content.get("note", "")),
                Policy(**content.get("sourcing", {})).unregulated(),
            )
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"It is damaged, or lacks something: {error}") from None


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
