"""The explorer's controls. Each edits one scenario, and all of them then show it."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w

from ..methods import METHODS
from ..methods.kg_price import price_scale
from ..studies.common import Span, middle_cap, round_step
from ..views.widgets.base import button, row, toggle
from .number_control import NumberControl
from .scenario import FACTORS, Scenario
from .session import Analysis, Session

# The settings that each regulation has.
REGULATIONS = {
    "none": set(),
    "cap": {"cap"},
    "tax": {"tax"},
    "cap and tax": {"cap", "tax"},
    "cap-and-trade": {"allowance", "buy", "sell"},
    "offset": {"allowance", "buy"},
    "trading and tax": {"tax", "allowance", "buy", "sell"},
    "trading, cap and tax": {"cap", "tax", "allowance", "buy", "sell"},
}
_OFF = {"cap": None, "tax": 0, "allowance": None, "buy": None, "sell": 0}
_KG = {"kg": 1, "k": 1e3, "m": 1e6, "t": 1e3, "tonnes": 1e3}
_PERCENT = {"%": 1}
_MONEY = dict.fromkeys(("$", "€", "£", "eur", "usd", "gbp"), 1)


class Controls(w.Tab):
    """`changed` is called when the user has changed `scenario`, and `failed` with any error."""

    def __init__(self, changed: Callable[[], None], failed: Callable[[Exception], None]) -> None:
        self._changed, self._failed = changed, failed
        self._editing, self._showing = threading.RLock(), True  # until there is a scenario
        self._reference: Analysis | None = None  # what a cut is from
        self._name, self._uncut = "", 0.0  # its name and its emissions
        self._cut: float | None = None  # in percent, if the cap was last set as a cut

        def number(text: str, edit: Callable, *options: Any) -> NumberControl:
            return NumberControl(text, partial(self._edit, edit), *options)

        def choice(kind: Any, text: str, edit: Callable, **options: Any) -> Any:
            made = kind(description=text, **options)
            made.observe(lambda change: self._edit(edit, change["new"]), "value")
            return made

        self.carbon = {
            name: number(text, partial(self._set_carbon, name), units)
            for name, text, units in (
                ("cap", "Cap (kg)", _KG),
                ("tax", "Tax (a tonne)", _MONEY),
                ("allowance", "Allowance (kg)", _KG),
                ("buy", "Buy (a tonne)", _MONEY),
                ("sell", "Sell (a tonne)", _MONEY),
            )
        }
        self.cut = number("Cap as a cut (%)", self._set_cut, _PERCENT, (-10_000, 100))
        self._cut_from = w.HTML().add_class("pc-note")
        self.regulation = choice(
            w.Dropdown, "Regulation", self._regulate, options=REGULATIONS.keys()
        )
        self.demand = number("Demand (%)", self._set_demand, _PERCENT, (1, 10_000))
        self.customer = choice(w.Dropdown, "Order", lambda _: self.scenario)  # whose demand
        self.supplier = choice(w.Dropdown, "Supplier", lambda _: self.scenario)
        self.removed = choice(w.Checkbox, "Remove this supplier", self._remove, indent=False)
        self.scales = {
            name: number(f"{word.title()} (%)", partial(self._scale, name), _PERCENT, (0, 10_000))
            for name, word in FACTORS.items()
        }
        self.sourcing = choice(w.Dropdown, "Sourcing", self._source, options=["multi", "single"])
        self.share = number("Max. share of each part (%)", self._set_share, _PERCENT, (1, 100))
        self.ignore = choice(
            w.Checkbox, "Ignore capacity", lambda on: self._under(ignore_capacity=on), indent=False
        )
        self.method = choice(
            w.Dropdown,
            "Method",
            lambda name: replace(self.scenario, method=name),
            options=[*METHODS],
        )
        self.order = w.Dropdown(description="Order")
        self.instance = w.Dropdown(description="Instance")
        buttons = [
            button(name.title(), partial(self._edit, self._choose, name))
            for name in ("require", "forbid")
        ]
        cap, *prices = self.carbon.values()
        share_hint = w.HTML("that one supplier may provide").add_class("pc-note")
        tabs = {
            "Carbon": [cap, self.cut, self._cut_from, *prices, self.regulation],
            "Market": [
                self.customer,
                self.demand,
                self.supplier,
                self.removed,
                *self.scales.values(),
            ],
            "Sourcing": [self.share, share_hint, self.sourcing, self.ignore, self.method],
            "Parts": [self.order, self.instance, row(*buttons)],
        }
        super().__init__([w.Box(widgets) for widgets in tabs.values()], titles=list(tabs))
        self.add_class("pc-controls")

    def fit(self, scenario: Scenario, span: Span | None) -> None:
        """Fit the controls to a case, and show the scenario that it opens with."""
        problem, dear = scenario.base, max(10, round_step(5000 * price_scale(scenario.base)))
        with self._editing:
            self._showing, self._uncut = True, 0
            middle = middle_cap(problem, span) if span else 0
            starts = {"cap": middle, "tax": 0, "allowance": middle, "buy": dear / 10, "sell": 0}
            for name, control in self.carbon.items():
                control.amount = starts[name]
                control.track(*(_around(span) if name in ("cap", "allowance") else (0, dear)))
            self.cut.track(0, 1, 1 if span and span.lowest < 0.9 * span.unregulated else 0.125)
            self.demand.track(10, 200, 1)
            self.share.track(1, 100, 1)
            for control in self.scales.values():
                control.track(0, 200, 1)
            instances = problem.instances[["module", "instance"]].itertuples(False, None)
            self.instance.options = list(zip(problem.labels, instances, strict=True))
            orders = problem.orders["order"].tolist()
            self.order.options = [("every order", tuple(orders)), *((o, (o,)) for o in orders)]
            self.customer.options = [("every order", ""), *((o, o) for o in orders)]
            self.supplier.options = problem.suppliers
            for dropdown in (self.instance, self.order, self.customer, self.supplier):
                dropdown.index = 0
            self.show(scenario)

    def show(self, scenario: Scenario) -> None:
        """Put every control where a scenario has it."""
        with self._editing:
            self._showing, self._cut, given = True, None, scenario.policy.changes()
            self.regulation.value = _regulation(given.keys() & _OFF)
            self._show(scenario)

    def _show(self, scenario: Scenario) -> None:
        self._showing, self.scenario, policy = True, scenario, scenario.policy
        settings = REGULATIONS[self.regulation.value]
        for name, control in self.carbon.items():
            if name in settings:
                control.show(getattr(policy, name))
            toggle(control, "pc-idle", name not in settings)
            toggle(control, "pc-hidden", name not in settings | {"cap", "tax"})
        self.cut.idle = "cap" not in settings
        toggle(self.cut, "pc-idle", self.cut.idle)
        toggle(self.cut, "pc-hidden", not self._uncut)
        cut = 100 * (1 - self.carbon["cap"].amount / self._uncut) if self._uncut else 0
        self.cut.show(round(cut, 1) if self._cut is None else self._cut)
        self._cut_from.value = f"from {self._name}, {self._uncut:,.0f} kg" if self._uncut else ""
        demand = scenario.changes.get("demand", 1)
        if self.customer.value:
            demand = scenario.changes.get("order_demand", {}).get(self.customer.value, 1)
        self.demand.show(100 * demand)
        self.removed.value = self.supplier.value in scenario.changes.get("without", [])
        for name, control in self.scales.items():
            control.show(100 * scenario.changes.get(name, {}).get(self.supplier.value, 1))
        self.share.show(100 * policy.max_share)
        self.sourcing.value, self.ignore.value = policy.sourcing, policy.ignore_capacity
        self.method.value, self._showing = scenario.method, False

    def follow(self, session: Session) -> None:
        """Keep a changed case's ends within reach, and a cut true to the reference's emissions.

        A cut follows the reference's plan as that is refined. With another reference, the cap stays.
        """
        with self._editing:
            span, reference = session.present.frontier.span, session.reference
            uncut = (reference.plan and reference.plan.emissions) or 0
            if reference is not self._reference:
                self._reference, self._cut, self._name = reference, None, ""
            if span:
                for name in ("cap", "allowance"):
                    self.carbon[name].reach(*_around(span))
            if span and uncut:
                self.cut.reach(0, min(100, math.ceil(100 * (1 - span.lowest / uncut))))
            if (session.reference_name, uncut) != (self._name, self._uncut):
                self._name, self._uncut = session.reference_name, uncut
                if self._cut is None or self.scenario.policy.cap is None or not uncut:
                    self._show(self.scenario)
                else:
                    self._edit(self._set_cut, self._cut)

    def set_cap(self, kg: float) -> None:
        self._edit(partial(self._set_carbon, "cap"), kg)

    def _edit(self, edit: Callable[[Any], Scenario], value: Any) -> None:
        with self._editing:
            if self._showing:
                return
            try:
                before, self._showing = self.scenario, True
                self._show(edit(value))
                if self.scenario.key != before.key:
                    self._changed()
            except Exception as error:
                self._show(before)
                self._failed(error)

    def _under(self, **settings: Any) -> Scenario:
        return replace(self.scenario, policy=replace(self.scenario.policy, **settings))

    def _regulate(self, regulation: str) -> Scenario:
        on = {name: self.carbon[name].amount for name in REGULATIONS[regulation]}
        if "sell" in on:
            on["sell"] = min(on["sell"] or on["buy"] / 2, on["buy"])
        return self._under(**_OFF | on)

    def _set_carbon(self, name: str, amount: float) -> Scenario:
        """Moving the cap or the tax turns it on. Buying and selling prices push each other along."""
        settings, policy = {name: amount}, self.scenario.policy
        self.regulation.value = _regulation(REGULATIONS[self.regulation.value] | {name})
        if name == "cap":
            self._cut = None
        elif name == "buy":
            settings["sell"] = min(policy.sell, amount)
        elif name == "sell":
            settings["buy"] = max(policy.buy or 0, amount)
        return self._under(**settings)

    def _set_cut(self, percent: float) -> Scenario:
        scenario = self._set_carbon("cap", round(self._uncut * (1 - percent / 100), 6))
        self._cut = percent
        return scenario

    def _set_demand(self, percent: float) -> Scenario:
        if self.customer.value:
            return self.scenario.scaled("order_demand", self.customer.value, _factor(percent))
        return self.scenario.changed("demand", _factor(percent))

    def _scale(self, change: str, percent: float) -> Scenario:
        return self.scenario.scaled(change, self.supplier.value, _factor(percent))

    def _remove(self, removed: bool) -> Scenario:
        return self.scenario.removing(self.supplier.value, removed)

    def _source(self, sourcing: str) -> Scenario:
        return self._under(sourcing=sourcing, max_share=1)

    def _set_share(self, percent: float) -> Scenario:
        return self._under(sourcing="multi", max_share=_factor(percent))

    def _choose(self, choice: str) -> Scenario:
        added = [(order, *self.instance.value) for order in self.order.value]
        return self.scenario.choosing(choice, added)


def _factor(percent: float) -> float:
    return round(percent / 100, 9)


def _regulation(settings: set[str]) -> str:
    """The simplest regulation that has these settings."""
    fitting = (name for name, own in REGULATIONS.items() if own >= settings)
    return min(fitting, key=lambda name: len(REGULATIONS[name]))


def _around(span: Span | None) -> tuple[float, float]:
    """Round numbers a little outside the span."""
    if span is None:
        return 0, 1000
    margin = max(2, 0.04 * (span.unregulated - span.lowest), 0.002 * span.lowest)
    step = round_step(margin)
    low = max(0, math.floor((span.lowest - margin) / step) * step)
    return low, math.ceil((span.unregulated + margin) / step) * step
