"""The least cost at each level of emissions, and what each step along it changes."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError, check_number
from ..methods.exact.diagnosis import emissions_only
from ..model import Policy, Problem, Result, Source, prepare
from .changes import moves
from .common import Span, table
from .prover import ANY, Attempts, Prover, slack, surer

POINTS = 21
SLIVER = 0.002  # of the whole range of emissions


class Point(NamedTuple):
    """No plan that emits as little is cheaper than `cost - slack`."""

    emissions: float
    cost: float
    slack: float
    result: Result

    @property
    def gap(self) -> float:
        return min(1.0, self.slack / self.cost) if self.cost else 0.0


class Frontier:
    """The plans found so far for one case and its sourcing rules. Tracing can stop and go on."""

    def __init__(self, problem: Problem, policy: Policy, points: int = POINTS) -> None:
        self.problem, self.policy, self._points = problem, policy.unregulated(), points
        self.cheapest: Result | None = None
        self.cleanest: Result | None = None  # of a case whose objective is its emissions
        self._grid: list[float] = []
        self._at: dict[float, Result] = {}  # by cap
        self._attempts = Attempts()

    @property
    def span(self) -> Span | None:
        if not (self.cheapest and self.cleanest and self.cheapest.emissions is not None):
            return None
        ends = [end.emissions for end in (self.cheapest, self.cleanest) if end.feasible]
        proven = self.cheapest.status == self.cleanest.status == "optimal"
        return Span(min(kg or 0 for kg in ends), self.cheapest.emissions, proven)

    def find_ends(self, prover: Prover) -> Iterator[None]:
        """Prove the cheapest plan, find the cleanest roughly, and yield after each solve."""
        stages = prover.stages(self.problem)
        for stage in stages:
            if self._attempts.due("cheapest", self.cheapest, stage):
                found = stage.solve(self.problem, self.policy, self.cheapest)
                self.cheapest = surer(found, self.cheapest)  # another thread may have done better
                self._attempts.note("cheapest", stage)
                yield
            yield from self._find_cleanest(stages[0])

    def _find_cleanest(self, prover: Prover) -> Iterator[None]:
        has_plan = self.cheapest and self.cheapest.feasible
        if has_plan and self._attempts.due("cleanest", self.cleanest, prover):
            self.cleanest = prover.solve(*emissions_only(self.problem, self.policy), self.cleanest)
            self._attempts.note("cleanest", prover)
            yield

    def sketch(self, prover: Prover) -> Iterator[None]:
        """Find all points, each from the one before it, and yield after each solve."""
        yield from self.find_ends(prover)
        rough, last = prover.stages(self.problem)[0], self.cheapest
        while (cap := self._next_cap()) is not None:
            case = self.problem, replace(self.policy, cap=cap)
            tighter = [tried for tried, plan in self._at.items() if tried < cap and plan.feasible]
            if tighter:
                last = rough.solve(*case, last)
                if not last.feasible:  # the neighbour below is a worse guess, but meets the cap
                    last = rough.solve(*case, self._at[max(tighter)])
                self._at[cap] = last
                self._attempts.note(cap, rough)
            else:  # the clean end is the hardest point to prove, and any plan will do for now
                self._at[cap] = replace(prover, gap=ANY).solve(*case, self.cleanest)
            yield

    def sharpen(self, prover: Prover) -> Iterator[None]:
        """Prove the points that the sketch left open, and yield after each."""

        def prove(cap: float) -> Result:
            return prover.solve(self.problem, self._at[cap].policy, self._at[cap])

        yield from self._find_cleanest(prover)
        yield from self.sketch(prover)  # of a new clean end, if there is one
        caps = sorted(
            cap for cap, plan in self._at.items() if self._attempts.due(cap, plan, prover)
        )
        # The first cuts matter most to a reader, and the clean end takes longest.
        cheap_first = caps[:0:-1]
        for cap, result in prover.each(prove, cheap_first[:2] + caps[:1] + cheap_first[2:]):
            self._at[cap] = surer(result, self._at[cap])
            self._attempts.note(cap, prover)
            yield

    def _next_cap(self) -> float | None:
        """Evenly spaced caps, and then more in the widest spaces, where several gave one plan."""
        span = self.span
        if span is None or span.lowest >= span.unregulated:
            return None
        even = np.linspace(span.unregulated, span.lowest, self._points)[1:-1]
        self._grid = self._grid or even.tolist()
        for cap in (span.lowest, *self._grid):
            if cap not in self._at:
                return cap
        points = self.points()
        if len(points) >= self._points or len(self._at) >= 3 * self._points:
            return None
        least = 1e-5 * (span.unregulated - span.lowest) + 1e-9 * span.unregulated
        spaces = []
        for clean, dirty in itertools.pairwise(point.emissions for point in points):
            known = max([clean, *(cap for cap in self._at if cap < dirty)])
            middle = (clean + dirty) / 2
            if known < dirty - least:
                cap = middle if known < middle else dirty - least
                spaces.append((cap == middle, dirty - known, cap))
        return max(spaces)[-1] if spaces else None

    def points(self, *others: Result | None) -> list[Point]:
        """From the cleanest plan to the cheapest, without those that another beats on both counts.

        `others` may be under any regulation, as a carbon cost never falls when emissions rise.
        """
        results = [*others, self.cheapest, *list(self._at.values())]
        found = [
            Point(plan.emissions or 0, plan.cost or 0, slack(plan), plan)
            for plan in results
            if plan and plan.feasible
        ]
        kept: list[Point] = []
        for point in sorted(found, key=lambda point: point[:3]):
            if not kept or point.cost < kept[-1].cost:
                kept.append(point)
        return kept

    def table(self, *others: Result | None) -> pd.DataFrame:
        rows = [(point.emissions, point.cost, point.gap) for point in self.points(*others)]
        return table(
            pd.DataFrame(rows, columns=["emissions", "cost", "gap"], dtype=float), self.problem
        )

    def steps(self) -> pd.DataFrame:
        """The abatement curve: a row for each step from the cheapest plan towards the cleanest.

        `margin` is the most by which a step's cost a tonne may be off, as its ends are not proven.
        """
        points, rows = _spaced(self.points()[::-1]), []
        for dirty, clean in itertools.pairwise(points):
            tonnes, cost = (dirty.emissions - clean.emissions) / 1000, clean.cost - dirty.cost
            rows.append(
                {
                    "emissions": clean.emissions,
                    "cut": 1 - clean.emissions / points[0].emissions,
                    "tonnes": tonnes,
                    "cost": cost,
                    "cost_per_tonne": cost / tonnes,
                    "margin": max(dirty.slack, clean.slack) / tonnes,
                    "total_cost": clean.cost - points[0].cost,
                    "changes": tuple(map(str, moves(dirty.result, clean.result))),
                }
            )
        return table(rows, self.problem)


def _spaced(points: list[Point]) -> list[Point]:
    """Without slivers: a step of a part or two has a price a tonne that means nothing."""
    if len(points) < 3:
        return points
    first, *middle, last = points
    least, kept = SLIVER * (first.emissions - last.emissions), [first]
    for point in middle:
        if last.emissions + least < point.emissions < kept[-1].emissions - least:
            kept.append(point)
    return [*kept, last]


def trace(problem: Problem, policy: Policy, prover: Prover, points: int = POINTS) -> Frontier:
    traced = Frontier(problem, policy, points)
    list(traced.sketch(prover))
    list(traced.sharpen(prover))
    if traced.cheapest and not traced.cheapest.feasible:
        raise InputError(
            f"{problem.name} has no plan, even without regulation. {traced.cheapest.message}"
        )
    return traced


def frontier(
    case: Problem | Source,
    policy: Policy | None = None,
    *,
    points: int = POINTS,
    gap: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Find the least cost at each level of emissions.

    Parameters
    ----------
    case : Problem, str, path or dict of DataFrames
        The case, or anything that `load` reads.
    policy : Policy, optional
        Only its sourcing rules count. Its regulation and its price scenarios are left out.
    points : int, default 21
        How many plans to find. A case with fewer such plans gives all that it has.
    gap : float, optional
        End each solve once it is proven to be this close to the best, such as 0.001 for 0.1%.
    time_limit : float, optional
        The most seconds for each solve.
    seed : int, default 0
        The seed of all randomness.

    Returns
    -------
    DataFrame
        A row for each plan, from the cleanest to the cheapest. `emissions` is in kg CO2e, and
        `cost` is in the case's money and holds no carbon cost. `gap` is the largest share by which
        a plan that emits as little may be cheaper, so 0 is a proof.

    Examples
    --------
    >>> import pcsolver as pc
    >>> pc.frontier("ranger", points=2)["emissions"].tolist()
    [76380.0, 113460.0]
    """
    check_number("points", points, 2, whole=True)
    return trace(*prepare(case, policy), Prover(gap or 0, time_limit, seed), points).table()
