"""Make Jupyter's `python3` kernel the interpreter that is running now."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from traitlets.config import Config

_QUIET = "--IPKernelApp.log_level=ERROR"
_SOCKET_PATH = 100  # about the most bytes that the path of a Unix socket may have


@contextmanager
def own_kernel() -> Iterator[Path]:
    """Put such a kernel first on Jupyter's path. Yields a scratch folder."""
    with tempfile.TemporaryDirectory(prefix="pcsolver-") as scratch:
        folder = Path(scratch, "kernels", "python3")
        folder.mkdir(parents=True)
        spec = {
            "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", _QUIET],
            "display_name": "Python 3 (pcsolver)",
            "language": "python",
        }
        (folder / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
        before = os.environ.get("JUPYTER_PATH")
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [scratch, before]))
        try:
            yield Path(scratch)
        finally:
            if before is None:
                del os.environ["JUPYTER_PATH"]
            else:
                os.environ["JUPYTER_PATH"] = before


@contextmanager
def private_sockets() -> Iterator[Config]:
    """Settings under which a kernel talks through files, where the system allows that.

    With TCP, another program can take a port after Jupyter has chosen it, and before the kernel binds.
    """
    with tempfile.TemporaryDirectory(prefix="pcsolver-") as scratch:
        stem = os.path.join(scratch, "kernel")
        possible = os.name == "posix" and len(os.fsencode(stem)) < _SOCKET_PATH
        yield Config({"KernelManager": {"transport": "ipc", "ip": stem}} if possible else {})
