"""What the widgets share: their style, their controls, and a worker that skips stale requests."""

import atexit
import threading
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as w
import traitlets

from ...errors import InputError
from ..theme import Chart

CSS = """<style>
.pc { max-width: 100%; overflow-x: hidden; }
.pc .widget-html-content { line-height: 1.35; min-width: 0; overflow-wrap: anywhere; }
.pc h2 { display: inline; margin: 0 8px 0 0; font-size: 19px; }
.pc h4 { margin: 6px 0 0; font-size: 11px; letter-spacing: .06em; text-transform: uppercase; opacity: .7; }
.pc .widget-readout { min-width: 68px; }
.pc-boxed { width: 98%; margin: 0 2px; overflow: visible; }
.pc-boxed .widget-slider { margin: 2px 0; }
.pc-boxed .widget-text { flex: none; width: 68px; margin: 2px 0 2px 2px; }
.pc-boxed .widget-text input[type=number] { width: 0; padding: 0; text-align: center; border-color: #8883; }
.pc-boxed .widget-text label { position: absolute; opacity: 0; pointer-events: none; }
.pc-boxed input::-webkit-inner-spin-button { display: none; }
.pc-stale { opacity: .3; transition: opacity 0s .25s; }
.pc-working { visibility: hidden; font-weight: 600; color: #0173b2; }
.pc-busy .pc-working { visibility: visible; transition: visibility 0s .25s; }
.pc-alert { padding: 8px 12px; border-left: 4px solid #d55e00; background: #d55e0018;
            white-space: pre-wrap; max-height: 220px; overflow: auto; }
.jp-OutputArea-child:has(.pc-pictured) + *,
.jp-OutputArea-child:has(.pc-pictured) + * + :has(.pc-still) { display: none; }
.pc table { border-collapse: collapse; font-size: 12px; }
.pc th, .pc td { padding: 1px 12px 1px 4px; text-align: left; border-bottom: 1px solid #8883;
                 overflow-wrap: normal; }
.pc .pc-numbers :is(th, td):not(:first-child) { text-align: right; }
.pc .pc-numbers :is(th, td):first-child { text-align: left; }
</style>"""


def describe(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def alert(text: str) -> str:
    return f'<div class="pc-alert" role="alert">{escape(text)}</div>' if text else ""


def toggle(widget: w.DOMWidget, name: str, on: bool) -> None:
    (widget.add_class if on else widget.remove_class)(name)


def control(kind: Callable[..., Any], description: str, **options: Any) -> Any:
    """A slider or a list that fills the width of its column."""
    layout, style = w.Layout(width="98%"), {"description_width": "112px"}
    return kind(description=description, layout=layout, style=style, **options)


def button(description: str, action: Callable[[], None]) -> w.Button:
    made = w.Button(description=description, layout=w.Layout(width="auto", flex="1 1 auto"))
    made.on_click(lambda _: action())
    return made


def column(children: list, flex: str) -> w.VBox:
    return w.VBox(children, layout=w.Layout(flex=flex, min_width="0", overflow="hidden"))


def row(*children: w.DOMWidget) -> w.HBox:
    return w.HBox(children, layout=w.Layout(flex_flow="row wrap", align_items="flex-start"))


class Number(w.HBox):
    """A box that holds a `value`, beside a slider that stands at the nearest of its `stops`.

    The slider cannot hold the value itself, as the browser would round it and send that back.
    """

    value: Any = traitlets.Float()
    disabled: Any = traitlets.Bool()

    def __init__(self, description: str, stops: list[float], value: float = 0) -> None:
        def nearest(number: float) -> int:
            return min(range(len(stops)), key=lambda k: abs(stops[k] - number))

        slider = control(w.IntSlider, description, max=len(stops) - 1, readout=False)
        box = w.FloatText(value, description=description)
        super().__init__([slider, box], _dom_classes=["pc-boxed"])
        w.link((box, "value"), (self, "value"))
        w.dlink((box, "value"), (slider, "value"), nearest)
        w.dlink(
            (slider, "value"),
            (box, "value"),
            lambda k: box.value if k == nearest(box.value) else stops[k],
        )
        for part in self.children:
            w.dlink((self, "disabled"), (part, "disabled"))


class Picture(w.Image):
    def __init__(self, widest: str) -> None:
        layout = w.Layout(width="100%", max_width=widest, margin="0", display="none")
        super().__init__(format="png", layout=layout)

    def show(self, chart: Chart | None) -> None:
        if chart is not None:
            self.value = chart.png(110)
        self.layout.display = "none" if chart is None else None


Job = Callable[[threading.Event], None]  # the event is set once nobody wants its answer


class Latest:
    """Runs jobs on a thread, one at a time. A new job drops a waiting one, and flags a running one.

    Only the error of a job that is still wanted is reported.
    """

    def __init__(self, on_error: Callable[[Any], None]) -> None:
        self._on_error = on_error
        self._lock, self._idle = threading.Lock(), threading.Event()
        self._waiting: Job | None = None
        self._superseded = threading.Event()
        self._idle.set()

    def submit(self, job: Job) -> None:
        with self._lock:
            self._waiting = job
            self._superseded.set()
            if self._idle.is_set():
                self._idle.clear()
                atexit.register(self._finish)
                threading.Thread(target=self._work, daemon=True).start()

    def cancel(self) -> None:
        with self._lock:
            self._waiting = None
            self._superseded.set()

    def _finish(self) -> None:
        """Python aborts if it ends while a thread is inside compiled code, such as HiGHS."""
        self.cancel()
        self.wait(60)

    def _work(self) -> None:
        while True:
            with self._lock:
                job, self._waiting, self._superseded = self._waiting, None, threading.Event()
                if job is None:
                    atexit.unregister(self._finish)
                    self._idle.set()
                    return
            try:
                job(self._superseded)
            except BaseException as error:  # a user's function may call sys.exit
                if not self._superseded.is_set():
                    self._on_error(error)

    def wait(self, timeout: float | None = None) -> bool:
        return self._idle.wait(timeout)
