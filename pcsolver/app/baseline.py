"""A baseline of the user's own, such as the plan that is followed today."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..errors import InputError
from ..model import Policy, Problem, Result, check_plan
from ..model.evaluation import read_plan
from ..tables.read import Source, Upload


class Baseline(NamedTuple):
    """`result` gives the plan a result's figures and tables, even if it breaks a limit."""

    name: str
    result: Result
    warnings: tuple[str, ...]


def read_baseline(problem: Problem, policy: Policy, source: Result | Source) -> Baseline:
    """Cost a plan on this case, and check it under the policy's sourcing rules."""
    plan, noticed = read_plan(problem, source)
    policy = policy.unregulated()
    verdict = check_plan(problem, policy, plan)
    if verdict.violations and not plan.amounts.any():
        raise InputError("The baseline buys nothing. A result without a plan cannot be one.")
    result = Result(
        status="given",
        message="",
        objective=verdict.cost,
        bound=verdict.cost,  # its cost is a fact, so a change from it carries no doubt of its own
        cost=verdict.cost,
        carbon_cost=0,
        emissions=verdict.emissions,
        seconds=0,
        history=pd.DataFrame(),
        interrupted=False,
        problem=problem,
        policy=policy,
        method="",
        seed=0,
        time_limit=None,
        settings={},
        _plan=plan,
    )
    path = source.name if isinstance(source, Upload) else source
    name = Path(path).stem if isinstance(path, str | Path) else ""
    broken = [f"The baseline breaks a limit: {text}." for text in verdict.violations]
    return Baseline(name, result, (*broken, *noticed))
