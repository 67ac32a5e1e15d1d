"""The explorer itself: what a click does, and which work runs when."""

import atexit
import math
import re
import threading
import time
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import ipywidgets as w

from ..errors import InputError, check_choice, check_number
from ..methods.exact.proof import is_large
from ..model.policy import Policy, prepare
from ..model.problem import Problem, read_problem
from ..model.result import Result
from ..studies.common import middle_cap
from ..studies.frontier import Frontier
from ..studies.prover import Stopped
from ..tables.read import Upload
from ..views.theme import Chart
from ..views.widgets.base import Latest, Page, describe, toggle
from . import frame, handouts, reasons, tabs
from .board import Board
from .controls import Controls
from .scenario import Saved, Scenario
from .session import Offer, Pick, Session

PAUSE = 0.15  # seconds that background work leaves to a moving slider, and between its redraws
REPORT_WAIT = 40  # seconds that a report waits for proofs and limits
Steps = Callable[[threading.Event], Iterable[None]]


class Explorer(Page):
    """`result` is the plan on show, and `pinned` the one that it is compared with, if any.

    A new setting gets a quick answer first. Proofs, the frontier and the user's questions follow on
    threads of their own, which give way to the next setting and then go on where they stopped.
    """

    def __init__(
        self, problem: Problem, policy: Policy | None, baseline: Any, time_limit: float, seed: int
    ) -> None:
        super().__init__()
        prepare(problem, policy)
        check_number("The time limit", time_limit, 0.001)
        check_number("seed", seed, whole=True)
        self._time_limit, self._seed = time_limit, seed
        self._session = Session(Scenario(problem), time_limit)
        self._tab, self._unused, self._opening = tabs.TABS[0], False, True
        self._notice, self._caveat, self._head, self._broken = "", "", "", False
        self._question: Pick | Offer | None = None
        self._traced: Frontier | None = None
        self._reporting, self._drawing = False, threading.Lock()
        self._prover, self._tracer, self._sharpener, self._asker, self._clerk, self._painter = (
            Latest(self._complain) for _ in range(6)
        )
        self._controls, self._board = Controls(self._refresh, self._complain), Board(self._act)
        self._lay_out(w.Box([self._controls, self._board]).add_class("pc-grid"))
        self.add_class("pc-explorer")
        _LIVE.add(self)
        if policy and policy.risk:
            self._caveat = "The explorer leaves out price scenarios, and uses the case's prices."
        if policy:
            tax = policy.tax * policy.penalty_factor
            policy = replace(policy, tax=tax, penalty_factor=1, risk=None)
        self._open(Scenario(problem, policy or Policy(), seed=seed), suggest=policy is None)
        super().wait(2)  # so that a small case opens with its plan

    @property
    def result(self) -> Result | None:
        return None if self._opening or self._broken else self._session.present.result

    @property
    def pinned(self) -> Result | None:
        return self._session.pinned.result if self._session.pinned else None

    def figure(self) -> Chart:
        """The frontier with the present plan, as a static figure."""
        return handouts.figure(self._session)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Once the frontier is there, its picture goes along, for readers without a kernel."""
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": "The what-if explorer"}
        return bundle | ({"image/png": self.figure().png()} if self._traced else {})

    def wait(self, timeout: float | None = None) -> bool:
        """Block until the plan is final, the frontier is drawn and any question is answered."""
        end = time.monotonic() + (1e9 if timeout is None else timeout)
        workers = self._clerk, self._worker, self._prover, self._tracer, self._asker, self._painter
        while not all(worker.wait(0) for worker in workers):
            if not all(worker.wait(min(1e6, end - time.monotonic())) for worker in workers):
                return False
        return True

    def close(self) -> None:
        if hasattr(self, "_painter"):
            self._halt()
        super().close()

    # The answer to a new case or setting

    def _open(self, scenario: Scenario, suggest: bool = False, saved: Saved | None = None) -> None:
        """Find the case's range of emissions, which the controls need. `suggest` adds a cap."""

        def job(stop: threading.Event) -> None:
            session = Session(scenario, self._time_limit)
            ends = session.baseline.frontier
            list(islice(ends.find_ends(session.prover(stop, hurried=True)), 2))
            if suggest and ends.span:
                cap = middle_cap(scenario.base, ends.span)
                session.opening = replace(scenario, policy=Policy(cap=cap))
            if saved:
                session.take(saved)
            self._session, self._traced = session, None
            self._controls.fit(session.opening, ends.span)
            self._refresh()

        self._halt()
        self._opening, self._head = True, frame.head(scenario.base)
        first = (
            " Loading the fast search takes a few seconds, and half a minute the first time ever."
        )
        self._tell(f"Opening {scenario.base!r}.{first * is_large(scenario.base)}", calm=True)
        self._start(_stoppable(job))

    def _refresh(self) -> None:
        scenario, session = self._controls.scenario, self._session

        def job(superseded: threading.Event) -> None:
            analysis = session.analysis(scenario)
            if analysis.result is None:
                # A first answer by exact is quick, and finishes, so that numbers follow a drag.
                stop = threading.Event() if scenario.method == "exact" else superseded
                analysis.advance(stop, (session.present.plan or session.baseline.plan))
            if analysis is not session.present:
                self._question = None
            session.show(analysis)
            self._notice, self._opening, self._broken = "", False, False
            self._draw()
            if not superseded.is_set():
                self._resume()

        self._halt()
        self._start(_stoppable(job))

    def _fail(self, error: Exception) -> None:
        """The setting got no answer, so the numbers of the one before it must go."""
        self._broken = True
        self._complain(error)
        self.remove_class("pc-busy")

    def _complain(self, error: Exception) -> None:
        self._tell(describe(error))

    def _tell(self, text: str, calm: bool = False) -> None:
        """Show a notice until the next click or setting."""
        self._notice = frame.banner(text, calm)
        self._draw()

    def _draw(self) -> None:
        with self._drawing:
            session, plots = self._session, dict[str, Any]()
            present, regions = session.present, {"head": self._head, "notice": self._notice}
            if not (self._opening or self._broken):
                try:
                    body, plots = tabs.body(session, self._tab, self._unused, self._traced)
                    drawer = reasons.drawer(present, self._question) if self._question else ""
                except Exception as error:  # the other tabs may still work
                    body, drawer = frame.banner(describe(error)), ""
                caveats = (*present.scenario.base.warnings, *filter(None, [self._caveat]))
                regions |= {
                    "warnings": frame.warnings(caveats),
                    "cards": frame.cards(session),
                    "tabs": tabs.strip(self._tab),
                    "body": body,
                    "drawer": drawer,
                    "assumptions": frame.assumptions(present),
                    "keep": frame.KEEP,
                    "kept": frame.kept(session),
                    "python": frame.python(present),
                }
            self._board.view = {"regions": regions, "plots": plots}
            toggle(self, "pc-closed", self._opening)

    # Work in the background

    def _run(self, worker: Latest, steps: Steps, pause: float = PAUSE) -> None:
        def redraw(_: threading.Event) -> None:
            self._draw()
            time.sleep(PAUSE)

        def job(stop: threading.Event) -> None:
            if not stop.wait(pause):
                for _ in steps(stop):
                    self._painter.submit(redraw)

        worker.submit(_stoppable(job))

    def _halt(self) -> None:
        for worker in (self._prover, self._tracer, self._sharpener, self._asker, self._painter):
            worker.cancel()

    def _resume(self) -> None:
        if not self._opening:
            self._run(self._prover, self._prove)
            self._run(self._tracer, self._trace)
            self._run(self._asker, self._answer)

    def _prove(self, stop: threading.Event) -> Iterator[None]:
        session = self._session
        while waiting := [analysis for analysis in session.in_play() if not analysis.final]:
            first = min(waiting, key=lambda analysis: analysis.result is not None)
            first.advance(stop, session.present.plan)
            yield

    def _trace(self, stop: threading.Event) -> Iterator[None]:
        self._sharpener.cancel()
        self._sharpener.wait()
        session = self._session
        frontier, prover = session.present.frontier, session.prover(stop, hurried=True)
        yield from frontier.find_ends(prover)
        self._follow(stop)
        yield from frontier.sketch(prover)
        self._traced = frontier
        yield
        for analysis in (session.baseline, *session.in_play()):
            yield from analysis.frontier.find_ends(prover)
        self._follow(stop)
        if not stop.is_set():
            self._run(self._sharpener, self._sharpen)

    def _follow(self, stop: threading.Event) -> None:
        session = self._session
        if not stop.is_set():
            baseline = session.baseline.plan
            uncut = baseline.emissions if baseline else 0
            self._controls.follow(session.present.frontier.span, uncut or 0)

    def _sharpen(self, stop: threading.Event) -> Iterator[None]:
        """On one thread, while a page is open and nothing more urgent is being solved."""
        _until(stop, lambda: self._prover.wait(0) and self._asker.wait(0))
        if self._board.viewers:
            prover = replace(self._session.prover(stop), threads=1)
            yield from self._session.present.frontier.sharpen(prover)
            self._follow(stop)

    def _answer(self, stop: threading.Event) -> Iterator[None]:
        """What is on show comes first, and then the proofs of earlier questions."""
        present, prover = self._session.present, self._session.prover(stop)
        gaps = prover.gaps(present.frontier.problem)

        def ask(question: Pick | Offer) -> Iterator[None]:
            for gap in gaps:
                if not gap:
                    _until(stop, lambda: present.final)
                yield from present.ask(question, replace(prover, gap=gap), final=not gap)

        if self._question:
            yield from ask(self._question)
        for question in list(present.reasons) if self._reporting else ():
            yield from ask(question)  # a report should not lack what its writer has asked about
        if self._tab == "Limits" or self._reporting:
            _until(stop, lambda: present.final or present.plan is not None)
            gap = 0 if self._tab == "Limits" else gaps[0]
            yield from present.survey_limits(replace(prover, gap=gap))
            yield
        for question in list(present.reasons):
            yield from ask(question)

    def _inquire(self) -> None:
        """Put the user's question before the frontier's proofs."""
        self._run(self._asker, self._answer, pause=0)
        if self._tracer.wait(0):
            self._run(self._sharpener, self._sharpen)

    # Clicks

    def _act(self, name: str, *arguments: Any) -> None:
        try:
            if self._opening and name != "upload":
                return
            if not (self._broken or name in ("resume", "leave")):
                self._notice = ""
            getattr(self, f"_on_{name}")(*arguments)
            self._draw()
        except Exception as error:
            self._complain(error)

    def _on_resume(self) -> None:
        self._inquire()

    def _on_leave(self) -> None:
        """The last page was closed, so the long work can rest."""
        self._sharpener.cancel()
        self._asker.cancel()

    def _go_to(self, scenario: Scenario) -> None:
        if scenario.case_key != self._session.opening.case_key:
            self._open(scenario, saved=self._session.saved())
        else:
            self._controls.show(scenario)
            self._refresh()

    def _on_tab(self, name: str) -> None:
        check_choice("tab", name, tabs.TABS)
        before, self._tab, self._question = self._tab, name, None
        if (name == "Limits") != (before == "Limits"):
            self._inquire()

    def _on_unused(self) -> None:
        self._unused = not self._unused

    def _on_cap(self, kg: float) -> None:
        self._controls.set_cap(math.ceil(round(100 * kg, 4)) / 100)

    def _on_drop(self, assumption: str) -> None:
        scenario = self._session.present.scenario
        self._go_to(scenario.assumptions().get(assumption, scenario))

    def _on_back(self) -> None:
        self._go_to((self._session.last or self._session.baseline).scenario)

    def _on_reset(self) -> None:
        self._session.pinned = None
        self._go_to(self._session.opening)

    def _on_pick(self, order: str, module: str) -> None:
        self._question = Pick(order, module)
        self._inquire()

    def _on_offer(self, module: str, instance: str, supplier: str) -> None:
        self._question = Offer(module, instance, supplier)
        self._inquire()

    def _on_close(self) -> None:
        self._question = None
        self._inquire()

    def _on_forbid(self, order: str, module: str, instance: str) -> None:
        self._go_to(self._controls.scenario.choosing("forbid", [(order, module, instance)]))

    def _on_pin(self, name: str | None = None) -> None:
        session = self._session
        analysis = session.analysis(self._controls.scenario) if name is None else session.kept[name]
        if analysis.final and not analysis.plan:
            raise InputError("There is no plan to pin.")
        session.pinned = analysis

    def _on_unpin(self) -> None:
        self._session.pinned = None

    def _on_keep(self, name: str) -> None:
        session, scenario = self._session, self._controls.scenario
        session.take(Saved(scenario, None, {name.strip() or str(scenario)[:80]: scenario}))

    def _on_show(self, name: str) -> None:
        self._go_to(self._session.kept[name].scenario)

    def _on_forget(self, name: str) -> None:
        self._session.kept = {n: kept for n, kept in self._session.kept.items() if n != name}

    # Files

    def _hand_over(self, ending: str, data: bytes) -> None:
        stem = re.sub(r"[^\w.-]+", "-", self._session.opening.base.name).strip("-.")
        self._board.download(f"{stem or 'case'}-{ending}", data)

    def _on_save(self) -> None:
        self._hand_over("scenarios.json", self._session.saved().dumps())

    def _on_workbook(self) -> None:
        self._worker.wait(5)
        present = self._session.present
        if present.plan is None or self._broken:
            raise InputError("There is no plan to download.")
        self._hand_over("plan.xlsx", handouts.workbook(present.plan, present.scenario))

    def _on_report(self) -> None:
        def job(_: threading.Event) -> None:
            self._worker.wait()
            self._reporting, end = True, time.monotonic() + REPORT_WAIT
            self._inquire()
            for worker in (self._prover, self._tracer, self._asker):
                worker.wait(end - time.monotonic())
            self._reporting = False
            self._hand_over("report.html", handouts.report(self._session))
            self._tell("")

        self._tell(f"Writing the report. It waits up to {REPORT_WAIT} s for proofs…", calm=True)
        self._clerk.submit(job)

    def _on_upload(self, file: Upload) -> None:
        def job(_: threading.Event) -> None:
            try:
                if file.name.lower().endswith(".json"):
                    self._load_scenarios(Saved.loads(file.data))
                else:
                    self._load_case(read_problem(file))
            except InputError as error:
                self._tell(f"{file.name} was not loaded, and nothing has changed.\n{error}")

        self._tell(f"Reading {file.name}…", calm=True)
        self._clerk.submit(job)

    def _load_scenarios(self, saved: Saved) -> None:
        self._session.take(saved)
        self._tab = "Scenarios"
        self._go_to(saved.present)

    def _load_case(self, problem: Problem) -> None:
        """An edited copy of the case keeps the regulation and the pin. Kept scenarios always stay."""
        saved = self._session.saved()
        old = saved.present.base
        same = all(
            problem.tables()[table].iloc[:, 0].equals(old.tables()[table].iloc[:, 0])
            for table in ("modules", "orders")
        )
        scenario = Scenario(problem, saved.present.policy if same else Policy(), seed=self._seed)
        self._open(scenario, not same, saved if same else replace(saved, pinned=None))


def _until(stop: threading.Event, ready: Callable[[], bool]) -> None:
    while not ready():
        if stop.wait(0.05):
            raise Stopped


def _stoppable(job: Callable[[threading.Event], None]) -> Callable[[threading.Event], None]:
    def run(stop: threading.Event) -> None:
        with suppress(Stopped):
            job(stop)

    return run


_LIVE: "weakref.WeakSet[Explorer]" = weakref.WeakSet()


@atexit.register
def _finish() -> None:
    """A solver that is still running when Python ends would crash it."""
    for explorer in list(_LIVE):
        explorer._worker.cancel()
        explorer._halt()
        explorer.wait(3)
        explorer._sharpener.wait(3)
