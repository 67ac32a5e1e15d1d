"""A plan as tables: its configuration, its purchases, and where cost and emissions arise."""

import numpy as np
import pandas as pd

from .policy import Policy
from .problem import NONE, Problem
from .referee import Plan, needs, unit_prices


def configuration(problem: Problem, plan: Plan) -> pd.DataFrame:
    order, module = np.nonzero(plan.picks != NONE)
    frame = problem.instances[["module", "instance"]].iloc[plan.picks[order, module]]
    frame.insert(0, "order", problem.orders["order"].array[order])
    return frame.reset_index(drop=True)


def purchases(problem: Problem, policy: Policy, plan: Plan) -> pd.DataFrame:
    rows = np.flatnonzero(plan.amounts)
    amount, price = plan.amounts[rows], unit_prices(problem, policy)[rows]
    frame = problem.offers[["module", "instance", "supplier"]].iloc[rows].reset_index(drop=True)
    return frame.assign(
        amount=amount.astype(np.int64),
        price=price,
        cost=(amount * price).round(8),
        emissions=(amount * problem.emission[rows]).round(8),
    )


def totals(problem: Problem, policy: Policy, plan: Plan, by: str) -> pd.DataFrame:
    """By "module" or "order". Orders that share an instance share its purchases by their parts."""
    order, module = np.nonzero(plan.picks != NONE)
    instance, parts = plan.picks[order, module], problem.parts[order, module]
    need = needs(problem, plan.picks[None])[0]

    def share(per_part: np.ndarray) -> np.ndarray:
        bought = np.bincount(problem.instance_of, plan.amounts * per_part, len(need))
        return bought[instance] * parts / need[instance]

    names = (problem.orders if by == "order" else problem.modules)[[by]]
    columns = {
        "purchase_cost": share(unit_prices(problem, policy)),
        "assembly_cost": problem.order_cost[instance] + problem.part_cost[instance] * parts,
        "purchase_emissions": share(problem.emission),
        "assembly_emissions": problem.part_emission[instance] * parts,
    }
    group = order if by == "order" else module
    frame = names.assign(**{k: np.bincount(group, v, len(names)) for k, v in columns.items()})
    frame.insert(3, "cost", frame["purchase_cost"] + frame["assembly_cost"])
    frame["emissions"] = frame["purchase_emissions"] + frame["assembly_emissions"]
    return frame.round(8)
