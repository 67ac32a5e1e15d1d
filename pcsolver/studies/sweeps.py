"""How the best plan responds to the cap, the tax and the penalty factor."""

import itertools
import math
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..methods.kg_price import price_scale
from ..model import Policy, Problem, Result
from .changes import rise
from .common import Span, Sweep, figures, parts_by_instance, round_step, run, table
from .prover import within


def cap_grid(span: Span, points: int) -> list[float]:
    """Choose caps for `cap_sweep`, from a little below the span to a little above it.

    Parameters
    ----------
    span : Span
        The lowest feasible cap and the unregulated emissions, in kg, from
        `pcsolver.studies.common.emission_span`.
    points : int
        About the fewest caps to give. Round steps make it up to 2.5 times as many.

    Returns
    -------
    list of float
        Round caps in kg, with both ends of the span and the cap that is 1 kg too tight.

    Examples
    --------
    >>> from pcsolver.studies.common import Span
    >>> from pcsolver.studies.sweeps import cap_grid
    >>> cap_grid(Span(760, 1130, proven=True), 2)
    [600.0, 759, 760, 800.0, 1000.0, 1130, 1200.0]
    """
    margin = max(1, 0.08 * (span.unregulated - span.lowest), 0.005 * span.lowest)
    low, high = max(0, span.lowest - margin), span.unregulated + margin
    step = round_step((high - low) / max(1, points))
    grid = step * np.arange(math.floor(low / step), math.ceil(high / step) + 1)
    return sorted({*grid.tolist(), max(0, span.lowest - 1), span.lowest, span.unregulated})


def cap_sweep(
    problem: Problem,
    caps: Iterable[float],
    *,
    runs: int = 0,
    seed: int = 0,
    **options: Any,
) -> pd.DataFrame:
    """Find the best plan under each of several carbon caps.

    Parameters
    ----------
    problem : Problem
        The case.
    caps : iterable of float
        The caps, in kg. A repeated cap counts once.
    runs : int
        How many runs of `two-stage` to set beside each plan.
    seed : int
        The seed of each solve. The runs of `two-stage` take `seed`, `seed` + 1, and so on.
    **options
        Arguments of `pcsolver.solve`, such as `method` and its settings, `gap`, or `time_limit` in
        seconds for each solve.

    Returns
    -------
    DataFrame
        A row for each cap, from the tightest. Without a plan, its numbers are NaN.

        - `cap` and `emissions` are in kg, and `status` is that of the result.
        - `objective`, `cost` and `carbon_cost` are in the case's money.
        - `change` names the instances that gain (+) and lose (-) parts against the next looser
          cap, and `marginal_cost` is the cost of a tonne between the two caps.
        - `instance_price` and `instance_emission` (kg) are those of an average part of the plan,
          at each instance's mean over its suppliers.
        - With `runs`, `two_stage_cost` and `two_stage_emissions` are those of the best run, and
          `two_stage_feasible` is the share of runs that found a plan.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies.sweeps import cap_sweep
    >>> cap_sweep(pc.load("ranger"), [90_000, 95_000])["cost"].round().tolist()
    [190165.0, 179690.0]
    """
    rows: list[dict] = []
    looser: Result | None = None
    solve = Sweep(problem, seed=seed, **options)
    for cap in sorted(set(caps), reverse=True):
        policy = Policy(cap=cap)
        result = solve(policy)
        row = {"cap": cap, **figures(result), "change": "", "marginal_cost": math.nan}
        row |= _average_offer(result)
        if result.feasible and looser:
            row["change"] = _change(looser, result)
            tonnes = (rows[-1]["cap"] - cap) / 1000
            row["marginal_cost"] = (row["cost"] - rows[-1]["cost"]) / tonnes
        looser = result if result.feasible else None
        swarm = [run(problem, policy, method="two-stage", seed=seed + k) for k in range(runs)]
        if swarm:
            best = figures(min(swarm, key=lambda r: math.inf if r.cost is None else r.cost))
            row |= {
                "two_stage_cost": best["cost"],
                "two_stage_emissions": best["emissions"],
                "two_stage_feasible": np.mean([r.feasible for r in swarm]),
            }
        rows.append(row)
    return table(rows[::-1], problem)


