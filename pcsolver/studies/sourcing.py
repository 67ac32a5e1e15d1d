"""Single sourcing and ignoring capacity, as two separate switches."""

import itertools
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ..model.policy import Policy
from ..model.problem import Problem
from .common import figures, run, table

SWITCHES = ["regulation", "sourcing", "capacity"]


def combinations(
    problem: Problem, policies: Mapping[str, Policy], *, time_limit: float | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The totals and the purchases of all four combinations, under each regulation."""
    rows, bought = [], []
    lead_time = problem.offers.set_index(["module", "instance", "supplier"])["lead_time"]
    for key in itertools.product(policies, ("multi", "single"), ("kept", "ignored")):
        policy = replace(policies[key[0]], sourcing=key[1], ignore_capacity=key[2] == "ignored")
        result, names = (
            run(problem, policy, time_limit=time_limit),
            dict(zip(SWITCHES, key, strict=True)),
        )
        parts = result.purchases.join(
            pd.to_numeric(lead_time, errors="coerce"), on=lead_time.index.names
        )
        mean = (parts["lead_time"] * parts["amount"] / parts["amount"].sum()).sum(
            skipna=False, min_count=1
        )
        rows.append(
            names
            | figures(result)
            | {"lead_time": mean, "message": "" if result.feasible else result.message}
        )
        bought.append(result.purchases.assign(**names))
    return table(rows, problem), problem.offers[lead_time.index.names].merge(pd.concat(bought))


def effects(totals: pd.DataFrame) -> pd.DataFrame:
    """The paper's change, from multi with capacity to single without, taken in two steps."""
    rows = []
    for regulation, group in totals.groupby("regulation", sort=False):
        plan = group.set_index(SWITCHES[1:])[["cost", "emissions"]]
        base, between, both = (
            plan.loc[k] for k in [("multi", "kept"), ("multi", "ignored"), ("single", "ignored")]
        )
        steps = {
            "ignore capacity": between - base,
            "then single sourcing": both - between,
            "both": both - base,
        }
        rows += [
            {"regulation": regulation, "step": step, **change} for step, change in steps.items()
        ]
    return pd.DataFrame(rows).set_index(["regulation", "step"]).round(6)
