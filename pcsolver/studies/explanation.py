"""Why a plan is as it is. Every answer comes from solving again with one thing changed."""

import math
import warnings
from bisect import bisect_left
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError, check_choice
from ..model import NONE, Policy, Problem, Result, check_plan, plan_of, with_tables
from ..tables import limits
from ..tables.lists import EVERY, join
from .limits import Survey
from .prover import Prover


class Threshold(NamedTuple):
    """A break-even price. `without` is the best plan that does not use the offer.

    `parts` is what the offer would sell at that price.
    """

    price: float | None
    proven: bool
    without: Result
    parts: float = 0


class Explanation:
    """Questions about one result. Make one with `explain`."""

    def __init__(self, result: Result, prover: Prover) -> None:
        self.result, self._prover = result, prover

    def __repr__(self) -> str:
        return (
            f"Explanation of {self.result.problem.name}; {self.result.policy}. Ask runner_up(order, "
            "module), break_even(module, instance, supplier) or limits()."
        )

    def runner_up(self, order: str, module: str) -> Result:
        """Find the best plan in which an order may not make its present choice in a module.

        If the order leaves an optional module out, it must now take it.

        Parameters
        ----------
        order, module : str
            Their names.

        Returns
        -------
        Result
            If the order has no other choice, it is infeasible, and its message says why.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger")
        >>> pc.explain(result).runner_up("O1", "Rock driller").cost >= result.cost
        True
        """
        problem = self.result.problem
        orders, modules = problem.orders["order"].tolist(), problem.modules["module"].tolist()
        check_choice("order", order, orders)
        check_choice("module", module, modules)
        pick = plan_of(self.result).picks[orders.index(order), modules.index(module)]
        instances = problem.instances["instance"]
        if pick != NONE:
            changed = problem.adjust(forbid=[(order, module, instances[pick])])
        else:
            names = instances[problem.module_of == modules.index(module)].tolist()
            every = join(names, names) if EVERY in names else EVERY
            changed = problem.adjust(require=[(order, module, every)])
        return self._prover.solve(changed, self.result.policy, self.result)

    def break_even(self, module: str, instance: str, supplier: str) -> float | None:
        """Find the highest price, to the cent, at which the best plan buys from an offer.

        At that very price, a plan without the offer may tie. Under price scenarios, the offer's
        price in each of them moves in proportion. An unproven answer comes with a warning.

        Parameters
        ----------
        module, instance, supplier : str
            The names that make up the offer.

        Returns
        -------
        float or None
            The price of one part, in the case's money. It is None if the offer is not bought even
            when it is free, and infinite if no plan can do without it.

        Examples
        --------
        >>> import pcsolver as pc
        >>> result = pc.solve("ranger")
        >>> module, instance, supplier, _, price, *_ = result.purchases.iloc[0]
        >>> bool(pc.explain(result).break_even(module, instance, supplier) >= price)
        True
        """
        found = self.search_price(module, instance, supplier)
        if not found.proven:
            warnings.warn(
                "This break-even price is an estimate, as a solve ended before its proof.",
                stacklevel=2,
            )
        return found.price

    def limits(self) -> pd.DataFrame:
        """Lift each limit alone, and see what that saves.

        A limit is the cap, an offer's capacity, or a row of the rules or requirements. Savings are
        measured from the best plan, also if the result is not that plan. They do not add up.

        Returns
        -------
        DataFrame
            A row for each `limit`, with the largest `saving` first. That is the fall in the
            objective, in the case's money. `change` says what the plan then does, such as leaving
            out a part that a customer asked for. If some solve ends before its proof, a column
            `margin` gives the most by which each saving may be off.

        Examples
        --------
        >>> import pcsolver as pc
        >>> limits = pc.explain(pc.solve("bicycle")).limits()
        >>> list(limits.columns)
        ['limit', 'saving', 'change']
        """
        survey = Survey(self.result)
        list(survey.run(self._prover))
        frame = survey.table()
        return frame if frame["margin"].any() else frame.drop(columns="margin")

    def search_price(self, module: str, instance: str, supplier: str) -> Threshold:
        """The break-even price, with whether it is proven and the best plan without the offer.

        A plan that buys from the offer beats the best plan without it up to some price. A cent
        above that, either no plan does, or the best one does so up to a higher price.
        """
        problem, policy = self._case
        prover, offer = self._prover, offer_row(problem, module, instance, supplier)
        if self.result.status == "optimal" and not plan_of(self.result).amounts[offer]:
            without = self.result
        else:
            offers = problem.offers
            offers.loc[offer, "capacity"] = 0
            without = prover.solve(with_tables(problem, offers=offers), policy, self.result)
        if without.objective is None:
            return Threshold(math.inf, without.status == "infeasible", without)
        cents, last = self._last_cent(offer, self.result, without.objective), self.result
        parts = plan_of(last).amounts[offer]
        while cents < 100 * limits.NUMBER:
            priced = self._priced(offer, (cents + 1) / 100)
            for stage in prover.stages(problem):
                # The closing proof goes fastest from the plan that it will show to be the best.
                start = last if stage is not prover or last is self.result else without
                last = stage.solve(*priced, start)
                if (reach := self._last_cent(offer, last, without.objective)) > cents:
                    break
            if reach <= cents:
                proven = last.status == without.status == "optimal"
                return Threshold(cents / 100 if cents >= 0 else None, proven, without, parts)
            cents, parts = reach, plan_of(last).amounts[offer]
        return Threshold(math.inf, without.status == "optimal", without)

    @cached_property
    def _case(self) -> tuple[Problem, Policy]:
        """The result's case and policy, in a form in which a capacity of 0 shuts an offer."""
        problem, policy = self.result.problem, self.result.policy
        offers = problem.offers.assign(capacity=policy.capacity(problem).astype(float))
        return with_tables(problem, offers=offers), replace(policy, ignore_capacity=False)

    def _priced(self, offer: int, price: float) -> tuple[Problem, Policy]:
        problem, policy = self._case
        if policy.risk is None:
            offers = problem.offers
            offers.loc[offer, "price"] = price
            return with_tables(problem, offers=offers), policy
        prices, listed = policy.risk.prices.copy(), problem.price[offer]
        prices[:, offer] = prices[:, offer] * price / listed if listed else price
        return problem, replace(policy, risk=replace(policy.risk, prices=prices))

    def _last_cent(self, offer: int, result: Result, level: float) -> int:
        """The offer's highest price in cents at which a plan that uses it is as good as `level`.

        It is -1 if there is none.
        """
        plan = plan_of(result)
        if not plan.amounts[offer]:
            return -1
        level += 1e-12 * abs(level) + 1e-9  # what the referee's rounding may add
        if result.policy.risk is None:
            room = (level - (result.objective or 0)) / plan.amounts[offer]
            return max(-1, int(np.floor(100 * (result.problem.price[offer] + room))))

        def too_dear(cents: int) -> bool:
            return check_plan(*self._priced(offer, cents / 100), plan).objective > level

        return bisect_left(range(int(100 * limits.NUMBER) + 1), True, key=too_dear) - 1


