"""Store each notebook's outputs in it, so that it can be read without being run."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_output
from PIL import Image

from ..errors import InputError
from ..files import INSTALLED, staged
from .reproduce import find_notebook, notebooks, reproduce
from .stamps import digest, has_current_outputs, stamp

WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(names: Sequence[str], everything: bool) -> bool:
    """Run the named notebooks, all, or those whose code has changed. True if all of them ran.

    The one run also renews their part of the gallery, in the checkout's `figures`.
    """
    if INSTALLED:
        raise InputError("refresh works on a checkout. To run a notebook, use pcsolver reproduce.")
    ours = {name: path.resolve() for name, path in notebooks().items()}
    chosen = dict(map(find_notebook, names or map(str, ours.values())))
    if foreign := [path for path in chosen if path not in ours.values()]:
        raise InputError(
            f"{foreign[0]} is not in the checkout's notebooks, and refresh would overwrite it. "
            "To run it, use pcsolver reproduce."
        )
    due = []
    for path, notebook in chosen.items():
        if names or everything or not has_current_outputs(notebook):
            due.append(path)
        else:
            _write(notebook, path)  # its prose may have changed
    if not due:
        print("Every notebook's outputs come from its present code. --all reruns them anyway.")
        return True

    def store(executed: Path) -> None:
        path = ours[executed.stem]
        _write(with_outputs(nbformat.read(path, 4), nbformat.read(executed, 4), path.name), path)

    return reproduce(list(map(str, due)), str(due[0].parents[1] / "figures"), {}, False, store)


def _write(notebook: Any, path: Path) -> None:
    stamp(notebook)
    text = (nbformat.writes(notebook) + "\n").encode()
    if text != path.read_bytes():
        with staged(path) as draft:
            draft.write_bytes(text)


def with_outputs(notebook: Any, executed: Any, name: str) -> Any:
    """Give `notebook` what a reader needs of its run, and nothing of the run itself."""
    executed.cells = [
        cell
        for cell in executed.cells
        if cell.cell_type == "code" and "injected-parameters" not in cell.metadata.get("tags", ())
    ]
    if digest(executed) != digest(notebook, "code"):
        raise InputError(f"The code of {name} changed while it ran. Refresh it again.")
    notebook.metadata.pop("widgets", None)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, (cell, ran) in enumerate(zip(cells, executed.cells, strict=True), 1):
        cell.metadata.pop("execution", None)
        cell.execution_count = count
        cell.outputs = _outputs(ran.outputs)
    return notebook


def _outputs(outputs: list) -> list:
    """Of a widget there stays only what it says to a reader without a kernel."""
    kept = []
    for output in outputs:
        data = dict(output.get("data", {}))
        if data.pop(WIDGET, None):
            data.pop("text/plain", None)
        if "image/png" in data:
            data["image/png"] = _small(data["image/png"])
        if data:
            kept.append(new_output("display_data", data, metadata=output.metadata))
        elif output.get("name") == "stdout":
            kept.append(output)
    return kept


def _small(png: str) -> str:
    """A picture in 256 colours, which takes about a third of the bytes."""
    picture, buffer = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()
