"""What the explorer knows: the scenarios in play, and all that has been solved about them."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..methods.exact.proof import is_large
from ..model.result import Result
from ..studies.common import run
from ..studies.explanation import Explanation, Threshold
from ..studies.frontier import Frontier
from ..studies.limits import Survey
from ..studies.prover import ROUGH, Prover, Stopped, slack
from .scenario import Saved, Scenario

AT_ONCE, SOON = 0.25, 3  # seconds for a scenario's first answer, and for a rough one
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
    answer: Result | Threshold
    final: bool


@dataclass(eq=False)
class Analysis:
    """One scenario. Its answer gets better in stages, each of which starts from the one before."""

    scenario: Scenario
    frontier: Frontier
    time_limit: float
    why: str = ""  # there is no plan
    survey: Survey | None = None
    surveyed: bool = False
    reasons: dict[Pick | Offer, Reason] = field(default_factory=dict)
    _result: Result | None = None
    _stage: int = 0

    @property
    def result(self) -> Result | None:
        """Without regulation it is the frontier's own end, so that two equal plans never differ."""
        end, own = self.frontier.cheapest, self._result
        return end if self._plain and end and end.feasible else own

    @property
    def _plain(self) -> bool:
        return self.scenario.policy == self.frontier.policy and self.scenario.method == "exact"

    @property
    def plan(self) -> Result | None:
        result = self.result
        return result if result and result.feasible else None

    @property
    def _stages(self) -> list[tuple[float, float]]:
        """The gap and the time limit of each."""
        if self.scenario.method != "exact":
            return [(0, self.time_limit)]
        early = (
            [(ROUGH, AT_ONCE), (ROUGH, SOON)] if is_large(self.scenario.base) else [(0, AT_ONCE)]
        )
        return [(gap, min(limit, self.time_limit)) for gap, limit in early] + [(0, self.time_limit)]

    @property
    def final(self) -> bool:
        result = self.result
        return self._stage >= len(self._stages) or bool(result and result.status == "optimal")

    def advance(self, stop: threading.Event, start: Result | None = None) -> None:
        """Run the next stage. `start` is the plan of a similar scenario."""
        stage, stages, scenario = self._stage, self._stages, self.scenario
        gap, limit = stages[min(stage, len(stages) - 1)]
        prover = Prover(gap, limit, scenario.seed, stop=stop)
        if scenario.method == "exact":
            result = prover.solve(self.frontier.problem, scenario.policy, self.plan or start)
            why = result.message
        else:
            result, why = self._search(prover)
        if result.status == "infeasible" and result.seconds < limit:
            stage = len(stages)  # the cause was found in time
        end = self.frontier.cheapest
        if self._plain and result.feasible and (end is None or slack(result) <= slack(end)):
            self.frontier.cheapest = result
        self._result, self.why, self._stage = result, why, stage + 1

    def _search(self, prover: Prover) -> tuple[Result, str]:
        """Run a method that proves nothing. If it finds no plan, ask `exact` whether one exists."""
        problem, policy, method = self.frontier.problem, self.scenario.policy, self.scenario.method
        options = self.scenario.options
        result = run(problem, policy, time_limit=prover.time_limit, stop=prover.stop, **options)
        if prover.stop.is_set():
            raise Stopped
        if result.status != "not_found":
            return result, result.message
        proof = prover.solve(problem, policy, gap=0.5)
        if proof.feasible:
            return result, f"{method} found no valid plan, but the method exact finds one."
        return proof, proof.message

    def ask(self, question: Pick | Offer, prover: Prover, final: bool) -> Iterator[None]:
        """Answer a question about the plan, and yield whenever there is more to show."""
        plan, known = self.plan, self.reasons.get(question)
        if plan is None or (known and (known.final or not final)):
            return
        why = Explanation(plan, prover)
        if isinstance(question, Pick):
            answer: Result | Threshold = why.runner_up(*question)
        else:
            *_, answer = why.search_price(*question)
        self.reasons[question] = Reason(plan, answer, final)
        yield

    def survey_limits(self, prover: Prover) -> Iterator[None]:
        if self.plan and not self.surveyed:
            self.survey = self.survey or Survey(self.plan)
            yield from self.survey.run(prover)
            self.surveyed = not prover.gap


class Session:
    """`baseline` is the case as it was opened, without regulation. `last` is the last with a plan."""

    def __init__(self, opening: Scenario, time_limit: float) -> None:
        self.time_limit, self.opening = time_limit, opening
        self._recent: list[Analysis] = []
        self.kept: dict[str, Analysis] = {}
        self.pinned: Analysis | None = None
        self.last: Analysis | None = None
        plain = Scenario(opening.base, opening.policy.unregulated(), seed=opening.seed)
        self.baseline = Analysis(plain, Frontier(plain.problem, plain.policy), time_limit)
        self.present = self.baseline

    @property
    def reference(self) -> Analysis:
        """What the present plan is compared with."""
        return self.pinned or self.baseline

    def in_play(self) -> list[Analysis]:
        """Those on show, the most wanted first."""
        return list(dict.fromkeys([self.present, self.reference, *self.kept.values()]))

    def comparable(self) -> list[tuple[Analysis, Result]]:
        """Those with a plan that belongs on the present frontier's axes."""
        case = self.present.scenario.case_key
        near = (a for a in self.in_play() if a is self.reference or a.scenario.case_key == case)
        return [(analysis, plan) for analysis in near if (plan := analysis.plan)]

    def analysis(self, scenario: Scenario) -> Analysis:
        """The same scenario always has the same analysis, so that it never differs from itself."""
        if scenario.case_key == self.opening.case_key and scenario.base is not self.opening.base:
            scenario = replace(scenario, base=self.opening.base)  # the copy that was in a file
        known = [self.baseline, *self.in_play(), *self._recent]
        found = next((a for a in known if a.scenario.key == scenario.key), None)
        if found is None:
            alike = (a.frontier for a in known if a.scenario.data_key == scenario.data_key)
            frontier = next(alike, None) or Frontier(scenario.problem, scenario.policy)
            found = Analysis(scenario, frontier, self.time_limit)
            self._recent = [found, *self._recent[:REMEMBERED]]
        return found

    def show(self, analysis: Analysis) -> None:
        if self.present.plan and self.present is not analysis:
            self.last = self.present
        self.present = analysis

    def name_of(self, analysis: Analysis) -> str:
        names = (name for name, kept in self.kept.items() if kept is analysis)
        roles = ((self.baseline, "Baseline"), (self.pinned, "Pinned"), (self.present, "Present"))
        return next(names, None) or next((role for a, role in roles if a is analysis), "Earlier")

    def saved(self) -> Saved:
        kept = {name: analysis.scenario for name, analysis in self.kept.items()}
        return Saved(self.present.scenario, self.pinned.scenario if self.pinned else None, kept)

    def take(self, saved: Saved) -> None:
        """Add saved scenarios. One whose name is taken by a different scenario gets a number."""
        for name, scenario in saved.kept.items():
            analysis, free, number = self.analysis(scenario), name, 1
            while self.kept.get(free, analysis) is not analysis:
                number += 1
                free = f"{name} ({number})"
            self.kept = self.kept | {free: analysis}
        if saved.pinned:
            self.pinned = self.analysis(saved.pinned)

    def prover(self, stop: threading.Event, hurried: bool = False) -> Prover:
        limit = min(self.time_limit, SOON) if hurried else self.time_limit
        return Prover(0, limit, self.opening.seed, stop=stop)
