"""A what-if scenario: how it is solved, written as Python, and compared with another."""

import threading
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from ..errors import InputError
from ..model.policy import Policy
from ..model.problem import Problem
from ..model.result import Result
from .common import Span, emission_span, parts_by_instance, run
from .sweeps import frontier


def is_large(problem: Problem) -> bool:
    """Too large for `exact` to answer at once."""
    return len(problem.demand) * len(problem.module_of) > 150


class Outlook(NamedTuple):
    """What a case allows, whatever the regulation. Both are None if it has no plan."""

    span: Span | None
    frontier: pd.DataFrame | None


@dataclass(frozen=True)
class Scenario:
    base: Problem
    policy: Policy = field(default_factory=Policy)
    changes: dict[str, Any] = field(default_factory=dict)  # arguments of `Problem.adjust`
    method: str = "auto"
    seed: int = 0
    time_limit: float = 3

    @cached_property
    def problem(self) -> Problem:
        return self.base.adjust(**self.changes) if self.changes else self.base

    def options(self, method: str | None = None, iterations: int = 6) -> dict[str, Any]:
        method = method or self.method
        if method == "auto":
            method = "memetic" if is_large(self.base) else "exact"
        settings = {"iterations": iterations} if method == "memetic" else {}
        return {"method": method, "seed": self.seed, "time_limit": self.time_limit, **settings}

    @property
    def data_key(self) -> tuple:
        """Equal for scenarios that share a frontier."""
        return id(self.base), self.changes, self.policy.unregulated()

    def solve(self, stop: threading.Event | None = None) -> tuple[Result, str]:
        """The result and, where it has no plan, why."""
        problem = self.problem
        result = run(problem, self.policy, stop=stop, **self.options())
        if result.status != "not_found":
            return result, "" if result.feasible else result.message
        if is_large(problem) and self.policy.cap is not None:
            span = self.span(stop)
            if span and span.lowest > self.policy.cap:
                return result, (
                    f"No plan that was found meets the cap. The lowest feasible cap found is "
                    f"{span.lowest:,.0f} kg; on a case this large, that is not proven."
                )
        proof = run(problem, self.policy, stop=stop, **self.options("exact"))
        if proof.feasible:
            return (
                result,
                f"{result.method} found no valid plan, but one exists: the method exact finds it.",
            )
        return (proof, proof.message) if proof.status == "infeasible" else (result, result.message)

    def span(self, stop: threading.Event | None = None) -> Span | None:
        try:
            return emission_span(self.problem, self.policy, stop=stop, **self.options("auto", 1))
        except InputError:
            return None

    def outlook(self, stop: threading.Event | None = None) -> Outlook:
        span, points = self.span(stop), 8 if is_large(self.base) else 25
        if span is None:
            return Outlook(None, None)
        return Outlook(
            span,
            frontier(self.problem, self.policy, span, points, stop=stop, **self.options("auto", 1)),
        )

    def python(self) -> str:
        def arguments(given: dict[str, Any]) -> str:
            return ", ".join(f"{name}={value!r}" for name, value in given.items())

        known = self.base.recipe != "problem"
        return "\n".join(
            [
                "import pcsolver as pc\n",
                f"problem = {self.base.recipe}"
                if known
                else "# problem is the case that you explored",
                *([f"problem = problem.adjust({arguments(self.changes)})"] if self.changes else []),
                f"policy = pc.{self.policy!r}",
                f"result = pc.solve(problem, policy, {arguments(self.options())})",
                "print(result)",
            ]
        )


def compare(pinned: Result, present: Result) -> dict[str, pd.Series]:
    """The changes in parts, by instance and by supplier, from one plan to another."""

    def by_supplier(result: Result) -> pd.Series:
        return result.purchases.groupby("supplier")["amount"].sum()

    changes = {
        name: measure(present).sub(measure(pinned), fill_value=0)
        for name, measure in (("instances", parts_by_instance), ("suppliers", by_supplier))
    }
    return {name: change[change != 0] for name, change in changes.items()}
