"""One notebook for two readers: one who sits at it, and one who reads its stored outputs later."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import ipywidgets as w
from IPython import get_ipython
from IPython.display import Image, display

from .base import Page, Picture, alert, describe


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
    """A page that is followed by a still picture of it, which is all that a saved notebook keeps.

    The picture is an output of its own, since JupyterLab never falls back from a widget that has
    gone. The page's style hides it for as long as the page is there.
    """

    _picture: Picture

    def _still(self) -> bytes:
        return self._picture.value

    def _ipython_display_(self) -> None:
        self.add_class("pc-pictured")
        display(self._repr_mimebundle_() | {"text/plain": type(self).__name__}, raw=True)
        self.wait(30 if attended() else None)
        if still := self._still():
            display(Image(bytes(still)))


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
