"""Settings of the swarm: presets that fail, a grid of two, and automatic tuning."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import joblib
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
    "blind start": {"start": "blind"},
    "blind start, penalty too low": {"start": "blind", "penalty": 0.001},
    "blind start, moderate penalty": {"start": "blind", "penalty": 0.1},
    "blind start, penalty too high": {"start": "blind", "penalty": 1000},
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


def preset_histories(
    problem: Problem, policy: Policy, bound: float, seeds: Sequence[int], jobs: int = -1
) -> pd.DataFrame:
    """The histories of `two-stage` under every preset, with the same seeds for each."""
    work = (
        joblib.delayed(histories)(problem, policy, bound, name, seeds, method="two-stage", **own)
        for name, own in PRESETS.items()
    )
    return pd.concat(joblib.Parallel(jobs)(work), ignore_index=True)


def curves(history: pd.DataFrame) -> pd.DataFrame:
    """Median and quartiles by iteration, and for the gap also the `best` of the runs."""
    best = history.groupby(["method", "iteration"])["gap"].min().rename("best").reset_index()
    return by_iteration(history, MEASURES).merge(best.assign(measure="gap"), how="left")


def by_evaluations(history: pd.DataFrame, points: int = 61) -> pd.DataFrame:
    """`curves` against the number of plans scored, which is fair whatever a method scores at a time.

    Of more rows than `points`, some are kept, each with the feasible share since the one before.
    """
    frames, grids = [], {}
    for method, own in history.groupby("method", sort=False):
        counts = np.unique(own["evaluations"])
        grids[method] = grid = counts[np.unique(np.linspace(0, len(counts) - 1, points, dtype=int))]
        for _, one in own.groupby("run"):
            scored = one["evaluations"].to_numpy()
            at = np.searchsorted(scored, grid, side="right")  # how many rows are done by then
            feasible = np.cumsum(one["feasible_share"] * np.diff(scored, prepend=0))
            valid, spent = (pd.Series(np.append(0, sums)[at]) for sums in (feasible, scored))
            share = valid.diff().fillna(valid) / spent.diff().fillna(spent)
            columns = {name: np.append(np.nan, one[name])[at] for name in ("gap", "diversity")}
            columns |= {"method": method, "iteration": range(len(grid))}
            frames.append(pd.DataFrame(columns).assign(feasible_share=share.ffill()))
    found = curves(pd.concat(frames))
    places = zip(found["method"], found["iteration"], strict=True)
    return found.assign(evaluations=[grids[method][point] for method, point in places])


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
    cases: Cases, bound: pd.DataFrame, settings: Mapping[str, dict], runs: int, seed: int, jobs: int
) -> pd.DataFrame:
    methods = {label: {"method": "two-stage", **options} for label, options in settings.items()}
    found = run_trials(cases, methods, runs=runs, seed=seed, jobs=jobs, progress=False).runs
    gaps = gap(found["objective"], found["case"].map(bound["bound"]))
    return found.assign(gap=gaps, score=gaps.fillna(NO_PLAN).clip(upper=NO_PLAN))


def grid(
    cases: Cases,
    bound: pd.DataFrame,
    axes: Mapping[str, Sequence[float]],
    runs: int,
    seed: int,
    jobs: int = -1,
) -> pd.DataFrame:
    """Every pair of values of two settings: the mean gap of valid plans, and the share with one."""
    points = [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]
    groups = _scored(
        cases, bound, {str(point): point for point in points}, runs, seed, jobs
    ).groupby("method", sort=False)
    return pd.DataFrame(points).assign(
        mean_gap_percent=groups["gap"].mean().to_numpy(),
        feasible_share=groups["feasible"].mean().to_numpy(),
    )


def tune(
    cases: Cases, bound: pd.DataFrame, trials: int, runs: int, seed: int, jobs: int = -1
) -> dict[str, Any]:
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
            np.mean(_scored(cases, bound, {"tuned": settings(trial)}, runs, seed, jobs)["score"])
        )

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed % 2**32))
    study.optimize(score, n_trials=trials)
    return settings(optuna.trial.FixedTrial(study.best_params))


def judge_tuning(
    cases: Cases, bound: pd.DataFrame, tuned: dict[str, Any], runs: int, seed: int, jobs: int = -1
) -> pd.DataFrame:
    """The paper's settings and the tuned ones, run by run."""
    return _scored(cases, bound, {"the paper's settings": {}, "tuned": tuned}, runs, seed, jobs)
