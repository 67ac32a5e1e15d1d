"""What the explorer knows: all that has been solved about the scenarios in play."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..methods.exact.proof import is_large
from ..model import Problem, Result
from ..studies.common import run
from ..studies.explanation import Explanation
from ..studies.frontier import Frontier
from ..studies.limits import Survey
from ..studies.prover import ANY, ROUGH, Prover, Stopped, surer, within
from ..studies.sweeps import TaxPlans, tax_plans
from .scenario import Scenario
from .work import Baseline, Work

AT_ONCE, SOON = 0.25, 3  # seconds for a scenario's first answer, and for a rough one
FINE = 0.0001  # a gap that is too small to see on the page
REST = 1  # seconds before a small gap is narrowed, as a running solve delays a slider's next move
REMEMBERED = 50  # scenarios, besides those that are kept


class Pick(NamedTuple):
    order: str
    module: str


class Offer(NamedTuple):
    module: str
    instance: str
    supplier: str


class Reason(NamedTuple):
    """The answer to a question about `plan`, so far."""

    plan: Result
    answer: Any  # the runner-up's `Result` for a pick, and a `Threshold` for an offer
    final: bool


@dataclass(eq=False)
class Analysis:
    """One scenario. Its answer gets better in stages, each of which starts from the one before."""

    scenario: Scenario
    frontier: Frontier
    time_limit: float
    given: Baseline | None = None  # a plan that is never solved
    stage: int = 0
    survey: Survey | None = None
    reasons: dict[Pick | Offer, Reason] = field(default_factory=dict)
    lacking: dict[str, Result] = field(default_factory=dict)  # the plan without each assumption
    _result: Result | None = None

    @property
    def result(self) -> Result | None:
        """Without regulation it is the frontier's own end, so that two equal plans never differ."""
        if self.given:
            return self.given.result
        end = self.frontier.cheapest
        return end if self._plain and end and end.feasible else self._result

    @property
    def _plain(self) -> bool:
        return self.scenario.policy == self.frontier.policy and self.scenario.method == "exact"

    @property
    def plan(self) -> Result | None:
        result = self.result
        return result if result and result.feasible else None

    @property
    def exact_plan(self) -> Result | None:
        """Only a plan from `exact` belongs on the frontier."""
        return self.plan if self.scenario.method == "exact" else None

    @property
    def _stages(self) -> list[tuple[float, float]]:
        """The gap and the most seconds of each."""
        limit = self.time_limit
        if self.scenario.method != "exact":
            return [(0, limit)]
        if is_large(self.scenario.base):
            return [(ROUGH, AT_ONCE), (ROUGH, SOON), (FINE, limit), (0, limit)]
        return [(0, AT_ONCE), (0, limit)]

    @property
    def final(self) -> bool:
        result = self.result
        settled = result is not None and result.status in ("optimal", "given")
        return settled or self.stage >= len(self._stages)

    def advance(
        self, stop: threading.Event, start: Result | None = None, deadline: float = math.inf
    ) -> None:
        """Run the next stage. `start` is the plan of a similar scenario."""
        stage, stages, scenario = self.stage, self._stages, self.scenario
        gap, limit = stages[min(stage, len(stages) - 1)]
        limit = min(limit, self.time_limit)
        prover = Prover(gap, limit, scenario.seed, stop=stop, deadline=deadline)
        if scenario.method == "exact":
            result = prover.solve(self.frontier.problem, scenario.policy, self.plan or start)
        else:
            result = self._search(prover)
        if result.status == "infeasible" and result.seconds < limit:
            stage = len(stages)  # the cause was found in time
        if self._plain and result.feasible:
            self.frontier.cheapest = surer(result, self.frontier.cheapest)
        self._result, self.stage = surer(result, self.plan), stage + 1

    def _search(self, prover: Prover) -> Result:
        """Run a method that proves nothing. If it finds no plan, ask `exact` whether one exists."""
        problem, policy, options = (
            self.frontier.problem,
            self.scenario.policy,
            self.scenario.options,
        )
        result = run(problem, policy, time_limit=prover.time_limit, stop=prover.stop, **options)
        if prover.stop.is_set():
            raise Stopped
        if result.status != "not_found":
            return result
        proof = replace(prover, gap=ANY).solve(problem, policy)
        if proof.feasible:
            why = f"{result.method} found no valid plan, but the method exact finds one."
            return replace(result, message=why)
        return proof

    def ask(self, questions: list[Pick | Offer], prover: Prover) -> Iterator[None]:
        """Answer questions about the plan, and yield after each. A prover with a gap estimates."""
        for question in questions:
            plan, known = self.plan, self.reasons.get(question)
            if plan is None or (known and (known.final or prover.gap)):
                continue
            why = Explanation(plan, prover)
            find: Callable = why.runner_up if isinstance(question, Pick) else why.search_price
            self.reasons[question] = Reason(plan, find(*question), not prover.gap)
            yield

    def drop_each_assumption(self, prover: Prover) -> Iterator[None]:
        """Solve without each one, to learn which have no effect."""
        for text, other in self.scenario.assumptions().items():
            if self.exact_plan and text not in self.lacking:
                self.lacking[text] = prover.solve(other.problem, other.policy, self.plan)
                yield

    def survey_limits(self, prover: Prover) -> Iterator[None]:
        if plan := self.plan:
            self.survey = self.survey or Survey(plan)
            self.survey.best = surer(plan, self.survey.best)
            yield from self.survey.run(prover)


