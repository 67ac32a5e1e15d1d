"""The widget that shows the explorer's HTML and plots, and carries clicks and files both ways."""

from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..tables import limits
from ..tables.read import Upload

STYLE = Path(__file__).with_name("explorer.css").read_text(encoding="utf-8")


class Board(anywidget.AnyWidget):
    """`view` holds the HTML of each region, the plots that belong in it, `note` and `unsaved`.

    `act` is called with the name and the arguments of a clicked element's action.
    """

    _esm = Path(__file__).with_name("board.js").read_text(encoding="utf-8")
    _css = STYLE
    view: Any = traitlets.Dict({"regions": {}, "plots": {}}).tag(sync=True)
    largest_file = traitlets.Int(limits.FILE_BYTES).tag(sync=True)

    def __init__(self, act: Callable[..., None]) -> None:
        super().__init__()
        self.viewers: set[str] = set()
        self._act, self._asker = act, ""
        self._pieces: dict[str, list[bytes]] = {}
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], buffers: list) -> None:
        kind, viewer = message.get("kind"), message.get("viewer", "")
        if kind == "ping":
            self.send({"kind": "pong"})
            if viewer not in self.viewers:
                self.viewers.add(viewer)
                self._act("resume")
        elif kind == "leave":
            self.viewers.discard(viewer)
            if not self.viewers:
                self._act("leave")
        elif kind == "plotly":  # sent on request, so that no saved notebook holds its megabytes
            script = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
            self.send({"kind": "plotly", "viewer": viewer}, [script])
        elif kind == "piece":  # of a file, as Jupyter drops a connection that carries over 10 MB
            earlier = [] if message["first"] else self._pieces.get(viewer, [])
            self._pieces[viewer] = [*earlier, *map(bytes, buffers)]
            self.send({"kind": "received", "viewer": viewer})
            if message["last"]:
                file = Upload(message["name"], b"".join(self._pieces.pop(viewer)))
                self._act("upload", file, message["holds"])
        elif kind == "action":
            self._asker = viewer
            self._act(*message["action"])

    def download(self, name: str, data: bytes) -> None:
        """Hand a file to the browser that clicked last."""
        self.send({"kind": "download", "viewer": self._asker, "name": name}, [data])
