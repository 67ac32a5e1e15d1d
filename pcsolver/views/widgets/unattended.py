"""One notebook for two readers: one who sits at it, and one who reads its stored outputs later."""

import json
import os
import sys
import threading
from base64 import b64encode
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import ipywidgets as w
from IPython import get_ipython
from IPython.display import display

from ...files import staged
from .base import Latest, Page, alert, describe

STILLS = "PCSOLVER_STILLS"  # names the folder from which `pcsolver lab` saves each page's still
STILL_NOTE = "This is a still picture. Run the notebook to get the controls."
_REST = 0.25  # seconds that a page must be left alone before its still is drawn
_GONE = f"""<style>
.jp-OutputArea-child:has(+ * + * .pc-still) > .lm-Panel.jp-OutputArea-output:not(:has(.pc)) {{
  visibility: hidden; }}
.jp-OutputArea-child:has(+ * + * .pc-still) > .lm-Panel.jp-OutputArea-output:not(:has(.pc))::before {{
  content: "{STILL_NOTE}"; visibility: visible; position: absolute; font-style: italic; }}
</style>"""


def give_way() -> None:
    """On Linux a thread has a priority of its own, which its worker processes inherit."""
    if sys.platform == "linux":
        os.nice(10)


_QUEUE = ThreadPoolExecutor(1, "study", give_way)
_QUEUED: dict[str, Future] = {}


def attended() -> bool:
    """Whether someone is at the notebook. Papermill and nbconvert allow a cell no input."""
    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))


class Pictured(Page):
    """A page that is followed by a still of it, which is what a saved notebook keeps.

    The still is a picture and some HTML, and is renewed whenever the page comes to rest. They are
    outputs of their own, since JupyterLab never falls back from a widget that has gone. While the
    page lives its style hides them, and afterwards their style hides what is left of the page.
    """

    def __init__(self) -> None:
        super().__init__()
        self._keeper = Latest(self._fail)

    def _still(self) -> tuple[bytes, str]:
        """A PNG, which may be empty, and HTML that needs no style."""
        raise NotImplementedError

    def _ready(self) -> None:
        self.wait(30 if attended() else None)

    def _ipython_display_(self) -> None:
        display(self._repr_mimebundle_() | {"text/plain": STILL_NOTE}, raw=True)
        if not os.environ.get("SERVER_SOFTWARE", "").startswith("voila"):  # which saves nothing
            self._ready()
            self.add_class("pc-pictured")
            self.observe(self._keep_soon, "_dom_classes")  # which say whether it is at work
            self._keep(update=False)

    def _keep_soon(self, *_: object) -> None:
        def keep(superseded: threading.Event) -> None:
            if not superseded.wait(_REST) and "pc-busy" not in self._dom_classes:
                self._keep(update=True)

        if "pc-pictured" in self._dom_classes:
            self._keeper.submit(keep)

    def _keep(self, update: bool) -> None:
        png, html = self._still()
        outputs = [
            {"image/png": b64encode(png).decode()} if png else {"text/plain": ""},
            {"text/html": f'<div class="pc-still">{_GONE}{html}</div>'},
        ]
        for number, output in enumerate(outputs):
            display(output, raw=True, display_id=f"{self.model_id}-{number}", update=update)
        # A browser tab that has been reloaded gets no such update, so the server is told as well.
        if folder := os.environ.get(STILLS):
            with staged(Path(folder, self.model_id)) as draft:
                draft.write_text(json.dumps(outputs), encoding="utf-8")


def background(study: Callable[[], Any]) -> Future:
    """Run a function without holding up the notebook's sliders, which wait for any running cell.

    Studies run one after another, and what each displays appears under its cell. `.result()` gives
    what it returned. Where no one is at the notebook, it runs at once, as any cell does.

    Only released notebooks use this, and it is kept for them.
    """
    if not attended():
        done: Future = Future()
        done.set_result(study())
        return done
    status, shown = w.HTML("<i>Waiting for the studies above…</i>"), w.Output()
    display(status, shown)
    publisher = get_ipython().display_pub

    def keep(message: dict) -> None:
        content = {key: message["content"][key] for key in ("data", "metadata")}
        shown.outputs += ({"output_type": "display_data", **content},)

    def work() -> Any:
        status.value = "<i>Working in the background. The sliders answer meanwhile.</i>"
        publisher.register_hook(keep)  # for this thread alone
        try:
            found = study()
        except Exception as error:
            status.value = alert(describe(error))
            raise
        finally:
            publisher.unregister_hook(keep)
        status.value = ""
        return found

    if earlier := _QUEUED.get(study.__name__):
        earlier.cancel()  # its cell has been run again
    _QUEUED[study.__name__] = _QUEUE.submit(work)
    return _QUEUED[study.__name__]
