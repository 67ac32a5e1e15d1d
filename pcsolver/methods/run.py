"""What every method is given, and what it hands back."""

import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..model.referee import Plan

_SIGNALS = (signal.SIGINT, signal.SIGTERM)  # the command line makes the second act as the first


@dataclass
class Run:
    """The seed, the clock, and the ways in which a run ends early."""

    seed: int = 0
    time_limit: float | None = None
    stop: threading.Event | None = None
    progress: bool = False
    started: float = field(default_factory=time.perf_counter)
    interrupted: bool = False  # by Ctrl-C
    _next_report: float = 2
    _parent: "Run | None" = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def left(self) -> float:
        """Seconds until the run must end."""
        if self.interrupted or (self.stop is not None and self.stop.is_set()):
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

    def report(self, best: float, bound: float = -math.inf) -> None:
        """Show progress on standard error, once a run has become long."""
        if self.progress and self.seconds >= self._next_report:
            self._next_report = self.seconds + min(30, max(2, self.seconds / 5))
            text = f"best {best:,.1f}" if math.isfinite(best) else "no plan yet"
            if math.isfinite(bound):
                text += f", bound {bound:,.1f}"
                text += (
                    f", gap {(best - bound) / abs(best):.3%}" if 0 < abs(best) < math.inf else ""
                )
            print(f"{self.seconds:5.0f} s  {text}  (Ctrl-C keeps the best plan)", file=sys.stderr)


@dataclass
class Outcome:
    """`proven` means that the plan is optimal or, without a plan, that none exists."""

    plan: Plan | None = None
    proven: bool = False
    bound: float | None = None
    history: list[dict[str, float]] = field(default_factory=list)
    advice: str = ""  # where the method knows why it found no plan
    note: str = ""  # what the user should know either way
