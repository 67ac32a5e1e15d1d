"""What every method is given, what it keeps on the way, and what it hands back."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from ..model import Plan, percent
from .paper.genes import diversity
from .paper.penalty import Scores

_SIGNALS = (signal.SIGINT, signal.SIGTERM)  # the command line makes the second act as the first
HISTORY = (  # the columns of a population method's history
    "iteration",
    "seconds",
    "best_objective",
    "best_fitness",
    "mean_fitness",
    "least_violation",
    "feasible_share",
    "diversity",
    "evaluations",
)


@dataclass
class Run:
    """The seed, the clock, and the ways in which a run ends early."""

    seed: int = 0
    time_limit: float | None = None
    stop: threading.Event | None = None
    progress: bool = False
    started: float = field(default_factory=time.perf_counter)
    interrupted: bool = False  # by Ctrl-C
    gap: float = 0  # the proven relative gap that is enough
    max_evaluations: int | None = None
    best: float = math.inf  # the objective and the bound so far, for the progress line
    bound: float = -math.inf
    _next_report: float = 2
    _parent: "Run | None" = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def stopped(self) -> bool:
        """Whether the user has ended the run."""
        own = self.interrupted or (self.stop is not None and self.stop.is_set())
        return own or (self._parent is not None and self._parent.stopped)

    @property
    def left(self) -> float:
        """Seconds until the run must end."""
        if self.stopped:
            return 0
        own = math.inf if self.time_limit is None else max(0, self.time_limit - self.seconds)
        return min(own, self._parent.left) if self._parent else own

    @property
    def over(self) -> bool:
        return self.left == 0

    def until(self, seconds: float) -> "Run":
        """A quiet part of this run, which also ends when the clock shows `seconds`."""
        return Run(self.seed, seconds, started=self.started, _parent=self)

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Make the first Ctrl-C end the run at its next check. A second one interrupts as usual.

        An exception at an arbitrary point could lose the best plan, or leave a lock held.
        """

        def interrupt(*_: object) -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            self.interrupted = True

        on_main_thread = threading.current_thread() is threading.main_thread()
        usual = signal.default_int_handler
        caught = [s for s in _SIGNALS if on_main_thread and signal.getsignal(s) is usual]
        for number in caught:
            signal.signal(number, interrupt)
        try:
            yield
        finally:
            for number in caught:
                signal.signal(number, usual)

    def wait_off_the_clock(self, load: Callable[[], None]) -> None:
        """Wait for compiled code to load, unless the run is stopped first."""
        began = time.perf_counter()
        loading = threading.Thread(target=load, name="compiler")
        loading.start()
        while loading.is_alive() and not self.stopped:
            loading.join(0.1)
        self.started += time.perf_counter() - began

    def report(self) -> None:
        """Show progress on standard error, once a run has become long."""
        if not self.progress or self.seconds < self._next_report:
            return
        self._next_report = self.seconds + min(30, max(2, self.seconds / 5))
        text = f"best {self.best:,.1f}" if math.isfinite(self.best) else "no plan yet"
        hint = "Ctrl-C keeps the best plan"
        if math.isfinite(self.bound):
            text += f", bound {self.bound:,.1f}"
            if self.bound < self.best < math.inf and self.best != 0:
                gap = (self.best - self.bound) / abs(self.best)
                text += f", gap {percent(gap)}"
                if gap < 0.1:
                    hint += f"; --gap {percent(10 ** math.ceil(math.log10(gap)))} would end the run"
        print(f"{self.seconds:5.0f} s  {text}  ({hint})", file=sys.stderr)


@dataclass
class Outcome:
    """`proven` means that the plan is optimal or, without a plan, that none exists."""

    plan: Plan | None = None
    proven: bool = False
    bound: float | None = None
    history: list[tuple] = field(default_factory=list)
    columns: tuple[str, ...] = HISTORY
    advice: str = ""  # where the method knows why it found no plan, or no proof
    note: str = ""  # what the user should know either way
    multipliers: np.ndarray | None = None  # of the bound, for a similar case to start from


class Record:
    """What a population method keeps: its history, by iteration, and its best valid plan."""

    def __init__(self, run: Run) -> None:
        self.run, self.outcome = run, Outcome()
        self.objective = self.fitness = self.violation = math.inf
        self.evaluations = 0

    def note(self, genes: np.ndarray, scores: Scores) -> None:
        feasible = scores.violation == 0
        objective = np.where(feasible, scores.objective, np.inf)
        best = int(objective.argmin())
        if objective[best] < self.objective:
            self.outcome.plan = scores.plan(best)
            self.objective = objective[best]
        self.fitness = min(self.fitness, scores.fitness.min())
        self.violation = min(self.violation, scores.violation.min())
        self.evaluations += len(feasible)
        row = (  # as `HISTORY` names them
            len(self.outcome.history),
            self.run.seconds,
            self.objective if self.outcome.plan else math.nan,
            self.fitness,
            scores.fitness.sum() / len(feasible),
            self.violation,
            np.count_nonzero(feasible) / len(feasible),
            diversity(genes),
            self.evaluations,
        )
        self.outcome.history.append(row)
        self.run.best = self.objective
        self.run.report()