def same_product(one: Problem, other: Problem) -> bool:
    """Whether two cases share most of their modules, so that their plans can be compared."""
    if one is other:
        return True
    ours, theirs = set(one.modules["module"]), set(other.modules["module"])
    return len(ours & theirs) > len(ours | theirs) / 2


class Session:
    """The analyst's `work`, with an analysis for each of its scenarios.

    `present` is the one on show, which follows the work's as soon as that has a first answer.
    `last` is the last one with a plan, and `opening` is the scenario that Reset goes back to.
    """

    def __init__(self, work: Work, time_limit: float) -> None:
        self.work, self.time_limit, self.opening = work, time_limit, work.present
        self._changing = threading.Lock()
        self._known: dict[tuple, Analysis] = {}  # by their scenarios' keys, the oldest first
        self._given: dict[Baseline, Analysis] = {}
        self.last: Analysis | None = None
        self.taxed: dict[Frontier, TaxPlans] = {}
        self.present = self.cheapest

    def change(self, **fields: Any) -> None:
        with self._changing:
            self.work = replace(self.work, **fields)

    def snapshot(self) -> "Session":
        """A copy that no later click changes. It shares what is solved."""
        other = copy(self)
        other.present = other.analysis(other.work.present)
        return other

    @property
    def cheapest(self) -> Analysis:
        """The case as it was opened, without regulation."""
        opening = self.opening
        return self.analysis(Scenario(opening.base, self.work.sourcing, seed=opening.seed))

    @property
    def kept(self) -> dict[str, Analysis]:
        return {name: self.analysis(scenario) for name, scenario in self.work.kept.items()}

    @property
    def pinned(self) -> Analysis | None:
        scenario = self.work.pinned
        return self.analysis(scenario) if scenario else None

    @property
    def own(self) -> Analysis | None:
        """The user's baseline."""
        baseline = self.work.baseline
        if baseline and baseline not in self._given:
            case = baseline.result.problem, baseline.result.policy
            self._given[baseline] = Analysis(Scenario(*case), Frontier(*case), 0, baseline)
        return self._given[baseline] if baseline else None

    @property
    def reference(self) -> Analysis:
        """The one plan that everything is measured from: the pinned one, or else the baseline."""
        for analysis in (self.pinned, self.own):
            if analysis and same_product(analysis.scenario.base, self.opening.base):
                return analysis
        return self.cheapest

    @property
    def reference_name(self) -> str:
        return "the pinned plan" if self.reference is self.pinned else "the baseline"

    def describe_reference(self) -> str:
        reference = self.reference
        about = ", ".join(
            ["the cheapest plan of the unchanged case", *reference.scenario.assumptions()]
        )
        if reference.given:
            about = f"your plan {reference.given.name}".strip()
        elif reference is self.pinned:
            about = str(reference.scenario)
        if reference.scenario.case_key != self.opening.case_key:
            about += f", on the earlier case {reference.scenario.base.name}"
        return f"{self.reference_name} ({about})"

    def warnings(self) -> list[str]:
        """About the case, the baseline and the assumptions."""
        scenario, given = self.present.scenario, self.reference.given
        found = [*given.warnings] if given else []
        if scenario.policy.ignore_capacity and "capacity" in scenario.changes:
            found.append(
                "Capacity is ignored, so a change of capacity has no effect. "
                "To do without a supplier, tick 'Remove this supplier'."
            )
        return [*self.present.frontier.problem.warnings, *found]

    def columns(self) -> list[tuple[str, Analysis]]:
        """Those on show, by name. One that is kept under two names comes twice."""
        first, last = ((self.name_of(a), a) for a in (self.reference, self.present))
        return list(dict.fromkeys([first, *self.kept.items(), last]))

    def comparable(self) -> list[tuple[Analysis, Result]]:
        """Those with a plan that belongs on the present frontier's axes, the present one first."""
        case = self.present.scenario.case_key
        shown = dict.fromkeys([self.present, self.reference, *self.kept.values()])
        near = (a for a in shown if a is self.reference or a.scenario.case_key == case)
        return [(analysis, plan) for analysis in near if (plan := analysis.plan)]

    def analysis(self, scenario: Scenario) -> Analysis:
        """The same scenario always has the same analysis, so that it never differs from itself."""
        known = self._known
        if scenario.key not in known:
            if scenario.case_key == self.opening.case_key:  # it may be the copy from a file
                scenario = replace(scenario, base=self.opening.base)
            others = list(known.values())
            alike = (a.frontier for a in others if a.scenario.data_key == scenario.data_key)
            frontier = next(alike, None) or Frontier(scenario.problem, scenario.policy)
            known.setdefault(scenario.key, Analysis(scenario, frontier, self.time_limit))
        return known[scenario.key]

    def show(self, analysis: Analysis) -> None:
        if self.present.plan and self.present is not analysis:
            self.last = self.present
        if analysis.plan:  # a proof that ran out of time gets another try
            analysis.stage = min(analysis.stage, 2)
        self.present = analysis
        recent = list(self._known.values())[-REMEMBERED:]
        needed = [self.cheapest, self.reference, *self.kept.values(), *recent, analysis]
        self._known = {a.scenario.key: a for a in needed if not a.given}

    def name_of(self, analysis: Analysis) -> str:
        names = (name for name, kept in self.kept.items() if kept is analysis)
        role = "Pinned" if analysis is self.pinned else "Baseline"
        return next(names, role if analysis is self.reference else "Present")

    def prove(self, stop: threading.Event, deadline: float) -> Iterator[Iterator[None]]:
        """Take the plans on show through their stages in turn. Only a missing plan has no deadline."""

        def advance(analysis: Analysis) -> Iterator[None]:
            if analysis.plan and within(analysis.plan, ROUGH):
                stop.wait(REST)
            analysis.advance(stop, self.present.plan, deadline if analysis.plan else math.inf)
            yield

        while waiting := [
            analysis
            for analysis in (self.reference, self.present, *self.kept.values())
            if not analysis.final and (analysis.plan is None or time.monotonic() < deadline)
        ]:
            yield advance(min(waiting, key=lambda analysis: analysis.stage))

    def try_taxes(self, prover: Prover) -> Iterator[None]:
        """Find the carbon prices at which the plan changes, under the present data."""
        frontier = self.present.frontier
        if frontier not in self.taxed:
            found = tax_plans(
                frontier.problem,
                frontier.policy,
                deadline=prover.deadline,
                gap=prover.gap,
                time_limit=prover.time_limit,
                seed=prover.seed,
                stop=prover.stop,
            )
            if not prover.stop.is_set():
                self.taxed = {frontier: found}
                yield
