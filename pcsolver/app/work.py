"""All that an analyst has made in the explorer, as one value, and the file that holds it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, check_choice, quote
from ..methods import METHODS
from ..model import Policy, Problem, plan_of
from ..model.problem import read_problem
from ..tables.formats.frames import saved_frames
from ..tables.write import grids
from ..version import __version__
from .baseline import Baseline, read_baseline
from .scenario import CHOICES, Scenario

# Format 2 had no note and no sourcing rules. Format 1 also lacked the baseline, removed suppliers
# and a single order's demand.
FORMAT = 3
KIND = "pcsolver scenarios"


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
