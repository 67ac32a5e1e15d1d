"""From `two-stage` to `memetic`, one idea at a time, each with the same seconds."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..model import Policy, Problem, Result
from .common import table
from .comparison import gap, rank_tests
from .trials import Trials, run_trials

_ENDLESS = {"iterations": 10**9}
_MEMETIC = {"method": "memetic"}
LADDER: dict[str, dict[str, Any]] = {
    "two-stage": {"method": "two-stage", **_ENDLESS},
    "+ carbon-aware allocator": {"method": "two-stage", "allocator": "carbon-aware", **_ENDLESS},
    "+ repair": _MEMETIC | {"swarm": 30, "local_search": False, "recombine": False},
    "+ local search": _MEMETIC | {"chains": False, "recombine": False},
    "+ chains of rules": _MEMETIC | {"recombine": False},
    "memetic": _MEMETIC,
}
# The same annealing on both cores, with nothing passed between particles.
ALONE = {"local search alone": _MEMETIC | {"p1": 1, "p2": 1, "mutation": 0, "recombine": False}}
OTHERS: dict[str, dict[str, Any]] = {
    "gpso": {"method": "gpso", **_ENDLESS},
    "ga": {"method": "ga", **_ENDLESS},
    "exact": {"method": "exact"},
}


def race(
    problem: Problem,
    policy: Policy,
    bound: float,
    seconds: float,
    runs: int,
    seed: int,
    variants: Mapping[str, dict[str, Any]] = LADDER | ALONE | OTHERS,
) -> Trials:
    """One trial at a time, since `memetic` takes both cores. Gaps are to `bound`, in percent."""
    methods = {name: how | {"time_limit": seconds} for name, how in variants.items()}
    found = run_trials(
        {problem.name: (problem, policy)}, methods, runs=runs, seed=seed, jobs=1, progress=False
    )
    return Trials(
        found.runs.assign(gap=gap(found.runs["objective"], bound)),
        found.history.assign(gap=gap(found.history["best_objective"].astype(float), bound)),
    )


def closing(results: Mapping[str, Result]) -> pd.DataFrame:
    """The `plan` and the `bound` of each run of `exact` over `seconds`, up to its last moment."""
    frames = []
    for name, result in results.items():
        rows = result.history.reindex(columns=["seconds", "best_objective", "bound"]).to_numpy()
        rows = [*rows, (result.seconds, result.objective, result.bound)]
        frames.append(
            pd.DataFrame(rows, columns=["seconds", "plan", "bound"], dtype=float).assign(
                method=name
            )
        )
    return table(pd.concat(frames, ignore_index=True), result.problem)


def gains(runs: pd.DataFrame) -> pd.DataFrame:
    """Each idea against the rung before it, and the swarm against its own local search."""
    steps = list(LADDER)
    pairs = [*zip(steps[1:], steps, strict=False), *((new, *ALONE) for new in steps[-2:])]
    groups = runs.groupby("method")
    rows = []
    for new, old in pairs:
        test = rank_tests(runs[runs["method"].isin([new, old])]).iloc[0]
        rows.append(
            {
                "this": new,
                "against": old,
                "feasible_share": groups["feasible"].mean()[new],
                "median_gap_percent": groups["gap"].median()[new],
                "before": groups["gap"].median()[old],
                "p": test["p"],
                "better": test["better"],
            }
        )
    return pd.DataFrame(rows).set_index(["this", "against"])
