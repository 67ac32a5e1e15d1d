"""Open JupyterLab, on loopback only, on the user's own copies of the notebooks."""

import json
import os
import shutil
from pathlib import Path
from typing import Any

import nbformat
from jupyter_server.files.handlers import FilesHandler
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from ..app.server import LOOPBACK, UPLOADS, port_options
from ..files import INSTALLED, bundled, staged
from ..views.widgets.unattended import STILLS
from .kernel import own_kernel
from .reproduce import notebooks
from .stamps import is_older

_LINKED = ("docs", "data", "figures", "notebooks")  # the folders that our pages link into


class Contents(AsyncLargeFileManager):
    """The user's folder, behind which lie the folders that our pages link into, to be read only.

    JupyterLab takes the link `../docs/a.md` in its top folder to mean `docs/a.md`.
    """

    files_handler_class = FilesHandler  # so that a page's pictures come through `get` too

    async def get(self, path: str, *args: Any, **options: Any) -> dict[str, Any]:
        folder, _, rest = path.strip("/").partition("/")
        if folder not in _LINKED or not bundled(folder).is_dir() or self.exists(path):
            return await super().get(path, *args, **options)
        ours = AsyncLargeFileManager(root_dir=str(bundled(folder)))
        return await ours.get(rest, *args, **options) | {"path": path.strip("/"), "writable": False}


def keep_stills(model: dict[str, Any], **_: object) -> None:
    """As a notebook is saved, put in the newest stills that its kernel has left in files."""
    stills = {file.name: file for file in Path(os.environ[STILLS]).iterdir()}
    for cell in model["content"]["cells"] if model["type"] == "notebook" else ():
        for output in cell.get("outputs", ()):
            if file := stills.get(output.get("metadata", {}).get("still")):
                output["data"] = json.loads(file.read_bytes())


def _shipped() -> dict[str, Path]:
    """Our notebooks and their README, by their places in the user's folder."""
    home = bundled("notebooks")
    paths = [*notebooks().values(), *home.glob("lab/*.ipynb"), *home.glob("README.md")]
    return {path.relative_to(home).as_posix(): path for path in paths}


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that `folder` lacks. One that is there already is never touched."""
    missing = {
        name: path for name, path in _shipped().items() if not os.path.lexists(folder / name)
    }
    for name, source in missing.items():
        with staged(folder / name) as draft:
            shutil.copyfile(source, draft)
    return list(missing)


def older_copies(folder: Path) -> list[str]:
    """The notebooks in `folder` that were copied from an earlier revision of ours."""
    older = []
    for name, source in _shipped().items():
        try:
            ours, copy = (nbformat.read(path, 4) for path in (source, folder / name))
        except Exception:  # nbformat raises many kinds, and JupyterLab will say what is wrong
            continue
        if is_older(copy, ours):
            older.append(name)
    return older


def serve_lab(folder: str | None, port: int | None, browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    options = port_options("ServerApp", port)
    home = Path(folder or ("pcsolver-notebooks" if INSTALLED else bundled("notebooks")))
    if copied := copy_notebooks(home):
        print(f"{len(copied)} file(s) were copied to {home}.")
    print(f"Opening {home}.", flush=True)
    if older := older_copies(home):
        print(
            f"Your copies of these notebooks are older than ours: {', '.join(older)}.\n"
            "They still run, and have been left as they are. To get ours, rename or move a copy, "
            "and run this command again.",
            flush=True,
        )
    with own_kernel() as scratch:
        os.environ[STILLS] = str(scratch)
        LabApp.launch_instance(
            [
                *options,
                f"--ServerApp.ip={LOOPBACK}",
                f"--ServerApp.root_dir={home.resolve()}",
                *([] if browser else ["--no-browser"]),
                f"--ServerApp.tornado_settings={UPLOADS}",
                f"--ServerApp.contents_manager_class={__name__}.Contents",
                f"--ContentsManager.pre_save_hook={__name__}.keep_stills",
                "--LabApp.default_url=/lab/tree/00_tour.ipynb",
                "--allow-root",
                # These three would each go to the network.
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
            ]
        )
