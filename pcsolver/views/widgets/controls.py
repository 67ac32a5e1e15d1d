"""The explorer's controls, and the scenario that they describe."""

import math
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as w

from ...errors import InputError
from ...methods import METHODS
from ...methods.kg_price import price_scale
from ...model.policy import Policy
from ...model.problem import Problem
from ...studies.common import Span, middle_cap, round_step
from .base import Slider, button, control, row, toggle

# The sliders that each regulation reads.
REGULATIONS = {
    "none": set(),
    "cap": {"cap"},
    "tax": {"tax"},
    "cap and tax": {"cap", "tax"},
    "cap-and-trade": {"allowance", "buy", "sell"},
    "offset": {"allowance", "buy"},
}
_FACTORS = {"price": "Prices (%)", "emission": "Emissions (%)", "capacity": "Capacity (%)"}


class Controls:
    """`guard` makes a callback of an action, and `changed` is the action for any new setting."""

    def __init__(
        self,
        guard: Callable[[Callable[[], None]], Callable[..., None]],
        changed: Callable[[], None],
    ) -> None:
        self.changed, self.switching = changed, False
        self.factors: dict[str, dict[str, float]] = {name: {} for name in _FACTORS}
        self.requirements: dict[tuple[str, str, str], str] = {}

        def slider(description: str, **options: Any) -> Slider:
            return control(Slider, description, step=1, readout_format=".0f", **options)

        self.carbon = {
            "cap": slider("Cap (kg)"),
            "tax": slider("Tax (a tonne)"),
            "allowance": slider("Allowance (kg)"),
            "buy": slider("Buy (a tonne)"),
            "sell": slider("Sell (a tonne)"),
        }
        self.regulation = control(w.Dropdown, "Regulation", options=list(REGULATIONS))
        self.demand = slider("Demand (%)", min=10, max=200, value=100)
        self.supplier = control(w.Dropdown, "Supplier")
        self.scales = {name: slider(text, max=200, value=100) for name, text in _FACTORS.items()}
        self.sourcing = control(w.Dropdown, "Sourcing", options=["multi", "single"])
        self.share = slider("Max. share (%)")
        self.ignore = control(w.Checkbox, "Ignore capacity")
        self.method = control(w.Dropdown, "Method", options=["auto", *METHODS])
        self.order, self.instance = control(w.Dropdown, "Order"), control(w.Dropdown, "Instance")
        self.notes = w.HTML()

        for name, widget in self.carbon.items():
            widget.observe(guard(partial(self._carbon_moved, name)), "value")
        for widget in self.scales.values():
            widget.observe(guard(self._scale_moved), "value")
        self.supplier.observe(guard(self._show_supplier), "value")
        for widget in (
            self.regulation,
            self.demand,
            self.sourcing,
            self.share,
            self.ignore,
            self.method,
        ):
            widget.observe(guard(changed), "value")
        actions = {"Require": "require", "Forbid": "forbid", "Clear": ""}
        buttons = [
            button(text, guard(partial(self._requirement, choice)))
            for text, choice in actions.items()
        ]
        cap, *others = self.carbon.values()
        self.widgets = [
            *(w.HTML("<h4>Carbon</h4>"), cap, *others, self.regulation),
            *(
                w.HTML("<h4>Demand and suppliers</h4>"),
                self.demand,
                self.supplier,
                *self.scales.values(),
            ),
            *(
                w.HTML("<h4>Sourcing and method</h4>"),
                self.sourcing,
                self.share,
                self.ignore,
                self.method,
            ),
            *(
                w.HTML("<h4>Require or forbid</h4>"),
                self.order,
                self.instance,
                row(*buttons),
                self.notes,
            ),
        ]

    def reset(self, problem: Problem, span: Span | None, policy: Policy | None) -> None:
        """Put every control where it starts for this case. Callbacks must be off."""
        self.problem, self.requirements = problem, {}
        self.factors = {name: {} for name in _FACTORS}
        cap = middle_cap(problem, span) if span else 0
        policy = policy or (Policy(cap=cap) if span else Policy())
        dear = round_step(5000 * price_scale(problem))
        starts = {
            "cap": cap if policy.cap is None else policy.cap,
            "tax": policy.tax * policy.penalty_factor,
            "allowance": cap if policy.allowance is None else policy.allowance,
            "buy": dear / 10 if policy.buy is None else policy.buy,
            "sell": dear / 20 if policy.buy is None else policy.sell,
        }
        for name, value in starts.items():
            low, high = _around(span) if name in ("cap", "allowance") else (0, max(10, dear))
            self.carbon[name].place(value, low, high)
        used = {name for name in ("cap", "allowance", "buy") if getattr(policy, name) is not None}
        used |= {name for name in ("tax", "sell") if getattr(policy, name)}
        if policy.risk or used not in REGULATIONS.values():
            raise InputError(
                "The explorer takes no price scenarios, and no allowance together with a cap or "
                "tax."
            )
        self.regulation.value = next(name for name, reads in REGULATIONS.items() if reads == used)
        self.sourcing.value, self.ignore.value = policy.sourcing, policy.ignore_capacity
        self.demand.value, self.method.value = 100, "auto"
        self.share.place(100 * policy.max_share, 1, 100)
        instances = problem.instances[["module", "instance"]].itertuples(False, None)
        self.instance.options = list(zip(problem.labels, instances, strict=True))
        orders = problem.orders["order"].tolist()
        self.order.options = [("every order", tuple(orders)), *((name, (name,)) for name in orders)]
        self.supplier.options = problem.suppliers
        self.instance.index = self.order.index = self.supplier.index = 0
        self._show_supplier()

    def widen(self, span: Span) -> None:
        """Keep both ends of a changed case within the sliders' reach."""
        low, high = _around(span)
        for slider in (self.carbon["cap"], self.carbon["allowance"]):
            slider.min, slider.max = min(slider.min, low), max(slider.max, high)

    def _carbon_moved(self, name: str) -> None:
        """Moving the cap or the tax turns it on."""
        reads = REGULATIONS[self.regulation.value]
        if name in reads or name not in ("cap", "tax"):
            self.changed()
        else:
            self.regulation.value = "cap and tax" if reads & {"cap", "tax"} else name

    def _scale_moved(self) -> None:
        if not self.switching:
            for name, slider in self.scales.items():
                self.factors[name][self.supplier.value] = slider.amount / 100
            self.changed()

    def _show_supplier(self) -> None:
        self.switching = True
        for name, slider in self.scales.items():
            slider.value = 100 * self.factors[name].get(self.supplier.value, 1)
        self.switching = False

    def _requirement(self, choice: str) -> None:
        added = {(order, *self.instance.value): choice for order in self.order.value}
        self.requirements = self.requirements | added if choice else {}
        self.changed()

    def read(self) -> tuple[Policy, dict[str, Any]]:
        """The policy and the changes to the case. Also brings the controls' own look up to date."""
        reads, single = REGULATIONS[self.regulation.value], self.sourcing.value == "single"
        for name, slider in self.carbon.items():
            toggle(slider, "pc-idle", name not in reads)
            slider.layout.display = None if name in reads | {"cap", "tax"} else "none"
        self.share.disabled = single
        changes: dict[str, Any] = (
            {"demand": self.demand.amount / 100} if self.demand.amount != 100 else {}
        )
        notes = []
        for name, factors in self.factors.items():
            if moved := {supplier: factor for supplier, factor in factors.items() if factor != 1}:
                changes[name] = moved
                notes += [f"{supplier} {name} {factor:.0%}" for supplier, factor in moved.items()]
        for requirement, choice in self.requirements.items():
            changes.setdefault(choice, []).append(requirement)
            notes.append("{} {}s {}: {}".format(requirement[0], choice, *requirement[1:]))
        self.notes.value = f'<div class="pc-scroll"><small>{escape("; ".join(notes))}</small></div>'
        carbon: dict[str, Any] = {name: self.carbon[name].amount for name in reads}
        policy = Policy(
            **carbon,
            sourcing=self.sourcing.value,
            ignore_capacity=self.ignore.value,
            max_share=1 if single else self.share.amount / 100,
        )
        return policy, changes


def _around(span: Span | None) -> tuple[float, float]:
    """Round numbers a little outside the span."""
    if span is None:
        return 0, 1000
    margin = max(2, 0.04 * (span.unregulated - span.lowest), 0.002 * span.lowest)
    step = round_step(margin)
    return max(0, math.floor((span.lowest - margin) / step) * step), math.ceil(
        (span.unregulated + margin) / step
    ) * step
