"""Mean cost against risk under uncertain prices. This study is ours, not the paper's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError
from ..model import Policy, Problem, Risk, check_plan, plan_of
from .common import run, table


def split(risk: Risk, count: int | None = None) -> tuple[Risk, Risk]:
    """Scenarios to optimise on, and others to judge on: the first `count`, or every second one."""
    if len(risk.prices) < 2:
        raise InputError("Judging a plan on other scenarios takes at least two scenarios.")
    if count is None:
        seen, unseen = risk.prices[::2], risk.prices[1::2]
    else:
        seen, unseen = np.split(risk.prices, [count])
    return replace(risk, prices=seen), replace(risk, prices=unseen)


def risk_frontier(
    problem: Problem,
    policy: Policy,
    seen: Risk,
    unseen: Risk,
    aversions: Sequence[float],
    *,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Each plan's mean and CVaR of cost plus carbon cost, on both sets of scenarios."""
    rows = []
    for aversion in aversions:
        result = run(
            problem, replace(policy, risk=replace(seen, aversion=aversion)), time_limit=time_limit
        )
        if not result.feasible:
            raise InputError(result.message)
        spend = result.purchases.groupby("supplier")["cost"].sum()
        for name, risk in (("optimised on", seen), ("unseen", unseen)):
            cvar_only = replace(policy, risk=replace(risk, aversion=1))
            verdict = check_plan(problem, cvar_only, plan_of(result))
            rows.append(
                {
                    "aversion": aversion,
                    "scenarios": name,
                    "status": result.status,
                    "mean": verdict.cost + verdict.carbon_cost,
                    "cvar": verdict.objective,
                    "largest_supplier_share": (spend / spend.sum()).max(),
                }
            )
    return table(rows, problem)
