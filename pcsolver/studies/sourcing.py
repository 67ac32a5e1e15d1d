"""Single sourcing and ignoring capacity, as two separate switches."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import joblib
import pandas as pd

from ..errors import check_number
from ..model import Policy, Problem, generate
from .common import figures, run, table
from .disruption import disrupt

SWITCHES = ["regulation", "sourcing", "capacity"]


def combinations(
    problem: Problem, policies: Mapping[str, Policy], *, time_limit: float | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The totals and the purchases of all four combinations, under each regulation."""
    rows, bought = [], []
    lead_time = problem.offers.set_index(["module", "instance", "supplier"])["lead_time"]
    for key in itertools.product(policies, ("multi", "single"), ("kept", "ignored")):
        policy = replace(policies[key[0]], sourcing=key[1], ignore_capacity=key[2] == "ignored")
        result = run(problem, policy, time_limit=time_limit)
        names = dict(zip(SWITCHES, key, strict=True))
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
    purchases = problem.offers[lead_time.index.names].merge(pd.concat(bought))
    return table(rows, problem), table(purchases, problem)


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


def gains(
    sizes: Sequence[str], count: int, taxes: Sequence[float], *, seed: int = 0, jobs: int = -1
) -> pd.DataFrame:
    """What multisourcing gains over single sourcing, with capacity kept in both, on random cases.

    Each size gives `count` cases, and those with no single-sourced plan are left out. All plans are
    optimal. `objective` and `emissions` are savings in percent. `mean` and `worst` are the points
    gained in the share of products still built when one supplier fails.
    """
    check_number("The number of cases", count, 1, whole=True)
    found = joblib.Parallel(jobs)(
        joblib.delayed(_gains)(size, seed * count + k, list(dict.fromkeys(taxes)))
        for size in sizes
        for k in range(count)
    )
    columns = ["size", "seed", "tax", "objective", "emissions", "mean", "worst"]
    return pd.DataFrame(itertools.chain(*found), columns=columns).round(6)


def _gains(size: str, seed: int, taxes: Sequence[float]) -> list[tuple]:
    problem, rows = generate(size, seed=seed)[0], []
    for tax in taxes:
        single = run(problem, Policy(tax=tax, sourcing="single"))
        if not single.feasible:
            break
        multi = run(problem, Policy(tax=tax))
        saved = [1 - figures(multi)[n] / figures(single)[n] for n in ("objective", "emissions")]
        after, before = (disrupt(plan, replan=False)["as_ordered"] for plan in (multi, single))
        built = [after.mean() - before.mean(), after.min() - before.min()]
        shares = [*saved, *(products / problem.demand.sum() for products in built)]
        rows.append((size, seed, tax, *(100 * share for share in shares)))
    return rows
