"""Build a sparse mixed-integer model, and run HiGHS on it so that it can be stopped."""

import math
import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, cast

import highspy
import numpy as np

from ..run import Run

Status = highspy.HighsModelStatus
_GRACE = 0.3  # seconds that HiGHS gets to notice a stop; it does not look during a long LP


class Answer(NamedTuple):
    """What HiGHS claims. `proven` means optimal or, without values, infeasible."""

    values: np.ndarray | None
    proven: bool
    bound: float = -math.inf

    @property
    def infeasible(self) -> bool:
        return self.proven and self.values is None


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
        vars(self).pop("matrix", None)

    @cached_property
    def matrix(self) -> tuple[np.ndarray, ...]:
        """The rows, columns and values of the entries that are not zero, by column."""
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        height = len(self.row_lower)
        places, place = np.unique(columns * height + rows, return_inverse=True)
        values = np.bincount(place, values)
        places, values = places[values != 0], values[values != 0]
        return places % height, places // height, values

    def solve(
        self,
        run: Run,
        start: np.ndarray | None = None,
        on_solution: Callable[[np.ndarray], None] | None = None,
        on_bound: Callable[[float], bool] | None = None,
        scaled: bool = False,
        **options: Any,
    ) -> Answer:
        """Solve at zero gap, unless `on_bound` returns true. `on_solution` gets each better solution.

        `scaled` has HiGHS work on numbers near 1, for which its tolerances are meant.
        """
        if run.over:
            return Answer(None, False)
        defaults = {"mip_rel_gap": 0.0, "mip_heuristic_run_feasibility_jump": len(self.cost) > 500}
        rescaled = RescaledModel(self, self.lower, self.upper, self.whole, scaled)
        highs = rescaled.to_highs(new_highs(time_limit=float(run.left), **(defaults | options)))
        if start is not None:
            start = (start - rescaled.shift) / np.where(rescaled.unit > 0, rescaled.unit, 1)
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        return _watch(highs, rescaled, run, on_solution, on_bound)


def new_highs(**options: Any) -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    return highs


class RescaledModel:
    """A model within the given bounds, in the units in which HiGHS sees it.

    Scaled, each continuous column runs from 0 to 1, a fixed column is taken out, and each row's
    largest entry is 1. Either way, costs far from the usual are measured in units of `money`.
    """

    def __init__(
        self, model: Model, lower: np.ndarray, upper: np.ndarray, whole: np.ndarray, scaled: bool
    ) -> None:
        self.model, self.lower, self.upper, self.whole = model, lower, upper, whole
        self.shift = np.zeros(len(lower))
        self.unit = np.where((lower == 0) & (upper == 0), 0.0, 1.0)
        self.row_unit = np.ones(len(model.row_lower))
        if scaled:
            rows, columns, values = model.matrix
            self.shift, self.unit = lower, np.where(whole, upper > lower, upper - lower)
            largest = np.zeros(len(self.row_unit))
            np.maximum.at(largest, rows, np.abs(values) * self.unit[columns])
            self.row_unit = np.where(largest > 0, largest, 1)
        finite = np.isfinite(upper)
        dearest = float(np.abs(model.cost[finite] * (upper - lower)[finite]).max(initial=0))
        self.money = dearest / 1e6 if dearest and (scaled or not 10 < dearest < 1e11) else 1.0

    def to_highs(self, highs: highspy.Highs) -> highspy.Highs:
        model, unit = self.model, self.unit
        rows, columns, values = model.matrix
        used = np.bincount(rows, values * self.shift[columns], len(self.row_unit))
        divisor = np.where(unit > 0, unit, 1)
        cast(Any, highs).passModel(
            *(len(unit), len(used), len(values), 1, 1),  # by column, minimise
            (model.offset + (model.cost * self.shift).sum()) / self.money,
            model.cost * unit / self.money,
            *((bound - self.shift) / divisor for bound in (self.lower, self.upper)),
            *((side - used) / self.row_unit for side in (model.row_lower, model.row_upper)),
            np.searchsorted(columns, np.arange(len(unit) + 1)).astype(np.int32),
            rows.astype(np.int32),
            values * unit[columns] / self.row_unit[rows],
            self.whole.astype(np.int32),
        )
        return highs

    def values(self, solution: Any) -> np.ndarray:
        return self.shift + self.unit * np.array(solution)


def _watch(
    highs: highspy.Highs,
    rescaled: RescaledModel,
    run: Run,
    on_solution: Callable | None,
    on_bound: Callable | None,
) -> Answer:
    """Run HiGHS on a thread of its own, so that this one still sees Ctrl-C and the clock."""
    latest = Answer(None, False)
    done, abandoned = threading.Event(), threading.Event()

    def improved(event: Any) -> None:
        nonlocal latest
        latest = latest._replace(values=rescaled.values(event.data_out.mip_solution))
        if on_solution and not abandoned.is_set():
            on_solution(latest.values)

    def polled(event: Any) -> None:
        nonlocal latest
        latest = latest._replace(bound=event.data_out.mip_dual_bound * rescaled.money)
        if abandoned.is_set() or run.over or (on_bound and on_bound(latest.bound)):
            event.interrupt()

    def work() -> None:
        try:
            highs.run()
        finally:
            highs.clearCallbacks()
            highspy.Highs.resetGlobalScheduler(False)  # its workers belong to this thread
            done.set()

    highs.cbMipImprovingSolution.subscribe(improved)
    highs.cbMipInterrupt.subscribe(polled)
    threading.Thread(target=work, name="HiGHS").start()
    try:
        while not run.over and not done.wait(min(0.1, run.left)):
            run.report()
        return _answer(highs, rescaled) if done.wait(_GRACE) else latest
    finally:
        abandoned.set()


def _answer(highs: highspy.Highs, rescaled: RescaledModel) -> Answer:
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
        return Answer(None, True, math.inf)
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = rescaled.values(highs.getSolution().col_value) if found else None
    proven = found and status == Status.kOptimal
    bound = info.objective_function_value if proven else -math.inf
    if rescaled.whole.any() and (proven or status in (Status.kTimeLimit, Status.kInterrupt)):
        bound = info.mip_dual_bound
    return Answer(values, proven, bound * rescaled.money)
