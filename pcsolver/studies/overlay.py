"""What Figures 6 to 9 show beside the exact plans: other methods, and the paper's values."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..model import Policy, Problem
from . import paper
from .trials import run_trials


def about_stars(problem: Problem, fitted_to: str) -> str:
    """What a caption adds where a figure marks the paper's values."""
    fitted = fitted_to if paper.basis(problem) == "fitted" else "none of them"
    return f" Stars are the paper's values. The rules were fitted to {fitted}."


def column(label: str, measure: str) -> str:
    """Where a sweep holds a method's numbers. `cap_sweep` spells two-stage in the same way."""
    return f"{'two_stage' if label == 'two-stage' else label}_{measure}"


def labels(sweep: pd.DataFrame) -> list[str]:
    """The methods that stand beside a sweep."""
    names = [name.removesuffix("_feasible") for name in sweep if name.endswith("_feasible")]
    return ["two-stage" if name == "two_stage" else name for name in names]


def add_methods(
    sweep: pd.DataFrame, problem: Problem, methods: Mapping[str, Any], *, runs: int, **options: Any
) -> pd.DataFrame:
    """A cap or tax sweep, with the best of `runs` runs of each method at each of its points.

    `methods` and `options` are as for `run_trials`. Each label adds the columns `label_cost`,
    `label_emissions` and `label_feasible`, which is the share of runs with a plan.
    """
    if not methods or not runs:
        return sweep
    settings = sweep.rename(columns={"factor": "penalty_factor"})
    settings = settings.filter(["cap", "tax", "penalty_factor"]).to_dict("records")
    cases = {str(policy): (problem, Policy(**policy)) for policy in settings}
    found = run_trials(cases, methods, runs=runs, progress=False, **options).runs
    points, sweep = list(map(str, settings)), sweep.copy()
    for label, own in found.groupby("method", sort=False):
        best = own.sort_values("objective", kind="stable").drop_duplicates("case").set_index("case")
        best["feasible"] = own.groupby("case")["feasible"].mean()
        for measure in ("cost", "emissions", "feasible"):
            sweep[column(label, measure)] = best.loc[points, measure].to_numpy()
    return sweep
