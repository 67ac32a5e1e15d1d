"""The steps of `exact`, and which of them may be believed at which range of numbers.

A large case starts with `memetic` and the Lagrangian bound. HiGHS then finishes the proof. Its
tolerances are absolute, so where a millionth of an order is a whole part, it gets a model without
amounts, or gives way to a branch and bound whose every step we verify.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...model import NONE, Policy, Problem, Result, multipliers_of, own_picks, plan_of, with_tables
from ...tables import limits
from ..run import Outcome, Run
from .formulation import Formulation, Patterns
from .incumbent import LOOSEST, Incumbent
from .verified import BranchAndBound

TINY = 100  # orders x instances up to which amounts are whole from the start
SMALL = 300  # and up to which a case goes straight to HiGHS
PARTS = 200_000  # of one module, up to which HiGHS's tolerance of a millionth cannot buy a part
ROW = 1e9  # kg or money in one row, up to which floating point can still resolve that tolerance
BALANCE = 10_000  # total demand over the least, up to which scaling makes a large case ordinary
SPREAD = 1e5  # the dearest column over the objective, up to which HiGHS can tell plans apart
# On a tiny model, these cost more time than they save.
_LEAN = {
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_UNPROVEN = (
    "The case's numbers span so wide a range that floating-point arithmetic could prove no more."
)


@dataclass(frozen=True)
class Settings:
    """`warm_start=False` leaves all to HiGHS. A `Result` of a similar case is a plan to start from."""

    warm_start: bool | Result = True

    def __post_init__(self) -> None:
        switch = np.isscalar(self.warm_start) and self.warm_start in (True, False)
        if not (switch or isinstance(self.warm_start, Result)):
            raise InputError(
                "warm_start must be True, False or an earlier result of solve, "
                f"not this {type(self.warm_start).__name__}."
            )


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    best, domains = Incumbent(problem, policy, run), None
    if isinstance(settings.warm_start, Result):
        _start_from(settings.warm_start, best)
    if settings.warm_start and is_large(problem) and (domains := close_in(best, run)) is not None:
        cutoff = best.cutoff  # the choices left out lead to no plan below this
    else:
        domains, cutoff = policy.domains(problem), math.inf
    if not (best.done or run.over):
        best.ceiling = cutoff
        _prove(best, domains, run)
    outcome = best.outcome(exhausted=not (best.done or run.over))
    if not (outcome.proven or best.done or run.over):
        outcome.advice = _UNPROVEN
    return outcome


def is_large(problem: Problem) -> bool:
    """Whether the compiled steps pay, and can hold the case's rules."""
    orders = len(problem.demand)
    large = orders > 1 and orders * len(problem.module_of) > SMALL
    return large and problem.constraints.conflict_count <= limits.CELLS


def close_in(best: Incumbent, run: Run) -> np.ndarray | None:
    """The compiled steps. Loading them is off the clock, and on a thread so that a stop is heard."""

    def load() -> None:
        from .closing import prepare

        prepare()

    if not run.over:
        run.wait_off_the_clock(load)
    if run.over:
        return None
    from . import closing

    return closing.close_in(best, run)


def _start_from(earlier: Result, best: Incumbent) -> None:
    """Take the earlier plan as a hint, if its picks are a configuration of this case too."""
    problem, plan = best.problem, plan_of(earlier)
    if not earlier.feasible or plan.picks.shape != problem.parts.shape:
        return
    picks = own_picks(problem, plan.picks)
    if ((picks == NONE) & ~problem.optional).any():
        return
    best.offer(plan)
    best.offer_picks(picks)
    best.hint, best.multipliers = picks, multipliers_of(earlier)


