"""Statistics over trials: the design of the paper's Table 6, rank tests, and curves with bands."""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from ..errors import check_choice
from ..methods.exact.proof import is_large, quick_bound, relaxation_bound
from ..model import Policy, Problem, generate, is_size, load, with_tables
from .common import default_cap, run
from .trials import Cases, Trials, run_trials

LEVEL = 0.05


def study_cases(
    names: list[str],
    regulation: str,
    tax: float = 1000,
    cap: float | None = None,
    seed: int = 0,
    *,
    rules: int | None = None,
    requirements: int | None = None,
) -> dict[str, tuple[Problem, Policy]]:
    """Each name is a size to generate or a case to load. Without `cap`, each gets one it can meet.

    `seed`, `rules` and `requirements` are those of `generate`, and leave a loaded case as it is.
    A case goes by its own name, or by its path where another case has that name too.
    """
    check_choice("regulation", regulation, ("tax", "cap"))
    cases = {}
    for name in dict.fromkeys(names):
        if is_size(name):
            problem, own = generate(name, seed=seed, rules=rules, requirements=requirements)
        else:
            problem, own = load(name), None
        if regulation == "tax":
            policy = Policy(tax=tax)
        else:
            policy = Policy(cap=cap if cap is not None else own or default_cap(problem))
        cases[name] = problem, policy
    taken = [problem.name for problem, _ in cases.values()]
    return {
        problem.name if taken.count(problem.name) == 1 else name: (problem, policy)
        for name, (problem, policy) in cases.items()
    }


def bounds(cases: Cases, seconds: float = 0) -> pd.DataFrame:
    """A proven lower bound for each case: the optimum where that is quick, or else the Lagrangian.

    With `seconds`, `exact` gets that long to prove a better one on a large case.
    """
    rows = [_bound(problem, policy, seconds) for problem, policy in cases.values()]
    return pd.DataFrame(rows, pd.Index(list(cases), name="case"), ["bound", "basis"])


def _bound(problem: Problem, policy: Policy, seconds: float) -> tuple[float | None, str]:
    result = run(problem, policy, time_limit=seconds if is_large(problem) else 30)
    if result.status == "optimal":
        return result.bound, "optimum"
    bound, basis = quick_bound(problem, policy), "Lagrangian bound"
    if np.isnan(bound):
        bound, basis = relaxation_bound(problem, policy), "LP relaxation"
    if result.bound is not None and result.bound > bound:
        return result.bound, "best that exact proved in the time"
    return bound, basis


def gap(objective: pd.Series, bound: pd.Series | float) -> pd.Series:
    """In percent of the bound."""
    return (100 * (objective - bound) / np.maximum(np.abs(bound), 1e-9)).round(8) + 0.0


def summary(runs: pd.DataFrame, bound: pd.DataFrame) -> pd.DataFrame:
    """Best, mean, spread and gap are over the feasible runs alone, and empty where there is none."""
    runs = runs.assign(gap=gap(runs["objective"], runs["case"].map(bound["bound"])))
    return runs.groupby(["case", "method"], sort=False).agg(
        feasible_share=("feasible", "mean"),
        best=("objective", "min"),
        mean=("objective", "mean"),
        spread=("objective", "std"),
        gap_percent=("gap", "mean"),
        mean_violation=("violation", "mean"),
        cpu_seconds=("cpu_seconds", "mean"),
    )


def holm(raw: list[float]) -> list[float]:
    """The p-values of a family of tests, after Holm's correction for their number."""
    ordered = sorted(raw)
    return [min(1, max((len(raw) - k) * q for k, q in enumerate(ordered) if q <= p)) for p in raw]


