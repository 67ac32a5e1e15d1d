"""The tuning lab."""

import ast
import inspect
import site
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import anywidget
import ipywidgets as w
import pandas as pd
import traitlets

from ...errors import InputError, check_choice, name_of
from ...files import PACKAGE
from ...methods import METHODS, Method, find_method
from ...methods.allocators import ALLOCATORS
from ...solver import solve
from ...studies.comparison import bounds
from ...studies.trials import Cases
from ...studies.tuning import PAPER, PRESETS, by_evaluations, histories, outcomes
from .. import convergence
from ..theme import styles
from .base import Number, alert, button, column, control, describe, row
from .unattended import Pictured

_START = PAPER | {"start": "valid", "allocator": "greedy", "mutator": "the paper's"}
_SHARES = [k / 100 for k in range(101)]
_PENALTIES = [float(f"{k}e{power}") for power in range(-4, 3) for k in (1, 2, 3, 5)] + [1000.0]
_BUDGET, _SEEDS = PAPER["swarm"] * (PAPER["iterations"] + 1), 10
_SMALL = {"swarm": 4, "iterations": 5}  # for `memetic`, whose iterations do far more work
_OWN = "your own"  # the preset shown once a setting has been moved
_NO_CONTROL = {*inspect.signature(solve).parameters, "evaluations", "watch"}
_REDRAW = 0.3  # seconds between drawings while seeds come in