def _prove(best: Incumbent, domains: np.ndarray, run: Run) -> None:
    problem, policy = best.problem, best.policy
    if best.plan:
        chosen = problem.constraints.first + problem.genes(best.plan.picks)
        np.put_along_axis(domains, chosen, True, axis=1)
    model = Formulation(problem, policy, domains)
    if problem.parts.sum(axis=0).max() <= PARTS and model.largest_row() <= ROW:
        # Continuous amounts are faster, give a valid bound, and under a plain tax close the gap.
        if policy.linear or model.x.size > TINY:
            _run_highs(model, best, run)
        model.whole[model.y] = True
        _run_highs(model, best, run)
        model.whole[model.y] = False
    elif Patterns.suits(problem, policy):
        _run_highs(Patterns(problem, policy, domains), best, run)
    elif policy.cap is not None and not best.plan:
        _try_the_cleanest(best, run)
    if not (best.done or run.over):
        BranchAndBound(Formulation(problem, policy, domains, verified=True), best).search(run)
    if not (best.done or best.within(LOOSEST)):
        balanced = problem.demand.sum() <= BALANCE * problem.demand.min()
        model = Formulation(problem, policy, domains, verified=True)
        _run_highs(model, best, run, scaled=True, believed=balanced)


def emissions_only(problem: Problem, policy: Policy) -> tuple[Problem, Policy]:
    """A case and a policy whose objective is the emissions in kg, under the same sourcing rules."""
    free = with_tables(
        problem,
        offers=problem.offers.assign(price=0.0),
        instances=problem.instances.assign(assembly_cost=0.0, assembly_cost_per_unit=0.0),
    )
    return free, replace(policy.unregulated(), tax=1000)


def _try_the_cleanest(best: Incumbent, run: Run) -> None:
    """The cleanest plan is easier to prove, and meets the cap if any plan does."""
    problem, policy = emissions_only(best.problem, best.policy)
    cleanest = Incumbent(problem, policy, run.until(math.inf))
    _prove(cleanest, policy.domains(problem), cleanest.run)
    if cleanest.plan:
        best.offer(cleanest.plan)
    if cleanest.bound > best.policy.ceiling * (1 + LOOSEST):
        best.claim(cleanest, math.inf)


def _run_highs(
    model: Formulation | Patterns,
    best: Incumbent,
    run: Run,
    scaled: bool = False,
    believed: bool = True,
) -> None:
    """Solve, and solve again without the columns that turn out too dear to be compared soundly."""
    tiny, source = model.x.size <= TINY, object()

    def offer(values: np.ndarray) -> None:
        """Take a solution as it is, and also with its purchases made anew in whole parts."""
        plan = model.plan(values)
        if not (best.offer(plan) and model.whole[model.counts].all()):
            best.offer_picks(plan.picks)

    def too_dear() -> bool:
        return model.dearest() > SPREAD * (best.objective - model.offset)

    def claim(bound: float) -> bool:
        return believed and best.claim(source, bound) and best.gap > 0

    while not (best.done or run.over):
        if too_dear():
            model.spend_at_most(best.objective)
        answer = model.solve(
            run,
            start=model.values(best.plan) if best.plan else None,
            on_solution=None if tiny else offer,
            on_bound=None if tiny else claim,
            scaled=scaled,
            mip_rel_gap=max(0.9 * best.gap, LOOSEST / 10 if scaled else 0),
            **({"presolve": "off"} if scaled else {}),
            **({} if believed else {"mip_max_nodes": 1000}),
            **(_LEAN if tiny else {}),
        )
        if answer.values is not None:
            offer(answer.values)
        if answer.bound < math.inf or (believed and not scaled and not best.plan):
            claim(answer.bound)
        if not too_dear():
            return
        best.withdraw(source)


def quick_bound(problem: Problem, policy: Policy, gap: float = 0.0005) -> float:
    """The Lagrangian bound, once it is within `gap` of a plan or has stalled. No clock decides it.

    It is NaN if `memetic` finds no plan to aim it at.
    """
    best = Incumbent(problem, policy, Run(gap=gap))
    close_in(best, best.run)
    return best.bound if math.isfinite(best.bound) else math.nan


def relaxation_bound(problem: Problem, policy: Policy) -> float:
    """A proven lower bound from the linear relaxation. NaN if even that has no solution."""
    model = Formulation(problem, policy)
    model.whole[:] = False
    answer = model.solve(Run(), solver="ipm")
    return math.nan if answer.values is None else answer.bound
