"""Run any method, and have the referee check its plan before anyone sees it."""

import threading
import time
from dataclasses import fields
from typing import Any

import pandas as pd

from .errors import InputError, check_choice, check_number, name_of, whole_number
from .methods import Method, find_method
from .methods.run import Outcome, Run
from .model.policy import Policy, prepare
from .model.problem import Problem
from .model.referee import check_plan
from .model.result import Result, percent
from .tables.read import Source

EXPLAIN_SECONDS = 30  # for finding out why there is no plan, where no time limit is set
POLICY = {field.name for field in fields(Policy)}


def solve(
    problem: Problem | Source,
    policy: Policy | None = None,
    *,
    method: Method = "exact",
    seed: int = 0,
    time_limit: float | None = None,
    gap: float | None = None,
    max_evaluations: int | None = None,
    progress: bool = True,
    stop: threading.Event | None = None,
    **settings: Any,
) -> Result:
    """Find a plan of least cost plus carbon cost.

    `method` is exact, two-stage, gpso, ga or memetic, or your own function of a `Search`, and
    `settings` are that method's own.

    The time limit in seconds, Ctrl-C, or setting `stop` ends a run with its best plan so far.
    With `gap`, such as 0.001, `exact` stops once its plan is proven to be that close to the best.
    With `progress`, a long run reports on standard error.
    """
    problem, policy = prepare(problem, policy)
    check_number("seed", seed, whole=True)
    if time_limit is not None:
        check_number("The time limit", time_limit)
    if max_evaluations is not None:
        max_evaluations = whole_number("max_evaluations", max_evaluations, 1)
    if gap is not None:
        check_number("The gap, as a fraction such as 0.001 for 0.1%,", gap, 0, 0.999)
    run = Run(seed, time_limit, stop, progress, gap=gap or 0, max_evaluations=max_evaluations)
    module = find_method(method, [setting for setting in settings if setting not in POLICY])
    name = name_of(method)
    if gap is not None and method != "exact":
        raise InputError(f"The method {name} proves no bound, so it takes no gap. Use exact.")
    if max_evaluations is not None and method in ("exact", "memetic"):
        raise InputError(
            f"The method {name} does not count its work in evaluations, so it takes no "
            "max_evaluations. Use time_limit."
        )
    if policy.risk and method != "exact":
        raise InputError(f"The method {name} does not support price scenarios. Use exact.")
    chosen = _settings(module.Settings, name, settings, run)

    run.started = time.perf_counter()
    with run.catching_interrupts():
        outcome: Outcome = module.search(problem, policy, chosen, run)
        status, message = _status(problem, policy, name, outcome, run)
    figures: dict[str, Any] = {}
    if outcome.plan is not None:
        verdict = check_plan(problem, policy, outcome.plan)
        if not verdict.feasible:
            raise RuntimeError(f"A fault in {name}: its plan is invalid: {verdict.violations[0]}")
        figures = {**vars(verdict), "objective": verdict.objective, "_plan": outcome.plan}
        del figures["violations"]
    return Result(
        status=status,
        message=f"{message} {outcome.note}".rstrip(),
        bound=outcome.bound,
        _multipliers=outcome.multipliers,
        seconds=run.seconds,
        history=pd.DataFrame(outcome.history, columns=list(outcome.columns)),
        interrupted=run.interrupted,
        problem=problem,
        policy=policy,
        method=name,
        seed=seed,
        time_limit=time_limit,
        max_evaluations=max_evaluations,
        settings={k: isinstance(v, Result) or v for k, v in vars(chosen).items()},
        **figures,
    )


def _settings(kind: Any, method: str, given: dict[str, Any], run: Run) -> Any:
    """A method's settings. One that is named as an argument of `solve` gets that one's value."""
    known = [field.name for field in fields(kind)]
    for name, value in given.items():
        if name in POLICY and name not in known:
            raise InputError(f"{name} is part of the policy: pass Policy({name}={value!r}).")
        if name == "population" and name not in known and "swarm" in known:
            raise InputError("The size of the population is the setting 'swarm'.")
        check_choice(f"{method} setting", name, known)
    for name in ("seed", "time_limit", "max_evaluations"):
        if name in known and getattr(run, name) is not None:
            given = given | {name: getattr(run, name)}
    return kind(**given)


def _status(
    problem: Problem, policy: Policy, method: str, outcome: Outcome, run: Run
) -> tuple[str, str]:
    if outcome.proven and outcome.plan:
        return "optimal", "Proven to be the best plan."
    if outcome.proven:
        from .methods.exact.diagnosis import explain

        limit = run.seconds + EXPLAIN_SECONDS if run.time_limit is None else run.time_limit
        inquiry = run.until(limit)
        return "infeasible", explain(problem, policy, inquiry)
    ending = (
        "Interrupted. " if run.stopped else "The time limit ended the run. " if run.over else ""
    )
    if outcome.plan:
        valid = "A valid plan, not proven to be the best."
        if run.gap and not (ending or outcome.advice):
            valid = f"A valid plan, proven to be within {percent(run.gap)} of the best."
        return "feasible", f"{ending}{valid} {outcome.advice}".rstrip()
    advice = outcome.advice or {
        "exact": "",
        "memetic": "Try more iterations, or the method exact to learn whether one exists.",
    }.get(method, "Try more iterations, a higher penalty, or the method memetic or exact.")
    if run.over and not run.stopped:
        advice = "Allow more time."
    return "not_found", f"{ending}No valid plan was found, though one may exist. {advice}".rstrip()
