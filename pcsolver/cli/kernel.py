"""Make Jupyter's `python3` kernel the interpreter that is running now."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

_QUIET = "--IPKernelApp.log_level=ERROR"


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
        places = os.pathsep.join(filter(None, [scratch, os.environ.get("JUPYTER_PATH")]))
        with patch.dict(os.environ, JUPYTER_PATH=places):
            yield Path(scratch)
