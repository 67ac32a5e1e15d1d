"""How evidence becomes a verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from ...model.problem import Problem
from ..paper import is_ranger

NOISE = 1e-4  # a smaller difference is none
CLOSE = 0.001  # a number this near the paper's, but not the same, holds in part
UNCHECKED = "cannot be checked"
_COLUMNS = ["section", "claim", "paper", "ours", "reading", "basis", "verdict", "main"]


class Evidence(NamedTuple):
    """What we found, in words, and the checks that the claim must pass. None may be possible."""

    ours: str
    checks: Sequence[object] = ()

    @property
    def verdict(self) -> str:
        if len(self.checks) == 0:
            return UNCHECKED
        return "holds" if all(self.checks) else "holds in part" if any(self.checks) else "differs"

    def given(self, *values: float) -> "Evidence":
        """The same, but with no checks if one of these numbers is missing for want of a plan."""
        return Evidence(self.ours) if any(pd.isna(value) for value in values) else self


def matches(paper: float, ours: float, printed: float = 0.1) -> list[bool]:
    """Two checks: the same to the digit `printed`, and close. None without a number of ours."""
    apart = abs(ours - paper)
    limits = [printed / 2, max(printed / 2, CLOSE * abs(paper))]
    return [] if math.isnan(apart) else [apart <= limit for limit in limits]


def number(value: float) -> str:
    return "no plan" if pd.isna(value) else f"{value:,.1f}".removesuffix(".0")


def pair(cost: float, emissions: float) -> str:
    return "no plan" if pd.isna(cost) else f"{number(cost)} and {number(emissions)} kg"


class Claims:
    """A table in the making, with one row for each claim.

    Where `sound` is false, as after a time limit, only what rests on the paper's data is judged.
    """

    def __init__(self, basis: str, reading: str = "as written", sound: bool = True) -> None:
        self.basis, self.reading, self.sound = basis, reading, sound
        self.rows: list[tuple] = []

    def add(
        self,
        section: str,
        claim: str,
        paper: str,
        evidence: Evidence,
        *,
        reading: str = "",
        others: Mapping[str, Evidence] | None = None,
        control: Evidence | None = None,
        basis: str = "",
        by_construction: bool = False,
        main: bool = False,
    ) -> None:
        """Judge a claim on its `evidence` under one `reading`, and then under the `others`.

        Where those were tried on fewer cases, `control` is the first reading on the same cases, so
        that a change of cases cannot pass for a change of reading. A claim that follows from the
        model is `by_construction`. The `main` claims are those that the gallery opens with.
        """
        reading, ours = reading or self.reading, evidence.ours
        verdict = evidence.verdict if self.sound or basis == "independent" else UNCHECKED
        expected = (control or evidence).verdict
        judged = {name: e for name, e in (others or {}).items() if e.verdict != UNCHECKED}
        changed = {name: e for name, e in judged.items() if e.verdict != expected}
        if by_construction and verdict == "holds":
            verdict = "true by construction"
        elif changed and UNCHECKED not in (verdict, expected):
            reading = f"{verdict} with {reading}"
            for other in dict.fromkeys(e.verdict for e in changed.values()):
                names = [name for name, e in changed.items() if e.verdict == other]
                ours += f". With {names[0]}: {changed[names[0]].ours}"
                reading += f"; {other} with {' or '.join(names)}"
            verdict = "depends on the reading"
        elif judged and UNCHECKED not in (verdict, expected):
            reading += f"; no different with {', '.join(judged)}"
        self.rows.append((section, claim, paper, ours, reading, basis or self.basis, verdict, main))

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=_COLUMNS)


def proven(statuses: Iterable[str]) -> bool:
    return all(status in ("optimal", "infeasible") for status in statuses)


def claims_about(problem: Problem, statuses: Iterable[str], reading: str = "as written") -> Claims:
    """For claims that rest on exact plans with these statuses."""
    return Claims("fitted" if is_ranger(problem) else "our own case", reading, proven(statuses))
