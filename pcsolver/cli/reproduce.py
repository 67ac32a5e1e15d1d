"""Execute the notebooks, and keep their output. It replaces the old only if the notebook ran."""

import contextlib
import json
import platform
import re
import shutil
from collections.abc import Callable, Mapping, Sequence
from importlib import metadata
from itertools import chain, count
from pathlib import Path
from typing import Any

import nbformat

from ..errors import InputError, check_choice
from ..files import bundled, refuse_foreign, staged, user_path
from ..model import is_size, read_problem
from ..version import __version__
from ..views import latex
from ..views.fonts import advise
from ..views.gallery import MANIFEST, gallery, read_manifest
from ..views.report import files_of, protect_gallery, protect_output
from .console import warn
from .execution import Job, execute
from .kernel import own_kernel
from .parameters import convert, declared, tagged

_LIBRARIES = ("highspy", "matplotlib", "numba", "numpy", "optuna", "pandas", "scipy", "seaborn")
_FOLDER_PARAMETERS = ("out", "cache")  # this module sets them
_PAPER = "--paper"  # the source in the manifest of that folder, where others have a file's name
_FOR_PRINT = "from pcsolver.report import Report\nReport.for_print = True"


def notebooks() -> dict[str, Path]:
    """Each notebook by its name without the number, in reading order."""
    return {_name(path.name): path for path in sorted(bundled("notebooks").glob("*.ipynb"))}


def _name(text: str) -> str:
    return re.sub(r"^\d+_", "", Path(text).stem.replace("-", "_"))


def find_notebook(argument: str) -> tuple[Path, Any]:
    """The notebook at a path, or ours by its name."""
    path = user_path(argument)
    if not (path.suffix == ".ipynb" and path.is_file()):
        if path.name != argument:
            raise InputError(f"There is no notebook {argument}. Give an .ipynb file, or a name.")
        check_choice("notebook", _name(argument), notebooks())
        path = notebooks()[_name(argument)]
    try:
        return path.resolve(), nbformat.read(path, 4)
    except Exception:  # nbformat raises many kinds
        raise InputError(f"{argument} cannot be read as a Jupyter notebook.") from None


def reproduce(
    names: Sequence[str],
    out: str | None,
    given: Mapping[str, str],
    quick: bool,
    after: Callable[[Path], None] = lambda executed: None,
    paper: bool = False,
) -> bool:
    """Run the named notebooks, or all. A parameter goes to each that has it. True if all ran.

    `after` is given the path of each executed notebook, as soon as that has been written. With
    `paper`, only the cells with that tag run, and all that they make goes in one folder.
    """
    if paper and names:
        raise InputError("--paper makes the whole set, so it takes no notebook's name.")
    ours = {path.resolve() for path in notebooks().values()}
    read = dict(map(find_notebook, names or map(str, notebooks().values())))
    if len({path.name for path in read}) < len(read):
        raise InputError("Two of these notebooks have one file name, and would share a folder.")
    if paper:
        read = {path: own for path, own in read.items() if tagged(own, "paper")}
        for own in read.values():
            own.cells = [nbformat.v4.new_code_cell(_FOR_PRINT), *tagged(own, "parameters", "paper")]
    _check_parameters(given, read)
    usual = "output/custom" if given or set(read) - ours else "figures"
    folder = user_path(out or ("output/quick" if quick else usual))
    earlier = [read_manifest(folder / name) for name in (["paper"] if paper else notebooks())]
    if quick and not all(manifest.get("quick") for manifest in filter(None, earlier)):
        raise InputError(
            f"{folder} holds a full run, which --quick never overwrites. Change --out."
        )

    with own_kernel() as scratch:
        jobs: list[Job] = []
        for path, notebook in read.items():
            name, types = _name(path.name), declared(notebook)
            signed = name not in notebooks()  # none of our own parameters can be negative
            values = {k: convert(k, given[k], types[k], signed) for k in given if k in types}
            preset = notebook.metadata.get("quick", {}) if quick else {}
            target = folder / "paper" if paper else _own_folder(folder, path, jobs)
            draft = scratch / "out" / target.name
            draft.mkdir(parents=True, exist_ok=True)
            places = {"out": str(draft), "cache": str(_cache(target))}
            parameters = {**preset, **values} | {k: places[k] for k in places if k in types}
            # On another case, a time limit may decide any solve.
            timed = bool(tagged(notebook, "timed") or {"case", "time_limit"} & set(values))
            alone = timed or path not in ours  # a user's notebook may count on the one before it
            about = {
                "title": _title(notebook) or name,
                "source": path.name,
                "parameters": values,
                "quick": quick,
            }
            jobs.append(Job(name, notebook, parameters, alone, draft, target, about))
        failed = _make_paper(jobs, scratch) if paper else _make_gallery(jobs, scratch, after)
    page = folder / ("paper/paper.tex" if paper else "README.md")
    print(f"Failed: {', '.join(failed)}" if failed else f"Done. Open {page}")
    return not failed


