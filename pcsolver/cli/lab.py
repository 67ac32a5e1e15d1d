"""Open JupyterLab, on loopback only, on the user's own copies of the notebooks."""

import os
import shutil
from pathlib import Path

import nbformat

from ..app.server import LOOPBACK, UPLOADS, port_options
from ..files import INSTALLED, bundled, staged
from .kernel import own_kernel
from .reproduce import notebooks
from .stamps import is_older


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that `folder` lacks. One that is there already is never touched."""
    missing = [path for path in notebooks().values() if not os.path.lexists(folder / path.name)]
    for source in missing:
        with staged(folder / source.name) as draft:
            shutil.copyfile(source, draft)
    return [path.name for path in missing]


def older_copies(folder: Path) -> list[str]:
    """The notebooks in `folder` that were copied from an earlier revision of ours."""
    older = []
    for source in notebooks().values():
        try:
            ours, copy = (nbformat.read(path, 4) for path in (source, folder / source.name))
        except Exception:  # nbformat raises many kinds, and JupyterLab will say what is wrong
            continue
        if is_older(copy, ours):
            older.append(source.name)
    return older


def serve_lab(folder: str | None, port: int | None, browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    options = port_options("ServerApp", port)
    home = Path(folder or ("pcsolver-notebooks" if INSTALLED else bundled("notebooks")))
    if copied := copy_notebooks(home):
        print(f"{len(copied)} notebook(s) were copied to {home}.")
    print(f"Opening {home}.", flush=True)
    if older := older_copies(home):
        print(
            f"Your copies of these notebooks are older than ours: {', '.join(older)}.\n"
            "They still run, and have been left as they are. To get ours, rename or move a copy, "
            "and run this command again.",
            flush=True,
        )
    with own_kernel():
        LabApp.launch_instance(
            [
                *options,
                f"--ServerApp.ip={LOOPBACK}",
                f"--ServerApp.root_dir={home.resolve()}",
                *([] if browser else ["--no-browser"]),
                f"--ServerApp.tornado_settings={UPLOADS}",
                "--allow-root",
                # These three would each go to the network.
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
            ]
        )
