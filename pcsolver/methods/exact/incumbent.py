"""The best plan that the referee has accepted, the best bound, and when they are close enough."""

import math

import numpy as np

from ...model.policy import Policy
from ...model.problem import Problem
from ...model.referee import Plan, check_plan
from ..carbon_aware import best_purchases
from ..run import Outcome, Run

LOOSEST = 1e-6  # the share of the objective within which a plan may be called optimal


class Incumbent:
    """A bound of infinity means that there is no plan."""

    def __init__(self, problem: Problem, policy: Policy, run: Run) -> None:
        self.problem, self.policy, self.run, self.gap = problem, policy, run, run.gap
        self.plan: Plan | None = None
        self.objective = math.inf
        self.ceiling = math.inf  # no bound from a model that lacks some choices holds above this
        self.hint: np.ndarray | None = None  # picks to start from, valid or not
        self.multipliers: np.ndarray | None = None  # of the Lagrangian bound
        self._bounds: dict[object, float] = {}
        self._history: list[dict[str, float]] = []
        self._bought: set[bytes] = set()

    def offer(self, plan: Plan) -> bool:
        """Keep the plan if it is valid and better. Returns whether it is valid."""
        verdict = check_plan(self.problem, self.policy, plan, first_only=True)
        if verdict.feasible and verdict.objective < self.objective:
            self.plan, self.objective = plan, verdict.objective
            self._note()
        return verdict.feasible

    def offer_picks(self, picks: np.ndarray) -> None:
        """Offer a configuration with the best purchases that we can find for it."""
        if picks.tobytes() not in self._bought:
            self._bought.add(picks.tobytes())
            self.offer(Plan(picks, best_purchases(self.problem, self.policy, picks)))

    def claim(self, source: object, bound: float) -> bool:
        """Take a source's latest bound. Returns whether the search may end."""
        if bound > self._bounds.get(source, -math.inf):
            self._bounds[source] = bound
            self._note()
        return self.done

    def withdraw(self, source: object) -> None:
        self._bounds.pop(source, None)

    @property
    def bound(self) -> float:
        """The best bound that no plan contradicts."""
        highest = self.objective + self.tolerance
        standing = [bound for bound in list(self._bounds.values()) if bound <= highest]
        return min(self.objective, max(standing, default=-math.inf))

    @property
    def tolerance(self) -> float:
        """What is lost in floating-point sums. Plans closer than this are the same to us."""
        size = abs(self.objective) if self.plan else 0
        return min(1e-5 + 1e-10 * size, LOOSEST / 10 * size)

    @property
    def cutoff(self) -> float:
        """A bound that reaches this ends the search."""
        if not self.plan:
            return math.inf
        return self.objective - max(
            0.9 * self.tolerance, (1 - 1e-9) * self.gap * abs(self.objective)
        )

    @property
    def done(self) -> bool:
        return self.bound >= self.cutoff

    def within(self, share: float) -> bool:
        return self.plan is not None and self.objective - self.bound <= share * abs(self.objective)

    def _note(self) -> None:
        self.run.best, self.run.bound = self.objective, self.bound
        if self.plan:
            row = {"seconds": self.run.seconds, "best_objective": self.objective}
            bound = self.bound if math.isfinite(self.bound) else math.nan
            last = self._history[-1] if self._history else {}
            # HiGHS raises its bound thousands of times, so only a visible rise gets a row.
            left = self.objective - last.get("bound", math.nan)
            if (
                last.get("best_objective") != self.objective
                or not self.objective - bound > 0.98 * left
            ):
                self._history.append(row | {"bound": bound})

    def outcome(self, exhausted: bool) -> Outcome:
        """`exhausted` says that the search has nothing left to try, so that LOOSEST must do."""
        if not self.plan:
            bound = self.bound if math.isfinite(self.bound) else None
            return Outcome(proven=self.bound == math.inf, bound=bound)
        closed = self.objective - self.bound <= self.tolerance
        bound = self.objective if closed else self.bound if math.isfinite(self.bound) else None
        proven = closed or (exhausted and self.within(LOOSEST))
        history = list(self._history)
        return Outcome(self.plan, proven, bound, history, multipliers=self.multipliers)