def _average_offer(result: Result) -> dict[str, float]:
    """The price and emission of the parts needed, at each instance's mean over its suppliers."""
    means = result.problem.offers.groupby(["module", "instance"])[["price", "emission"]].mean()
    parts = result.purchases[["module", "instance", "amount"]].join(means, on=means.index.names)
    weights = parts["amount"] / parts["amount"].sum()
    return {f"instance_{name}": (parts[name] * weights).sum(min_count=1) for name in means}


def _change(before: Result, after: Result) -> str:
    change = parts_by_instance(after).sub(parts_by_instance(before), fill_value=0)
    return "; ".join(f"{name} {parts:+,.0f}" for name, parts in change[change != 0].items())


def tax_steps(problem: Problem, *, most: int = 80, **options: Any) -> pd.DataFrame:
    """Find each plan that some tax makes the best, and the price from which it is.

    Parameters
    ----------
    problem : Problem
        The case.
    most : int
        The most solves to spend between the untaxed plan and the cleanest.
    **options
        Arguments of `pcsolver.solve`, such as `method` and its settings, `gap`, or `time_limit` in
        seconds for each solve.

    Returns
    -------
    DataFrame
        A row for each plan, from the untaxed one.

        - `from_price` is the tax a tonne, in the case's money, from which the plan is the best.
        - `status`, `cost` (without the tax) and `emissions` (kg) are the plan's.
        - `change` names the instances that gain (+) and lose (-) parts against the row before.
        - `complete` is false if the search ran out of solves, or met a plan that is not proven.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies.sweeps import tax_steps
    >>> steps = tax_steps(pc.load("ranger"), most=2)
    >>> steps["emissions"].iloc[[0, -1]].tolist()
    [113460.0, 76380.0]
    """
    plans, complete = tax_plans(problem, Policy(), most, **options)
    rows = [{"from_price": price, **figures(result), "change": ""} for price, result in plans]
    for row, ((_, before), (_, after)) in zip(rows[1:], itertools.pairwise(plans), strict=True):
        row["change"] = _change(before, after) or "suppliers only"
    columns = ["from_price", "status", "cost", "emissions", "change"]
    return table(rows, problem).reindex(columns=columns).assign(complete=complete)


class TaxPlans(NamedTuple):
    """Each plan, after the tax from which it is the best, and whether they are all there and proven."""

    plans: list[tuple[float, Result]]
    complete: bool


def tax_plans(
    problem: Problem, policy: Policy, most: int = 80, deadline: float = math.inf, **options: Any
) -> TaxPlans:
    """The search behind `tax_steps`, with the tax added to a policy, and a `Prover`'s deadline.

    Two plans tie at one price. The best plan at that price either ties too, or is a new one
    between them.
    """
    solve, gap = Sweep(problem, **options), options.get("gap") or 0

    def tie(dirty: Result, clean: Result) -> float:
        return 1000 * rise(dirty, clean, "cost") / rise(clean, dirty, "emissions")

    def cleaner(dirty: Result, clean: Result) -> bool:
        return dirty.feasible and clean.feasible and rise(clean, dirty, "emissions") > 1e-6

    plans = [solve(replace(policy, tax=tax)) for tax in (0, min(1e12, 1e8 * price_scale(problem)))]
    pairs, complete = [tuple(plans)], True
    for solves, (dirty, clean) in zip(range(most + 1), pairs, strict=False):  # `pairs` grows
        if not cleaner(dirty, clean):
            continue
        proven = within(dirty, gap) and within(clean, gap)
        if solves == most or time.monotonic() > deadline or (not proven and len(plans) > 8):
            complete = False
            break
        price = max(0, tie(dirty, clean))
        new = solve(replace(policy, tax=price))
        level = (dirty.cost or 0) + price * (dirty.emissions or 0) / 1000
        if new.objective is not None and new.objective < level - 1e-9 * level:
            plans.append(new)
            pairs += [(dirty, new), (new, clean)]
    hull: list[tuple[float, Result]] = []
    for plan in sorted((p for p in plans if p.feasible), key=lambda p: -(p.emissions or 0)):
        if hull and not cleaner(hull[-1][1], plan):
            continue
        while hull and tie(hull[-1][1], plan) <= hull[-1][0] * (1 + 1e-9):
            hull.pop()
        hull.append((tie(hull[-1][1], plan) if hull else 0.0, plan))
    return TaxPlans(hull, complete and all(plan.status == "optimal" for plan in plans))


