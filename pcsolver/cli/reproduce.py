"""Execute the notebooks through papermill. A notebook's output replaces the old only if it ran."""

import contextlib
import json
import logging
import platform
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from ..errors import InputError, check_choice
from ..files import bundled, staged
from ..model.generator import is_size
from ..model.problem import read_problem
from ..version import __version__
from ..views.fonts import advise
from ..views.gallery import MANIFEST, gallery, read_manifest
from ..views.ownership import files_of, protect_gallery, protect_output
from .commands import warn
from .kernel import own_kernel, private_sockets
from .parameters import convert, declared

CELL_SECONDS = 3600
_LIBRARIES = ("highspy", "matplotlib", "numba", "numpy", "optuna", "pandas", "scipy", "seaborn")
_FOLDER_PARAMETERS = ("out", "cache")  # this module sets them
# Importing and drawing make many small objects. Collecting garbage less often saves a sixth of that.
_RARER_GC = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(100_000)"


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
) -> bool:
    """Run the named notebooks, or all. A parameter goes to each that has it. True if all ran.

    `after` is given the path of each executed notebook, as soon as that has been written.
    """
    paths = notebooks()
    read = dict(map(find_notebook, names or map(str, paths.values())))
    chosen = {_name(path.name): notebook for path, notebook in read.items()}
    if len(chosen) < len(read):
        raise InputError("Two of these notebooks have one name, and would share a folder.")
    custom = given or not set(read) <= {path.resolve() for path in paths.values()}
    types = {name: declared(notebook) for name, notebook in chosen.items()}
    known = sorted({key for found in types.values() for key in found} - set(_FOLDER_PARAMETERS))
    for key in given:
        check_choice("parameter", key, known)
    values = {}
    for name, found in types.items():
        signed = name not in paths  # none of our own parameters can be negative
        values[name] = {
            key: convert(key, text, found[key], signed)
            for key, text in given.items()
            if key in found
        }
    if "case" in given:
        _check_case(given["case"])
    usual = "output/custom" if custom else "figures"
    folder = Path(out or ("output/quick" if quick else usual)).expanduser()
    earlier = filter(None, (read_manifest(folder / name) for name in paths))
    if quick and not all(manifest.get("quick") for manifest in earlier):
        raise InputError(
            f"{folder} holds a full run, which --quick never overwrites. Change --out."
        )
    protect_gallery(folder)
    for name, notebook in chosen.items():
        protect_output(folder / name, _expected_files(name, notebook))

    failed = []
    with own_kernel():
        for position, (name, notebook) in enumerate(chosen.items(), 1):
            began, label = time.perf_counter(), f"[{position}/{len(chosen)}] {name}"
            preset = dict(notebook.metadata.get("quick", {})) if quick else {}
            try:
                _execute(notebook, folder / name, label, preset, values[name], quick)
            except _Failure as failure:
                print(
                    f"{label} failed {failure}\nIts earlier output is unchanged.", file=sys.stderr
                )
                failed.append(name)
                continue
            with staged(folder / "README.md") as draft:
                draft.write_text(gallery(folder, _in_order(folder, paths)), encoding="utf-8")
            after(folder / name / f"{name}.ipynb")
            print(f"{label}: {time.perf_counter() - began:.0f} s", flush=True)
    print(f"Failed: {', '.join(failed)}" if failed else f"Done. Open {folder / 'README.md'}")
    return not failed


def _in_order(folder: Path, ours: Iterable[str]) -> list[str]:
    """Our notebooks, and then any others whose output may be in the folder."""
    return list(dict.fromkeys([*ours, *sorted(path.name for path in folder.iterdir())]))


def _expected_files(name: str, notebook: Any) -> list[str]:
    """The files that a notebook may write, as far as the names in its code tell."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    stems = set(re.findall(r"""(?<=["'])[\w-]+(?=["'])""", code))
    return [MANIFEST, f"{name}.ipynb", *files_of(sorted(stems))]


def _check_case(case: str) -> None:
    """Fail early on a bad case, and say here what would otherwise hide in the notebooks."""
    if is_size(case):
        return  # some notebooks generate it
    problem = read_problem(case)
    names = "".join([*problem.labels, *problem.suppliers, *problem.orders["order"]])
    warn(*filter(None, [*problem.warnings, advise(names)]))


class _Failure(Exception):
    pass


def _execute(
    notebook: Any, target: Path, label: str, preset: dict, values: dict, quick: bool
) -> None:
    cache = target.parent.resolve() / ".trials" / target.name  # lets an interrupted run resume
    earlier = read_manifest(target)
    with staged(target) as draft:
        draft.mkdir()
        places = {"out": str(draft), "cache": str(cache)}
        ours = {key: place for key, place in places.items() if key in declared(notebook)}
        executed = _papermill(notebook, preset | values | ours, label)
        # The executed notebook must not point at scratch folders.
        for cell in executed.cells:
            if "injected-parameters" in cell.metadata.get("tags", ()):
                lines = cell.source.splitlines()
                cell.source = "\n".join(
                    x for x in lines if x.split(" = ")[0] not in _FOLDER_PARAMETERS
                )
        executed.metadata.papermill = {"parameters": preset | values}
        nbformat.write(executed, draft / f"{target.name}.ipynb")
        manifest = read_manifest(draft) or {"figures": [], "tables": [], "claims": []}
        manifest |= {
            "title": _title(notebook) or target.name,
            "parameters": values,
            "quick": quick,
            "versions": _versions(),
            "files": sorted({MANIFEST, *(path.name for path in draft.iterdir())}),
        }
        (draft / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", encoding="utf-8")
        protect_output(target, manifest["files"])  # a notebook may compute its files' names
    for stale in set((earlier or {}).get("files", ())) - set(manifest["files"]):
        (target / Path(stale).name).unlink(missing_ok=True)
    shutil.rmtree(cache, ignore_errors=True)
    with contextlib.suppress(OSError):  # another notebook's trials may be there
        cache.parent.rmdir()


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


def _papermill(notebook: Any, parameters: dict, label: str) -> Any:
    for name in ("papermill", "asyncio"):  # they log tracebacks of what is reported here
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        with private_sockets() as config:
            executed = papermill.execute_notebook(
                notebook,
                None,
                parameters,
                kernel_name="python3",
                language="python",
                config=config,
                extra_arguments=[_RARER_GC],
                progress_bar={
                    "desc": label,
                    "leave": False,
                    "mininterval": 0.1 if sys.stderr.isatty() else 10,
                },
                execution_timeout=CELL_SECONDS,
                request_save_on_cell_execute=False,
                shutdown_kernel="immediate",  # with its worker processes, also after Ctrl-C
            )
    except papermill.PapermillExecutionError as error:
        if error.ename == "KeyboardInterrupt":
            raise KeyboardInterrupt from None
        source = "\n".join(f"    {line}" for line in error.source.splitlines()[:6])
        raise _Failure(
            f"in cell In [{error.exec_count}]:\n{source}\n{error.ename}: {error.evalue}"
        ) from None
    except (CellTimeoutError, DeadKernelError, RuntimeError) as error:
        raise _Failure(f"because its kernel stopped: {error}") from None
    return executed
