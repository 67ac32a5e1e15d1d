"""The tuning lab."""

import threading
from collections.abc import Callable, Iterable
from html import escape
from typing import Any, NamedTuple

import ipywidgets as w
import pandas as pd
from traitlets import TraitError

from ...errors import InputError, check_choice, name_of
from ...methods import METHODS, Method, find_method
from ...methods.allocators import ALLOCATORS
from ...studies.comparison import bounds
from ...studies.trials import Cases
from ...studies.tuning import PAPER, PRESETS, by_evaluations, histories, outcomes
from .. import convergence
from .base import Picture, button, column, control, row
from .unattended import Pictured

_START = PAPER | {"start": "valid", "allocator": "greedy", "mutator": None}
_BUDGET = PAPER["swarm"] * (PAPER["iterations"] + 1)
_SMALL = {"swarm": 4, "iterations": 5}
_OWN = "your own"  # the preset shown once a setting has been moved


class Setup(NamedTuple):
    """What the controls said at one moment. `settings` holds those that the method takes."""

    case: str
    method: Method
    settings: tuple[tuple[str, Any], ...]
    seeds: range

    def uses(self, control: str) -> bool:
        names = dict(self.settings)
        return control in names or (control in ("swarm", "iterations") and "evaluations" in names)

    @property
    def label(self) -> str:
        moved = [
            f"{name} {value:.4g}" if isinstance(value, float) else f"{name} {name_of(value)}"
            for name, value in self.settings
            if value != _START.get(name, _BUDGET)
        ]
        return ", ".join([name_of(self.method), *moved])


def _menu(description: str, ours: dict[str, Any], own: Iterable[Callable]) -> w.Dropdown:
    functions = [own] if callable(own) else list(own)
    if not all(map(callable, functions)):
        raise InputError(f"{description.lower()}s takes a list of functions, not {own!r}.")
    options = [*ours.items(), *((name_of(function), function) for function in functions)]
    return control(w.Dropdown, description, options=options)


