"""The what-if explorer."""

import threading
from html import escape
from typing import Any

import ipywidgets as w
import pandas as pd

from ...errors import InputError, check_number
from ...model.policy import Policy, prepare
from ...model.problem import Problem, read_problem
from ...model.result import Result
from ...studies.common import Span
from ...studies.whatif import Scenario, is_large
from ...tables.read import Upload
from .. import fonts, live
from ..theme import Chart
from . import panels
from .base import Latest, Page, Picture, alert, button, column, describe, row
from .controls import Controls


class Explorer(Page):
    """`result` is the plan on show, and `pinned` the one that it is compared with."""

    def __init__(
        self, problem: Problem, policy: Policy | None, time_limit: float, seed: int
    ) -> None:
        super().__init__()
        prepare(problem, policy)
        check_number("The time limit", time_limit, 0.001)
        check_number("seed", seed, whole=True)
        self.result: Result | None = None
        self.pinned: Result | None = None
        self._options: dict[str, Any] = {"time_limit": time_limit, "seed": seed}
        self._problem, self._scenario = problem, Scenario(problem)
        self._span: Span | None = None
        self._frontier = pd.DataFrame()
        self._frontier_key: tuple = ()  # the data that the frontier on show is for
        self._wanted_key: tuple = ()  # and the one being traced
        self._tracer, self._drawing = Latest(super()._fail), threading.Lock()

        self._controls = Controls(self._guarded, self._refresh)
        self._title, self._notes, self._numbers, self._against = (w.HTML() for _ in range(4))
        self._configuration, self._purchases, self._take_away = (w.HTML() for _ in range(3))
        self._pictures = Picture("50%"), Picture("50%")
        self._upload = w.FileUpload(
            accept=".xlsx", description="Upload a case", layout=w.Layout(width="165px")
        )
        self._upload.observe(self._guarded(self._uploaded), "value")
        actions = {"Pin": self._pin, "Unpin": self._unpin, "Reset": self._reset}
        buttons = [button(text, self._guarded(action)) for text, action in actions.items()]
        tables = row(
            column([self._configuration], "1 1 300px"), column([self._purchases], "1 1 380px")
        )
        self._output = w.VBox(
            [self._numbers, self._against, row(*self._pictures), tables, self._take_away]
        )
        self._side = column(self._controls.widgets, "0 0 370px")
        self._side.layout.margin = "0 14px 0 0"
        self._lay_out(
            row(column([self._title], "1 1 300px"), self.working, w.HBox([*buttons, self._upload])),
            row(self._side, column([self._notes, self.error, self._output], "1 1 560px")),
        )
        self._open(problem, policy)
        self.wait(2)  # so that a small case opens with its plan

    def _open(self, problem: Problem, policy: Policy | None) -> None:
        """Find the case's range of emissions, off the main thread, and then start the controls."""

        def job(superseded: threading.Event) -> None:
            span = Scenario(problem, policy or Policy(), **self._options).span(superseded)
            if not superseded.is_set():
                self._problem, self._policy, self._span = problem, policy, span
                self._frontier = pd.DataFrame()
                self._restart()
                self._side.layout.visibility = None

        self._side.layout.visibility = "hidden"
        self._title.value = panels.title(problem)
        first = " The first large case also compiles the search, once." * is_large(problem)
        self._clear(f"Working on {escape(repr(problem))}.{first}")
        missing = fonts.advise("".join(problem.suppliers))
        self._notes.value = alert("\n".join(filter(None, [*problem.warnings, missing])))
        self._start(job)

    def _clear(self, text: str) -> None:
        self.result, self._numbers.value = None, text
        for panel in (self._against, self._configuration, self._purchases, self._take_away):
            panel.value = ""
        for picture in self._pictures:
            picture.show(None)

    def _fail(self, error: Exception) -> None:
        self._worker.submit(lambda _: self._clear(""))  # after any plan that is still on its way
        super()._fail(error)

    def _uploaded(self) -> None:
        if not self._upload.value:
            return
        file = self._upload.value[-1]
        self._upload.value = ()  # so that the same file can be sent again
        self._notes.value = f"Reading {escape(file['name'])}…"
        try:
            problem = read_problem(Upload(file["name"], bytes(file["content"])))
        except InputError as error:
            self._notes.value = alert(
                f"{file['name']} was not loaded. The case below is unchanged.\n{describe(error)}"
            )
        else:
            # An edited copy of the case keeps the regulation and the pin, to be compared.
            same = all(
                problem.tables()[table].iloc[:, 0].equals(self._problem.tables()[table].iloc[:, 0])
                for table in ("modules", "orders")
            )
            self.pinned = self.pinned if same else None
            self._open(problem, self._scenario.policy if same else None)

    def _reset(self) -> None:
        self.pinned = None
        self._restart()

    def _restart(self) -> None:
        with self._quietly():
            self._controls.reset(self._problem, self._span, self._policy)
        self._refresh()

    def _pin(self) -> None:
        if not (self.result and self.result.feasible):
            self.error.value = alert("There is no plan to pin.")
            return
        self.pinned = self.result
        self._refresh()

    def _unpin(self) -> None:
        self.pinned = None
        self._refresh()

    def _refresh(self) -> None:
        policy, changes = self._controls.read()
        scenario = Scenario(
            self._problem, policy, changes, self._controls.method.value, **self._options
        )
        if scenario.data_key != self._wanted_key:
            self._wanted_key = ()
            self._tracer.submit(lambda _: None)  # stop tracing a frontier that nobody wants now
        self._start(lambda superseded: self._solve(scenario, superseded), self._output)

    def _solve(self, scenario: Scenario, superseded: threading.Event) -> None:
        # A small case finishes, so that numbers follow a dragged slider. A large one gives way.
        stop = superseded if is_large(scenario.base) else None
        result, why = scenario.solve(stop)
        if stop and stop.is_set():
            return
        pinned = self.pinned
        self._scenario, self.result = scenario, result
        self._numbers.value = panels.numbers(result, why, pinned)
        for panel, write in (
            (self._against, panels.against),
            (self._configuration, panels.configuration),
            (self._purchases, panels.purchases),
        ):
            panel.value = write(result, pinned) if result.feasible else ""
        if superseded.is_set() and result.feasible:
            return
        self._pictures[1].show(
            live.suppliers(live.by_supplier(result, pinned)) if result.feasible else None
        )
        self._draw_frontier()
        self._take_away.value = panels.take_away(result, scenario.python())
        if scenario.data_key != self._wanted_key:
            self._wanted_key = scenario.data_key
            self._tracer.submit(lambda stop: self._trace(scenario, stop))

    def _trace(self, scenario: Scenario, stop: threading.Event) -> None:
        span, frontier = scenario.outlook(stop)
        if not stop.is_set() and scenario.base is self._problem:
            self._frontier = pd.DataFrame() if frontier is None else frontier
            self._frontier_key = scenario.data_key
            if span:
                self._controls.widen(span)
            self._draw_frontier()

    def _draw_frontier(self) -> None:
        with self._drawing:
            self._pictures[0].show(self.figure() if self.result else None)

    def figure(self) -> Chart:
        """The frontier with the present plan, as a static figure."""
        return live.frontier(
            self._frontier, self.result, self.pinned, self._frontier_key != self._scenario.data_key
        )

    def wait(self, timeout: float | None = None) -> bool:
        return super().wait(timeout) and self._tracer.wait(timeout)
