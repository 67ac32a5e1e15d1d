"""The stamp in a notebook's metadata: which code made its outputs, and which revision it is.

Jupyter keeps the stamp when a copy is run, edited or saved, so a copy still tells where it came from.
"""

import hashlib
import json
from typing import Any

FORMAT = 1


def digest(notebook: Any, *kinds: str) -> str:
    """A hash of the cells of these kinds, or of all."""
    sources = [cell.source for cell in notebook.cells if not kinds or cell.cell_type in kinds]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:16]


def _stamp(notebook: Any) -> dict[str, Any]:
    found = notebook.metadata.get("pcsolver")
    sound = isinstance(found, dict) and isinstance(found.get("revision"), int)
    return found if sound else {"revision": 0}


def stamp(notebook: Any) -> None:
    """Record that the outputs come from the present code. A change to any cell is a new revision."""
    before, cells = _stamp(notebook), digest(notebook)
    notebook.metadata["pcsolver"] = {
        "format": FORMAT,
        "code": digest(notebook, "code"),
        "cells": cells,
        "revision": before["revision"] + (before.get("cells") != cells),
    }


def has_current_outputs(notebook: Any) -> bool:
    ran = all(c.execution_count for c in notebook.cells if c.cell_type == "code" and c.source)
    return ran and _stamp(notebook).get("code") == digest(notebook, "code")


def is_older(copy: Any, ours: Any) -> bool:
    """A copy with no stamp dates from before the first revision, unless it reads as ours does."""
    return _stamp(copy)["revision"] < _stamp(ours)["revision"] and digest(copy) != digest(ours)
