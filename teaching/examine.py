"""Check one submission and run it on the unseen cases. `marks.py` gives each a process for this.

Usage: python teaching/examine.py SUBMISSION.ipynb CASES.pickle FINDINGS.jsonl

Each finding is written at once, so that a process that hangs or dies leaves what it had found.
"""

import contextlib
import functools
import json
import pickle
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from answers import CHECKED, described, from_master, load, read_cells

import pcsolver as pc

MEMORY = 4 * 2**30  # bytes, so that a loop that fills a list spares the other processes


class Ended(BaseException):
    """Leaves a student's method. No `except Exception` in it holds this back."""


class Meter:
    """Counts the plans that a method scores by any public means, and refuses it `pc.solve`."""

    def __init__(self, budget: int) -> None:
        self.budget = budget
        self.spent: list[int] = []  # in each run
        self.running = False
        self.called_solve = False

    @contextlib.contextmanager
    def installed(self) -> Iterator[None]:
        """Do this before a student's imports, which may take a function by its name."""
        real_score, real_evaluate, real_solve = pc.Search.score, pc.evaluate, pc.solve

        def score(search: pc.Search, genes: Any, *args: Any, **kwargs: Any) -> Any:
            self._charge(len(np.array(genes, ndmin=3)))
            return real_score(search, genes, *args, **kwargs)

        def evaluate(*args: Any, **kwargs: Any) -> Any:
            self._charge(1)
            return real_evaluate(*args, **kwargs)

        def solve(*args: Any, **kwargs: Any) -> Any:
            if self.running:
                self.called_solve = True
                raise Ended
            return real_solve(*args, **kwargs)

        modules = [module for name, module in sys.modules.items() if name.startswith("pcsolver")]
        with contextlib.ExitStack() as patches:
            patches.enter_context(mock.patch.object(pc.Search, "score", score))
            for module in modules:
                for real, ours in ((real_evaluate, evaluate), (real_solve, solve)):
                    if vars(module).get(ours.__name__) is real:
                        patches.enter_context(mock.patch.object(module, ours.__name__, ours))
            yield

    def _charge(self, plans: int) -> None:
        if self.running:
            if self.spent[-1] + plans > self.budget:
                raise Ended
            self.spent[-1] += plans

    def metered(self, method: Callable[..., object]) -> Callable[..., None]:
        @functools.wraps(method)
        def entry(search: pc.Search, **settings: Any) -> None:
            self.spent.append(0)
            self.running = True
            try:
                method(search, **settings)
            except Ended:
                pass
            finally:
                self.running = False
            if self.called_solve:
                raise PermissionError("A method may not call pc.solve.")

        return entry


def examine(path: Path, cases: list) -> Iterator[dict[str, Any]]:
    """The findings, one after another. `doing` says where a process was, if it gets no further."""
    lab = from_master("BUDGET", "gaps", "verdict")
    meter = Meter(lab["BUDGET"])
    with meter.installed():
        yield {"doing": "while its code was loaded"}
        theirs, faults = load(read_cells(path), [*CHECKED, "seed"])
        yield {"seed": str(theirs.get("seed", "")), "note": " ".join(faults)}
        for name in sorted(CHECKED, key=lambda name: name == "anneal"):  # the likeliest to hang
            yield {"doing": f"in the check of {name}"}
            yield {name: lab["verdict"](name, theirs[name]) if name in theirs else "missing"}

        yield {"doing": "on the unseen cases"}
        if "anneal" not in theirs:
            yield {"outcome": "missing function", "why": "It defines no anneal."}
            return
        settings = theirs.get("my_settings") or {}
        yield {"settings": str(settings)}
        try:
            gaps = lab["gaps"](cases, meter.metered(theirs["anneal"]), **settings)
        except NotImplementedError:
            yield {"outcome": "not written", "why": "A function that anneal needs is not written."}
        except Exception as error:
            if meter.called_solve:
                yield {"outcome": "called pc.solve", "why": str(error)}
            else:
                yield {"outcome": "crashed", "why": _crash(error)}
        else:
            yield {"outcome": "ran", "gaps": gaps.tolist(), "evaluations": np.mean(meter.spent)}


def _crash(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename.startswith("cell ")]
    place = f" in line {own[-1].lineno} of {own[-1].filename}" if own else ""
    return f"It stops{place} with {described(error)}"


def main(submission: str, cases: str, findings: str) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    with open(findings, "w", encoding="utf-8") as file:
        for found in examine(Path(submission), pickle.loads(Path(cases).read_bytes())):
            print(json.dumps(found), file=file, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
