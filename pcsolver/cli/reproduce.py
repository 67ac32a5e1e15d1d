"""Execute the notebooks through papermill. A notebook's output replaces the old only if it ran."""

import json
import logging
import re
import shutil
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from ..errors import InputError, check_choice
from ..files import bundled, staged
from ..model.generator import is_size
from ..model.problem import read_problem
from ..views.fonts import advise
from ..views.gallery import MANIFEST, gallery, read_manifest
from .kernel import own_kernel
from .parameters import convert, declared

CELL_SECONDS = 3600
_OURS = ("out", "cache")  # parameters that this module sets


def notebooks() -> dict[str, Path]:
    """Each notebook by its name without the number, in reading order."""
    return {_name(path.name): path for path in sorted(bundled("notebooks").glob("*.ipynb"))}


def _name(text: str) -> str:
    return re.sub(r"^\d+_", "", Path(text).stem.replace("-", "_"))


def reproduce(names: Sequence[str], out: str | None, given: Mapping[str, str], quick: bool) -> bool:
    """Run the named notebooks, or all. A parameter goes to each that has it. True if all ran."""
    paths = notebooks()
    for name in names:
        check_choice("notebook", _name(name), paths)
    chosen = {name: nbformat.read(paths[name], 4) for name in map(_name, names or paths)}
    types = {name: declared(notebook) for name, notebook in chosen.items()}
    known = sorted({key for found in types.values() for key in found} - set(_OURS))
    for key in given:
        check_choice("parameter", key, known)
    values = {
        name: {
            key: convert(key, text, found[key][0]) for key, text in given.items() if key in found
        }
        for name, found in types.items()
    }
    if "case" in given:
        _check_case(given["case"])
    folder = Path(out or ("output/quick" if quick else "output/custom" if given else "figures"))
    if quick and any((m := read_manifest(folder / name)) and not m.get("quick") for name in paths):
        raise InputError(
            f"{folder} holds a full run, which --quick never overwrites. Change --out."
        )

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
                draft.write_text(gallery(folder, list(paths)), encoding="utf-8")
            print(f"{label}: {time.perf_counter() - began:.0f} s", flush=True)
    print(f"Failed: {', '.join(failed)}" if failed else f"Done. Open {folder / 'README.md'}")
    return not failed


def _check_case(case: str) -> None:
    """Fail early on a bad case, and say here what would otherwise hide in the notebooks."""
    if is_size(case):
        return  # some notebooks generate it
    problem = read_problem(case)
    names = "".join([*problem.labels, *problem.suppliers, *problem.orders["order"]])
    for warning in filter(None, [*problem.warnings, advise(names)]):
        print(f"warning: {warning}", file=sys.stderr)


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
                cell.source = "\n".join(x for x in lines if x.split(" = ")[0] not in _OURS)
        executed.metadata.papermill = {"parameters": preset | values}
        nbformat.write(executed, draft / f"{target.name}.ipynb")
        manifest = read_manifest(draft) or {"figures": [], "tables": [], "claims": []}
        manifest |= {
            "title": notebook.cells[0].source.splitlines()[0].lstrip("# "),
            "parameters": values,
            "quick": quick,
            "files": sorted({MANIFEST, *(path.name for path in draft.iterdir())}),
        }
        (draft / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", encoding="utf-8")
    for stale in set((earlier or {}).get("files", ())) - set(manifest["files"]):
        (target / Path(stale).name).unlink(missing_ok=True)
    shutil.rmtree(cache, ignore_errors=True)
    if cache.parent.is_dir() and not any(cache.parent.iterdir()):
        cache.parent.rmdir()


def _papermill(notebook: Any, parameters: dict, label: str) -> Any:
    for name in ("papermill", "asyncio"):  # they log tracebacks of what is reported here
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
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
