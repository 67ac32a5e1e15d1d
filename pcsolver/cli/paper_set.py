"""`reproduce --paper`: the cells that it runs, and the one folder that it writes."""

import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell

from ..errors import InputError
from ..version import __version__
from ..views import latex
from ..views.gallery import MANIFEST, read_manifest
from ..views.ownership import protect_output
from .execution import Job
from .output import PAPER, publish
from .parameters import tagged

_OUR_NAME = re.compile(r"(figure|table)_[\d_]+\.(csv|pdf|png|tex)|paper\.tex")
_FOR_PRINT = """\
import pcsolver.report, pcsolver.views.printed
pcsolver.report.Report = pcsolver.views.printed.PrintedReport"""


def cells(notebook: Any) -> Any:
    """The notebook cut down to its parameters and the paper's cells, whose `Report` is for print."""
    notebook.cells = [new_code_cell(_FOR_PRINT), *tagged(notebook, "parameters", "paper")]
    return notebook


def write(jobs: Sequence[Job], ended: Iterable[tuple[Job, Path]]) -> Path:
    """Gather what the jobs make, with a document that includes it, if every one of them runs."""
    target = jobs[0].target
    if (read_manifest(target) or {"source": PAPER}).get("source") != PAPER:
        raise InputError(f"{target} holds the output of a notebook of that name. Change --out.")
    there = filter(_OUR_NAME.fullmatch, (path.name for path in target.glob("*")))
    protect_output(target, [MANIFEST, *there])
    folders = [made for _, made in ended]
    if len(folders) < len(jobs):
        return target
    whole, found = folders[0].parent / "all", list(filter(None, map(read_manifest, folders)))
    for made in folders:
        shutil.copytree(made, whole, dirs_exist_ok=True)
    figures, tables = (
        sorted((entry for own in found for entry in own[kind]), key=lambda entry: entry["name"])
        for kind in ("figures", "tables")
    )
    values = {key: value for job in jobs for key, value in job.values.items()}
    note = _note(values, jobs[0].quick)
    (whole / "paper.tex").write_text(latex.document(figures, tables, note), encoding="utf-8")
    manifest = {"figures": figures, "tables": tables, "claims": [], "parameters": values}
    publish(jobs[0], whole, manifest | {"source": PAPER})
    return target / "paper.tex"


def _note(values: dict[str, Any], quick: bool) -> str:
    given = ", ".join(f"{key} = {value}" for key, value in ({"seed": 0} | values).items())
    preset = " The quick preset has too few runs to judge anything by." if quick else ""
    return (
        f"Made by pcsolver {__version__}, with {given}.{preset} Figures and tables are numbered "
        "as in Complexity, 2022, article 6298982."
    )
