"""How evidence becomes a verdict."""

import math
from collections.abc import Iterable

import pandas as pd

from ...model.problem import Problem
from ..paper import is_ranger

NOISE = 1e-4  # a smaller difference is none
CLOSE = 0.001  # a number this near the paper's, but not the same, holds in part
NO_PLAN = "no plan"  # in place of a number. A claim that quotes it is not judged


def verdict(checks: Iterable[object]) -> str:
    passed = [bool(check) for check in checks]
    if not passed:
        return "cannot be checked"
    return "holds" if all(passed) else "holds in part" if any(passed) else "differs"


def matches(paper: float, ours: float, printed: float = 0.1) -> list[bool]:
    """Two checks: the same to the digit `printed`, and close."""
    return [
        abs(ours - paper) <= printed / 2,
        abs(ours - paper) <= max(printed / 2, CLOSE * abs(paper)),
    ]


def number(value: float) -> str:
    return NO_PLAN if math.isnan(value) else f"{value:,.1f}".removesuffix(".0")


def pair(cost: float, emissions: float) -> str:
    return f"{number(cost)}; {number(emissions)} kg"


class Claims:
    """A table in the making. Where `sound` is false, as after a time limit, nothing is judged."""

    def __init__(self, basis: str, sound: bool = True) -> None:
        self.basis, self.sound = basis, sound
        self.rows: list[tuple[str, ...]] = []

    def add(
        self,
        section: str,
        claim: str,
        paper: str,
        ours: str,
        checks: Iterable[object],
        basis: str = "",
    ) -> None:
        sound = (self.sound or basis == "independent") and NO_PLAN not in ours
        judged = verdict(checks if sound else ())
        self.rows.append((section, claim, paper, ours, basis or self.basis, judged))

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            self.rows, columns=["section", "claim", "paper", "ours", "basis", "verdict"]
        )


def claims_about(problem: Problem, statuses: Iterable[str]) -> Claims:
    """For claims that rest on exact plans with these statuses."""
    proven = all(status in ("optimal", "infeasible") for status in statuses)
    return Claims("fitted" if is_ranger(problem) else "our own case", proven)