class Curves(anywidget.AnyWidget):
    """Draws in the browser. `view` holds the `entrants`, and their `curves` from `by_evaluations`."""

    _esm = Path(__file__).with_name("curves.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("curves.css").read_text(encoding="utf-8")
    view: Any = traitlets.Dict().tag(sync=True)


class Entrant(NamedTuple):
    """What the controls said at one moment, and what has come of it so far.

    `runs` has a history for each seed, and `curves` what was drawn, by the number of runs.
    """

    label: str
    case: str
    method: Method
    settings: dict[str, Any]
    budget: int | None
    seeds: int
    runs: list[pd.DataFrame]
    curves: dict[int, pd.DataFrame]


def _label(name: str, settings: dict[str, Any]) -> str:
    parts = [
        f"{key} {value:.10g}" if isinstance(value, float) else f"{key} {name_of(value)}"
        for key, value in settings.items()
    ]
    return ", ".join([name, *parts])


def _defaults(method: Method, given: Iterable[str] = ()) -> dict[str, Any]:
    return vars(find_method(method, given).Settings())


def _menu(description: str, ours: Iterable[str], own: Iterable[Callable]) -> w.Dropdown:
    functions = [own] if callable(own) else list(own)
    if not all(map(callable, functions)):
        raise InputError(f"{description.lower()}s takes a list of functions, not {own!r}.")
    options: dict[str, Any] = {name: name for name in ours}
    for number, function in enumerate(functions, 1):
        name, arguments = name_of(function), getattr(function, "keywords", {})
        if _label(name, arguments) in options:
            name += f" #{number}"
        options[_label(name, arguments)] = function
    return control(w.Dropdown, description, options=options)


def _argument_control(name: str, value: Any) -> w.Widget:
    """A control for one of a method's own arguments, to suit the value that it has."""
    if isinstance(value, bool):
        return control(w.Checkbox, name, value=value)
    if isinstance(value, int) and value >= 0:
        return control(w.IntSlider, name, value=value, max=max(10, 5 * value))
    if isinstance(value, float) and 0 <= value < 1e12:
        top = 5 * value if value >= 1 else min(1, 20 * value or 1)
        return Number(name, sorted({value, *(float(f"{top * k:.3g}") for k in _SHARES)}), value)
    return control(w.Text, name, value=name_of(value), continuous_update=False)


def _set(widget: w.Widget, value: Any) -> None:
    """A menu also takes one of its labels, and a slider of whole numbers grows to fit."""
    if isinstance(widget, w.IntSlider):
        widget.max = max(widget.max, value)
    if isinstance(widget, w.Dropdown) and isinstance(value, str):
        widget.label = value
    else:
        widget.value = value


def _declared(method: Method) -> dict[str, Any]:
    """A method's own defaults for those of the lab's settings that it names."""
    if not callable(method):
        return _SMALL if method == "memetic" else {}
    named = inspect.signature(method).parameters
    return {name: named[name].default for name in _START if name in named}


def _fits(name: str, value: Any) -> bool:
    """Whether the lab's slider of this name can hold the value. If not, it gets its own control."""
    return type(value) is type(_START[name]) and (
        isinstance(value, float) or isinstance(value, int) and value >= 2
    )


class TuningLab(Pictured):
    """Sliders for a method's settings, over curves of its gap, diversity and feasibility.

    The first seed is drawn at once, and the curves sharpen as the others finish. A run may score
    swarm x (iterations + 1) plans, whatever its method. Only `memetic` does not count that way.
    A saved notebook keeps the curves and the table as they were left.

    Parameters
    ----------
    cases : mapping of str to (Problem, Policy)
        The cases of the menu, by name. The lab opens on the first.
    seed : int, default 0
        The first run's seed. The other runs count on from it.
    time_limit : float, default 2
        The most seconds that one run may take.
    methods : list of functions, optional
        Your own methods, each a function of a `Search`. A control reaches the argument that has
        its name, and an argument `evaluations` or `max_evaluations` gets the budget. Every other
        argument gets a control of its own. Each starts at the function's default. Use
        `functools.partial` for variants of one function.
    allocators, mutators : list of functions, optional
        Your own values for the settings `allocator` and `mutator` of `two-stage`.
    to_beat : function, optional
        A method, such as random search, that is always drawn too. It runs once for each case, with
        its own defaults, on ten seeds and within the paper's budget of 1,530 evaluations.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.views.widgets.lab import TuningLab
    >>> def guess(search, batch=10):
    ...     while True:  # the lab ends it when the budget is spent
    ...         search.fitness(search.random(batch))
    >>> lab = TuningLab({"ranger": (pc.load("ranger"), pc.Policy(tax=1000))}, methods=[guess])
    >>> lab.choose(seeds=2, iterations=5)
    >>> lab.pin()
    >>> lab.choose(method=guess, batch=20)
    >>> lab.wait()
    True
    """

    def __init__(
        self,
        cases: Cases,
        *,
        seed: int = 0,
        time_limit: float = 2,
        methods: Iterable[Callable] = (),
        allocators: Iterable[Callable] = (),
        mutators: Iterable[Callable] = (),
        to_beat: Callable | None = None,
    ) -> None:
        super().__init__()
        self._cases, self._seed, self._time_limit = cases, seed, time_limit
        self._aside: dict[str, Any] = {}  # the settings that gave way to the method's own defaults
        self._putting = False  # whether the lab itself is moving the settings
        self._bounds: dict[str, pd.Series] = {}
        self._pinned: list[Entrant] = []
        line = name_of(to_beat).replace("_", " ")
        self._lines = [
            Entrant(line, case, to_beat, {}, _BUDGET, _SEEDS, [], {}) for case in cases if to_beat
        ]
        self._chosen: dict[str, dict[str, Any]] = {}  # each method's own arguments, once set
        self._drawn: tuple[pd.DataFrame, str, str] | None = None

        self._settings = {
            "swarm": control(w.IntSlider, "Swarm size", min=2, max=150),
            "iterations": control(w.IntSlider, "Iterations", min=1, max=300),
            "p1": Number("p1", _SHARES[::5]),
            "p2": Number("p2", _SHARES[::5]),
            "mutation": Number("Mutation", _SHARES),
            "mutation_per": control(w.Dropdown, "Mutation per", options=["particle", "gene"]),
            "penalty": Number("Penalty", _PENALTIES),
            "start": control(w.Dropdown, "Start", options=["valid", "blind"]),
            "allocator": _menu("Allocator", ALLOCATORS, allocators),
            "mutator": _menu("Mutator", [_START["mutator"]], mutators),
        }
        self._case = control(w.Dropdown, "Case", options=list(cases))
        self._method = _menu("Method", [name for name in METHODS if name != "exact"], methods)
        self._preset = control(w.Dropdown, "Preset", options=[*PRESETS, _OWN])
        self._seeds = control(w.IntSlider, "Seeds", min=1, max=30, value=_SEEDS)
        self._arguments, self._curves, self._table = row(), Curves(), w.HTML()
        # The box is what gets dimmed, since a class that is taken off an anywidget stays on it.
        self._plots = w.VBox([self._curves], layout=w.Layout(overflow="visible"))

        for widget in self._settings.values():
            widget.observe(self._guarded(self._change_setting), "value")
        for widget in (self._case, self._seeds):
            widget.observe(self._guarded(self._refresh), "value")
        self._method.observe(self._guarded(self._change_method), "value")
        self._preset.observe(self._guarded(self._load_preset), "value")
        buttons = row(
            button("Pin this run", self._guarded(self.pin)),
            button("Clear pins", self._guarded(self._clear)),
            self.working,
        )
        sliders = list(self._settings.values())
        groups = ([self._case, self._method, self._preset, self._seeds], sliders[:5], sliders[5:])
        controls = row(*(column(group, "1 1 310px") for group in groups))
        self._lay_out(controls, self._arguments, buttons, self.error, self._plots, self._table)
        self._load_preset()

    def choose(self, **values: Any) -> None:
        """Set controls, as if by hand.

        Parameters
        ----------
        **values
            Any of `case`, `method`, `preset` and `seeds`, a setting such as `swarm`, or one of the
            method's own arguments. The method is set first, and the rest in the order given. For
            one of your own functions, give the function or its label in the menu. A number may lie
            between a slider's stops, or beyond its right end.

        Examples
        --------
        >>> import pcsolver as pc
        >>> from pcsolver.views.widgets.lab import TuningLab
        >>> lab = TuningLab({"ranger": (pc.load("ranger"), pc.Policy(tax=1000))})
        >>> lab.choose(method="ga", crossover=0.5, seeds=2)
        """
        controls = {
            "case": self._case,
            "method": self._method,
            "preset": self._preset,
            "seeds": self._seeds,
            **self._settings,
        }
        for name in sorted(values, key=lambda name: name != "method"):
            value, own = values[name], self._own_arguments({name} - controls.keys())
            check_choice("control", name, own | controls)
            if name in own:
                self._chosen[self._method.label][name] = value
                self._show_arguments()
            else:
                try:
                    _set(controls[name], value)
                except (traitlets.TraitError, TypeError):
                    raise InputError(f"The lab's {name} cannot be {name_of(value)}.") from None

    def pin(self) -> None:
        """Keep the present setting on the plots of its case, beside the next.

        Examples
        --------
        >>> import pcsolver as pc
        >>> from pcsolver.views.widgets.lab import TuningLab
        >>> lab = TuningLab({"ranger": (pc.load("ranger"), pc.Policy(tax=1000))})
        >>> lab.pin()
        >>> lab.choose(mutation=0)
        """
        present = self._present
        if not any(pin.runs is present.runs for pin in self._pinned):
            label = f"pin {len(self._pinned) + 1}: {present.label}"
            self._pinned.append(present._replace(label=label))
        self._show()

    def _clear(self) -> None:
        self._pinned = []
        self._show()

    def _change_setting(self) -> None:
        if not self._putting:
            self._preset.value = _OWN
            self._refresh()

    def _put(self, values: dict[str, Any]) -> None:
        self._putting = True
        for name, value in values.items():
            _set(self._settings[name], value)
        self._putting = False

    def _load_preset(self) -> None:
        if self._preset.value == _OWN:
            return
        preset, declared = PRESETS[self._preset.value], _declared(self._method.value)
        self._aside = {name: (_START | preset)[name] for name in self._aside}
        self._put(_START | {name: declared[name] for name in self._aside} | preset)
        self._refresh()

    def _change_method(self) -> None:
        self._put(self._aside)
        declared, own = _declared(self._method.value), self._own_arguments()
        start = {name: value for name, value in declared.items() if name not in own}
        self._aside = {name: self._settings[name].value for name in start}
        self._put(start)
        self._show_arguments()

    def _show_arguments(self) -> None:
        controls = {k: _argument_control(k, value) for k, value in self._own_arguments().items()}
        for name, widget in controls.items():
            widget.observe(self._guarded(partial(self._change_argument, name, widget)), "value")
        self._arguments.children = [column([widget], "0 1 340px") for widget in controls.values()]
        self._refresh()

    def _change_argument(self, name: str, widget: w.Widget) -> None:
        value = widget.value
        with suppress(ValueError, SyntaxError):  # a text stands for what Python would read in it
            value = ast.literal_eval(value)
        self._chosen[self._method.label][name] = value
        self._refresh()

    def _own_arguments(self, given: Iterable[str] = ()) -> dict[str, Any]:
        """The value of each argument that needs its own control. `**options` takes those `given`."""
        method = self._method.value
        bound = getattr(method, "keywords", {})  # of a functools.partial
        chosen = self._chosen.setdefault(self._method.label, dict(bound))
        unshared = {k: v for k, v in _defaults(method, given).items() if k not in self._settings}
        unshared |= {k: v for k, v in _declared(method).items() if not _fits(k, v)}
        if method in ("two-stage", "gpso"):
            del unshared["crossover"]  # p1 and p2 take its place
        return {k: v for k, v in (unshared | chosen).items() if k not in _NO_CONTROL}

    def _refresh(self) -> None:
        """Make a new entrant of what the controls say."""
        method, own = self._method.value, self._own_arguments()
        takes = _defaults(method).keys() - own.keys()
        settings, moved = {}, {}
        for name, widget in self._settings.items():
            widget.disabled = name not in (*takes, "swarm", "iterations")
            if name in takes:
                settings[name] = widget.value
                if widget.value != _START[name] or name in self._aside:
                    moved[name] = getattr(widget, "label", widget.value)
        if "mutator" not in moved:
            settings.pop("mutator", None)
        budget = self._settings["swarm"].value * (self._settings["iterations"].value + 1)
        if "evaluations" in takes:
            settings["evaluations"] = budget
        label = _label(self._method.label.split(", ")[0], moved | self._chosen[self._method.label])
        limit = None if method == "memetic" else budget
        case, seeds = self._case.value, self._seeds.value
        self._present = Entrant(label, case, method, settings | own, limit, seeds, [], {})
        self._show()

    def _show(self) -> None:
        others = [each for each in self._lines + self._pinned if each.case == self._present.case]
        self._start(partial(self._race, [*others, self._present]), self._plots, self._table)

    def _race(self, entrants: list[Entrant], stop: threading.Event) -> None:
        """Run the seeds that are missing, the present setting's first, and draw as they come in."""
        case = entrants[0].case
        if case not in self._bounds:
            self._bounds[case] = bounds({case: self._cases[case]}).iloc[0]
        bound, basis = self._bounds[case]
        against, due = f"{basis}: {bound:,.1f}", 0.0
        if entrants[-1].runs:  # only the pins have changed
            self._draw(entrants, against)
        for each in reversed(entrants):
            for number in range(len(each.runs), each.seeds):
                history = self._run(each, bound, self._seed + number, stop)
                if stop.is_set():
                    return
                each.runs.append(history)
                if time.perf_counter() > due or len(each.runs) == each.seeds:
                    self._draw(entrants, against)
                    due = time.perf_counter() + _REDRAW

    def _run(
        self, entrant: Entrant, bound: float, seed: int, stop: threading.Event
    ) -> pd.DataFrame:
        """One run. An error names the entrant, and the lines of the user's code that led to it.

        The entrant then loses its pin, or the error would stay beside every later setting.
        """
        options: dict[str, Any] = entrant.settings | {
            "method": entrant.method,
            "max_evaluations": entrant.budget,
            "time_limit": self._time_limit,
            "stop": stop,
        }
        began = time.perf_counter()
        try:
            history = histories(*self._cases[entrant.case], bound, "", [seed], **options)
        except BaseException as error:
            self._pinned = [pin for pin in self._pinned if pin.runs is not entrant.runs]
            lines = [
                f"\nIn {frame.name}, line {frame.lineno}: {frame.line}"
                for frame in traceback.extract_tb(error.__traceback__)
                if not frame.filename.startswith((str(PACKAGE), *site.getsitepackages()))
            ]
            raise InputError(
                f"“{entrant.label}” failed. {describe(error)}{''.join(lines[-3:])}"
            ) from error
        # A user's method may be stopped long after the last row of its history.
        took = time.perf_counter() - began
        return history.assign(seconds=took) if callable(entrant.method) else history

    def _draw(self, entrants: list[Entrant], against: str) -> None:
        begun = [each for each in entrants if each.runs]
        for each in begun:
            if len(each.runs) not in each.curves:
                each.curves[len(each.runs)] = by_evaluations(pd.concat(each.runs))
        curves = pd.concat(each.curves[len(each.runs)].assign(method=each.label) for each in begun)
        looks = styles([each.label for each in entrants])
        legend = [
            {"name": each.label, "done": len(each.runs), "seeds": each.seeds, **looks[each.label]}
            for each in begun
        ]
        rows = curves.to_json(orient="records", double_precision=4)
        self._curves.view = {"curves": rows, "entrants": legend, "against": against}
        self._plots.remove_class("pc-stale")
        self._drawn = curves, against, entrants[0].case
        if len(entrants[-1].runs) == entrants[-1].seeds:
            self._table.value = self._summary(begun)

    def _summary(self, entrants: list[Entrant]) -> str:
        """A table of how the runs ended, with whatever makes the race unfair."""
        history = pd.concat(pd.concat(each.runs).assign(method=each.label) for each in entrants)
        spent = history.groupby(["method", "run"])["evaluations"].max().groupby("method").median()
        table, unfair = outcomes(history).assign(evaluations=spent.astype(int)), []
        if spent.min() < 0.95 * spent.max():
            early = history[history["evaluations"] <= spent.min()]
            table[f"mean gap after {spent.min():,.0f}"] = outcomes(early)["mean_gap_percent"]
            unfair.append(
                "These runs differ in budget. The last column compares them at the least."
            )
        if any(each.method == "memetic" for each in entrants):
            unfair.append("The moves of memetic's local search are not counted as evaluations.")
        for late in history.loc[history["seconds"] >= 0.95 * self._time_limit, "method"].unique():
            unfair.append(
                f"Runs of “{late}” were cut short by the limit of {self._time_limit:g} s."
            )
        table = table.reset_index().rename(columns=lambda name: name.replace("_", " "))
        html = table.to_html(
            index=False, border=0, classes="pc-numbers", na_rep="", float_format="{:.2f}".format
        )
        return alert(" ".join(unfair)) + html

    def _still(self) -> tuple[bytes, str]:
        return convergence.lab(*self._drawn).png(110) if self._drawn else b"", self._table.value
