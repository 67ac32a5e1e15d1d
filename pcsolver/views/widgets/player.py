"""Step through a run of `two-stage`."""

import threading
from base64 import b64encode
from html import escape

import ipywidgets as w

from ...studies.walk import Walk
from .. import algorithm, swarm
from .base import Picture, column, control, row
from .unattended import Pictured


class Player(Pictured):
    """The whole swarm beside its diversity and fitness, and under it one particle's iteration.

    Iteration 0 is the first swarm.
    """

    def __init__(self, walk: Walk, iteration: int = 0, particle: int = 1) -> None:
        super().__init__()
        self._walk, self._story = walk, w.HTML()
        self._picture, self._detail = Picture("950px"), Picture("950px")
        last = len(walk.steps)
        self._iteration = control(w.IntSlider, "Iteration", max=last, value=iteration)
        self._particle = control(w.IntSlider, "Particle", min=1, max=walk.swarm, value=particle)
        self._play = w.Play(max=10**6, interval=1500, show_repeat=False)
        self._play.observe(self._guarded(self._beat), "value")
        for slider in (self._iteration, self._particle):
            slider.observe(self._guarded(self._refresh), "value")
        sliders = (column([slider], "1 1 300px") for slider in (self._iteration, self._particle))
        top = row(self._play, *sliders, self.working)
        self._lay_out(top, self.error, self._picture, self._story, self._detail)
        self._refresh()

    def _beat(self) -> None:
        """Play only keeps time. A beat is skipped while the last iteration is still being drawn."""
        slider = self._iteration
        if self._play.value == 0:  # the stop button
            slider.value = 0
        elif self._play.playing and self.wait(0):
            slider.value = (slider.value + 1) % (slider.max + 1)
            if slider.value == slider.max:
                self._play.playing = False

    def _refresh(self) -> None:
        iteration, particle = self._iteration.value, self._particle.value
        if iteration == 0:
            self._story.value = "<b>The first swarm</b> is drawn at random. Press play to move it."
        else:
            story = escape(" ".join(self._walk.story(iteration, particle)))
            self._story.value = f"<b>Particle {particle}, in iteration {iteration}.</b> {story}"
        self._start(lambda superseded: self._show(iteration, particle, superseded), self._detail)

    def _show(self, iteration: int, particle: int, superseded: threading.Event) -> None:
        walk = self._walk
        self._picture.show(swarm.frame(walk.positions(iteration), walk.result.history, particle))
        if not superseded.is_set():  # while a slider is dragged, only the swarm keeps up
            self._detail.show(
                algorithm.moment(*walk.at(iteration, particle)) if iteration else None
            )

    def _still(self) -> tuple[bytes, str]:
        source = f"data:image/png;base64,{b64encode(self._detail.value).decode()}"
        detail = f'<br><img alt="Its three steps" src="{source}">' if self._iteration.value else ""
        return self._picture.value, self._story.value + detail
