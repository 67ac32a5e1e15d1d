"""Spare cores for a page, which never has to wait for them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache

from joblib import cpu_count
from joblib.externals.loky import ProcessPoolExecutor

from .unattended import give_way

CORES = min(4, cpu_count())


@cache
def _pool() -> ProcessPoolExecutor:
    """Not the one that joblib shares, which a notebook's own studies may be using."""
    return ProcessPoolExecutor(CORES - 1, initializer=give_way)


def work_ahead(work: Callable, items: Sequence) -> Iterator:
    """For each item in turn, `work(item)` if another core has it ready by then, and otherwise None.

    The first items are left to the caller, as its own share.
    """
    ahead = {}
    with suppress(RuntimeError, OSError):  # the other processes have failed, or cannot start
        for item in items[(len(items) + CORES - 1) // CORES :]:
            ahead[item] = _pool().submit(work, item)
    try:
        for future in map(ahead.get, items):
            yield future.result() if future and future.done() and not future.exception() else None
    finally:
        for future in ahead.values():
            future.cancel()
