"""Run the master notebook, store its outputs, and make the students' copy from it with nbgrader."""

import re
import sys
from pathlib import Path
from typing import Any

import nbformat
from answers import MASTER
from nbclient import NotebookClient
from nbgrader import preprocessors, utils

from pcsolver.cli.kernel import own_kernel
from pcsolver.files import staged

STUDENT = MASTER.resolve().parents[1] / "notebooks/lab/student.ipynb"
STEPS = [
    preprocessors.CheckCellMetadata,
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ClearOutput,
]


def without_answers(notebook: Any) -> Any:
    for step in STEPS:
        notebook, _ = step().preprocess(notebook, {})
    for cell in notebook.cells:  # outside a function, a stub would stop Run All Cells
        cell.source = re.sub(r"(?m)\n^raise NotImplementedError\(\)$", "", cell.source)
    return preprocessors.ComputeChecksums().preprocess(notebook, {})[0]


def holds_work(path: Path) -> bool:
    """Whether someone has written an answer into this copy."""
    cells = nbformat.read(path, 4).cells if path.exists() else []
    answers = filter(utils.is_solution, cells)
    return any(utils.compute_checksum(c) != c.metadata.nbgrader.get("checksum") for c in answers)


def write(notebook: Any, path: Path) -> None:
    with staged(path) as draft:
        draft.write_bytes((nbformat.writes(notebook) + "\n").encode())


if __name__ == "__main__":
    if holds_work(STUDENT):
        sys.exit(f"{STUDENT} holds someone's answers. Move it, and run this again.")
    master = nbformat.read(MASTER, 4)
    with own_kernel():
        NotebookClient(master, record_timing=False).execute()
    master.metadata["language_info"] = {"name": "python"}
    write(master, MASTER)
    write(without_answers(master), STUDENT)
    print(f"The model answer passes its checks. Hand out {STUDENT}.")
