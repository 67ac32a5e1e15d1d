"""Start the explorer's server. JupyterLab's gets its port in the same way."""

import os
import socket

from ..app import server
from ..app.server import LOOPBACK
from ..errors import InputError, check_number
from .kernel import own_kernel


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


def serve_app(arguments: str, port: int | None, browser: bool, token: bool) -> None:
    """`arguments` are those of `pc.explore`, written as Python."""
    options = port_options("Voila", port)
    with own_kernel() as scratch:
        server.serve(arguments, scratch, options, browser, token)
