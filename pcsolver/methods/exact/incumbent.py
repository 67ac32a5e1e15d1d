"""The best plan that the referee has accepted, the best bound, and when they are close enough."""

import math
from collections import namedtuple

import numpy as np

from ...model import Plan, Policy, Problem, check_plan
from ..carbon_aware import best_purchases
from ..run import Outcome, Run

LOOSEST = 1e-6  # the share of the objective within which a plan may be called optimal
Progress = namedtuple("Progress", ["seconds", "best_objective", "bound"])  # a row of the history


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
        self._history: list[Progress] = []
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
        """The best bound that no plan contradicts. Each is checked as it was claimed, then cut."""
        highest = self.objective + self.tolerance
        standing = [bound for bound in list(self._bounds.values()) if bound <= highest]
        return min(self.objective, self.ceiling, max(standing, default=-math.inf))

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
        if not self.plan:
            return
        bound = self.bound if math.isfinite(self.bound) else math.nan
        # HiGHS raises its bound thousands of times, so only a visible rise gets a row.
        if self._history and self._history[-1].best_objective == self.objective:
            gap_before = self.objective - self._history[-1].bound
            if self.objective - bound > 0.98 * gap_before:
                return
        self._history.append(Progress(self.run.seconds, self.objective, bound))

    def outcome(self, exhausted: bool) -> Outcome:
        """`exhausted` says that the search has nothing left to try, so that LOOSEST must do."""
        bound = self.bound if math.isfinite(self.bound) else None
        if not self.plan:
            return Outcome(proven=self.bound == math.inf, bound=bound, columns=Progress._fields)
        closed = self.objective - self.bound <= self.tolerance
        return Outcome(
            self.plan,
            proven=closed or (exhausted and self.within(LOOSEST)),
            bound=self.objective if closed else bound,
            history=list(self._history),
            columns=Progress._fields,
            multipliers=self.multipliers,
        )
