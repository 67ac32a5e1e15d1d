"""The explorer itself: what a click does, and which work runs when."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from copy import copy
from dataclasses import replace
from itertools import count, islice
from typing import Any

import ipywidgets as w

from ..errors import InputError, check_number
from ..methods.exact.proof import is_large
from ..model import Policy, Problem, Result, Source, prepare
from ..studies.common import middle_cap
from ..studies.frontier import Frontier
from ..studies.prover import Prover, Stopped
from ..views.theme import Chart
from ..views.widgets.base import Latest, describe, toggle
from ..views.widgets.unattended import Pictured
from . import frame, handouts, reasons, tabs
from .board import Board
from .controls import Controls
from .files import Files
from .scenario import Scenario
from .session import FINE, REST, SOON, Offer, Pick, Session
from .work import Work, read_baseline

PAUSE = 0.15  # seconds that background work leaves to a moving slider, and between its redraws
PATIENCE = 15  # seconds after a change in which gaps are narrowed, unless the time limit is long
# Background work is a series of tasks, each of which yields whenever there is more to show.
Tasks = Callable[[threading.Event, float], Iterator[Iterable[None]]]


class Explorer(Pictured):
    """`result` is the plan on show, and `pinned` the one that it is compared with, if any.

    It has three workers. The page's own gives a new setting a quick answer. One more proves the
    plans on show, and another does the studies around them, so that no question waits for a proof.
    Those two give way to the next setting, and then go on where they stopped. `Files` has its own.
    """

    def __init__(
        self,
        problem: Problem,
        policy: Policy | None,
        baseline: Result | Source | None,
        time_limit: float,
        seed: int,
    ) -> None:
        super().__init__()
        _, opening = prepare(problem, policy)
        check_number("The time limit", time_limit, 0.001)
        check_number("seed", seed, whole=True)
        if opening.risk:
            problem = copy(problem)
            problem.warnings += (
                "The explorer leaves out price scenarios, and uses the case's prices.",
            )
        tax = opening.tax * opening.penalty_factor
        scenario = Scenario(
            problem, replace(opening, tax=tax, penalty_factor=1, risk=None), seed=seed
        )
        own = None if baseline is None else read_baseline(problem, opening, baseline)
        self._time_limit, self._seed = time_limit, seed
        work = Work(scenario, baseline=own, sourcing=opening.unregulated())
        self._session = Session(work, time_limit)
        self._tab, self._unused, self._opening = tabs.TABS[0], False, True
        self._notice, self._head, self._broken = "", "", False
        self._question: Pick | Offer | None = None
        self._traced: Frontier | None = None
        self._reports: list[Session] = []  # asked for, and still to be written
        self._running: set[Latest] = set()
        self._drawing = threading.Lock()
        self._proofs, self._studies = Latest(self._complain), Latest(self._give_up)
        self._controls, self._board = Controls(self._refresh, self._complain), Board(self._act)
        self._files = Files(self._board, lambda: self._session, self._open, self._tell)
        self._lay_out(w.Box([self._controls, self._board]).add_class("pc-grid"))
        self.add_class("pc-explorer")
        self._open(work, suggest=policy is None)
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

    def _still(self) -> tuple[bytes, str]:
        if self._opening or self._broken:
            return b"", self._notice
        return self.figure().png(), handouts.keepsake(self._session)

    def _ready(self) -> None:
        """No cell waits for the page, since its clicks would wait for that cell."""

    def wait(self, timeout: float | None = None) -> bool:
        """Block until the plan is final, the frontier is drawn and any question is answered."""
        end = time.monotonic() + (1e9 if timeout is None else timeout)
        # Each can start the next.
        workers = self._files.worker, self._studies, self._worker, self._proofs, self._studies
        while not all(worker.wait(0) for worker in workers):
            if not all(worker.wait(min(1e6, end - time.monotonic())) for worker in workers):
                return False
        return True

    def close(self) -> None:
        if hasattr(self, "_studies"):
            self._halt()
        super().close()

    # The answer to a new case or setting

    def _open(self, work: Work, notice: str = "", suggest: bool = False) -> None:
        """Find the case's range of emissions, which the controls need. `suggest` adds a cap."""
        scenario, session = work.present, Session(work, self._time_limit)

        def job(stop: threading.Event) -> None:
            ends = session.cheapest.frontier
            prover = Prover(0, min(self._time_limit, SOON), self._seed, stop=stop)
            list(islice(ends.find_ends(prover), 2))
            if suggest and ends.span:
                cap = middle_cap(scenario.base, ends.span)
                session.opening = replace(scenario, policy=Policy(cap=cap))
            self._controls.fit(session.opening, ends.span)
            self._refresh(notice)

        self._halt()
        self._opening, self._head = True, frame.head(scenario.base)
        if work.kept and work.kept is not self._session.work.kept:  # they come from a file
            self._tab = "Scenarios"
        self._session, self._traced = session, None
        text = f"Opening {scenario.base!r}."
        if is_large(scenario.base):
            text += " Loading the fast search takes a few seconds, and longer while it is first compiled."
        self._tell(frame.banner(text, calm=True))
        self._start(job)

    def _refresh(self, notice: str = "") -> None:
        scenario, session = self._controls.scenario, self._session
        session.change(present=scenario)

        def job(superseded: threading.Event) -> None:
            analysis = session.analysis(scenario)
            if analysis.result is None:
                # A first answer by exact is quick, and finishes, so that numbers follow a drag.
                stop = threading.Event() if scenario.method == "exact" else superseded
                analysis.advance(stop, (session.present.plan or session.cheapest.plan))
            if session is not self._session:  # another case is being opened
                return
            if analysis is not session.present:
                self._question = None
            session.show(analysis)
            self._opening = self._broken = False
            self._tell(notice)
            if not superseded.is_set():
                self._resume()

        self._halt()
        self._start(job)

    def _fail(self, error: Exception) -> None:
        """The setting got no answer, so the numbers of the one before it must go."""
        self._broken = True
        self._complain(error)
        self.remove_class("pc-busy")

    def _complain(self, error: Exception) -> None:
        self._tell(frame.banner(describe(error)))

    def _give_up(self, error: Exception) -> None:
        """A study failed, and would fail again for each report that waits."""
        self._reports.clear()
        self._complain(error)

    def _tell(self, notice: str) -> None:
        """Show some HTML until the next click or setting."""
        self._notice = notice
        self._draw()

    def _draw(self) -> None:
        if not self._opening:
            self._controls.follow(self._session)
        with self._drawing:
            session, plots = self._session, dict[str, Any]()
            present, regions = (
                session.present,
                {"head": self._head, "notice": self._notice, "form": self._files.form},
            )
            if self._reports:
                regions["notice"] += frame.WRITING
            if not (self._opening or self._broken):
                try:
                    body, plots = tabs.body(session, self._tab, self._unused, self._traced)
                    drawer = reasons.drawer(present, self._question) if self._question else ""
                except Exception as error:  # the other tabs may still work
                    body, drawer = frame.banner(describe(error)), ""
                strip = tabs.strip(self._tab, bool(self._running))
                regions |= frame.regions(session) | {"tabs": strip, "body": body, "drawer": drawer}
            state = {"note": session.work.note, "unsaved": self._files.unsaved}
            self._board.view = {"regions": regions, "plots": plots, **state}
            toggle(self, "pc-closed", self._opening)

    # Work in the background

    def _run(self, worker: Latest, tasks: Tasks, pause: float = PAUSE) -> None:
        def job(stop: threading.Event) -> None:
            deadline = time.monotonic() + max(PATIENCE, self._time_limit / 2)
            stop.wait(pause)
            _wait_for(self._worker, stop)
            self._running.add(worker)  # again, as the job before this one has just taken it out
            try:
                for task in tasks(stop, deadline):
                    if stop.is_set():
                        return
                    self._watch(task)
            finally:
                self._running.discard(worker)
            self._draw()
            self._keep_soon()

        self._running.add(worker)
        worker.submit(job)

    def _watch(self, task: Iterable[None]) -> None:
        """Run a task to its end or its deadline, and redraw as it gets on."""
        drawn, behind = time.monotonic(), False
        with suppress(Stopped):
            for _ in task:
                behind = time.monotonic() < drawn + PAUSE
                if not behind:
                    self._draw()
                    drawn = time.monotonic()
        if behind:
            self._draw()

    def _halt(self) -> None:
        self._proofs.cancel()
        self._studies.cancel()

    def _resume(self) -> None:
        self._run(self._proofs, self._prove)
        self._run(self._studies, self._study)

    def _inquire(self) -> None:
        """Put what the user has just asked for before the other studies."""
        self._run(self._studies, self._study, pause=0)

    def _prove(self, stop: threading.Event, deadline: float) -> Iterator[Iterable[None]]:
        for session in (*self._reports, self._session):
            yield from session.prove(stop, deadline)

    def _study(self, stop: threading.Event, deadline: float) -> Iterator[Iterable[None]]:
        """First rough answers to what is on show, and then closer ones until the deadline.

        A report that waits takes the place of what is on show.
        """
        report = self._reports[0] if self._reports else None
        session = report or self._session
        present = session.present
        exact = Prover(0, self._time_limit, self._seed, stop=stop)
        first = exact.stages(present.frontier.problem)[0]
        rough = replace(first, time_limit=min(self._time_limit, SOON))
        fine = replace(rough, gap=min(first.gap, FINE), deadline=deadline)
        asked = [self._question] if self._question and not report else []

        while report and not (present.plan or present.final):
            present.advance(stop)
        yield present.ask(asked, first)
        if self._tab == "Limits" or report:
            yield present.survey_limits(replace(rough, deadline=deadline))
        if self._tab == "Carbon prices" and not report:
            yield session.try_taxes(fine)
        yield self._sketch(present.frontier, rough)
        self._proofs.wait(REST)
        yield present.drop_each_assumption(fine)
        if report:
            yield present.ask(list(present.reasons), replace(exact, deadline=deadline))
            _wait_for(self._proofs, stop)
            self._files.hand_over(report.work, "report.html", handouts.report(self._reports.pop(0)))
            self._inquire()  # which ends this job
        if asked:
            _wait_for(self._proofs, stop)
            yield present.ask(asked, exact)
        if self._tab == "Limits":
            yield present.survey_limits(fine)
        yield present.frontier.sharpen(replace(fine, threads=1))

    def _sketch(self, frontier: Frontier, prover: Prover) -> Iterator[None]:
        yield from frontier.sketch(prover)
        self._traced = frontier
        yield

    # Clicks

    def _act(self, name: str, *arguments: Any) -> None:
        try:
            if self._opening and name not in ("upload", "answer", "note"):
                return
            if not (self._broken or name in ("resume", "leave", "note")):
                self._notice = ""
            action = getattr(self._files, f"on_{name}", None) or getattr(self, f"_on_{name}")
            action(*arguments)
            self._draw()
            self._keep_soon()
        except Exception as error:
            self._complain(error)

    _on_resume, _on_leave = _resume, _halt  # the first page was opened, or the last one closed

    def _go_to(self, scenario: Scenario) -> None:
        if scenario.case_key != self._session.opening.case_key:
            self._open(replace(self._session.work, present=scenario))
        else:
            self._controls.show(scenario)
            self._refresh()

    def _on_tab(self, name: str) -> None:
        before, self._tab, self._question = self._tab, name, None
        if {before, name} & {"Limits", "Carbon prices"}:
            self._inquire()

    def _on_unused(self) -> None:
        self._unused = not self._unused

    def _on_cap(self, kg: float) -> None:
        self._controls.set_cap(math.ceil(round(100 * kg, 4)) / 100)

    def _on_drop(self, assumption: str) -> None:
        scenario = self._session.present.scenario
        self._go_to(scenario.assumptions().get(assumption, scenario))

    def _on_back(self) -> None:
        self._go_to((self._session.last or self._session.cheapest).scenario)

    def _on_reset(self) -> None:
        self._session.change(pinned=None)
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
        scenario = session.work.present if name is None else session.work.kept[name]
        analysis = session.analysis(scenario)
        if analysis.final and not analysis.plan:
            raise InputError("There is no plan to pin.")
        session.change(pinned=scenario)

    def _on_unpin(self) -> None:
        self._session.change(pinned=None)
        self._resume()  # the cheapest plan may still lack its proof

    def _on_drop_baseline(self) -> None:
        self._session.change(baseline=None)
        self._on_unpin()

    def _on_keep(self, name: str) -> None:
        """A name that a different scenario has taken gets a number."""
        scenario, kept = self._session.work.present, self._session.work.kept
        name = name.strip() or str(scenario)[:80]
        numbered = (name if number == 1 else f"{name} ({number})" for number in count(1))
        free = next(one for one in numbered if kept.get(one, scenario).key == scenario.key)
        self._session.change(kept={**kept, free: scenario})

    def _on_show(self, name: str) -> None:
        self._go_to(self._session.work.kept[name])

    def _on_forget(self, name: str) -> None:
        kept = self._session.work.kept
        self._session.change(kept={other: kept[other] for other in kept if other != name})

    def _on_note(self, text: str) -> None:
        self._session.change(note=text)

    def _on_report(self) -> None:
        self._reports.append(self._session.snapshot())
        self._inquire()


def _wait_for(worker: Latest, stop: threading.Event) -> None:
    while not stop.is_set():
        if worker.wait(0.05):
            return
    raise Stopped
