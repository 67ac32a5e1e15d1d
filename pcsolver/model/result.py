"""What `solve` returns, whichever method ran."""

from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import NOTE, is_note, name_of
from ..files import PathLike
from ..tables.write import result_target, write_tables
from ..version import __version__
from . import breakdown
from .policy import Policy
from .problem import NONE, Problem
from .referee import Plan

FORMAT = 1  # of saved results
_TOTALS = ["purchase_cost", "assembly_cost", "cost", "purchase_emissions", "assembly_emissions"]
HEADERS = {
    "summary": ["item", "value"],
    "configuration": ["order", "module", "instance"],
    "purchases": ["supplier", "module", "instance", "amount", "price", "cost", "emissions"],
    "by_module": ["module", *_TOTALS, "emissions"],
    "by_order": ["order", *_TOTALS, "emissions"],
}


def percent(share: float) -> str:
    """A gap to two digits, such as 0.0071%."""
    return np.format_float_positional(100 * share, 2, fractional=False, trim="-") + "%"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """What `solve` returns, whichever method ran.

    Without a plan, the figures are None and the tables are empty. Money is in the case's currency.

    Attributes
    ----------
    status : {"optimal", "feasible", "infeasible", "not_found"}
        A plan proven to be the best, a valid plan, a proof that there is none, or neither.
    message : str
        The same in words. Without a plan, it says why or what to try.
    objective : float or None
        cost + carbon_cost + risk_premium, which is what is minimised.
    cost : float or None
        The money for purchases and assembly. It never includes the carbon cost.
    carbon_cost : float or None
        The tax, plus allowances bought, less allowances sold.
    risk_premium : float or None
        What the dearest price scenarios add. It is 0 unless the policy has a risk.
    emissions : float or None
        In kg CO2e.
    bound : float or None
        An objective that no plan can beat, where the method has proven one.
    seconds : float
        The time spent solving.
    history : pandas.DataFrame
        How the run went. "exact" has the columns seconds, best_objective and bound. The other
        methods have a row for each iteration, with iteration, seconds, best_objective,
        best_fitness, mean_fitness, least_violation, feasible_share, diversity and evaluations.
    interrupted : bool
        Whether Ctrl-C ended the run.
    problem : Problem
        The case that was solved.
    policy : Policy
        The policy that it was solved under.
    method : str
        The method's name.
    seed : int
        The seed of the run.
    time_limit : float or None
        The run's limit, in seconds.
    settings : dict
        Every setting of the method, with the value that it had.
    max_evaluations : int or None
        The run's budget, in scored particles.

    Examples
    --------
    >>> import pcsolver as pc
    >>> result = pc.solve("ranger", pc.Policy(tax=1000))
    >>> result.cost, result.carbon_cost, result.objective
    (170871.9, 99870.0, 270741.9)
    """

    status: str
    message: str
    objective: float | None = None
    cost: float | None = None
    carbon_cost: float | None = None
    risk_premium: float | None = None
    emissions: float | None = None
    bound: float | None = None
    seconds: float
    history: pd.DataFrame
    interrupted: bool
    problem: Problem
    policy: Policy
    method: str
    seed: int
    time_limit: float | None
    settings: dict[str, Any]
    max_evaluations: int | None = None
    _plan: Plan | None = None
    _multipliers: np.ndarray | None = None

    @property
    def feasible(self) -> bool:
        """Whether there is a valid plan."""
        return self._plan is not None

    @property
    def gap(self) -> float | None:
        """(objective - bound) / abs(objective): the most by which another plan can be better."""
        if self.objective is None or self.bound is None:
            return None
        if self.objective == 0:
            return 0.0 if self.bound == 0 else None
        return (self.objective - self.bound) / abs(self.objective)

    @property
    def warnings(self) -> list[str]:
        """What was noticed in reading the case. What may change the plan comes first."""
        return sorted(self.problem.warnings, key=is_note)

    @property
    def allowances_bought(self) -> float | None:
        """Kilograms over the allowance."""
        return self._traded(1)

    @property
    def allowances_sold(self) -> float | None:
        """Kilograms under the allowance, if there is a price for them."""
        spare = self._traded(-1)
        return spare if spare is None or self.policy.sell else 0.0

    def _traded(self, sign: int) -> float | None:
        if self.emissions is None or self.policy.allowance is None:
            return None
        return max(0.0, round(sign * (self.emissions - self.policy.allowance), 8))

    @property
    def configuration(self) -> pd.DataFrame:
        """What each order takes.

        Returns
        -------
        pandas.DataFrame
            The columns are order, module and instance. A module that is left out has no row.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> len(result.configuration)
        21
        """
        return breakdown.configuration(self.problem, plan_of(self))

    def configuration_grid(self) -> pd.DataFrame:
        """Lay the configuration out as a grid.

        Returns
        -------
        pandas.DataFrame
            A row for each module and a column for each order, with "-" for a module left out.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> list(result.configuration_grid())
        ['O1', 'O2', 'O3']
        """
        names = np.append(self.problem.instances["instance"].to_numpy(), "-")
        modules, orders = self.problem.modules["module"], self.problem.orders["order"]
        grid = pd.DataFrame(names[plan_of(self).picks.T], index=modules, columns=orders)
        return grid.rename_axis(index=None) if self.feasible else grid.iloc[:0]

    @property
    def purchases(self) -> pd.DataFrame:
        """What is bought from whom.

        Returns
        -------
        pandas.DataFrame
            A row for each offer that is used. The columns are module, instance, supplier, amount
            in parts, price for one part, cost, and emissions in kg.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> sorted(set(result.purchases["supplier"]))
        ['S1', 'S2']
        """
        return breakdown.purchases(self.problem, self.policy, plan_of(self))

    @property
    def by_module(self) -> pd.DataFrame:
        """Where cost and emissions arise, by module.

        Returns
        -------
        pandas.DataFrame
            The columns are module, then purchase_cost, assembly_cost and cost in money,
            and purchase_emissions, assembly_emissions and emissions in kg.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> round(result.by_module["emissions"].sum())
        99870
        """
        return self._totals("module")

    @property
    def by_order(self) -> pd.DataFrame:
        """The same by order. Orders that share an instance share its purchases by their parts.

        Returns
        -------
        pandas.DataFrame
            The columns are order, then purchase_cost, assembly_cost and cost in money,
            and purchase_emissions, assembly_emissions and emissions in kg.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> round(result.by_order["cost"].sum())
        170872
        """
        return self._totals("order")

    def _totals(self, by: str) -> pd.DataFrame:
        frame = breakdown.totals(self.problem, self.policy, plan_of(self), by)
        return frame if self.feasible else frame.iloc[:0]

    def _figures(self) -> dict[str, Any]:
        names = (
            "status",
            "objective",
            "cost",
            "carbon_cost",
            "emissions",
            "bound",
            "seconds",
            "gap",
            "risk_premium",
            "allowances_bought",
            "allowances_sold",
            "message",
        )
        return {name: getattr(self, name) for name in names}

    def to_dict(self) -> dict[str, Any]:
        """Give the object that ``pcsolver solve --json`` prints.

        Returns
        -------
        dict
            The status, the message and the figures, with lists of the configuration, the
            purchases and the warnings.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> result.to_dict()["emissions"]
        99870.0
        """
        purchases = self.purchases[["module", "instance", "supplier", "amount"]]
        return self._figures() | {
            "configuration": self.configuration.to_dict("records"),
            "purchases": purchases.to_dict("records"),
            "warnings": self.warnings,
        }

    def save(self, path: PathLike) -> Path:
        """Write the result to files. It may replace an earlier result, and nothing else.

        Parameters
        ----------
        path : str or path
            A workbook if it ends in .xlsx, and else a folder of CSV files.

        Returns
        -------
        pathlib.Path
            Where the tables summary, configuration, purchases, by_module and by_order now are.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger", pc.Policy(tax=1000))
        >>> result.save("plan.xlsx").name
        'plan.xlsx'
        """
        return write_tables(tables_of(self), result_target(path, HEADERS))

    def _lines(self) -> list[tuple[str, str]]:
        money = f" {self.problem.currency}".rstrip()
        figures = (
            ("objective", self.objective, money),
            ("cost", self.cost, money),
            ("carbon cost", self.carbon_cost, money),
            ("risk premium", self.risk_premium if self.policy.risk else None, money),
            ("emissions", self.emissions, " kg CO2e"),
            ("allowances bought", self.allowances_bought, " kg"),
            ("allowances sold", self.allowances_sold, " kg"),
            ("lower bound", self.bound if self.status != "optimal" else None, money),
        )
        seed = "" if self.method == "exact" else f", seed {self.seed}"
        return [
            ("case", f"{self.problem.name}; {self.policy}"),
            ("method", f"{self.method}{seed}, {self.seconds:.2f} s"),
            ("status", f"{self.status}. {self.message}"),
            *((name, f"{value:,.2f}{unit}") for name, value, unit in figures if value is not None),
            *([("gap", percent(self.gap))] if self.gap else []),
            *(("note" if is_note(t) else "warning", t.removeprefix(NOTE)) for t in self.warnings),
        ]

    def __repr__(self) -> str:
        width = max(len(name) for name, _ in self._lines())
        return "\n".join(f"{name:<{width}}  {text}" for name, text in self._lines())

    def _repr_html_(self) -> str:
        cell = '<tr><th>{}</th><td style="text-align:left">{}</td></tr>'
        rows = "".join(cell.format(name, escape(text)) for name, text in self._lines())
        return f'<table class="tex2jax_ignore mathjax_ignore">{rows}</table>'