class TuningLab(Pictured):
    """`cases` maps a name to a case and its policy. `time_limit` bounds each run, in seconds.

    `methods`, `allocators` and `mutators` are lists of your own functions, to add to the menus.
    A control reaches the argument of a method that has its name. An argument `evaluations` gets
    swarm x (iterations + 1), so that a method with no swarm can have the same budget as one.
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
    ) -> None:
        super().__init__()
        self._cases, self._seed, self._time_limit = cases, seed, time_limit
        self._small = False
        self._bounds: dict[str, pd.Series] = {}
        self._pinned: list[Setup] = []
        self._histories: dict[Setup, pd.DataFrame] = {}  # of the pins, and of the last run

        def share(description: str) -> w.FloatSlider:
            return control(w.FloatSlider, description, max=1, step=0.05)

        self._settings = {
            "swarm": control(w.IntSlider, "Swarm size", min=2, max=150),
            "iterations": control(w.IntSlider, "Iterations", min=1, max=300),
            "p1": share("p1"),
            "p2": share("p2"),
            "mutation": control(w.FloatSlider, "Mutation", max=1, step=0.01),
            "mutation_per": control(w.Dropdown, "Mutation per", options=["particle", "gene"]),
            "penalty": control(
                w.FloatLogSlider, "Penalty", min=-4, max=3, step=0.25, readout_format=".4g"
            ),
            "start": control(w.Dropdown, "Start", options=["valid", "blind"]),
            "allocator": _menu("Allocator", {name: name for name in ALLOCATORS}, allocators),
            "mutator": _menu("Mutator", {"the paper's": None}, mutators),
        }
        self._case = control(w.Dropdown, "Case", options=list(cases))
        self._method = _menu("Method", {name: name for name in METHODS if name != "exact"}, methods)
        self._preset = control(w.Dropdown, "Preset", options=[*PRESETS, _OWN])
        self._seeds = control(w.IntSlider, "Seeds", min=1, max=30, value=10)
        self._picture, self._table = Picture(), w.HTML()
        self._picture.layout.max_width = "1050px"
        self._output = w.VBox([self._picture, self._table])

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
        self._lay_out(
            row(*(column(group, "1 1 310px") for group in groups)),
            buttons,
            self.error,
            self._output,
        )
        self._load_preset()

    def choose(self, **values: Any) -> None:
        """Set `case`, `method`, `preset`, `seeds` or any setting, as if by hand."""
        controls = {"case": self._case, "method": self._method, "preset": self._preset}
        controls |= {"seeds": self._seeds, **self._settings}
        for name, value in values.items():
            check_choice("control", name, controls)
            try:
                controls[name].value = value
            except TraitError:
                raise InputError(f"The lab's {name} cannot be {name_of(value)}.") from None

    def _change_setting(self) -> None:
        with self._quietly():
            self._preset.value = _OWN
        self._refresh()

    def _load_preset(self) -> None:
        if self._preset.value == _OWN:
            return
        start = _START | (_SMALL if self._small else {})
        with self._quietly():
            for name, value in (start | PRESETS[self._preset.value]).items():
                self._settings[name].value = value
        self._refresh()

    def _change_method(self) -> None:
        """One iteration of `memetic` does far more work, so it starts from a smaller budget."""
        small = self._method.value == "memetic"
        if small != self._small:
            with self._quietly():
                for name, value in _SMALL.items():
                    self._settings[name].value = value if small else PAPER[name]
        self._small = small
        self._refresh()

    def _setup(self) -> Setup:
        method = self._method.value
        takes = vars(find_method(method).Settings())
        values = {name: widget.value for name, widget in self._settings.items()}
        values["evaluations"] = values["swarm"] * (values["iterations"] + 1)
        settings = tuple((name, value) for name, value in values.items() if name in takes)
        seeds = range(self._seed, self._seed + self._seeds.value)
        return Setup(self._case.value, method, settings, seeds)

    def pin(self) -> None:
        """Keep the present setting on the plots, beside the next."""
        setup = self._setup()
        find_method(setup.method).Settings(**dict(setup.settings))  # refuses what cannot run
        if setup not in self._pinned:
            self._pinned.append(setup)
        self._refresh()

    def _clear(self) -> None:
        self._pinned = []
        self._refresh()

    def _refresh(self) -> None:
        setup, pinned = self._setup(), list(self._pinned)
        for name, widget in self._settings.items():
            widget.disabled = not setup.uses(name)
        self._start(lambda stop: self._show(setup, pinned, stop), self._output)

    def _run(self, setup: Setup, bound: float, stop: threading.Event) -> pd.DataFrame:
        problem, policy = self._cases[setup.case]
        options = dict(setup.settings, method=setup.method, stop=stop, time_limit=self._time_limit)
        return histories(problem, policy, bound, "", setup.seeds, **options)

    def _show(self, setup: Setup, pinned: list[Setup], stop: threading.Event) -> None:
        case = setup.case
        if case not in self._bounds:
            self._bounds[case] = bounds({case: self._cases[case]}).iloc[0]
        bound, basis = self._bounds[case]
        named = {setup.label: setup} | {
            f"pin {k}: {pin.label}": pin for k, pin in enumerate(pinned, 1) if pin.case == case
        }
        self._histories = {s: h for s, h in self._histories.items() if s in (setup, *pinned)}
        for each in named.values():
            if each not in self._histories:
                history = self._run(each, bound, stop)
                if stop.is_set():
                    return
                self._histories[each] = history
        shown = pd.concat(self._histories[each].assign(method=k) for k, each in named.items())
        self._picture.show(convergence.lab(by_evaluations(shown), f"{basis}: {bound:,.1f}"))
        spent = shown.groupby(["method", "run"])["evaluations"].max().groupby("method").median()
        table, notes = outcomes(shown).assign(evaluations=spent.astype(int)), []
        if spent.min() < spent.max():
            early = shown[shown["evaluations"] <= spent.min()]
            table[f"mean gap after {spent.min():,.0f}"] = outcomes(early)["mean_gap_percent"]
            notes.append("These runs differ in budget. The last column compares them at the least.")
        table = table.reset_index().rename(columns=lambda name: name.replace("_", " "))
        if unused := [name for name in self._settings if not setup.uses(name)]:
            notes.append(f"{name_of(setup.method)} has no setting {', '.join(unused)}.")
        if any(each.method == "memetic" for each in named.values()):
            notes.append("The moves of memetic's local search are not counted as evaluations.")
        if shown["seconds"].max() >= 0.95 * self._time_limit:
            notes.append(f"Runs were cut short by the limit of {self._time_limit:g} s.")
        html = table.to_html(
            index=False, border=0, justify="left", na_rep="", float_format="{:.2f}".format
        )
        self._table.value = f"{html}<small>{escape(' '.join(notes))}</small>"