def _check_parameters(given: Mapping[str, str], read: Mapping[Path, Any]) -> None:
    """Fail early on a bad name or case, and say here what would otherwise hide in the notebooks."""
    known = {key for notebook in read.values() for key in declared(notebook)}
    for key in given:
        check_choice("parameter", key, sorted(known - set(_FOLDER_PARAMETERS)))
    if "case" not in given or is_size(given["case"]):  # some notebooks generate a size
        return
    problem = read_problem(given["case"])
    names = "".join([*problem.labels, *problem.suppliers, *problem.orders["order"]])
    warn(*filter(None, [*problem.warnings, advise(names)]))


def _own_folder(folder: Path, path: Path, earlier: Sequence[Job]) -> Path:
    """The folder of a notebook's name, unless another file's output is there or is going there."""
    names = chain([_name(path.name), path.stem], (f"{path.stem}_{k}" for k in count(2)))
    taken = {job.target.name.casefold() for job in earlier}
    free = (folder / name for name in names if name.casefold() not in taken)
    return next(place for place in free if _source(place) in (None, path.name))


def _source(folder: Path) -> str | None:
    """What wrote a folder. Manifests up to 0.3.0 do not say."""
    return (read_manifest(folder) or {}).get("source")


def _cache(target: Path) -> Path:
    """Where finished trials are kept, so that an interrupted run resumes."""
    return target.parent.resolve() / ".trials" / target.name


def _make_gallery(jobs: Sequence[Job], scratch: Path, after: Callable[[Path], None]) -> list[str]:
    folder = jobs[0].target.parent
    protect_gallery(folder)
    for job in jobs:
        protect_output(job.target, _expected_files(job))

    def keep(job: Job) -> None:
        _write_executed(job)
        _publish(job, job.manifest)
        others = sorted(path.name for path in folder.iterdir() if _source(path) != _PAPER)
        with staged(folder / "README.md") as page:
            page.write_text(gallery(folder, [*notebooks(), *others]), encoding="utf-8")
        after(job.target / f"{job.name}.ipynb")

    return execute(jobs, scratch, keep)


def _make_paper(jobs: Sequence[Job], scratch: Path) -> list[str]:
    """The jobs share one draft, which is kept only if they all run."""
    job = jobs[0]
    if _source(job.target) != _PAPER:
        refuse_foreign([job.target / MANIFEST], "--paper did not write it")
    protect_output(
        job.target, filter(latex.FILES.fullmatch, (path.name for path in job.target.glob("*")))
    )
    failed = execute(jobs, scratch, keep=lambda job: None)
    if not failed:
        values = {"seed": 0} | {k: v for own in jobs for k, v in own.manifest["parameters"].items()}
        latex.write_document(job.draft, values, job.manifest["quick"])
        _publish(job, job.manifest | {"title": "", "source": _PAPER, "parameters": values})
    return failed


def _expected_files(job: Job) -> list[str]:
    """The files that a notebook may write, as far as the names in its code tell."""
    code = "\n".join(cell.source for cell in job.notebook.cells if cell.cell_type == "code")
    stems = set(re.findall(r"""(?<=["'])[\w-]+(?=["'])""", code))
    return [MANIFEST, f"{job.name}.ipynb", *files_of(sorted(stems))]


def _write_executed(job: Job) -> None:
    """The executed notebook, which must not point at scratch folders."""
    for cell in tagged(job.notebook, "injected-parameters"):
        lines = cell.source.splitlines()
        cell.source = "\n".join(x for x in lines if x.split(" = ")[0] not in _FOLDER_PARAMETERS)
    kept = {key: value for key, value in job.parameters.items() if key not in _FOLDER_PARAMETERS}
    job.notebook.metadata.papermill = {"parameters": kept}
    nbformat.write(job.notebook, job.draft / f"{job.name}.ipynb")


def _publish(job: Job, about: dict) -> None:
    """Put a job's files, and their manifest, in the place of its earlier output."""
    files = sorted({MANIFEST, *(path.name for path in job.draft.iterdir())})
    manifest = read_manifest(job.draft) or {"figures": [], "tables": [], "claims": []}
    manifest |= about | {"versions": _versions(), "files": files}
    (job.draft / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", encoding="utf-8")
    protect_output(job.target, files)  # a notebook may compute its files' names
    earlier = read_manifest(job.target) or {}
    with staged(job.target) as draft:
        shutil.copytree(job.draft, draft)
    for stale in set(earlier.get("files", ())) - set(files):
        (job.target / Path(stale).name).unlink(missing_ok=True)
    shutil.rmtree(_cache(job.target), ignore_errors=True)
    with contextlib.suppress(OSError):  # another notebook's trials may be there
        _cache(job.target).parent.rmdir()


def _title(notebook: Any) -> str:
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    return texts[0].partition("\n")[0].lstrip("# ") if texts else ""


def _versions() -> dict[str, str]:
    """Of everything that the numbers and the figures depend on."""
    libraries = {name: metadata.version(name) for name in _LIBRARIES}
    return {"python": platform.python_version(), "pcsolver": __version__} | libraries
