"""The explorer itself: what a click does, and which work runs when."""

import math
import re
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from copy import copy
from dataclasses import replace
from itertools import islice
from typing import Any

import ipywidgets as w

from ..errors import InputError, check_choice, check_number
from ..methods.exact.proof import is_large
from ..model import Policy, Problem, Result, prepare
from ..model.problem import read_problem
from ..studies.common import middle_cap
from ..studies.frontier import Frontier
from ..studies.prover import Prover, Stopped
from ..tables.read import Source, Upload
from ..views.theme import Chart
from ..views.widgets.base import Latest, Page, describe, toggle
from . import frame, handouts, reasons, tabs
from .baseline import read_baseline
from .board import Board
from .controls import Controls
from .scenario import Saved, Scenario
from .session import FINE, REST, SOON, Offer, Pick, Session, same_product

PAUSE = 0.15  # seconds that background work leaves to a moving slider, and between its redraws
PATIENCE = 15  # seconds after a change in which gaps are narrowed, unless the time limit is long
# Background work is a series of tasks, each of which yields whenever there is more to show.
Tasks = Callable[[threading.Event, float], Iterator[Iterable[None]]]


class Explorer(Page):
    """`result` is the plan on show, and `pinned` the one that it is compared with, if any.

    It has three workers. The page's own gives a new setting a quick answer. One more proves the
    plans on show, and another does the studies around them, so that no question waits for a proof.
    Those two give way to the next setting, and then go on where they stopped.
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
        self._session = Session(scenario, time_limit)
        self._tab, self._unused, self._opening = tabs.TABS[0], False, True
        self._notice, self._head, self._broken = "", "", False
        self._question: Pick | Offer | None = None
        self._traced: Frontier | None = None
        self._upload: tuple[Upload, str] | None = None  # a file that waits to be read
        self._memo: str | None = None  # the note of a report that waits to be written
        self._unsaved = False  # a scenario was kept after the last save
        self._running: set[Latest] = set()
        self._drawing = threading.Lock()
        self._proofs, self._studies = Latest(self._complain), Latest(self._complain)
        self._controls, self._board = Controls(self._refresh, self._complain), Board(self._act)
        self._lay_out(w.Box([self._controls, self._board]).add_class("pc-grid"))
        self.add_class("pc-explorer")
        self._open(Saved(scenario, None, {}, own), suggest=policy is None)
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
        # Each can start the next.
        workers = self._studies, self._worker, self._proofs, self._studies
        while not all(worker.wait(0) for worker in workers):
            if not all(worker.wait(min(1e6, end - time.monotonic())) for worker in workers):
                return False
        return True

    def close(self) -> None:
        if hasattr(self, "_studies"):
            self._halt()
        super().close()

    # The answer to a new case or setting

    def _open(self, saved: Saved, suggest: bool = False, notice: str = "") -> None:
        """Find the case's range of emissions, which the controls need. `suggest` adds a cap."""
        scenario = saved.present

        def job(stop: threading.Event) -> None:
            session = Session(scenario, self._time_limit)
            ends = session.cheapest.frontier
            prover = Prover(0, min(self._time_limit, SOON), self._seed, stop=stop)
            list(islice(ends.find_ends(prover), 2))
            if suggest and ends.span:
                cap = middle_cap(scenario.base, ends.span)
                session.opening = replace(scenario, policy=Policy(cap=cap))
            session.take(saved)
            self._session, self._traced = session, None
            self._controls.fit(session.opening, ends.span)
            self._refresh(notice)

        self._halt()
        self._opening, self._head = True, frame.head(scenario.base)
        text = f"Opening {scenario.base!r}."
        if is_large(scenario.base):
            text += " Loading the fast search takes a few seconds, and half a minute the first time ever."
        self._tell(text, calm=True)
        self._start(job)

    def _refresh(self, notice: str = "") -> None:
        scenario, session = self._controls.scenario, self._session

        def job(superseded: threading.Event) -> None:
            analysis = session.analysis(scenario)
            if analysis.result is None:
                # A first answer by exact is quick, and finishes, so that numbers follow a drag.
                stop = threading.Event() if scenario.method == "exact" else superseded
                analysis.advance(stop, (session.present.plan or session.cheapest.plan))
            if analysis is not session.present:
                self._question = None
            session.show(analysis)
            self._opening = self._broken = False
            self._tell(notice, calm=True)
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
        self._tell(describe(error))

    def _tell(self, text: str, calm: bool = False) -> None:
        """Show a notice until the next click or setting."""
        self._notice = frame.banner(text, calm)
        self._draw()

    def _draw(self) -> None:
        if not self._opening:
            self._controls.follow(self._session)
        with self._drawing:
            session, plots = self._session, dict[str, Any]()
            present, regions = session.present, {"head": self._head, "notice": self._notice}
            if not (self._opening or self._broken):
                try:
                    body, plots = tabs.body(session, self._tab, self._unused, self._traced)
                    drawer = reasons.drawer(present, self._question) if self._question else ""
                except Exception as error:  # the other tabs may still work
                    body, drawer = frame.banner(describe(error)), ""
                strip = tabs.strip(self._tab, bool(self._running))
                regions |= frame.regions(session) | {"tabs": strip, "body": body, "drawer": drawer}
            unsaved = self._unsaved and bool(session.kept)
            self._board.view = {"regions": regions, "plots": plots, "unsaved": unsaved}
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
        self._run(self._proofs, self._session.prove)
        self._run(self._studies, self._study)

    def _inquire(self) -> None:
        """Put what the user has just asked for before the other studies."""
        self._run(self._studies, self._study, pause=0)

    def _study(self, stop: threading.Event, deadline: float) -> Iterator[Iterable[None]]:
        """First rough answers to what is on show, and then closer ones until the deadline."""
        session, present = self._session, self._session.present
        exact = Prover(0, self._time_limit, self._seed, stop=stop)
        first = exact.stages(present.frontier.problem)[0]
        rough = replace(first, time_limit=min(self._time_limit, SOON))
        fine = replace(rough, gap=min(first.gap, FINE), deadline=deadline)
        asked = [self._question] if self._question else []

        if self._upload:
            upload, self._upload = self._upload, None
            self._load(*upload)
        yield present.ask(asked, first)
        if self._tab == "Limits" or self._memo is not None:
            yield present.survey_limits(replace(rough, deadline=deadline))
        if self._tab == "Carbon prices":
            yield session.try_taxes(fine)
        yield self._sketch(present.frontier, rough)
        self._proofs.wait(REST)
        yield present.drop_each_assumption(fine)
        if self._memo is not None:
            yield present.ask(list(present.reasons), replace(exact, deadline=deadline))
            _wait_for(self._proofs, stop)
            memo, self._memo = self._memo, None
            self._hand_over("report.html", handouts.report(session, memo))
            self._tell("")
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
            if self._opening and name != "upload":
                return
            if not (self._broken or name in ("resume", "leave")):
                self._notice = ""
            getattr(self, f"_on_{name}")(*arguments)
            self._draw()
        except Exception as error:
            self._complain(error)

    _on_resume, _on_leave = _resume, _halt  # the first page was opened, or the last one closed

    def _go_to(self, scenario: Scenario) -> None:
        if scenario.case_key != self._session.opening.case_key:
            self._open(replace(self._session.saved(), present=scenario))
        else:
            self._controls.show(scenario)
            self._refresh()

    def _on_tab(self, name: str) -> None:
        check_choice("tab", name, tabs.TABS)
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
        self._controls.keep_the_cap()
        session.pinned = analysis

    def _on_unpin(self) -> None:
        self._controls.keep_the_cap()
        self._session.pinned = None

    def _on_drop_baseline(self) -> None:
        self._session.own = None
        self._on_unpin()
        self._resume()  # the cheapest plan may still lack its proof

    def _on_keep(self, name: str) -> None:
        scenario = self._controls.scenario
        self._session.keep(name.strip() or str(scenario)[:80], scenario)
        self._unsaved = True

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
        self._unsaved = False

    def _on_workbook(self) -> None:
        self._worker.wait(5)
        present = self._session.present
        if present.plan is None or self._broken:
            raise InputError("There is no plan to download.")
        self._hand_over("plan.xlsx", handouts.workbook(present.plan, present.scenario))

    def _on_report(self, memo: str = "") -> None:
        self._memo = memo
        self._tell("Writing the report, once the proofs under way have ended…", calm=True)
        self._inquire()

    def _on_upload(self, file: Upload, holds: str = "case") -> None:
        self._upload = file, holds
        self._tell(f"Reading {file.name}…", calm=True)
        self._inquire()

    def _load(self, file: Upload, holds: str) -> None:
        try:
            if holds == "baseline":
                self._load_baseline(file)
            elif file.name.lower().endswith(".json"):
                self._load_scenarios(Saved.loads(file.data))
            else:
                self._load_case(read_problem(file))
        except InputError as error:
            self._tell(f"{file.name} was not loaded, and nothing has changed.\n{error}")

    def _load_baseline(self, file: Upload) -> None:
        session = self._session
        baseline = read_baseline(session.opening.base, session.opening.policy, file)
        self._on_unpin()
        session.measure_from(baseline)
        self._tell(f"Everything is now measured from {file.name}. A cap stays in kg.", calm=True)

    def _load_scenarios(self, saved: Saved) -> None:
        self._session.take(saved)
        self._tab = "Scenarios"
        self._go_to(saved.present)

    def _load_case(self, problem: Problem) -> None:
        """Another version of the product keeps the regulation and the reference."""
        saved = self._session.saved()
        old, related = saved.present, same_product(problem, saved.present.base)
        new = Scenario(problem, old.policy if related else Policy(), seed=self._seed)
        reset = [text for text in old.assumptions() if text not in new.assumptions()]
        if not related and (saved.pinned or saved.baseline):
            reset.append("the plan that changes are measured from")
            saved = replace(saved, pinned=None)
        notice = f"This was reset: {'; '.join(reset)}." if reset else "Nothing was reset."
        self._open(replace(saved, present=new), not related, f"Loaded {problem.name}. {notice}")


def _wait_for(worker: Latest, stop: threading.Event) -> None:
    while not stop.is_set():
        if worker.wait(0.05):
            return
    raise Stopped
