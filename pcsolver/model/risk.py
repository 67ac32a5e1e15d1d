"""Uncertain prices: equally likely scenarios, and how much the worst of them matter."""

import hashlib
import warnings
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..errors import InputError, check_number
from ..files import PathLike
from ..tables import limits
from ..tables.currencies import codes
from ..tables.read import Source, read_tables
from ..tables.schema import SCENARIOS
from .problem import Problem, link_names, load


@dataclass(frozen=True, eq=False)
class Risk:
    """Price scenarios and an attitude to them, for ``Policy(risk=...)``.

    Make one with `sample` or `read`. The method `exact` then minimises (1 - `aversion`) x mean cost
    + `aversion` x CVaR + carbon cost. All scenarios are equally likely.

    Parameters
    ----------
    prices : ndarray
        By scenario and offer: the price of one part, in the case's money.
    case : str
        A hash of the offers and prices of the case that the scenarios were made for.
    origin : str
        Where the scenarios came from, in words.
    aversion : float
        The weight of CVaR against the mean cost, from 0 to 1.
    level : float
        CVaR is the mean cost over the dearest (1 - `level`) share of the scenarios.

    Examples
    --------
    >>> import pcsolver as pc
    >>> risk = pc.Risk.sample("ranger", 20, aversion=0.8)
    >>> pc.solve("ranger", pc.Policy(risk=risk)).risk_premium > 0
    True
    """

    prices: np.ndarray = field(repr=False)
    case: str = field(repr=False)
    origin: str
    aversion: float = 0.5
    level: float = 0.9

    def __post_init__(self) -> None:
        check_number("The risk aversion", self.aversion, 0, 1)
        check_number("The risk level", self.level, 0, 0.9999)

    @classmethod
    def sample(
        cls,
        problem: Problem | Source,
        scenarios: int = 200,
        *,
        volatility: float = 0.2,
        correlation: float = 0.8,
        seed: int = 0,
        aversion: float = 0.5,
        level: float = 0.9,
    ) -> "Risk":
        """Draw lognormal prices whose means are the case's prices.

        Parameters
        ----------
        problem : Problem, str, path or dict
            The case, or anything that `load` takes.
        scenarios : int
            How many to draw.
        volatility : float
            The standard deviation of a log price, from 0 to 3. At 0.2, prices swing by about 20%.
        correlation : float
            Between the log prices of one supplier, from 0 to 1. Suppliers are independent.
        seed : int
            The same seed gives the same scenarios.
        aversion : float
            The weight of CVaR against the mean cost, from 0 to 1.
        level : float
            CVaR is the mean cost over the dearest (1 - `level`) share of the scenarios.

        Returns
        -------
        Risk
            Scenarios that fit this case only.

        Examples
        --------
        >>> import pcsolver as pc
        >>> len(pc.Risk.sample("ranger", 50, volatility=0.3, seed=1).prices)
        50
        """
        check_number("The number of scenarios", scenarios, 1, whole=True)
        check_number("volatility", volatility, 0, 3)
        check_number("correlation", correlation, 0, 1)
        check_number("seed", seed, whole=True)
        problem = load(problem)
        shape = (scenarios, len(problem.price))
        limits.within(problem.name, "scenarios x offers", shape[0] * shape[1], limits.CELLS)
        rng = np.random.default_rng(seed)
        shared = rng.standard_normal((scenarios, len(problem.suppliers)))[:, problem.supplier_of]
        shock = correlation**0.5 * shared + (1 - correlation) ** 0.5 * rng.standard_normal(shape)
        prices = problem.price * np.exp(volatility * shock - volatility**2 / 2)
        origin = f"volatility {volatility:g}, correlation {correlation:g}, seed {seed}"
        return cls(prices, _offers_hash(problem), origin, aversion, level)

    @classmethod
    def read(
        cls,
        problem: Problem | Source,
        table: PathLike | pd.DataFrame,
        *,
        aversion: float = 0.5,
        level: float = 0.9,
    ) -> "Risk":
        """Read your own scenarios from a table.

        An offer that a scenario does not mention keeps its price. A narrower row beats a wider one.

        Parameters
        ----------
        problem : Problem, str, path or dict
            The case, or anything that `load` takes.
        table : path or DataFrame
            A CSV file, a workbook with a sheet `scenarios`, or a DataFrame. Each row has a
            `scenario`, a `supplier`, and either a `factor` on its prices or a `price` for one part,
            in the case's money. `module` and `instance` may narrow the row.
        aversion : float
            The weight of CVaR against the mean cost, from 0 to 1.
        level : float
            CVaR is the mean cost over the dearest (1 - `level`) share of the scenarios.

        Returns
        -------
        Risk
            Scenarios that fit this case only.

        Examples
        --------
        >>> import pandas as pd
        >>> import pcsolver as pc
        >>> table = pd.DataFrame({"scenario": ["calm", "strike"], "supplier": "S2", "factor": [1, 2]})
        >>> print(pc.Risk.read("ranger", table))
        2 price scenarios (a DataFrame), aversion 0.5 to CVaR at 0.9
        """
        problem = load(problem)
        frame = _read_scenarios(problem, table)
        scenario, names = pd.factorize(frame["scenario"])
        limits.within(
            problem.name, "scenarios x offers", len(names) * len(problem.price), limits.CELLS
        )
        prices = np.tile(problem.price, (len(names), 1))
        frame = frame.assign(scenario=scenario)
        keys = ["supplier", "module", "instance"]
        offers = problem.offers[keys].reset_index(names="offer")
        names_given = (frame[keys] != "").sum(axis=1)
        for count in (1, 2, 3):  # narrower rows come later, and so win
            rows = frame[names_given == count].merge(offers, on=keys[:count])
            scaled = rows["factor"] * problem.price[rows["offer"]]
            prices[rows["scenario"], rows["offer"]] = rows["price"].fillna(scaled)
        origin = "a DataFrame" if isinstance(table, pd.DataFrame) else str(table)
        return cls(prices, _offers_hash(problem), origin, aversion, level)

    def check_fits(self, problem: Problem) -> None:
        """Raise an `InputError` if the scenarios were made for other offers or prices.

        Parameters
        ----------
        problem : Problem
            The case that is to be solved with them.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.Risk.sample("ranger", 20).check_fits(pc.load("ranger"))
        """
        if self.case != _offers_hash(problem):
            raise InputError(
                "These scenarios were made for other offers or prices. Make them anew."
            )

    def tail(self, costs: np.ndarray) -> np.ndarray:
        """Work out the CVaR of a plan's costs: the mean of the dearest of them.

        Parameters
        ----------
        costs : ndarray
            Costs in the case's money. The last axis is the scenarios.

        Returns
        -------
        ndarray
            The CVaR at `level`, in the same money, without that axis.

        Examples
        --------
        >>> import numpy as np
        >>> import pcsolver as pc
        >>> risk = pc.Risk.sample("ranger", 4, level=0.5)
        >>> float(risk.tail(np.array([10, 40, 20, 30])))
        35.0
        """
        count = costs.shape[-1]
        worst = (1 - self.level) * count
        weights = np.clip(worst - np.arange(count), 0, 1) / worst
        dearest_first = -np.sort(-costs, axis=-1)
        return dearest_first @ weights

    def __str__(self) -> str:
        return (
            f"{len(self.prices)} price scenarios ({self.origin}), "
            f"aversion {self.aversion:g} to CVaR at {self.level:g}"
        )


def _offers_hash(problem: Problem) -> str:
    rows = problem.offers[["module", "instance", "supplier", "price"]].to_numpy().tolist()
    return hashlib.sha256(repr(rows).encode()).hexdigest()


def _read_scenarios(problem: Problem, table: PathLike | pd.DataFrame) -> pd.DataFrame:
    read = read_tables(table, [SCENARIOS])
    read.raise_errors()
    frame, place, log = read.frames["scenarios"], read.places["scenarios"], read.log
    if frame.empty:
        log.refuse(place, "it has a header but no rows", "Add its rows.")
    ours, theirs = problem.currency, read.currency
    if ours and theirs and not codes(ours) & codes(theirs):
        log.refuse(place, f"it is in {theirs} and the case in {ours}", "Convert it.")
    link_names(problem, read, SCENARIOS)
    for row in frame.index[frame["factor"].isna() == frame["price"].isna()]:
        log.refuse(place, "it needs one of factor and price", "Give one.", row)
    read.raise_errors()
    for text in read.warnings():
        warnings.warn(text, stacklevel=3)
    return frame
