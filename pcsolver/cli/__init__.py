"""The command line. Exit status: 0 done, 1 no plan or a failed notebook, 2 bad input."""

import os
import signal
import sys
import threading
from collections.abc import Sequence

from ..errors import InputError
from .arguments import parser

# Threads that cannot be interrupted, and that Python would wait for at its exit. Jupyter leaves one
# of the last kind behind if it is stopped while it answers a request.
_STUBBORN = ("HiGHS", "compiler", "AnyIO worker thread")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Without `argv`, it is the process's own."""
    args = parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):  # a console that lacks a name's script must not crash
        sys.stdout.reconfigure(errors="backslashreplace")
    # A scheduler's stop acts as Ctrl-C does: it keeps the best plan, ends kernels and clears drafts.
    on_main_thread = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if on_main_thread else None
    try:
        status = args.run(args) or 0
        sys.stdout.flush()
    except InputError as error:
        print(f"pcsolver: {error}", file=sys.stderr)
        status = 2
    except KeyboardInterrupt:
        print("pcsolver: interrupted", file=sys.stderr)
        status = 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
    if argv is None and any(t.name in _STUBBORN for t in threading.enumerate()):
        sys.stderr.flush()
        os._exit(status)
    return status