def tax_sweep(
    problem: Problem,
    taxes: Iterable[float],
    factors: Iterable[float] = (1,),
    **options: Any,
) -> pd.DataFrame:
    """Find the best plan under each of several carbon taxes.

    Parameters
    ----------
    problem : Problem
        The case.
    taxes : iterable of float
        The taxes, in the case's money a tonne.
    factors : iterable of float
        Penalty factors, each of which multiplies each tax.
    **options
        Arguments of `pcsolver.solve`, such as `method` and its settings, `gap`, or `time_limit` in
        seconds for each solve.

    Returns
    -------
    DataFrame
        A row for each `factor` and `tax`, in the order given. It has the plan's `status`, its
        `objective`, `cost` and `carbon_cost` in the case's money, and its `emissions` in kg.
        Without a plan, these numbers are NaN.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies.sweeps import tax_sweep
    >>> tax_sweep(pc.load("ranger"), [0, 100_000])["emissions"].tolist()
    [113460.0, 76380.0]
    """
    solve = Sweep(problem, **options)
    rows = [
        {"tax": tax, "factor": factor, **figures(solve(Policy(tax=tax, penalty_factor=factor)))}
        for factor, tax in itertools.product(factors, taxes)
    ]
    return table(rows, problem)


def tax_grid(steps: pd.DataFrame, points: int) -> list[float]:
    """Choose taxes for `tax_sweep` that cover nine tenths of what any tax can remove.

    Parameters
    ----------
    steps : DataFrame
        The table from `tax_steps`.
    points : int
        About the fewest taxes to give. Round steps make it up to 2.5 times as many.

    Returns
    -------
    list of float
        Round taxes from 0, in the case's money a tonne.

    Examples
    --------
    >>> import pandas as pd
    >>> from pcsolver.studies.sweeps import tax_grid
    >>> tax_grid(pd.DataFrame({"from_price": [0, 250], "emissions": [900, 700]}), 2)
    [0.0, 100.0, 200.0, 300.0]
    """
    removed = steps["emissions"].iloc[0] - steps["emissions"]
    top = 1.15 * steps["from_price"][removed >= 0.9 * removed.max()].iloc[0] or 1000
    step = round_step(top / max(1, points))
    return (step * np.arange(math.ceil(top / step) + 1)).tolist()


def cap_and_tax(caps: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    """Set capped plans beside taxed ones, to see which of them no tax can reach.

    Parameters
    ----------
    caps : DataFrame
        The table from `cap_sweep`.
    steps : DataFrame
        The table from `tax_steps`, for the same case.

    Returns
    -------
    DataFrame
        A row for each plan, with `set_by` ("cap" or "tax"), `emissions` in kg, and `cost`.
        `above_tax_line` is how much it costs over the line through the taxed plans, and
        `beyond_any_tax` is whether that is over 0.01% of its cost.

    Examples
    --------
    >>> import pandas as pd
    >>> from pcsolver.studies.sweeps import cap_and_tax
    >>> caps = pd.DataFrame({"emissions": [800], "cost": [170]})
    >>> steps = pd.DataFrame({"emissions": [900, 700], "cost": [100, 200]})
    >>> cap_and_tax(caps, steps)["above_tax_line"].tolist()
    [20.0, 0.0, 0.0]
    """
    hull = steps.sort_values("emissions")
    plans = pd.concat([caps.dropna(subset="cost").assign(set_by="cap"), steps.assign(set_by="tax")])
    plans = plans[["set_by", "emissions", "cost"]].drop_duplicates().reset_index(drop=True)
    above = plans["cost"] - np.interp(plans["emissions"], hull["emissions"], hull["cost"])
    plans = plans.assign(
        above_tax_line=above.round(6) + 0.0,  # which makes -0.0 into 0.0
        beyond_any_tax=above > 1e-4 * plans["cost"],  # less is the rounding to whole parts
    )
    plans.attrs = caps.attrs
    return plans