def plan_of(result: Result) -> Plan:
    """The result's picks and amounts. Without a plan, nothing is picked or bought."""
    problem = result.problem
    return result._plan or Plan(np.full(problem.parts.shape, NONE), np.zeros(len(problem.price)))


def multipliers_of(result: Result) -> np.ndarray | None:
    """Those of its Lagrangian bound, for a similar case to start from."""
    return result._multipliers


def tables_of(result: Result) -> dict[str, pd.DataFrame]:
    """The tables of a saved result."""
    purchases = result.purchases.sort_values("supplier", kind="stable")
    return {
        "summary": _summary(result),
        "configuration": result.configuration,
        "purchases": purchases[HEADERS["purchases"]],
        "by_module": result.by_module,
        "by_order": result.by_order,
    }


def _summary(result: Result) -> pd.DataFrame:
    items = {
        **result._figures(),
        "case": result.problem.name,
        "case_fingerprint": result.problem.fingerprint,
        "currency": result.problem.currency,
        **vars(result.policy),
        "method": result.method,
    }
    last: dict[str, Any] = {
        "seed": result.seed,
        "time_limit": result.time_limit,
        "max_evaluations": result.max_evaluations,
        "pcsolver_version": __version__,
        "format": FORMAT,
    }
    for name, value in result.settings.items():
        taken = name in items or name in last
        items[f"method's {name}" if taken else name] = value
    rows = [
        (item, value if isinstance(value, str | int | float | np.number | None) else name_of(value))
        for item, value in (items | last).items()
    ]
    return pd.DataFrame(rows, columns=HEADERS["summary"], dtype=object)
