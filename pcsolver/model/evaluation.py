"""Put a plan from anywhere before the referee."""

import warnings

import numpy as np

from ..tables.read import Source, read_tables
from ..tables.schema import PLAN
from .policy import Policy, prepare
from .problem import NONE, Problem, find_rows, link_names
from .referee import Plan, Verdict, check_plan
from .result import Result


def evaluate(
    problem: Problem | Source, plan: Result | Source, policy: Policy | None = None
) -> Verdict:
    """Cost and check a plan, such as the one that you follow today.

    Parameters
    ----------
    problem : Problem, str, path or dict of DataFrames
        The case, or anything that `load` reads.
    plan : Result, str, path or dict of DataFrames
        A result, a saved result, or a workbook, folder, .zip or dict with two tables:
        `configuration` (order, module, instance) and `purchases` (module, instance, supplier,
        amount in parts). It is matched by its names, so it may come from another version of the case.
    policy : Policy, optional
        The regulation and the sourcing rules to judge it under. The default has none.

    Returns
    -------
    Verdict
        Its `cost`, `carbon_cost`, `risk_premium` and their sum `objective` are in the case's money,
        and `emissions` in kg CO2e. `violations` has a sentence for each constraint that the plan
        breaks, and `feasible` is true if there is none.

    Examples
    --------
    >>> import pcsolver as pc
    >>> cheapest = pc.solve("ranger")
    >>> pc.evaluate("ranger", cheapest, pc.Policy(cap=95_000)).violations
    ('emissions of 113,460 kg exceed 95,000 kg',)
    """
    problem, policy = prepare(problem, policy)
    found, noticed = read_plan(problem, plan)
    for text in noticed:
        warnings.warn(text, stacklevel=2)
    return check_plan(problem, policy, found)


def read_plan(problem: Problem, source: Result | Source) -> tuple[Plan, list[str]]:
    """The plan in this case's rows, and the warnings from reading it."""
    if isinstance(source, Result):
        source = {"configuration": source.configuration, "purchases": source.purchases}
    read = read_tables(source, PLAN)
    read.raise_errors()
    for table in PLAN:
        link_names(problem, read, table)
    read.raise_errors()

    chosen, bought = read.frames["configuration"], read.frames["purchases"]
    picks, amounts = np.full(problem.parts.shape, NONE), np.zeros(len(problem.price))
    instance = find_rows(problem.instances, ["module", "instance"], chosen)
    picks[find_rows(problem.orders, ["order"], chosen), problem.module_of[instance]] = instance
    offer = find_rows(problem.offers, ["module", "instance", "supplier"], bought)
    amounts[offer] = bought["amount"]
    return Plan(picks, amounts), read.warnings()
