"""What every method is given, and what it hands back."""

import math
import sys
import threading
import time
from dataclasses import dataclass, field

from ..model.referee import Plan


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

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def left(self) -> float:
        """Seconds until the run must end."""
        if self.interrupted or (self.stop is not None and self.stop.is_set()):
            return 0
        return math.inf if self.time_limit is None else max(0, self.time_limit - self.seconds)

    @property
    def over(self) -> bool:
        return self.left == 0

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
