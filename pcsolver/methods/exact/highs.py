"""Build a sparse mixed-integer model, and run HiGHS on it so that it can be stopped."""

import math
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np

from ..run import Run

Status = highspy.HighsModelStatus
_GRACE = 0.3  # seconds that HiGHS gets to notice a stop; it does not look during a long LP


class Answer(NamedTuple):
    """`proven` means optimal or, without values, infeasible."""

    values: np.ndarray | None
    proven: bool
    bound: float = -math.inf


class Model:
    """Columns and rows are added in blocks, as arrays of any shape that broadcast together."""

    def __init__(self) -> None:
        self.cost, self.lower, self.upper = np.zeros((3, 0))
        self.whole = np.zeros(0, dtype=bool)
        self.row_lower, self.row_upper = np.zeros((2, 0))
        self.offset = 0.0
        self._entries: list[list[np.ndarray]] = []

    def columns(
        self, shape: Any, cost: Any = 0, upper: Any = np.inf, whole: bool = False
    ) -> np.ndarray:
        index = len(self.cost) + np.arange(np.prod(shape)).reshape(shape)
        for name, value in (("cost", cost), ("lower", 0), ("upper", upper), ("whole", whole)):
            setattr(self, name, np.append(getattr(self, name), np.broadcast_to(value, index.shape)))
        return index

    def rows(self, shape: Any, lower: Any = -np.inf, upper: Any = np.inf) -> np.ndarray:
        index = len(self.row_lower) + np.arange(np.prod(shape)).reshape(shape)
        self.row_lower = np.append(self.row_lower, np.broadcast_to(lower, index.shape))
        self.row_upper = np.append(self.row_upper, np.broadcast_to(upper, index.shape))
        return index

    def put(self, rows: Any, columns: Any, values: Any = 1) -> None:
        """Add to the matrix. Entries in the same place add up."""
        self._entries.append([a.ravel() for a in np.broadcast_arrays(rows, columns, values)])

    def to_highs(self, **options: Any) -> highspy.Highs:
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        height = len(self.row_lower)
        places, place = np.unique(columns * height + rows, return_inverse=True)
        values = np.bincount(place, values)
        places, values = places[values != 0], values[values != 0]
        starts = np.searchsorted(places // height, np.arange(len(self.cost) + 1))
        highs = highspy.Highs()
        for name, value in {"output_flag": False, **options}.items():
            highs.setOptionValue(name, value)
        pass_model: Any = highs.passModel
        pass_model(
            *(len(self.cost), height, len(values), 1, 1, self.offset),  # by column, minimise
            *(self.cost, self.lower, self.upper, self.row_lower, self.row_upper),
            *(starts.astype(np.int32), (places % height).astype(np.int32), values),
            self.whole.astype(np.int32),
        )
        return highs

    def solve(
        self,
        run: Run,
        start: np.ndarray | None = None,
        on_solution: Callable[[np.ndarray], None] | None = None,
        on_wait: Callable[[float], None] | None = None,
        **options: Any,
    ) -> Answer:
        """Solve at zero gap. `on_solution` gets each better solution, and `on_wait` the bound."""
        if run.over:
            return Answer(None, False)
        defaults = {"mip_rel_gap": 0.0, "mip_heuristic_run_feasibility_jump": len(self.cost) > 500}
        highs = self.to_highs(time_limit=float(run.left), **(defaults | options))
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        return _Watched(highs, run, on_solution).wait(on_wait, bool(self.whole.any()))


class _Watched:
    """HiGHS on a thread of its own, so that this one still gets Ctrl-C."""

    def __init__(self, highs: highspy.Highs, run: Run, on_solution: Callable | None) -> None:
        self.highs, self.run, self.on_solution = highs, run, on_solution
        self.latest = Answer(None, False)
        self.done, self.abandoned = threading.Event(), False
        highs.cbMipImprovingSolution.subscribe(self._improved)
        highs.cbMipInterrupt.subscribe(self._polled)

    def _improved(self, event: Any) -> None:
        values = np.array(event.data_out.mip_solution)
        self.latest = self.latest._replace(values=values)
        if self.on_solution and not self.abandoned:
            self.on_solution(values)

    def _polled(self, event: Any) -> None:
        self.latest = self.latest._replace(bound=event.data_out.mip_dual_bound)
        if self.run.over:
            event.interrupt()

    def _work(self) -> None:
        try:
            self.highs.run()
        finally:
            self.highs.clearCallbacks()
            highspy.Highs.resetGlobalScheduler(False)  # its workers belong to this thread
            self.done.set()

    def wait(self, on_wait: Callable[[float], None] | None, integer: bool) -> Answer:
        threading.Thread(target=self._work).start()
        while True:
            try:
                over = self.run.over
                if self.done.wait(_GRACE if over else min(0.1, self.run.left)):
                    return self._answer(integer)
                if over:
                    self.abandoned = True
                    return self.latest
                if on_wait:
                    on_wait(self.latest.bound)
            except KeyboardInterrupt:
                self.run.interrupted = True

    def _answer(self, integer: bool) -> Answer:
        status, info = self.highs.getModelStatus(), self.highs.getInfo()
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
            return Answer(None, True)
        found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        values = np.array(self.highs.getSolution().col_value) if found else None
        proven = found and status == Status.kOptimal
        if proven:
            return Answer(
                values, True, info.mip_dual_bound if integer else info.objective_function_value
            )
        stopped = status in (Status.kTimeLimit, Status.kInterrupt)
        return Answer(values, False, info.mip_dual_bound if integer and stopped else -math.inf)
