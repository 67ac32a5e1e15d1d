"""Each notebook's folder, and the gallery. New output replaces the old only if the notebook ran."""

import contextlib
import json
import platform
import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from itertools import chain, count
from pathlib import Path
from typing import Any

import nbformat

from ..files import staged
from ..version import __version__
from ..views.gallery import MANIFEST, gallery, read_manifest
from ..views.ownership import files_of, protect_gallery, protect_output
from .execution import Job
from .parameters import tagged

FOLDER_PARAMETERS = ("out", "cache")  # `execute` sets them
PAPER = "--paper"  # the source in the manifest of that folder, where others have a file's name
_LIBRARIES = ("highspy", "matplotlib", "numba", "numpy", "optuna", "pandas", "scipy", "seaborn")


def choose_folder(out: Path, job: Job, is_ours: bool, taken: Sequence[Path]) -> Path:
    """The folder of the job's name, unless another file's output is there or is going there."""
    stem = Path(job.source).stem
    names = chain([job.name, stem], (f"{stem}_{k}" for k in count(2)))
    going = {path.name.casefold() for path in taken}
    folders = (out / name for name in names if name.casefold() not in going)
    return next(folder for folder in folders if _may_replace(folder, job, is_ours))


def _may_replace(folder: Path, job: Job, is_ours: bool) -> bool:
    """Up to 0.3.0 a manifest names no source. A numbered file is then known by its cells."""
    manifest = read_manifest(folder) or {"source": job.source}
    if "source" in manifest:
        return manifest["source"] == job.source
    if is_ours or job.source == f"{folder.name}.ipynb":
        return True
    try:
        executed = nbformat.read(folder / f"{job.name}.ipynb", 4)
    except Exception:  # nbformat raises many kinds
        return False
    return _sources(executed) == _sources(job.notebook)


def _sources(notebook: Any) -> list[str]:
    injected = tagged(notebook, "injected-parameters")
    return [cell.source for cell in notebook.cells if cell not in injected]


def write_gallery(
    jobs: Sequence[Job],
    ended: Iterable[tuple[Job, Path]],
    ours: list[str],
    after: Callable[[Path], None],
) -> Path:
    """Keep each notebook's output as it ends. The page has `ours` first, and then any others."""
    out = jobs[0].target.parent
    protect_gallery(out)
    for job in jobs:
        protect_output(job.target, _expected_files(job))
    for job, made in ended:
        _write_executed(job, made)
        manifest = read_manifest(made) or {"figures": [], "tables": [], "claims": []}
        manifest |= {"title": _title(job.notebook) or job.name, "source": job.source}
        publish(job, made, manifest | {"parameters": job.values})
        others = [p.name for p in out.iterdir() if (read_manifest(p) or {}).get("source") != PAPER]
        with staged(out / "README.md") as draft:
            draft.write_text(gallery(out, ours + sorted(others)), encoding="utf-8")
        after(job.target / f"{job.name}.ipynb")
    return out / "README.md"


def _expected_files(job: Job) -> list[str]:
    """The files that a notebook may write, as far as the names in its code tell."""
    code = "\n".join(cell.source for cell in job.notebook.cells if cell.cell_type == "code")
    stems = set(re.findall(r"""(?<=["'])[\w-]+(?=["'])""", code))
    return [MANIFEST, f"{job.name}.ipynb", *files_of(sorted(stems))]


def _write_executed(job: Job, made: Path) -> None:
    """The executed notebook, which must not point at scratch folders."""
    for cell in tagged(job.notebook, "injected-parameters"):
        lines = cell.source.splitlines()
        cell.source = "\n".join(x for x in lines if x.split(" = ")[0] not in FOLDER_PARAMETERS)
    job.notebook.metadata.papermill = {"parameters": job.parameters}
    nbformat.write(job.notebook, made / f"{job.name}.ipynb")


def publish(job: Job, made: Path, manifest: dict) -> None:
    """Put the files of `made`, and their manifest, in the place of the job's earlier output."""
    files = sorted({MANIFEST, *(path.name for path in made.iterdir())})
    manifest = manifest | {"quick": job.quick, "versions": _versions(), "files": files}
    (made / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", encoding="utf-8")
    protect_output(job.target, files)  # a notebook may compute its files' names
    earlier = read_manifest(job.target) or {}
    with staged(job.target) as draft:
        shutil.copytree(made, draft)
    for stale in set(earlier.get("files", ())) - set(files):
        (job.target / Path(stale).name).unlink(missing_ok=True)
    shutil.rmtree(job.cache, ignore_errors=True)
    with contextlib.suppress(OSError):  # another notebook's trials may be there
        job.cache.parent.rmdir()


def _title(notebook: Any) -> str:
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    return texts[0].partition("\n")[0].lstrip("# ") if texts else ""


def _versions() -> dict[str, str]:
    """Of everything that the numbers and the figures depend on."""
    found = {"python": platform.python_version(), "pcsolver": __version__}
    for name in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found
