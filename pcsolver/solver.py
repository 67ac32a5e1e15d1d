"""Run any method, and have the referee check its plan before anyone sees it."""

import threading
import time
from dataclasses import fields
from typing import Any

import pandas as pd

from .errors import InputError, check_choice, check_number, name_of, whole_number
from .methods import Method, find_method
from .methods.run import Outcome, Run
from .model import Policy, Problem, Result, Source, check_plan, percent, prepare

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

    The referee costs and checks the plan before it is returned. The time limit, Ctrl-C or `stop`
    ends a run with its best plan so far.

    Parameters
    ----------
    problem : Problem, str, path or dict of DataFrames
        The case, or anything that `load` reads.
    policy : Policy, optional
        The regulation and the sourcing rules. Without one, there is no regulation.
    method : str or function, default "exact"
        "exact" proves its plan to be the best. "two-stage" is the paper's method, and "gpso" and
        "ga" are its baselines. "memetic" finds a good plan fast. A function of your own is given
        a `Search`.
    seed : int, default 0
        The seed of all randomness.
    time_limit : float, optional
        The most seconds for the run.
    gap : float, optional
        A fraction, such as 0.001 for 0.1%. "exact" stops once its plan is proven to be that close
        to the best.
    max_evaluations : int, optional
        The run ends before the batch that would take it beyond this many scored particles. The
        first batch is always scored. "exact" and "memetic" refuse it.
    progress : bool, default True
        Whether a long run reports on standard error.
    stop : threading.Event, optional
        Set it from another thread to end the run.
    **settings
        The method's own settings, which the notes list.

    Returns
    -------
    Result
        The status, the plan, its cost and its emissions.

    Raises
    ------
    InputError
        If the case, the policy or a setting cannot be used.

    Notes
    -----
    These are each method's settings, with their defaults.

    "exact"
        - ``warm_start=True``: False leaves all to HiGHS. An earlier `Result` is a hint.
    "two-stage", "gpso" and "ga"
        - ``swarm=30``, ``iterations=50``: a run scores swarm x (iterations + 1) particles.
        - ``crossover=0.8``, ``mutation=0.2``: the chance of each.
        - ``mutation_per="particle"``: or "gene", for what the chance of a mutation applies to.
        - ``start="valid"``: or "blind", for a first swarm that ignores the rules.
        - ``penalty=1``: a factor on the penalty coefficient.
    "two-stage" and "gpso" also
        - ``p1=None``, ``p2=None``: a gene stays if its draw is below p1, copies the personal best
          if it is below p2, and else the global best. Unless they are given, p1 = 1 - crossover
          and p2 = (1 + p1) / 2.
    "two-stage" also
        - ``allocator="greedy"``: or "carbon-aware", or a function ``f(problem, policy, need)``.
        - ``mutator=None``: a function ``f(genes, choices, rng)`` in place of the mutation.
        - ``watch=None``: a function ``f(step)`` that is called in each iteration.
    "gpso" and "ga" also
        - ``purchases="keys"``: or "amounts", for what a purchase gene means.
    "memetic"
        - ``iterations=None``: until the time limit, or else 15.
        - ``swarm=4``, ``threads=2``, ``p1=0.2``, ``p2=0.6``, ``mutation=0.2``.
        - ``local_search=True``, ``chains=True``, ``recombine=True``: False turns that idea off.
    A function of your own
        - Its arguments after the first, and ``penalty``, ``start`` and ``allocator``. An argument
          named ``seed``, ``time_limit`` or ``max_evaluations`` gets the value that `solve` has.

    Examples
    --------
    >>> import pcsolver as pc
    >>> result = pc.solve("ranger", pc.Policy(cap=95_000))
    >>> result.status, result.cost
    ('optimal', 179689.6)
    >>> pc.solve("ranger", method="two-stage", swarm=10, seed=1).status
    'feasible'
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
    # A warm start is recorded as True, or each result of a sweep would keep all before it alive.
    recorded = {k: True if isinstance(v, Result) else v for k, v in vars(chosen).items()}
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
        settings=recorded,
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
    ending = ""
    if run.stopped:
        ending = "Interrupted. "
    elif run.over:
        ending = "The time limit ended the run. "
    if outcome.plan:
        valid = "A valid plan, not proven to be the best."
        if run.gap and not (ending or outcome.advice):
            valid = f"A valid plan, proven to be within {percent(run.gap)} of the best."
        return "feasible", f"{ending}{valid} {outcome.advice}".rstrip()
    advice = _advice(method, outcome, run)
    return "not_found", f"{ending}No valid plan was found, though one may exist. {advice}".rstrip()


def _advice(method: str, outcome: Outcome, run: Run) -> str:
    """What to try after a run that found no plan."""
    if run.over and not run.stopped:
        return "Allow more time."
    if outcome.advice or method == "exact":
        return outcome.advice
    if method == "memetic":
        return "Try more iterations, or the method exact to learn whether one exists."
    more = "iterations" if run.max_evaluations is None else "evaluations"
    return f"Try more {more}, a higher penalty, or the method memetic or exact."
