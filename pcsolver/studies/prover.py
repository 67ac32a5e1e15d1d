"""Many related solves by `exact`: each first roughly and then in full, on two threads."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ..errors import check_number
from ..methods.exact.proof import is_large
from ..model import Policy, Problem, Result
from .common import run

ANY = 0.5  # a gap that the first valid plan meets
ROUGH = 0.001  # a gap that a mid-size case reaches in a small part of the time of a proof
Item = TypeVar("Item")


class Stopped(Exception):
    """Nobody wants the answer any more."""


@dataclass(frozen=True)
class Prover:
    """`gap` and `time_limit` hold for each solve. Setting `stop` makes a solve raise `Stopped`.

    A `deadline`, on the clock of `time.monotonic`, cuts a solve short and stops the later ones.
    """

    gap: float = 0
    time_limit: float | None = None
    seed: int = 0
    threads: int = 2
    stop: threading.Event = field(default_factory=threading.Event)
    deadline: float = math.inf

    def __post_init__(self) -> None:
        check_number("The gap, as a fraction such as 0.001 for 0.1%,", self.gap, 0, 0.999)
        check_number("The time limit", self.time_limit or 0)
        check_number("seed", self.seed, whole=True)

    def stages(self, problem: Problem) -> list["Prover"]:
        """A large case is first solved roughly. A small one is proven at once."""
        rough = is_large(problem) and self.gap < ROUGH
        return [replace(self, gap=ROUGH), self] if rough else [self]

    def solve(self, problem: Problem, policy: Policy, start: Result | None = None) -> Result:
        seconds = self.deadline - time.monotonic()
        if seconds <= 0 or self.stop.is_set():
            raise Stopped
        if self.time_limit is not None:
            seconds = min(seconds, self.time_limit)
        result = run(
            problem,
            policy,
            gap=self.gap,
            time_limit=seconds if seconds < math.inf else None,
            seed=self.seed,
            stop=self.stop,
            warm_start=start or True,
        )
        if self.stop.is_set():
            raise Stopped
        return result

    def each(
        self, work: Callable[[Item], Result], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        """Each item with its result, in the order given. Ctrl-C ends the solves under way."""
        items, stopping = list(items), False
        pool = ThreadPoolExecutor(self.threads)
        try:
            yield from zip(items, pool.map(work, items), strict=True)
        except BaseException:
            stopping = not self.stop.is_set()
            self.stop.set()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
            if stopping:
                self.stop.clear()


class Attempts:
    """The solves that a study has made, so that it can go on after a stop and repeat none."""

    def __init__(self) -> None:
        self._made: set[tuple] = set()

    def due(self, what: object, result: Result | None, prover: Prover) -> bool:
        settled = result and (result.status == "infeasible" or within(result, prover.gap))
        return not settled and (what, prover.gap, prover.time_limit) not in self._made

    def note(self, what: object, prover: Prover) -> None:
        self._made.add((what, prover.gap, prover.time_limit))


def within(result: Result, gap: float) -> bool:
    """Whether a plan is proven to be this close to the best."""
    return result.status == "optimal" or (result.gap is not None and result.gap <= gap)


def slack(result: Result) -> float:
    """How much better than a plan the best one may be. Infinite if no bound is known."""
    if result.status == "optimal":
        return 0
    if result.objective is None or result.bound is None:
        return math.inf
    return result.objective - result.bound


def surer(new: Result, old: Result | None) -> Result:
    """Of two answers to one question, the one with the closer proof."""
    return old if old and slack(old) < slack(new) else new
