"""Serve the explorer through Voilà, on loopback only."""

import os
import secrets
import socket
import threading
import webbrowser
from pathlib import Path
from time import monotonic
from typing import Any

import nbformat
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import httputil, routing, web
from tornado.ioloop import IOLoop

from ..errors import InputError, check_number
from ..tables import limits

LOOPBACK = "127.0.0.1"
GRACE = 25  # seconds that a kernel outlives its page, in which a lost connection can come back
LOADING = 120  # seconds more for a page that has yet to connect, as a busy machine loads it slowly
_OWN_NAMES = (LOOPBACK, "localhost")
UPLOADS = {"websocket_max_message_size": 2 * limits.FILE_BYTES}  # Jupyter's default is 10 MB
# Voilà's page links an icon font on the web. The widgets bring their own, so the links are blanked.
# It also drops its kernel on `beforeunload`, even if the user then stays, so only the board hears that.
_TEMPLATE = """{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}{{ super() | replace("https://cdn.", "data:text/css,") }}
<script>
addEventListener("beforeunload", (event) => {
  event.stopImmediatePropagation();
  if (!dispatchEvent(new Event("pc-leaving", { cancelable: true }))) event.preventDefault();
});
</script>
{%- endblock -%}
"""


class _Foreign(routing.Matcher):
    """Matches a request that another site's page made, or that came by another host name."""

    def match(self, request: httputil.HTTPServerRequest) -> dict[str, Any] | None:
        name, colon, port = request.headers.get("Host", "").lower().partition(":")
        origins = [f"http://{own}{colon}{port}" for own in _OWN_NAMES]
        own_host = name in _OWN_NAMES and (port.isdecimal() or not colon)
        own_origin = request.headers.get("Origin", origins[0]).lower() in origins
        return None if own_host and own_origin else {}


class Kernels(AsyncMappingKernelManager):
    """Ends a kernel that has no page, even if its threads are still at work.

    Voilà's own request to end it is refused with a 403 (its issue 1458), and a crash sends none.
    """

    needed: dict[str, float] = {}  # when each kernel last was

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        model = self.kernel_model(kernel_id)
        opening = model["execution_state"] == "busy"  # a page connects once its cell has run
        if model["connections"] or opening or kernel_id not in self.needed:
            self.needed[kernel_id] = monotonic() + (0 if model["connections"] else LOADING)
        elif monotonic() - self.needed[kernel_id] > GRACE:
            await self.shutdown_kernel(kernel_id, now=True)


def port_options(app: str, port: int | None) -> list[str]:
    """The flags that put a Jupyter application on this port, if it is free."""
    if port is None:
        return []
    check_number("The port", port, 0, 65535, whole=True)
    try:
        with socket.create_server((LOOPBACK, port)) as trial:
            port = trial.getsockname()[1]  # a free one, for 0
    except OSError as error:
        raise InputError(
            f"Port {port} cannot be used ({os.strerror(error.errno or 0)}). Choose another --port."
        ) from None
    return [f"--port={port}", f"--{app}.port_retries=0"]


def serve(arguments: str, scratch: Path, port: int | None, browser: bool, token: bool) -> None:
    """Serve `pc.explore(arguments)` until Ctrl-C. `scratch` is a folder on Jupyter's path."""
    from voila.app import Voila

    options = port_options("Voila", port)
    secret = secrets.token_hex(24) if token else ""

    class App(Voila):
        def listen(self) -> None:
            forbid = routing.Rule(_Foreign(), web.ErrorHandler, {"status_code": 403})
            self.app.default_router.rules.insert(0, forbid)
            IOLoop.current().add_callback(self.announce)  # by then it has its port
            super().listen()

        def announce(self) -> None:
            url = f"http://{LOOPBACK}:{self.port}/{f'?token={secret}' if token else ''}"
            who = (
                "Only someone on this computer who has this address can open it."
                if token
                else "Anyone logged in to this computer can open it. --token restricts that."
            )
            print(f"The explorer is at {url}\n{who} Ctrl-C stops it.", flush=True)
            if browser:
                threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    code = f"import os\nimport pcsolver as pc\nos.chdir({os.getcwd()!r})\npc.explore({arguments})"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(code)],
        metadata={"kernelspec": kernel, "title": "pcsolver"},
    )
    page = scratch / "page" / "pcsolver.ipynb"
    page.parent.mkdir()
    nbformat.write(notebook, page)
    template = scratch / "voila" / "templates" / "pcsolver"
    template.mkdir(parents=True)
    (template / "conf.json").write_text('{"base_template": "lab"}', encoding="utf-8")
    (template / "index.html.j2").write_text(_TEMPLATE, encoding="utf-8")
    App.launch_instance(
        [
            str(page),
            *options,
            f"--Voila.ip={LOOPBACK}",
            "--Voila.open_browser=False",
            "--Voila.log_level=WARN",
            "--template=pcsolver",
            "--VoilaConfiguration.show_tracebacks=True",
            f"--VoilaConfiguration.multi_kernel_manager_class={__name__}.Kernels",
            f"--MappingKernelManager.cull_idle_timeout={GRACE}",
            "--MappingKernelManager.cull_interval=3",
        ],
        token=secret,
        tornado_settings=UPLOADS,
    )
