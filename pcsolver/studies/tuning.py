"""Settings of the swarm: presets that fail, a grid of two, and automatic tuning."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..methods.paper.swarm import SwarmSettings
from ..model.policy import Policy
from ..model.problem import Problem
from .common import run
from .comparison import by_iteration, gap
from .trials import Cases, run_trials

_DEFAULTS = SwarmSettings()
PAPER: dict[str, Any] = {
    **{name: getattr(_DEFAULTS, name) for name in ("swarm", "iterations", "mutation", "penalty")},
    **dict(zip(("p1", "p2"), _DEFAULTS.thresholds, strict=True)),
    "mutation_per": _DEFAULTS.mutation_per,
}
PRESETS: dict[str, dict[str, Any]] = {
    "the paper's settings": {},
    "penalty too low": {"penalty": 0.001},
    "a moderate penalty": {"penalty": 0.1},
    "penalty too high": {"penalty": 1000},
    "premature convergence": {"p1": 0, "p2": 0.05, "mutation": 0},
    "too much mutation": {"mutation": 0.5, "mutation_per": "gene"},
}
MEASURES = ["gap", "diversity", "feasible_share"]
NO_PLAN = 100  # the gap, in percent, that a run without a plan is scored with


def histories(
    problem: Problem, policy: Policy, bound: float, label: str, seeds: Sequence[int], **options: Any
) -> pd.DataFrame:
    """A row for each seed and iteration. `gap` is that of the best valid plan, in percent."""
    frames = []
    for seed in seeds:
        result = run(problem, policy, seed=seed, **options)
        history = result.history.assign(method=label, run=seed)
        if result.feasible:  # the final plan may have been settled further
            history.loc[history.index[-1], "best_objective"] = result.objective
        frames.append(history)
    frame = pd.concat(frames, ignore_index=True)
    return frame.assign(gap=gap(frame["best_objective"].astype(float), bound))


def curves(history: pd.DataFrame) -> pd.DataFrame:
    """Median and quartiles by iteration, and for the gap also the `best` of the runs."""
    best = history.groupby(["method", "iteration"])["gap"].min().rename("best").reset_index()
    return by_iteration(history, MEASURES).merge(best.assign(measure="gap"), how="left")


def outcomes(history: pd.DataFrame) -> pd.DataFrame:
    """How the runs of each setting ended."""
    last = history.groupby(["method", "run"], sort=False).tail(1)
    return (
        last.groupby("method", sort=False)
        .agg(
            runs=("run", "size"),
            found_a_plan=("gap", "count"),
            best_gap_percent=("gap", "min"),
            mean_gap_percent=("gap", "mean"),
            final_diversity=("diversity", "mean"),
            final_feasible_share=("feasible_share", "mean"),
        )
        .rename_axis("setting")
    )


def _scored(
    cases: Cases, bound: pd.DataFrame, settings: Mapping[str, dict], runs: int, seed: int
) -> pd.DataFrame:
    methods = {label: {"method": "two-stage", **options} for label, options in settings.items()}
    found = run_trials(cases, methods, runs=runs, seed=seed, progress=False).runs
    gaps = gap(found["objective"], found["case"].map(bound["bound"]))
    return found.assign(gap=gaps, score=gaps.fillna(NO_PLAN).clip(upper=NO_PLAN))


def grid(
    cases: Cases, bound: pd.DataFrame, axes: Mapping[str, Sequence[float]], runs: int, seed: int
) -> pd.DataFrame:
    """Every pair of values of two settings: the mean gap of valid plans, and the share with one."""
    points = [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]
    groups = _scored(cases, bound, {str(point): point for point in points}, runs, seed).groupby(
        "method", sort=False
    )
    return pd.DataFrame(points).assign(
        mean_gap_percent=groups["gap"].mean().to_numpy(),
        feasible_share=groups["feasible"].mean().to_numpy(),
    )


def tune(cases: Cases, bound: pd.DataFrame, trials: int, runs: int, seed: int) -> dict[str, Any]:
    """The settings with Optuna's best mean score, at no more evaluations than the paper's."""
    import optuna

    budget = PAPER["swarm"] * (PAPER["iterations"] + 1)

    def settings(trial: Any) -> dict[str, Any]:
        swarm, p1 = trial.suggest_int("swarm", 10, 150, log=True), trial.suggest_float("p1", 0, 0.9)
        return {
            "swarm": swarm,
            "iterations": budget // swarm - 1,
            "p1": p1,
            "p2": p1 + (1 - p1) * trial.suggest_float("personal_share", 0, 1),
            "mutation": trial.suggest_float("mutation", 0, 1),
            "penalty": trial.suggest_float("penalty", 0.01, 100, log=True),
        }

    def score(trial: Any) -> float:
        return float(
            np.mean(_scored(cases, bound, {"tuned": settings(trial)}, runs, seed)["score"])
        )

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed % 2**32))
    study.optimize(score, n_trials=trials)
    return settings(optuna.trial.FixedTrial(study.best_params))


def judge_tuning(
    cases: Cases, bound: pd.DataFrame, tuned: dict[str, Any], runs: int, seed: int
) -> pd.DataFrame:
    """The paper's settings and the tuned ones, run by run."""
    return _scored(cases, bound, {"the paper's settings": {}, "tuned": tuned}, runs, seed)
