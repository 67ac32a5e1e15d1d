"""Choose the notebooks, their parameters and their folders, and run them."""

import re
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import nbformat

from ..errors import InputError, check_choice
from ..files import bundled
from ..model.generator import is_size
from ..model.problem import read_problem
from ..views.fonts import advise
from ..views.gallery import read_manifest
from . import output, paper_set
from .execution import Job, execute
from .kernel import own_kernel
from .parameters import convert, declared, tagged

_CLOCK_PARAMETERS = {"case", "time_limit"}  # with these, a time limit may decide any solve


def notebooks() -> dict[str, Path]:
    """Each notebook by its name without the number, in reading order."""
    return {_name(path.name): path for path in sorted(bundled("notebooks").glob("*.ipynb"))}


def _name(text: str) -> str:
    return re.sub(r"^\d+_", "", Path(text).stem.replace("-", "_"))


def find_notebook(argument: str) -> tuple[Path, Any]:
    """The notebook at a path, or ours by its name."""
    path = Path(argument).expanduser()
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
        read = {path: paper_set.cells(own) for path, own in read.items() if tagged(own, "paper")}
    _check_parameters(given, read)
    usual = "output/custom" if given or set(read) - ours else "figures"
    folder = Path(out or ("output/quick" if quick else usual)).expanduser()
    earlier = [read_manifest(folder / name) for name in (["paper"] if paper else notebooks())]
    if quick and not all(manifest.get("quick") for manifest in filter(None, earlier)):
        raise InputError(
            f"{folder} holds a full run, which --quick never overwrites. Change --out."
        )

    jobs: list[Job] = []
    for path, notebook in read.items():
        name, types = _name(path.name), declared(notebook)
        signed = name not in notebooks()  # none of our own parameters can be negative
        values = {
            key: convert(key, given[key], types[key], signed) for key in given if key in types
        }
        timed = bool(tagged(notebook, "timed") or _CLOCK_PARAMETERS & set(values))
        alone = timed or path not in ours  # a user's notebook may count on the one before it
        job = Job(name, path.name, notebook, values, quick, folder / "paper", alone)
        if not paper:
            is_ours = path.name in {own.name for own in ours}
            job.target = output.choose_folder(folder, job, is_ours, [j.target for j in jobs])
        jobs.append(job)

    with own_kernel() as scratch, closing(execute(jobs, scratch / "out")) as ended:
        if paper:
            page = paper_set.write(jobs, ended)
        else:
            page = output.write_gallery(jobs, ended, list(notebooks()), after)
    failed = [job.name for job in jobs if job.failure]
    print(f"Failed: {', '.join(failed)}" if failed else f"Done. Open {page}")
    return not failed


def _check_parameters(given: Mapping[str, str], read: Mapping[Path, Any]) -> None:
    """Fail early on a bad name or case, and say here what would otherwise hide in the notebooks."""
    known = {key for notebook in read.values() for key in declared(notebook)}
    for key in given:
        check_choice("parameter", key, sorted(known - set(output.FOLDER_PARAMETERS)))
    if "case" not in given or is_size(given["case"]):  # some notebooks generate a size
        return
    problem = read_problem(given["case"])
    names = "".join([*problem.labels, *problem.suppliers, *problem.orders["order"]])
    for text in filter(None, [*problem.warnings, advise(names)]):
        print(f"warning: {text}", file=sys.stderr)
