"""Step through a run of `two-stage`."""

import threading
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
        self._picture, self._detail = Picture(), Picture()
        for picture in (self._picture, self._detail):
            picture.layout.max_width = "950px"
        last = len(walk.steps)
        self._iteration = control(w.IntSlider, "Iteration", max=last, value=iteration)
        self._particle = control(w.IntSlider, "Particle", min=1, max=walk.swarm, value=particle)
        play = w.Play(max=last, value=iteration, interval=1500)
        w.link((play, "value"), (self._iteration, "value"))
        for slider in (self._iteration, self._particle):
            slider.observe(self._guarded(self._refresh), "value")
        sliders = (column([slider], "1 1 300px") for slider in (self._iteration, self._particle))
        self._output = w.VBox([self._story, self._detail])
        self._lay_out(row(play, *sliders, self.working), self.error, self._picture, self._output)
        self._refresh()

    def _refresh(self) -> None:
        at = self._iteration.value, self._particle.value
        self._start(lambda superseded: self._show(*at, superseded), self._output)

    def _show(self, iteration: int, particle: int, superseded: threading.Event) -> None:
        walk = self._walk
        self._picture.show(swarm.frame(walk.positions(iteration), walk.result.history, particle))
        if iteration == 0:
            self._detail.show(None)
            self._story.value = "<b>The first swarm</b> is drawn at random. Press play to move it."
        elif not superseded.is_set():  # while a slider is dragged, only the swarm keeps up
            self._detail.show(algorithm.moment(*walk.at(iteration, particle)))
            story = escape(" ".join(walk.story(iteration, particle)))
            self._story.value = f"<b>Particle {particle}, in iteration {iteration}.</b> {story}"
