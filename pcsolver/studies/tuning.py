"""Settings of a method: presets that fail, curves over seeds, a grid, and automatic tuning."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import joblib
import numpy as np
import pandas as pd

from ..errors import InputError, quote, whole_number
from ..methods import Method
from ..methods.paper.swarm import SwarmSettings
from ..model import Policy, Problem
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
        if result.history.empty:
            raise InputError(f"{result.method} left no history. {result.message}")
        best = result.history["best_objective"].to_numpy(float, copy=True)
        if result.feasible:  # the final plan may have been settled further
            best[-1] = result.objective
        added = {"best_objective": best, "method": label, "run": seed, "gap": gap(best, bound)}
        frames.append(result.history.assign(**added))
    return pd.concat(frames, ignore_index=True)


def preset_histories(
    problem: Problem, policy: Policy, bound: float, seeds: Sequence[int], jobs: int = -1
) -> pd.DataFrame:
    """The histories of `two-stage` under every preset, with the same seeds for each.

    Only released notebooks use this, and it is kept for them.
    """
    work = (
        joblib.delayed(histories)(problem, policy, bound, name, seeds, method="two-stage", **own)
        for name, own in PRESETS.items()
    )
    return pd.concat(joblib.Parallel(jobs)(work), ignore_index=True)


def curves(history: pd.DataFrame) -> pd.DataFrame:
    """Median and quartiles by iteration, and for the gap also the `best` of the runs."""
    best = history.groupby(["method", "iteration"])["gap"].min().rename("best").reset_index()
    return by_iteration(history, MEASURES).merge(best.assign(measure="gap"), how="left")


def _sampled(history: pd.DataFrame, counts: np.ndarray) -> pd.DataFrame:
    """One run's `MEASURES` after each count of evaluations. What it lacks by then is NaN."""
    scored, gaps, diversity, shares = (history[c].to_numpy() for c in ["evaluations", *MEASURES])
    done = np.searchsorted(scored, counts, side="right")  # how many rows are done by then
    valid = np.append(0, np.cumsum(shares * np.diff(scored, prepend=0)))[done]
    spent = np.append(0, scored)[done]
    recent = pd.Series(np.diff(valid, prepend=0)) / np.diff(spent, prepend=0)
    gaps, diversity = (np.append(np.nan, values)[done] for values in (gaps, diversity))
    return pd.DataFrame(
        {
            "iteration": range(len(counts)),
            "gap": gaps,
            "diversity": diversity,
            "feasible_share": recent.ffill(),  # a count that adds no row repeats the last share
        }
    )


def by_evaluations(history: pd.DataFrame, points: int = 61) -> pd.DataFrame:
    """`curves` against the number of plans scored, which is fair whatever a method scores at a time.

    Of more rows than `points`, some are kept, each with the feasible share since the one before.
    """
    frames = []
    for method, own in history.groupby("method", sort=False):
        counts = np.unique(own["evaluations"])
        counts = counts[np.unique(np.linspace(0, len(counts) - 1, points, dtype=int))]
        runs = pd.concat(_sampled(one, counts) for _, one in own.groupby("run"))
        found = curves(runs.assign(method=method))
        frames.append(found.assign(evaluations=counts[found["iteration"]]))
    return pd.concat(frames, ignore_index=True)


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
    if lacking := [name for name in cases if name not in bound["bound"]]:
        raise InputError(
            f"The bounds have no row for the case {quote(lacking[0])}. "
            "comparison.bounds(cases) makes one for each."
        )
    methods = {label: {"method": "two-stage", **options} for label, options in settings.items()}
    found = run_trials(cases, methods, runs=runs, seed=seed, jobs=jobs, progress=False).runs
    gaps = gap(found["objective"], found["case"].map(bound["bound"]))
    return found.assign(gap=gaps, score=gaps.fillna(NO_PLAN).clip(upper=NO_PLAN))


def grid(
    cases: Cases,
    bound: pd.DataFrame,
    axes: Mapping[str, Sequence[Any]],
    runs: int,
    seed: int,
    jobs: int = -1,
    *,
    method: Method = "two-stage",
    max_evaluations: int | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Run a method with every combination of some settings' values.

    A combination that the method refuses at its start, such as p2 below p1, is left out. Your own
    method refuses one by raising `pcsolver.InputError`. If none is left, the error is raised.

    Parameters
    ----------
    cases : mapping of str to (Problem, Policy)
        The cases, by name.
    bound : DataFrame
        Each case's `bound` on the objective, as `comparison.bounds` gives it.
    axes : mapping of str to sequence
        The values to try for each setting.
    runs : int
        Runs on each case for each combination. All combinations get the same seeds.
    seed : int
        The seed that those of the runs come from.
    jobs : int, default -1
        Worker processes. -1 is one for each core.
    method : str or function, default "two-stage"
        A method's name, or your own function of a `Search`.
    max_evaluations : int, optional
        The most plans that a run may score. A run that ends sooner is not made longer.
    **settings
        Arguments of `solve` that all combinations share.

    Returns
    -------
    DataFrame
        A row for each combination, with a column for each axis, the `mean_gap_percent` of the runs
        with a plan, the `feasible_share` of the runs, and their `mean_evaluations`.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies import comparison, tuning
    >>> cases = {"ranger": (pc.load("ranger"), pc.Policy(tax=1000))}
    >>> axes = {"p1": [0.2, 0.6], "p2": [0.4, 0.8]}
    >>> cells = tuning.grid(cases, comparison.bounds(cases), axes, 2, 0, 1, max_evaluations=90)
    >>> cells[["p1", "p2", "mean_evaluations"]].to_numpy().tolist()
    [[0.2, 0.4, 90.0], [0.2, 0.8, 90.0], [0.6, 0.8, 90.0]]
    """
    if not cases:
        raise InputError('cases must look like {"ranger": (problem, Policy(tax=1000))}.')
    shared = settings | {"method": method, "max_evaluations": max_evaluations}
    problem, policy = next(iter(cases.values()))
    points, refusal = [], InputError("Each axis of a grid needs a value.")
    for values in itertools.product(*axes.values()):
        point = dict(zip(axes, values, strict=True))
        try:
            run(problem, policy, **shared | point | {"time_limit": 0})
            points.append(point)
        except InputError as error:
            refusal = error
    if not points:
        raise refusal
    cells = {str(number): shared | point for number, point in enumerate(points)}
    groups = _scored(cases, bound, cells, runs, seed, jobs).groupby("method", sort=False)
    return pd.DataFrame(points).assign(
        mean_gap_percent=groups["gap"].mean().to_numpy(),
        feasible_share=groups["feasible"].mean().to_numpy(),
        mean_evaluations=groups["evaluations"].mean().to_numpy(),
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

    optuna.logging.set_verbosity(optuna.logging.ERROR)  # or it would log an error of ours too
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed % 2**32))
    study.optimize(score, n_trials=whole_number("trials", trials, 1))
    return settings(optuna.trial.FixedTrial(study.best_params))


def judge_tuning(
    cases: Cases, bound: pd.DataFrame, tuned: dict[str, Any], runs: int, seed: int, jobs: int = -1
) -> pd.DataFrame:
    """The paper's settings and the tuned ones, run by run.

    Only released notebooks use this, and it is kept for them.
    """
    return _scored(cases, bound, {"the paper's settings": {}, "tuned": tuned}, runs, seed, jobs)
