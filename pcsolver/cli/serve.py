"""Serve the explorer through Voilà, and the notebooks through JupyterLab, on loopback only."""

import os
import shutil
import socket
from pathlib import Path

import nbformat

from ..errors import InputError, check_number
from ..files import INSTALLED, bundled, staged
from ..model.problem import Problem
from ..tables import limits
from .kernel import own_kernel

LOOPBACK = "127.0.0.1"
# Voilà's page links an icon font on the web. The widgets bring their own, so the links are blanked.
_OFFLINE_PAGE = """{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}{{ super() | replace("https://cdn.", "data:text/css,") }}{%- endblock -%}
"""


def _port_options(app: str, port: int | None) -> list[str]:
    if port is None:
        return []
    check_number("The port", port, 0, 65535, whole=True)
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). Choose another --port."
        ) from None
    return [f"--port={port}", f"--{app}.port_retries=0"]


def serve_app(problem: Problem, port: int | None, browser: bool) -> None:
    from voila.app import Voila

    options = _port_options("Voila", port)
    code = (
        f"import os\nimport pcsolver as pc\nos.chdir({os.getcwd()!r})\npc.explore({problem.recipe})"
    )
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(code)],
        metadata={"kernelspec": kernel, "title": "pcsolver"},
    )
    with own_kernel() as scratch:
        page = scratch / "page" / "pcsolver.ipynb"
        page.parent.mkdir()
        nbformat.write(notebook, page)
        template = scratch / "voila" / "templates" / "pcsolver"
        template.mkdir(parents=True)
        (template / "conf.json").write_text('{"base_template": "lab"}', encoding="utf-8")
        (template / "index.html.j2").write_text(_OFFLINE_PAGE, encoding="utf-8")
        Voila.launch_instance(
            [
                str(page),
                *options,
                f"--Voila.ip={LOOPBACK}",
                f"--Voila.open_browser={browser}",
                "--template=pcsolver",
                "--VoilaConfiguration.show_tracebacks=True",
                "--MappingKernelManager.cull_idle_timeout=600",  # of pages that were closed
            ],
            tornado_settings={"websocket_max_message_size": 2 * limits.FILE_BYTES},  # for uploads
        )


def copy_notebooks(folder: Path) -> list[str]:
    """Copy the notebooks that `folder` lacks. One that is there already is never touched."""
    missing = [
        p
        for p in sorted(bundled("notebooks").glob("*.ipynb"))
        if not os.path.lexists(folder / p.name)
    ]
    for source in missing:
        with staged(folder / source.name) as draft:
            shutil.copyfile(source, draft)
    return [path.name for path in missing]


def serve_lab(folder: str | None, port: int | None, browser: bool) -> None:
    from jupyterlab.labapp import LabApp

    options = _port_options("ServerApp", port)
    home = Path(folder or ("pcsolver-notebooks" if INSTALLED else bundled("notebooks")))
    copied = len(copy_notebooks(home))
    print(
        f"Opening {home}." + f" {copied} notebook(s) were copied there." * (copied > 0), flush=True
    )
    with own_kernel():
        LabApp.launch_instance(
            [
                *options,
                f"--ServerApp.ip={LOOPBACK}",
                f"--ServerApp.root_dir={home.resolve()}",
                *([] if browser else ["--no-browser"]),
                "--allow-root",
                # These three would each go to the network.
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
            ]
        )
