"""What the studies share."""

import math
from typing import Any, NamedTuple

import pandas as pd

from ..errors import InputError
from ..methods.exact.diagnosis import emissions_only
from ..model import Policy, Problem, Result
from ..solver import solve
from . import paper

FIGURES = ("objective", "cost", "carbon_cost", "emissions")


def run(problem: Problem, policy: Policy, **options: Any) -> Result:
    """Solve quietly. Ctrl-C ends the whole study, and not just this solve."""
    result = solve(problem, policy, **{"progress": False, **options})
    if result.interrupted:
        raise KeyboardInterrupt
    return result


class Sweep:
    """Solves one case under one policy after another. `options` are arguments of `solve`.

    `exact` starts each time from the last plan and its multipliers.
    """

    def __init__(self, problem: Problem, **options: Any) -> None:
        self._problem, self._options = problem, options

    def __call__(self, policy: Policy) -> Result:
        result = run(self._problem, policy, **self._options)
        if result.feasible and result.settings.get("warm_start"):
            self._options["warm_start"] = result
        return result


def figures(result: Result) -> dict[str, Any]:
    """A result as a row. Without a plan, its numbers are NaN."""
    return {"status": result.status} | {
        n: getattr(result, n) if result.feasible else math.nan for n in FIGURES
    }


def table(rows: Any, problem: Problem) -> pd.DataFrame:
    """A frame that carries the case's unit of money, and its suppliers, to the plots."""
    frame = pd.DataFrame(rows)
    frame.attrs.update(money=problem.money, suppliers=problem.suppliers)
    return frame


def parts_by_instance(result: Result) -> pd.Series:
    """The same for two plans that differ only in which of two like orders gets what."""
    bought = result.purchases
    return bought["amount"].groupby(bought["module"] + ": " + bought["instance"], sort=False).sum()


class Span(NamedTuple):
    """The lowest feasible cap and the unregulated emissions, in kg, and whether both are proven."""

    lowest: float
    unregulated: float
    proven: bool


def emission_span(problem: Problem, policy: Policy | None = None, **options: Any) -> Span:
    """The range in which a cap matters, under the policy's sourcing rules."""
    policy = (policy or Policy()).unregulated()
    cheapest = run(problem, policy, **options)
    if cheapest.emissions is None:
        raise InputError(f"{problem.name} has no plan, even without regulation. {cheapest.message}")
    cleanest = run(*emissions_only(problem, policy), **options)
    lowest = min(cheapest.emissions, math.inf if cleanest.emissions is None else cleanest.emissions)
    return Span(lowest, cheapest.emissions, cheapest.status == cleanest.status == "optimal")


def round_step(width: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than `width`."""
    power = 10.0 ** math.floor(math.log10(width))
    return max(k * power for k in (1, 2, 5) if k * power <= width * (1 + 1e-9))


def middle_cap(problem: Problem, span: Span) -> float:
    """The case study's cap for the ranger, and otherwise a round one halfway along the span."""
    if paper.is_ranger(problem) and span.lowest <= paper.CAP <= span.unregulated:
        return paper.CAP
    step = round_step(max(1, (span.unregulated - span.lowest) / 20))
    return math.ceil((span.lowest + span.unregulated) / 2 / step) * step


def default_cap(problem: Problem, time_limit: float | None = 5) -> float:
    """The `middle_cap` of a case whose span is not known yet."""
    return middle_cap(problem, emission_span(problem, time_limit=time_limit))
