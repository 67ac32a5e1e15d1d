"""How numba compiles the inner loops of `memetic` and of the Lagrangian bound."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, cast

import numba
from numba.core import caching, event

# Nothing compiled allocates, so reference counting is off: it would double the cost of a move.
_jit: Any = partial(cast(Any, numba.njit), nogil=True, _nrt=False, error_model="numpy")
inner = _jit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
tiny = _jit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)


class _Cache(caching.FunctionCache):
    """A cache that cannot be read or written is begun anew, or else done without."""

    @contextmanager
    def _guard_against_spurious_io_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # a damaged pickle can raise any
            with suppress(OSError):
                self.flush()


def entry(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and cache it on disk if there is a place to.

    numba notices a change to the function's own file, and not to those of the functions that it
    calls. It names the cache after the function, so a hash of them all goes into that name.
    """
    function.__qualname__ += f"_{source_hash(Path(inspect.getfile(function)).parent)}"
    compiled = _jit(function)
    with suppress(RuntimeError):
        compiled._cache = _Cache(function)
    return compiled


@cache
def source_hash(folder: Path) -> str:
    """A hash of this file, and of those in `folder` that hold compiled code."""
    sources = [path.read_bytes() for path in sorted(folder.glob("*.py"))]
    compiled = [source for source in sources if b"compiled import" in source]
    return hashlib.sha256(b"".join([Path(__file__).read_bytes(), *compiled])).hexdigest()[:12]


class _Announcer(event.Listener):
    announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].__module__.startswith("pcsolver"):
            print("Compiling the search. This happens once, and is cached.", file=sys.stderr)
            self.announced = True

    def on_end(self, _: event.Event) -> None:
        """numba wants a listener to have this too."""


event.register("numba:compile", _Announcer())
