"""What losing a supplier does to a plan. This study is ours, not the paper's."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError, check_number
from ..methods.exact.highs import Model
from ..methods.run import Run
from ..model import NONE, Policy, Problem, Result, plan_of, with_tables
from .common import figures, run, table


def buildable(result: Result, supply: np.ndarray) -> int:
    """The most products that the plan's configurations allow, with this many parts of each offer."""
    problem, picks = result.problem, plan_of(result).picks
    model = Model()
    built = model.columns(len(problem.demand), -1, problem.demand, whole=True)
    stock = model.rows(
        len(problem.module_of),
        upper=np.bincount(problem.instance_of, supply, len(problem.module_of)),
    )
    order, module = np.nonzero(picks != NONE)
    model.put(
        stock[picks[order, module]], built[order], problem.modules["quantity"].to_numpy()[module]
    )
    values = model.solve(Run()).values
    return 0 if values is None else round(values.sum())


def _capacity_after(result: Result, supplier: int, loss: float) -> np.ndarray:
    """An offer with no limit loses that share of what was ordered from it.

    If nothing was, it still has no limit, unless the loss is total.
    """
    problem, capacity = result.problem, result.policy.capacity(result.problem)
    ordered = plan_of(result).amounts
    left = np.floor((1 - loss) * np.where(np.isinf(capacity), ordered, capacity) + 1e-9)
    left[np.isinf(capacity) & (ordered == 0) & (loss < 1)] = np.inf
    return np.where(problem.supplier_of == supplier, left, capacity)


def disrupt(
    result: Result, loss: float = 1, *, replan: bool = True, time_limit: float | None = None
) -> pd.DataFrame:
    """Take the share `loss` of each supplier's capacity away, in turn.

    Parameters
    ----------
    result : Result
        The plan to put to the test.
    loss : float
        The share of its capacity that a supplier loses, from 0 to 1. An offer with no limit loses
        that share of what was ordered from it.
    replan : bool
        Whether to solve anew after each loss. A new plan must build every product under the same
        regulation, and may split its purchases freely.
    time_limit : float, optional
        Seconds for each new plan.

    Returns
    -------
    DataFrame
        A row for each `supplier`, with the `loss` and the number of `products` ordered.

        - `as_ordered` is how many products the remaining deliveries can build.
        - `buying_elsewhere` is how many can be built with the same configurations, from whatever
          capacity is left.
        - With `replan`, `new_plan` is the status of the new plan, and `why` says why there is none.
          `replanning_cost` is what it adds to the objective, in the case's money.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies.disruption import disrupt
    >>> hits = disrupt(pc.solve("ranger"), loss=0.25, replan=False)
    >>> (hits["as_ordered"] < hits["products"]).tolist()
    [True, True]
    """
    check_number("loss", loss, 0, 1)
    if result.objective is None:
        raise InputError(f"There is no plan to disrupt. {result.message}")
    if result.policy.risk and replan:
        raise InputError("Replanning does not support price scenarios. Pass replan=False.")
    problem, rows = result.problem, []
    emergency = replace(result.policy, sourcing="multi", max_share=1, ignore_capacity=False)
    for supplier, name in enumerate(problem.suppliers):
        capacity = _capacity_after(result, supplier, loss)
        row = {
            "supplier": name,
            "loss": loss,
            "products": int(problem.demand.sum()),
            "as_ordered": buildable(result, np.minimum(plan_of(result).amounts, capacity)),
            "buying_elsewhere": buildable(result, capacity),
        }
        if replan:
            new = run(
                with_tables(problem, offers=problem.offers.assign(capacity=capacity)),
                emergency,
                time_limit=time_limit,
            )
            row |= {
                "new_plan": new.status,
                "why": "" if new.feasible else new.message,
                "replanning_cost": figures(new)["objective"] - result.objective,
            }
        rows.append(row)
    return table(rows, problem)


def resilience(
    problem: Problem, policy: Policy, shares: Sequence[float], *, time_limit: float | None = None
) -> pd.DataFrame:
    """For each way of sourcing: the share of products still built when one supplier fails whole.

    Each way replaces the policy's own `sourcing` and `max_share`.
    """
    multi = replace(policy, sourcing="multi", max_share=1)
    ways = {"single": replace(multi, sourcing="single"), "multi": multi}
    ways |= {f"{100 * share:g}%": replace(multi, max_share=share) for share in shares}
    rows = []
    for capacity in ("kept", "ignored"):
        for name, way in ways.items():
            result = run(
                problem, replace(way, ignore_capacity=capacity == "ignored"), time_limit=time_limit
            )
            built = pd.Series([math.nan])
            if result.feasible:
                built = disrupt(result, replan=False)["as_ordered"] / problem.demand.sum()
            rows.append(
                {
                    "capacity": capacity,
                    "sourcing": name,
                    **figures(result),
                    "worst": built.min(),
                    "mean": built.mean(),
                }
            )
    return table(rows, problem)
