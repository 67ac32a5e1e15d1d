"""How the best plan responds to the cap, the tax and the penalty factor."""

import itertools
import math
from collections import deque
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..methods.kg_price import price_scale
from ..model.policy import Policy
from ..model.problem import Problem
from ..model.result import Result
from .common import Span, Sweep, figures, parts_by_instance, round_step, run, table


def cap_grid(span: Span, points: int) -> list[float]:
    """Round caps from a little below the span to a little above, with both ends and 1 kg too few."""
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
    """The plan at each cap, and the best of `runs` runs of `two-stage` beside it.

    `options` are arguments of `solve`, such as `method` and its settings, `time_limit` or `gap`.

    `change` names the instances that gain (+) and lose (-) parts against the next looser cap.
    `marginal_cost` is the cost of a tonne between the two caps.
    """
    rows: list[dict] = []
    looser: Result | None = None
    solve = Sweep(problem, seed=seed, **options)
    for cap in sorted(caps, reverse=True):
        policy = Policy(cap=cap)
        result = solve(policy)
        row = {"cap": cap, **figures(result), "change": "", "marginal_cost": math.nan}
        row |= _average_offer(result)
        if result.feasible and looser:
            row["change"] = _change(looser, result)
            saved, slack = row["cost"] - rows[-1]["cost"], rows[-1]["cap"] - cap
            row["marginal_cost"] = 1000 * saved / slack
        looser = result if result.feasible else None
        swarm = [run(problem, policy, method="two-stage", seed=seed + k) for k in range(runs)]
        if swarm:
            best = figures(min(swarm, key=lambda r: math.inf if r.cost is None else r.cost))
            row |= {"two_stage_cost": best["cost"], "two_stage_emissions": best["emissions"]}
            row["two_stage_feasible"] = np.mean([r.feasible for r in swarm])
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
    """Each plan that some tax makes the best, with the price a tonne from which it is.

    Two plans tie at one price. The best plan at that price either ties too, or is a new one
    between them. `complete` is false if the search ended early: after `most` solves, or at a
    plan that is not proven. `options` are arguments of `solve`.
    """
    solve = Sweep(problem, **options)

    def at(price: float) -> dict[str, Any]:
        result = solve(Policy(tax=price))
        return figures(result) | {"result": result}

    def tie(dirty: dict, clean: dict) -> float:
        return 1000 * (clean["cost"] - dirty["cost"]) / (dirty["emissions"] - clean["emissions"])

    plans = [at(0), at(min(1e12, 1e8 * price_scale(problem)))]
    gaps, complete = deque([tuple(plans)]), True
    for solves in range(most + 1):
        if not gaps:
            break
        dirty, clean = gaps.popleft()
        if not dirty["emissions"] - clean["emissions"] > 1e-6:
            continue
        proven = dirty["status"] == clean["status"] == "optimal"
        if solves == most or (not proven and len(plans) > 8):
            complete = False
            break
        price = max(0, tie(dirty, clean))
        new, level = at(price), dirty["cost"] + price * dirty["emissions"] / 1000
        if new["objective"] < level - 1e-9 * level:
            plans.append(new)
            gaps += [(dirty, new), (new, clean)]
    hull: list[dict] = []
    for plan in sorted((p for p in plans if p["result"].feasible), key=lambda p: -p["emissions"]):
        if hull and hull[-1]["emissions"] - plan["emissions"] <= 1e-6:
            continue
        while hull and tie(hull[-1], plan) <= hull[-1]["from_price"] * (1 + 1e-9):
            hull.pop()
        change = _change(hull[-1]["result"], plan["result"]) or "suppliers only" if hull else ""
        hull.append(plan | {"from_price": tie(hull[-1], plan) if hull else 0.0, "change": change})
    frame = table(hull, problem).reindex(
        columns=["from_price", "status", "cost", "emissions", "change"]
    )
    return frame.assign(complete=complete and all(p["status"] == "optimal" for p in plans))


def tax_sweep(
    problem: Problem,
    taxes: Iterable[float],
    factors: Iterable[float] = (1,),
    **options: Any,
) -> pd.DataFrame:
    """The plan at each tax and penalty factor. `options` are arguments of `solve`."""
    solve = Sweep(problem, **options)
    rows = [
        {"tax": tax, "factor": factor, **figures(solve(Policy(tax=tax, penalty_factor=factor)))}
        for factor, tax in itertools.product(factors, taxes)
    ]
    return table(rows, problem)


def tax_grid(steps: pd.DataFrame, points: int) -> list[float]:
    """Round prices a tonne that cover nine tenths of what any tax can remove."""
    removed = steps["emissions"].iloc[0] - steps["emissions"]
    top = 1.15 * steps["from_price"][removed >= 0.9 * removed.max()].iloc[0] or 1000
    step = round_step(top / max(1, points))
    return (step * np.arange(math.ceil(top / step) + 1)).tolist()


def cap_and_tax(caps: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    """Both sets of plans. `above_tax_line` is how much a plan costs over the line that taxes trace."""
    hull = steps.sort_values("emissions")
    plans = pd.concat([caps.dropna(subset="cost").assign(set_by="cap"), steps.assign(set_by="tax")])
    plans = plans[["set_by", "emissions", "cost"]].drop_duplicates().reset_index(drop=True)
    above = plans["cost"] - np.interp(plans["emissions"], hull["emissions"], hull["cost"])
    plans = plans.assign(above_tax_line=above.round(6) + 0.0)
    plans["beyond_any_tax"] = above > 1e-4 * plans["cost"]  # less is the rounding to whole parts
    plans.attrs = caps.attrs
    return plans