def rank_tests(runs: pd.DataFrame) -> pd.DataFrame:
    """Mann-Whitney tests between each pair of methods, with Holm's correction within a case.

    Feasible runs rank by objective, and after them the infeasible ones by total violation.
    `first_wins` is the chance that a run of the first method outranks one of the second.
    `enough_runs` is false where even a clean sweep might not pass the test.
    """
    rows = []
    for case, group in runs.groupby("case", sort=False):
        score = group["objective"].where(group["feasible"], group["violation"].fillna(math.inf))
        ranks = score.round(6).groupby(group["feasible"]).rank() + len(group) * ~group["feasible"]
        tests = []
        for first, second in itertools.combinations(group["method"].unique(), 2):
            a, b = ranks[group["method"] == first], ranks[group["method"] == second]
            test = mannwhitneyu(b, a)
            wins = test.statistic / (len(a) * len(b))
            tests.append((np.nan_to_num(test.pvalue, nan=1), first, second, wins))
        fewest = min(20, group["method"].value_counts().min())
        enough = 2 * len(tests) < LEVEL * math.comb(2 * fewest, fewest)
        for p, (_, first, second, wins) in zip(holm([t[0] for t in tests]), tests, strict=True):
            better = "neither" if p >= LEVEL else first if wins > 0.5 else second
            rows.append((case, first, second, wins, p, better, enough))
    columns = ["case", "first", "second", "first_wins", "p", "better", "enough_runs"]
    return pd.DataFrame(rows, columns=columns)


def _bands(points: pd.DataFrame, by: list[str], value: str) -> pd.DataFrame:
    groups = points.groupby(by, sort=False)[value]
    quartiles = {"low": (0.25, "lower"), "median": (0.5, "higher"), "high": (0.75, "higher")}
    frame = pd.DataFrame({name: groups.quantile(*how) for name, how in quartiles.items()})
    return frame.replace(math.inf, math.nan).reset_index()


def by_iteration(history: pd.DataFrame, values: list[str]) -> pd.DataFrame:
    """The median and quartiles over runs. A run with no value yet counts as the worst."""
    filled = history.fillna(dict.fromkeys(values, math.inf))
    frames = [
        _bands(filled, ["method", "iteration"], value).assign(measure=value) for value in values
    ]
    return pd.concat(frames, ignore_index=True)


def by_time(history: pd.DataFrame, value: str, points: int = 60) -> pd.DataFrame:
    """The same, on a common clock. A run that has ended keeps its last value."""
    clock = np.geomspace(max(1e-4, history["seconds"].min()), history["seconds"].max(), points)
    frames = []
    for (method, _), own in history.groupby(["method", "run"], sort=False):
        values = np.append(math.inf, own[value].fillna(math.inf))
        at = values[np.searchsorted(own["seconds"], clock * (1 + 1e-9), side="right")]
        frames.append(pd.DataFrame({"method": method, "seconds": clock, value: at}))
    return _bands(pd.concat(frames), ["method", "seconds"], value).assign(measure=value)


class Experiment(NamedTuple):
    """What the claims of the paper's section 7 are judged on."""

    summary: pd.DataFrame
    tests: pd.DataFrame
    curves: pd.DataFrame


def experiment(trials: Trials, bound: pd.DataFrame, focus: str) -> Experiment:
    """The summary and the rank tests of all cases, and the curves of the case `focus`."""
    history = trials.history[trials.history["case"] == focus]
    curves = by_iteration(history, ["mean_fitness", "best_fitness", "least_violation"])
    return Experiment(summary(trials.runs, bound), rank_tests(trials.runs), curves)


def without_requirements(cases: Cases) -> Cases:
    """The same cases, with their rules but with no order requiring or forbidding anything.

    Only released notebooks use this, and it is kept for them.
    """
    return {
        name: (with_tables(problem, requirements=problem.requirements.head(0)), policy)
        for name, (problem, policy) in cases.items()
    }


def first_feasible(
    cases: Cases, settings: dict[str, dict], budget: int, **options: Any
) -> pd.DataFrame:
    """The evaluations that each run of `two-stage` took to find a valid plan, if `budget` sufficed."""
    methods = {
        label: {"method": "two-stage", "iterations": max(0, budget // given["swarm"] - 1), **given}
        for label, given in settings.items()
    }
    runs, history = run_trials(cases, methods, **options)
    keys = ["method", "run"]
    first = history.dropna(subset="best_objective").groupby(keys)["evaluations"].min()
    return runs[[*keys, "objective"]].join(first, on=keys).assign(budget=budget)
