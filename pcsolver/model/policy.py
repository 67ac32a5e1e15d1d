"""The regulation and the sourcing rules that a plan is made under."""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..errors import InputError, check_choice, check_number
from ..tables.read import Source
from .problem import Problem, load
from .risk import Risk


@dataclass(frozen=True, kw_only=True, repr=False)
class Policy:
    """The regulation and the sourcing rules that a plan is made under.

    Regulations may be combined. Their carbon costs add, and a cap still binds.

    Parameters
    ----------
    cap : float, optional
        The most emissions, in kg CO2e.
    tax : float, default 0
        The carbon tax, in money for each tonne.
    penalty_factor : float, default 1
        The paper's factor on the tax. A tonne costs tax x penalty_factor.
    allowance : float, optional
        The emissions that are free under cap-and-trade or offsets, in kg. It needs `buy`.
    buy : float, optional
        What each tonne over the allowance costs.
    sell : float, default 0
        What each tonne under the allowance earns. It is at most `buy`.
    sourcing : {"multi", "single"}, default "multi"
        "single" buys each instance from one supplier.
    ignore_capacity : bool, default False
        Whether every offer has no limit.
    max_share : float, default 1
        The largest fraction of an instance's parts that one supplier may provide.
    risk : Risk, optional
        Price scenarios, in place of the case's prices.

    Examples
    --------
    >>> import pcsolver as pc
    >>> print(pc.Policy(cap=95_000, tax=80))
    cap 95,000 kg; tax 80 a tonne
    """

    cap: float | None = None
    tax: float = 0
    penalty_factor: float = 1
    allowance: float | None = None
    buy: float | None = None
    sell: float = 0
    sourcing: str = "multi"
    ignore_capacity: bool = False
    max_share: float = 1
    risk: Risk | None = None

    def __post_init__(self) -> None:
        for name in ("cap", "allowance", "buy"):
            if getattr(self, name) is not None:
                check_number(name, getattr(self, name), 0, 1e15)
        for name in ("tax", "penalty_factor", "sell"):
            check_number(name, getattr(self, name), 0, 1e15)
        check_number("tax x penalty_factor", self.tax * self.penalty_factor, 0, 1e15)
        check_number("max_share", self.max_share, 0.001, 1)
        check_choice("sourcing", self.sourcing, ("multi", "single"))
        if not isinstance(self.ignore_capacity, bool | np.bool_):
            raise InputError(
                f"ignore_capacity must be True or False, not {self.ignore_capacity!r}."
            )
        if (self.allowance is None) != (self.buy is None) or (self.sell and self.buy is None):
            raise InputError("Cap-and-trade and offsets need both an allowance and a buy price.")
        if self.sell > (self.buy or 0):
            raise InputError(
                f"The sell price ({self.sell:g}) is above the buy price ({self.buy:g})."
            )
        if self.single and self.max_share < 1:
            raise InputError("Single sourcing gives one supplier everything: leave out max_share.")
        if not isinstance(self.risk, Risk | None):
            raise InputError("risk must come from Risk.sample or Risk.read.")

    @property
    def single(self) -> bool:
        """Whether each instance comes from one supplier."""
        return self.sourcing == "single"

    @property
    def kg_prices(self) -> tuple[float, float]:
        """What one more kg costs below the allowance, and above it."""
        tax = self.tax * self.penalty_factor
        return (tax + self.sell) / 1000, (tax + (self.buy or 0)) / 1000

    @property
    def linear(self) -> bool:
        """Whether every kg has one price, so that instances can be bought one by one."""
        return self.cap is None and self.kg_prices[0] == self.kg_prices[1]

    @property
    def ceiling(self) -> float:
        """The cap, with room for the rounding of a floating-point sum."""
        return math.inf if self.cap is None else self.cap * (1 + 1e-12) + 1e-9

    def carbon_cost(self, emissions: Any) -> Any:
        """Work out what emissions cost under this policy.

        Parameters
        ----------
        emissions : float or numpy.ndarray
            In kg CO2e.

        Returns
        -------
        float or numpy.ndarray
            The tax, plus allowances bought, less allowances sold.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.Policy(tax=80).carbon_cost(2500)
        200.0
        """
        cost = self.tax * self.penalty_factor * emissions
        if self.allowance is not None:
            over = emissions - self.allowance
            cost = cost + np.where(over > 0, self.buy or 0, self.sell) * over
        return cost / 1000

    def capacity(self, problem: Problem) -> np.ndarray:
        """Give the capacities that count under this policy.

        Parameters
        ----------
        problem : Problem
            The case.

        Returns
        -------
        numpy.ndarray
            The most parts for each offer. It is infinite where there is no limit.

        Examples
        --------
        >>> import pcsolver as pc
        >>> float(pc.Policy(ignore_capacity=True).capacity(pc.load("ranger"))[0])
        inf
        """
        return np.full_like(problem.capacity, np.inf) if self.ignore_capacity else problem.capacity

    def share_limit(self, need: np.ndarray) -> np.ndarray:
        """Give the most whole parts that `max_share` lets one supplier provide.

        Parameters
        ----------
        need : numpy.ndarray
            The parts that are needed.

        Returns
        -------
        numpy.ndarray
            Parts, in the shape of `need`.

        Examples
        --------
        >>> import pcsolver as pc
        >>> import numpy as np
        >>> pc.Policy(max_share=0.7).share_limit(np.array([90, 15])).tolist()
        [63.0, 10.0]
        """
        if self.max_share == 1:
            return need
        return np.floor(self.max_share * need * (1 + 1e-15) + 1e-9)  # 0.7 x 90 is 62.99...

    def supply(self, problem: Problem) -> np.ndarray:
        """Give the most parts of each instance that capacity allows.

        Parameters
        ----------
        problem : Problem
            The case.

        Returns
        -------
        numpy.ndarray
            Parts, for each row of the instances.

        Examples
        --------
        >>> import pcsolver as pc
        >>> float(pc.Policy(sourcing="single").supply(pc.load("ranger"))[0])
        150.0
        """
        supply = np.zeros(len(problem.module_of))
        (np.maximum if self.single else np.add).at(
            supply, problem.instance_of, self.capacity(problem)
        )
        return supply

    def domains(self, problem: Problem) -> np.ndarray:
        """Find the choices that an order's requirements allow, and suppliers have enough of.

        Parameters
        ----------
        problem : Problem
            The case.

        Returns
        -------
        numpy.ndarray
            A mask of shape (orders, choices). A choice is an instance, or leaving a module out.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.Policy().domains(pc.load("ranger")).shape
        (3, 17)
        """
        domains = problem.constraints.permitted.copy()
        enough = self.supply(problem) >= problem.parts[:, problem.module_of]
        domains[:, problem.constraints.choice] &= enough
        return domains

    def most(self, capacity: np.ndarray, need: np.ndarray) -> np.ndarray:
        """Give what one offer may provide of a need. A single source provides all or nothing.

        Parameters
        ----------
        capacity : numpy.ndarray
            The parts on offer.
        need : numpy.ndarray
            The parts that are needed.

        Returns
        -------
        numpy.ndarray
            Parts, in the shape that the two broadcast to.

        Examples
        --------
        >>> import pcsolver as pc
        >>> import numpy as np
        >>> pc.Policy(sourcing="single").most(np.array([80, 150]), np.array(100)).tolist()
        [0, 100]
        """
        most = np.minimum(capacity, self.share_limit(need))
        return np.where(most < need, 0, most) if self.single else most

    def unregulated(self) -> "Policy":
        """Drop the regulation and the risk.

        Returns
        -------
        Policy
            The sourcing rules alone.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.Policy(tax=80, max_share=0.6).unregulated()
        Policy(max_share=0.6)
        """
        return Policy(
            sourcing=self.sourcing, ignore_capacity=self.ignore_capacity, max_share=self.max_share
        )

    def changes(self) -> dict[str, Any]:
        """List the settings that differ from their defaults.

        Returns
        -------
        dict
            Their values, by name.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.Policy(tax=80).changes()
        {'tax': 80}
        """
        values = ((f.name, getattr(self, f.name), f.default) for f in fields(self))
        return {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value, default in values
            if value != default
        }

    def __repr__(self) -> str:
        return f"Policy({', '.join(f'{k}={v!r}' for k, v in self.changes().items())})"

    def __str__(self) -> str:
        parts = []
        if self.cap is not None:
            parts.append(f"cap {self.cap:,.10g} kg")
        if self.tax:
            factor = f" x factor {self.penalty_factor:g}" if self.penalty_factor != 1 else ""
            parts.append(f"tax {self.tax:,.10g} a tonne{factor}")
        if self.allowance is not None:
            prices = f"buy {self.buy:,.10g}, sell {self.sell:,.10g} a tonne"
            parts.append(f"allowance {self.allowance:,.10g} kg, {prices}")
        switches = {
            "single sourcing": self.single,
            "capacity ignored": self.ignore_capacity,
            f"at most {self.max_share * 100:.4g}% of each part from one supplier": self.max_share
            < 1,
            str(self.risk): self.risk is not None,
        }
        return "; ".join((parts or ["no regulation"]) + [k for k, on in switches.items() if on])


def prepare(problem: Problem | Source, policy: Policy | None) -> tuple[Problem, Policy]:
    """A loaded case, and a policy that fits it."""
    if not isinstance(policy, Policy | None):
        raise InputError(f"policy must be a Policy, such as Policy(cap=95_000), not {policy!r}.")
    problem, policy = load(problem), policy or Policy()
    if policy.risk:
        policy.risk.check_fits(problem)
    return problem, policy
