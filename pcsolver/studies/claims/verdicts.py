"""How evidence becomes a verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from ...model import Problem
from ..paper import basis

NOISE = 1e-4  # a smaller difference is none
CLOSE = 0.001  # a number this near the paper's, but not the same, holds in part
UNCHECKED = "cannot be checked"


class Evidence(NamedTuple):
    """What we found, in one sentence, and the checks that the claim must pass, if any can be made."""

    ours: str
    checks: Sequence[object] = ()

    @property
    def verdict(self) -> str:
        if len(self.checks) == 0:
            return UNCHECKED
        if all(self.checks):
            return "holds"
        return "holds in part" if any(self.checks) else "differs"

    def given(self, *values: float) -> "Evidence":
        """The same, unless one of these numbers is missing for want of a plan."""
        return NO_PLAN if any(pd.isna(value) for value in values) else self


NO_PLAN = Evidence("A plan that this claim is about was not found")


def matches(paper: float, ours: float, printed: float = 0.1) -> list[bool]:
    """Two checks: the same to the digit `printed`, and close. None without a number of ours."""
    apart = abs(ours - paper)
    limits = [printed / 2, max(printed / 2, CLOSE * abs(paper))]
    return [] if math.isnan(apart) else [apart <= limit for limit in limits]


def number(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")


def pair(cost: float, emissions: float) -> str:
    return f"costs {number(cost)} and emits {number(emissions)} kg"


class Claims:
    """A table in the making, with one row for each claim.

    Where `sound` is false, as after a time limit, no claim is judged.
    """

    def __init__(self, basis: str, reading: str = "as written", sound: bool = True) -> None:
        self.basis, self.reading, self.sound = basis, reading, sound
        self.rows: list[dict[str, Any]] = []

    def add(
        self,
        section: str,
        claim: str,
        paper: str,
        evidence: Evidence,
        *,
        reading: str = "",
        stated: tuple[str, Evidence] | None = None,
        holds_with: str = "",
        others: Mapping[str, Evidence] | None = None,
        by_construction: bool = False,
        main: bool = False,
    ) -> None:
        """Judge a claim on its `evidence` under the default `reading`, and note the `others`.

        `stated` names a reading that is as fair, such as the paper's text where ours was inferred,
        and gives its evidence. If the two disagree, the column `verdict` says both, and `default`
        the first alone. `holds_with` names the range of an open choice in which the claim holds.
        A claim that follows from the model is `by_construction`. The gallery opens with the `main`.
        """
        reading = reading or self.reading
        default = evidence.verdict if self.sound else UNCHECKED
        if by_construction and default == "holds":
            default = "true by construction"
        verdict, others = default, dict(others or {})
        if stated:
            name, found = stated
            others[name] = found
            literal = found.verdict
            if literal != default and UNCHECKED not in (literal, default):
                verdict = f"{default} with {reading}, but {literal} with {name}"
        if holds_with and default == "holds":
            verdict = f"holds with {holds_with}"
        elif holds_with and default != UNCHECKED:
            verdict = f"{default} with {reading}, but holds with {holds_with}"
        self.rows.append(
            {
                "section": section,
                "claim": claim,
                "paper": paper,
                "ours": evidence.ours,
                "reading": reading,
                "basis": self.basis,
                "verdict": verdict,
                "default": default,
                "others": [
                    {"reading": name, "verdict": found.verdict, "ours": found.ours}
                    for name, found in others.items()
                ],
                "main": main,
            }
        )

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows)


def claims_about(problem: Problem, statuses: Iterable[str], reading: str = "as written") -> Claims:
    """For claims that rest on exact plans with these statuses."""
    proven = all(status in ("optimal", "infeasible") for status in statuses)
    return Claims(basis(problem), reading, proven)
