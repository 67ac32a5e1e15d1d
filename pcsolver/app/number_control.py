"""A slider with a box, in which a number can be typed as people write it."""

import math
import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as w

from ..errors import InputError, quote
from ..studies.common import round_step
from ..tables.forgiving.numbers import read_number
from ..views.widgets.base import alert

ECHO = 30  # seconds within which the browser may send back a value that it was given


class Slider(w.FloatSlider):
    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        # The browser applies a message key by key. A value that came before its range would be
        # clamped to the old range and sent back, and `hold_sync` gives the keys in no set order.
        state = super().get_state(key, drop_defaults)
        return dict(sorted(state.items(), key=lambda item: item[0] == "value"))


class NumberControl(w.Box):
    """`amount` is the setting. The slider only shows it, and widens its track for a typed one.

    `units` gives the factor of each unit that may follow a typed number.
    """

    def __init__(
        self,
        description: str,
        moved: Callable[[float], None],
        units: Mapping[str, float],
        allowed: tuple[float, float] = (0, 1e15),
    ) -> None:
        self.slider = Slider(description=description, readout=False, step=1)
        self.box = w.Text(description=description, continuous_update=False)
        self._complaint = w.HTML()
        super().__init__([self.slider, self.box, self._complaint])
        self.add_class("pc-dial")
        self.amount, self._moved, self._allowed = 0.0, moved, allowed
        self.idle = False  # the number is only a hint then, so that typing it counts as a change
        self._units, self._placing = {"": 1, **units}, False
        self._given: deque[tuple[float, float]] = deque(maxlen=500)  # when, and which value
        self.slider.observe(self._slid, "value")
        self.box.observe(self._typed, "value")

    def track(self, low: float, high: float, step: float | None = None) -> None:
        step = step or round_step((high - low) / 200)
        self._place(math.floor(low / step) * step, math.ceil(high / step) * step, step)

    def reach(self, low: float, high: float) -> None:
        """Widen the track if it lacks some of this range."""
        slider = self.slider
        if low < slider.min or high > slider.max:
            self.track(min(low, slider.min), max(high, slider.max), slider.step)

    def show(self, amount: float) -> None:
        self.amount, self._complaint.value = amount, ""
        self.reach(amount, amount)
        self._place(self.slider.min, self.slider.max, self.slider.step)

    def _place(self, low: float, high: float, step: float) -> None:
        slider, self._placing = self.slider, True
        value = min(high, max(low, round(self.amount / step) * step))
        if abs(value - slider.value) > step / 1000 or (low, high) != (slider.min, slider.max):
            self._given.append((time.monotonic(), value))
            with slider.hold_sync():
                slider.min = min(slider.min, low)
                slider.max, slider.min, slider.step, slider.value = high, low, step, value
        self.box.placeholder = f"{round(self.amount, 6) + 0:,.15g}"
        self.box.value = "" if self.idle else self.box.placeholder
        self._placing = False

    def _slid(self, change: Any) -> None:
        """The browser sends back a value that it rounds differently. That is no move, even late."""
        if self._placing:
            return
        value, noise = change["new"], self.slider.step / 1000
        while self._given:
            when, given = self._given[0]  # it stays, as a new range is echoed too
            if 0 < abs(value - given) < noise and time.monotonic() - when < ECHO:
                self.show(self.amount)
                return
            self._given.popleft()
        if abs(value - change["old"]) >= noise:
            self._moved(round(round(value / noise) * noise, 9))

    def _typed(self, change: Any) -> None:
        if self._placing:
            return
        try:
            amount = self._read(change["new"])
        except InputError as error:
            self.show(self.amount)
            self._complaint.value = alert(f"{error} It is still {self.box.placeholder}.")
        else:
            self._moved(amount)

    def _read(self, text: str) -> float:
        """Of the two meanings of `95.000`, take the one on the track, or else the decimal."""
        reading = read_number(text.strip())
        factor = self._units.get(reading.unit.lower())
        numbers = reading.point, reading.comma
        amounts = [round(n * factor, 9) for n in numbers if n is not None and factor]
        if not amounts:
            raise InputError(f"{quote(text)} is not a number that fits here.")
        on_track = (n for n in amounts if self.slider.min <= n <= self.slider.max)
        amount, (low, high) = next(on_track, amounts[0]), self._allowed
        if not low <= amount <= high:
            raise InputError(f"Type a number from {low:,.10g} to {high:,.16g}.")
        return amount
