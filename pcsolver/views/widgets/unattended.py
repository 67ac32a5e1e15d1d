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
from .base import CSS, Job, Latest, alert, describe, toggle

STILLS = "PCSOLVER_STILLS"  # names the folder from which `pcsolver lab` saves each page's still
_NOTE = "This is a still picture. Run the notebook to get the controls."
_REST = 0.25  # seconds that a page must be left alone before its still is drawn
_GONE = f"""<style>
.jp-OutputArea-child:has(+ * + * .pc-still) > .lm-Panel.jp-OutputArea-output:not(:has(.pc)) {{
  visibility: hidden; }}
.jp-OutputArea-child:has(+ * + * .pc-still) > .lm-Panel.jp-OutputArea-output:not(:has(.pc))::before {{
  content: "{_NOTE}"; visibility: visible; position: absolute; font-style: italic; }}
</style>"""


def _give_way() -> None:
    """On Linux a thread has a priority of its own, which its worker processes inherit."""
    if sys.platform == "linux":
        os.nice(10)


_QUEUE = ThreadPoolExecutor(1, "study", _give_way)
_QUEUED: dict[str, Future] = {}


def attended() -> bool:
    """Whether someone is at the notebook. Papermill and nbconvert allow a cell no input."""
    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent().get("content", {}).get("allow_stdin"))


class Pictured(w.VBox):
    """A page whose work is done off the main thread, and whose errors show on it.

    It is followed by a still, which is what a saved notebook keeps. `_still()` gives it, as a PNG
    and some HTML that needs no style, whenever the page comes to rest. They are outputs of their
    own, since JupyterLab never falls back from a widget that has gone. While the page lives its
    style hides them, and afterwards their style hides what is left of the page.
    """

    def __init__(self) -> None:
        super().__init__(_dom_classes=["pc", "tex2jax_ignore", "mathjax_ignore"])
        self.error = w.HTML()
        self.working = w.HTML('<span class="pc-working" role="status">Working…</span>')
        self._worker = Latest(self._fail)
        self._keeper = Latest(self._fail)

    def _lay_out(self, *children: w.DOMWidget) -> None:
        self.children = [w.HTML(CSS, layout=w.Layout(display="none")), *children]

    def _fail(self, error: Any) -> None:
        self.error.value = alert(describe(error))
        self.remove_class("pc-busy")

    def _guarded(self, action: Callable[[], None]) -> Callable[..., None]:
        """`action` as a callback."""

        def callback(*_: object) -> None:
            try:
                action()
            except Exception as error:
                self._fail(error)

        return callback

    def _start(self, job: Job, *outputs: w.DOMWidget) -> None:
        """Mark the page as working and its outputs as stale, until the last job has finished."""

        def mark(on: bool) -> None:
            toggle(self, "pc-busy", on)
            for output in outputs:
                toggle(output, "pc-stale", on)

        def work(superseded: threading.Event) -> None:
            self.error.value = ""
            mark(True)
            job(superseded)
            if not superseded.is_set():
                mark(False)
                self._keep_soon()

        self._worker.submit(work)

    def wait(self, timeout: float | None = None) -> bool:
        """Block until the page shows the present setting.

        Parameters
        ----------
        timeout : float, optional
            The most seconds to wait. By default there is no limit.

        Returns
        -------
        bool
            False if the time ran out first.

        Examples
        --------
        >>> import pcsolver as pc
        >>> from pcsolver.views.widgets.lab import TuningLab
        >>> TuningLab({"ranger": (pc.load("ranger"), pc.Policy(tax=1000))}).wait()
        True
        """
        return self._worker.wait(timeout)

    def _ready(self) -> None:
        self.wait(30 if attended() else None)

    def _ipython_display_(self) -> None:
        note = {"text/plain": type(self).__name__, "text/markdown": f"*{_NOTE}*"}
        display(self._repr_mimebundle_() | note, raw=True)
        if not os.environ.get("SERVER_SOFTWARE", "").startswith("voila"):  # which saves nothing
            self._ready()
            self.add_class("pc-pictured")
            self._keep(update=False)

    def _keep_soon(self) -> None:
        def keep(superseded: threading.Event) -> None:
            if not superseded.wait(_REST) and "pc-busy" not in self._dom_classes:
                self._keep(update=True)

        if "pc-pictured" in self._dom_classes:
            self._keeper.submit(keep)

    def _keep(self, update: bool) -> None:
        png, html = self._still()
        outputs = {
            f"{self.model_id}-png": {"image/png" if png else "text/plain": b64encode(png).decode()},
            f"{self.model_id}-html": {"text/html": f'<div class="pc-still">{_GONE}{html}</div>'},
        }
        folder = os.environ.get(STILLS)
        for name, data in outputs.items():
            metadata = {"still": name} if folder else {}
            display(data, metadata=metadata, raw=True, display_id=name, update=update)
            if folder:  # a tab that has been reloaded hears of no update, so the server is told too
                with staged(Path(folder, name)) as draft:
                    draft.write_text(json.dumps(data), encoding="utf-8")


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
