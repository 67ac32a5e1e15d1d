"""The yardstick: the mixed-integer model on HiGHS, at zero gap, in whole parts."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.policy import Policy
from ...model.problem import Problem
from ...model.referee import Plan, check_plan
from ..carbon_aware import best_purchases
from ..run import Outcome, Run
from .formulation import Formulation
from .warm_start import warm_plans

SMALL = 100  # orders x instances up to which amounts are whole from the start
LARGE = 1500  # and from which a warm start pays
TAKES_RISK = True
# On a small model, these cost more time than they save.
_LEAN = {
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Settings:
    warm_start: bool = True


class _Best:
    """The best plan that the referee has accepted, and the best bound."""

    def __init__(self, model: Formulation, run: Run) -> None:
        self.model, self.run, self.outcome = model, run, Outcome()
        self.objective, self.bound = math.inf, -math.inf

    def offer(self, plan: Plan) -> bool:
        verdict = check_plan(self.model.problem, self.model.policy, plan)
        if verdict.feasible and verdict.objective < self.objective:
            self.outcome.plan, self.objective = plan, verdict.objective
            self.outcome.history.append(
                {"seconds": self.run.seconds, "best_objective": self.objective}
            )
        return verdict.feasible

    def offer_values(self, values: np.ndarray) -> None:
        """Take a solution as it is, and also with its purchases made anew in whole parts."""
        model, plan = self.model, self.model.plan(values)
        if not (self.offer(plan) and model.whole[model.y].all()):
            self.offer(Plan(plan.picks, best_purchases(model.problem, model.policy, plan.picks)))

    @property
    def closed(self) -> bool:
        return self.objective - self.bound <= 1e-5 + 1e-10 * abs(self.bound) < math.inf


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    model = Formulation(problem, policy)
    best, small = _Best(model, run), model.x.size <= SMALL
    # Continuous amounts are faster, give a valid bound, and under a plain tax close the gap. What
    # they leave open is solved in whole parts, and then with tight tolerances if rounding bites.
    stages = [(False, 1e-6), (True, 1e-6), (True, 1e-9)]
    try:
        if settings.warm_start and model.x.size >= LARGE and len(problem.demand) > 1:
            for plan in warm_plans(problem, policy, run):
                best.offer(plan)
                run.report(best.objective)
        for whole, tolerance in stages[small and not policy.linear :]:
            model.whole[model.y] = whole
            answer = model.solve(
                run,
                start=model.values(best.outcome.plan) if best.outcome.plan else None,
                on_solution=None if small else best.offer_values,
                on_wait=lambda bound: run.report(best.objective, max(bound, best.bound)),
                mip_feasibility_tolerance=tolerance,
                **(_LEAN if small else {}),
            )
            if answer.values is not None:
                best.offer_values(answer.values)
            elif answer.proven and best.outcome.plan is None:
                return Outcome(proven=True)
            best.bound = max(best.bound, answer.bound)
            if best.closed or run.over:
                break
    except KeyboardInterrupt:
        run.interrupted = True
    bound = best.objective if best.closed else best.bound if math.isfinite(best.bound) else None
    return Outcome(best.outcome.plan, best.closed, bound, list(best.outcome.history))


def relaxation_bound(problem: Problem, policy: Policy) -> float:
    """A proven lower bound from the linear relaxation. NaN if even that has no solution."""
    model = Formulation(problem, policy)
    model.whole[:] = False
    answer = model.solve(Run(), solver="ipm")
    return math.nan if answer.values is None else answer.bound
