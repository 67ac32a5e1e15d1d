"""Both regulations by both methods, beside the paper's Table 5."""

import itertools
import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..methods.search import Search
from ..model import Policy, Problem, Result
from . import paper
from .common import FIGURES, figures, run, table

Results = Mapping[tuple[str, str], Result]  # by regulation and method
_KEY = ["module", "instance", "supplier"]


def structure(problem: Problem) -> pd.DataFrame:
    """A row for each instance, and one more for each rule that starts from it.

    A rule that starts from a list has a row of its own at the end, with no `kind`.
    """
    frame = problem.instances[_KEY[:2]].merge(problem.modules[["module", "kind", "quantity"]])
    listed = problem.rules.merge(frame, how="left")
    rows = pd.concat([frame.merge(problem.rules, how="left"), listed[listed["kind"].isna()]])
    return rows.fillna({"quantity": 0}).astype({"quantity": int}).fillna("").reset_index(drop=True)


def totals(problem: Problem, results: Results) -> pd.DataFrame:
    rows = []
    for regulation in dict.fromkeys(name for name, _ in results):
        if paper.is_ranger(problem):
            verdict = paper.costed(regulation, results[regulation, "exact"].policy)
            status = "published" if verdict.feasible else "published; breaks this cap"
            numbers = {name: getattr(verdict, name) for name in FIGURES}
            rows.append({"regulation": regulation, "plan": "paper", "status": status, **numbers})
        rows += [
            {"regulation": name, "plan": method, **figures(result)}
            for (name, method), result in results.items()
            if name == regulation
        ]
    return table(rows, problem)


def purchases(problem: Problem, results: Results) -> pd.DataFrame:
    """Every plan's purchases in one long table, the paper's included where the case is its own."""
    frames = {
        (name, "paper"): paper.purchases(name) for name, _ in results if paper.is_ranger(problem)
    }
    frames |= {key: result.purchases[[*_KEY, "amount"]] for key, result in results.items()}
    long = pd.concat(frames, names=["regulation", "plan"]).reset_index(level=[0, 1])
    return table(problem.offers[_KEY].merge(long), problem)


def side_by_side(long: pd.DataFrame) -> pd.DataFrame:
    wide = long.pivot_table("amount", _KEY, ["regulation", "plan"], fill_value=0, sort=False)
    wide = wide.astype(int).sort_index(axis=1, level=0, sort_remaining=False)
    wide.columns = [f"{regulation}: {plan}" for regulation, plan in wide.columns]
    return wide


def differences(problem: Problem, result: Result, regulation: str) -> pd.DataFrame:
    """Each purchase in which a plan for the ranger differs from the paper's, and what that adds."""
    ours = result.purchases[[*_KEY, "amount"]].rename(columns={"amount": "ours"})
    theirs = paper.purchases(regulation).rename(columns={"amount": "paper"})
    frame = (
        problem.offers.merge(theirs, how="left")
        .merge(ours, how="left")
        .fillna({"paper": 0, "ours": 0})
    )
    change = frame["ours"] - frame["paper"]
    frame = frame.assign(cost=change * frame["price"], emissions=change * frame["emission"])
    return frame.loc[change != 0, [*_KEY, "paper", "ours", "cost", "emissions"]].set_index(_KEY)


def allocator_limit(problem: Problem, policy: Policy, most: int = 200_000) -> float | None:
    """The best objective that the greedy allocator allows, over every valid configuration.

    None if there are more than `most` to try. Infinite if none gives a valid plan.
    """
    search, constraints = Search(problem, policy), problem.constraints
    if math.prod(search.choices.tolist()) * (problem.parts.size + len(problem.price)) > 50 * most:
        return None
    every = np.array(list(np.ndindex(*search.choices)))  # the configurations of one order
    every = every[~constraints.broken_rules(every).any(axis=1)]
    valid = [
        every[permitted[every + constraints.first].all(axis=1)]
        for permitted in constraints.permitted
    ]
    if math.prod(map(len, valid)) > most:
        return None
    best, plans = math.inf, itertools.product(*valid)
    while batch := list(itertools.islice(plans, 5000)):
        scores = search.score(np.array(batch))
        best = scores.objective.min(where=scores.violation == 0, initial=best)
    return float(best)


def seeds(problem: Problem, policies: Mapping[str, Policy], count: int, seed: int) -> pd.DataFrame:
    """`two-stage` from `count` seeds, with each allocator, and the best that the greedy one allows."""
    rows = []
    for name, policy in policies.items():
        limit = allocator_limit(problem, policy)
        for allocator, own in itertools.product(
            ("greedy", "carbon-aware"), range(seed, seed + count)
        ):
            result = run(problem, policy, method="two-stage", seed=own, allocator=allocator)
            row = {"regulation": name, "allocator": allocator, "seed": own, **figures(result)}
            rows.append(row | {"greedy_limit": math.nan if limit is None else limit})
    return table(rows, problem)
