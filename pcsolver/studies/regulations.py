"""The four regulations side by side. Cap-and-trade and offsets are ours, not the paper's."""

import itertools
from collections.abc import Sequence

import pandas as pd

from ..model import Policy, Problem
from .common import figures, run, table


def matching_price(steps: pd.DataFrame, emissions: float) -> tuple[float, float]:
    """The taxed plan nearest to `emissions`: its own emissions, and a price well inside its range."""
    nearest = (steps["emissions"] - emissions).abs().to_numpy().argmin()
    prices = [*steps["from_price"], 2 * steps["from_price"].max() or 1000]
    middle = (prices[nearest] + prices[nearest + 1]) / 2
    return steps["emissions"].iloc[nearest], float(f"{middle:.6g}")


def at_equal_emissions(
    problem: Problem,
    emissions: float,
    price: float,
    margin: float = 0.05,
    *,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Each regulation, set so that it leads to `emissions`. Allowances are `margin` short or ample."""
    short, ample = round(emissions * (1 - margin)), round(emissions * (1 + margin))
    policies = {
        "cap": Policy(cap=emissions),
        "tax": Policy(tax=price),
        "cap-and-trade, short allowance": Policy(allowance=short, buy=price, sell=price),
        "cap-and-trade, ample allowance": Policy(allowance=ample, buy=price, sell=price),
        "offset, short allowance": Policy(allowance=short, buy=price),
    }
    rows = []
    for name, policy in policies.items():
        result = run(problem, policy, time_limit=time_limit)
        traded = {"bought_kg": result.allowances_bought, "sold_kg": result.allowances_sold}
        rows.append({"regulation": name, "setting": str(policy), **figures(result), **traded})
    return table(rows, problem)


def responses(
    problem: Problem,
    allowances: Sequence[float],
    prices: Sequence[float],
    *,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """The plan under cap-and-trade at one price for both ways, and under offsets."""
    rows = []
    for name, price, allowance in itertools.product(
        ("cap-and-trade", "offset"), prices, allowances
    ):
        policy = Policy(allowance=allowance, buy=price, sell=0 if name == "offset" else price)
        result = run(problem, policy, time_limit=time_limit)
        rows.append({"regulation": name, "price": price, "allowance": allowance, **figures(result)})
    return table(rows, problem)
