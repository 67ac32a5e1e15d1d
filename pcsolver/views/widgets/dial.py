"""One slider, and the picture that it changes."""

from collections.abc import Callable

import ipywidgets as w

from ..theme import Chart
from .base import Picture, column, control, row
from .unattended import Pictured


class Dial(Pictured):
    """Shows `draw(value)` for a whole number from `low` to `high`."""

    def __init__(
        self, draw: Callable[[int], Chart], name: str, value: float, low: float, high: float
    ) -> None:
        super().__init__()
        self._draw, self._picture = draw, Picture("900px")
        ends = {"min": int(min(low, value)), "max": int(max(high, value)) + 1}
        self.slider = control(w.IntSlider, name, value=round(value), **ends)
        self.slider.observe(self._guarded(self._refresh), "value")
        top = row(column([self.slider], "0 1 700px"), self.working)
        self._lay_out(top, self.error, self._picture)
        self._refresh()

    def _refresh(self) -> None:
        value = self.slider.value
        self._start(lambda _: self._picture.show(self._draw(value)), self._picture)

    def _still(self) -> tuple[bytes, str]:
        return self._picture.value, f"The slider stands at {self.slider.value:,}."