def offer_row(problem: Problem, module: str, instance: str, supplier: str) -> int:
    instances, offers = problem.instances, problem.offers
    check_choice("module", module, problem.modules["module"])
    check_choice("instance", instance, instances["instance"][instances["module"] == module])
    offers = offers[(offers["module"] == module) & (offers["instance"] == instance)]
    check_choice(f"supplier of '{module}: {instance}':", supplier, offers["supplier"])
    return int(offers.index[offers["supplier"] == supplier][0])


def explain(
    result: Result, *, gap: float | None = None, time_limit: float | None = None
) -> Explanation:
    """Ask why a plan is as it is. Nothing is solved until a question is asked.

    The answers are proven by `exact`, whichever method made the result.

    Parameters
    ----------
    result : Result
        A result of `solve` that has a plan.
    gap : float, optional
        End each solve once it is proven to be this close to the best, such as 0.001 for 0.1%.
    time_limit : float, optional
        The most seconds for each solve.

    Returns
    -------
    Explanation
        It answers `runner_up(order, module)`, `break_even(module, instance, supplier)` and
        `limits()`.

    Examples
    --------
    >>> import pcsolver as pc
    >>> why = pc.explain(pc.solve("ranger", pc.Policy(cap=95_000)))
    >>> why.runner_up("O1", "Rock driller").status
    'optimal'
    """
    if not isinstance(result, Result):
        raise InputError(f"explain takes the result of solve, not a {type(result).__name__}.")
    if not result.feasible:
        raise InputError(f"There is no plan to explain. {result.message}")
    return Explanation(result, Prover(gap or 0, time_limit, result.seed))
