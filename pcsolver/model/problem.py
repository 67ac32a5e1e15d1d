"""A case: its six tables, and the same data as arrays for the methods."""

import hashlib
import re
import warnings
from collections.abc import Iterable, Mapping, Sized
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, check_choice, check_number, quote, suggest
from ..files import PathLike, bundled, user_path
from ..tables import limits
from ..tables.answers import Columns
from ..tables.lists import members
from ..tables.read import Source, Tables, Upload, read_case
from ..tables.references import Names, check_unique, instances_by_module, resolve
from ..tables.schema import CASE, Table
from ..tables.sheet import Preview
from ..tables.write import case_target, write_tables
from .constraints import NONE, Constraints

SIZE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})")  # I-J-L-K
_DEEP = pd.__version__.startswith("2.")  # before pandas 3, a shallow copy shares what is written
Factors = float | Mapping[str, float]


def _table(name: str, about: str) -> property:
    """A read-only attribute that gives a copy of one table."""
    doc = f"""{about}

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.load("bicycle").{name}.empty
        False
        """
    return property(lambda problem: problem._frames[name].copy(deep=_DEEP), doc=doc)


class Problem:
    """A checked case. Make one with `load` or `generate`. It never changes afterwards.

    Its six tables are the attributes `modules`, `instances`, `offers`, `orders`, `rules` and
    `requirements`. Instances are grouped by module, and offers by instance. The arrays below follow
    the rows of those tables, and are meant for a method of your own.

    Parameters
    ----------
    frames : dict of DataFrames
        The six tables, already checked. `load` checks them for you.
    name : str
        What results and figures call the case.
    currency : str, optional
        The unit of money, such as "EUR".
    warnings : iterable of str, optional
        What was noticed in reading or adjusting the case.
    recipe : str, optional
        Python that gives this case, for the explorer to show.

    Attributes
    ----------
    suppliers : list of str
        Their names, in the order in which the offers first name them.
    demand : ndarray
        The products to build for each order.
    parts : ndarray
        The parts that each order needs of each module, as (orders, modules).
    optional, size, first : ndarray
        For each module: whether it may be left out, its number of instances, and the row of its
        first instance.
    module_of, order_cost, part_cost, part_emission : ndarray
        For each instance: its module's row, its assembly cost for an order and for a part, and the
        kg CO2e of assembling a part.
    instance_of, supplier_of, price, emission, capacity : ndarray
        For each offer: its instance's row, its supplier's place in `suppliers`, the price and the
        kg CO2e of a part, and the most parts on offer, which may be infinite.

    Examples
    --------
    >>> import pcsolver as pc
    >>> ranger = pc.load("ranger")
    >>> ranger.orders["order"].tolist()
    ['O1', 'O2', 'O3']
    """

    def __init__(
        self,
        frames: Mapping[str, pd.DataFrame],
        name: str,
        currency: str = "",
        warnings: Iterable[str] = (),
        recipe: str = "problem",
    ) -> None:
        self.recipe = recipe  # Python that gives this case
        self.name, self.currency, self.warnings = name, currency, tuple(warnings)
        self.understood: list[str] = []  # how its tables were read, for `pcsolver check`
        self.answers: dict[str, Any] = {}  # the `demand` and `columns` that it was read with
        self.previews: list[Preview] = []  # the top of each table, as it was typed
        self._frames = dict(frames)
        modules, orders, rules = self.modules, self.orders, self.rules
        self.module_of = self._group("instances", find_rows(modules, ["module"], self.instances))
        self.instance_of = self._group(
            "offers", find_rows(self.instances, ["module", "instance"], self.offers)
        )
        instances, offers = self.instances, self.offers
        self.offer_count = np.bincount(self.instance_of, minlength=len(instances))
        # The first offer of each instance that has one.
        self.first_offers = np.flatnonzero(np.diff(self.instance_of, prepend=-1))
        limits.check_model(name, len(orders), len(instances), len(rules), self.offer_count.max())

        self.demand = orders["demand"].to_numpy()
        quantity = modules["quantity"].to_numpy()
        most = self.demand.sum(dtype=float) * quantity.max()
        limits.within(name, "parts of one module", most, limits.PARTS)
        self.parts = np.outer(self.demand, quantity)  # by order and module
        self.optional = (modules["kind"] == "optional").to_numpy()
        self.size = np.bincount(self.module_of)  # instances in each module
        self.first = np.cumsum(self.size) - self.size  # each module's first instance
        self.order_cost = instances["assembly_cost"].to_numpy() * quantity[self.module_of]
        self.part_cost = instances["assembly_cost_per_unit"].to_numpy()
        self.part_emission = modules["assembly_emission"].to_numpy()[self.module_of]

        self.price = offers["price"].to_numpy()
        self.emission = offers["emission"].to_numpy()
        self.capacity = offers["capacity"].to_numpy()
        self.supplier_of, suppliers = pd.factorize(offers["supplier"])
        self.suppliers: list[str] = list(suppliers)

        self.constraints = Constraints(self._frames, name)

    def _group(self, table: str, owner: np.ndarray) -> np.ndarray:
        order = np.argsort(owner, kind="stable")
        self._frames[table] = self._frames[table].iloc[order].reset_index(drop=True)
        return owner[order]

    def genes(self, picks: np.ndarray) -> np.ndarray:
        """Turn picks into genes, which count from 0 within each module.

        Parameters
        ----------
        picks : ndarray of shape (..., modules)
            Rows of `instances`, with -1 for a module that is left out.

        Returns
        -------
        ndarray
            Genes of the same shape. A module that is left out gets its number of instances.

        Examples
        --------
        >>> import pcsolver as pc
        >>> ranger = pc.load("ranger")
        >>> set(ranger.genes(ranger.first).tolist())
        {0}
        """
        return np.where(picks == NONE, self.size, picks - self.first)

    def tables(self) -> dict[str, pd.DataFrame]:
        """Copy the six tables. Edit the copies and pass them to `load` for a changed case.

        Returns
        -------
        dict of DataFrames
            Each table by its name, with the columns that the attribute of that name lists.

        Examples
        --------
        >>> import pcsolver as pc
        >>> tables = pc.load("ranger").tables()
        >>> tables["orders"]["demand"] = 10
        >>> pc.load(tables).demand.tolist()
        [10, 10, 10]
        """
        return {table.name: getattr(self, table.name) for table in CASE}

    modules = _table(
        "modules", "A table of `module`, `kind`, `quantity` and `assembly_emission` (kg a part)."
    )
    instances = _table(
        "instances",
        "A table of `module`, `instance`, `assembly_cost` and `assembly_cost_per_unit`.",
    )
    offers = _table(
        "offers",
        "A table of `module`, `instance`, `supplier`, `price`, `emission` (kg a part), "
        "`capacity` (parts) and `lead_time`.",
    )
    orders = _table("orders", "A table of `order` and `demand` (products).")
    rules = _table(
        "rules",
        "A table of `module`, `instance`, `relation`, `other_module`, `other_instance` and `source`.",
    )
    requirements = _table(
        "requirements", "A table of `order`, `module`, `instance`, `choice` and `source`."
    )

    def adjust(
        self,
        *,
        demand: Factors = 1,
        price: Factors = 1,
        emission: Factors = 1,
        capacity: Factors = 1,
        require: Iterable[tuple[str, str, str]] = (),
        forbid: Iterable[tuple[str, str, str]] = (),
        without: Iterable[str] = (),
    ) -> "Problem":
        """Make a what-if copy of the case.

        Parameters
        ----------
        demand : float or dict, default 1
            A factor on every order's demand, or a factor for each order named. Demand is rounded
            to whole products, at least one.
        price, emission, capacity : float or dict, default 1
            A factor on every offer, or a factor for each supplier named. An offer with no limit
            keeps none unless its factor is 0, and the copy's `warnings` say so. A policy that
            ignores capacity ignores that 0 too, so use `without` to remove a supplier.
        require, forbid : list of (order, module, instance), optional
            Requirements to add.
        without : list of str, optional
            Suppliers whose offers are all removed.

        Returns
        -------
        Problem
            The changed case. This one stays as it is.

        Examples
        --------
        >>> import pcsolver as pc
        >>> changed = pc.load("ranger").adjust(demand={"O1": 2}, price={"S1": 1.1}, without=["S2"])
        >>> "S2" in changed.suppliers
        False
        """
        orders, offers = self.orders, self.offers
        scaled = self.demand * _factors("demand", demand, orders["order"])
        orders["demand"] = np.maximum(1, np.floor(scaled + 0.5)).astype(np.int64)
        offers["price"] = self.price * _factors("price", price, offers["supplier"])
        offers["emission"] = self.emission * _factors("emission", emission, offers["supplier"])
        factor = _factors("capacity", capacity, offers["supplier"])
        offers["capacity"] = np.floor(np.where(factor > 0, self.capacity, 0) * factor + 1e-9)
        added = [self._requirement(named, "require") for named in _listed("require", require)]
        added += [self._requirement(named, "forbid") for named in _listed("forbid", forbid)]
        requirements = self.requirements
        if added:
            requirements = pd.concat(
                [requirements, pd.DataFrame(added, columns=requirements.columns)]
            )
            requirements = requirements.drop_duplicates(requirements.columns[:4], ignore_index=True)
        removed = dict.fromkeys(map(str, _listed("without", without)), 0)
        stays = _factors("without", removed, offers["supplier"]) > 0
        if not stays.any():
            raise InputError("A case needs an offer, so at least one supplier must stay.")
        changed = with_tables(self, orders=orders, offers=offers[stays], requirements=requirements)
        unlimited = self.supplier_of[stays & np.isinf(self.capacity) & (factor > 0) & (factor != 1)]
        changed.warnings += tuple(
            f"The change of capacity has no effect on {count} offer(s) of {supplier} with no limit."
            for supplier, count in zip(self.suppliers, np.bincount(unlimited), strict=False)
            if count
        )
        return changed

    def _requirement(self, requirement: tuple[str, str, str], choice: str) -> tuple[str, ...]:
        if (
            isinstance(requirement, str)
            or not isinstance(requirement, Sized)
            or len(requirement) != 3
        ):
            raise InputError(
                f"{choice} takes a list of (order, module, instance), not {requirement!r}."
            )
        order, module, instance = requirement
        check_choice("module", module, self.modules["module"])
        instances = self.instances
        for what, cell, names in (
            ("order", order, self.orders["order"].tolist()),
            ("instance", instance, instances["instance"][instances["module"] == module].tolist()),
        ):
            for name in members(cell, names) if isinstance(cell, str) else [cell]:
                check_choice(what, name, names)
        return order, module, instance, choice, "what-if"

    def save(self, path: PathLike) -> Path:
        """Write the case, so that `load` reads it back the same.

        Parameters
        ----------
        path : str or Path
            A workbook if it ends in .xlsx, and otherwise a folder for six CSV files.

        Returns
        -------
        Path
            Where it was written.

        Raises
        ------
        InputError
            If anything but the records of a case would be lost there. It names the other files,
            sheets, columns, rows, formulas or comments.

        Examples
        --------
        >>> import tempfile
        >>> import pcsolver as pc
        >>> ranger = pc.load("ranger")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     again = pc.load(ranger.save(folder))
        >>> again.fingerprint == ranger.fingerprint
        True
        """
        frames = self.tables()
        if self.currency:
            frames["offers"] = self.offers.rename(columns={"price": f"price ({self.currency})"})
        return write_tables(frames, case_target(path))

    @property
    def money(self) -> str:
        """The unit that figures and widgets show: the case's currency, or $ if it names none.

        Examples
        --------
        >>> import pcsolver as pc
        >>> pc.load("heat-pump").money
        'EUR'
        """
        return self.currency or "$"

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the six tables, as text. A saved result records it.

        Examples
        --------
        >>> import pcsolver as pc
        >>> ranger = pc.load("ranger")
        >>> ranger.fingerprint == ranger.adjust(price=2).fingerprint
        False
        """
        text = repr([frame.to_numpy().tolist() for frame in self.tables().values()])
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def offer_grid(self) -> np.ndarray:
        """An array with each instance's offers as a row, cheapest and then cleanest first.

        An entry is a row of `offers`, and -1 pads the shorter rows.

        Examples
        --------
        >>> import pcsolver as pc
        >>> ranger = pc.load("ranger")
        >>> len(ranger.offer_grid) == len(ranger.instances)
        True
        """
        order = np.lexsort((self.emission, self.price, self.instance_of))
        start = np.cumsum(self.offer_count) - self.offer_count
        grid = np.full((len(start), self.offer_count.max()), -1)
        grid[self.instance_of, np.arange(len(order)) - start[self.instance_of]] = order
        return grid

    @cached_property
    def labels(self) -> list[str]:
        """A list of the instances, as messages name them.

        Examples
        --------
        >>> import pcsolver as pc
        >>> "Tank: AUS" in pc.load("ranger").labels
        True
        """
        return [f"{m}: {i}" for m, i in self.instances[["module", "instance"]].itertuples(False)]

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(frame):,} {name}" for name, frame in self.tables().items())
        return f"{self.name}: {counts}, {len(self.suppliers):,} suppliers"


def with_tables(problem: Problem, **frames: pd.DataFrame) -> Problem:
    """A copy of a case, with some tables replaced by ones that are known to be valid."""
    return Problem(problem.tables() | frames, problem.name, problem.currency, problem.warnings)


def find_rows(table: pd.DataFrame, key: list[str], frame: pd.DataFrame) -> np.ndarray:
    """The row of `table` that each row of `frame` refers to."""

    def keys(source: pd.DataFrame) -> Iterable[tuple]:
        return zip(*(source[column].tolist() for column in key), strict=True)

    position = {names: row for row, names in enumerate(keys(table))}
    return np.array([position[names] for names in keys(frame)], dtype=np.int64)


def link_names(problem: Problem, read: Tables, table: Table) -> None:
    """Respell the names as the case has them, and log each name or offer that it lacks."""
    frame, place, log = read.frames[table.name], read.places[table.name], read.log
    resolve(frame, place, "module", Names("a module", problem.modules["module"]), log)
    resolve(frame, place, "instance", instances_by_module(problem.instances), log, "module")
    if "order" in frame:
        resolve(frame, place, "order", Names("an order", problem.orders["order"]), log)
    else:
        resolve(frame, place, "supplier", Names("a supplier", problem.suppliers), log)
        key, offered = ["module", "instance", "supplier"], set()
        for module, instance, supplier in problem.offers[key].to_numpy():
            offered |= {("", "", supplier), (module, "", supplier), (module, instance, supplier)}
        for row, *names in frame[key].dropna().itertuples():
            if tuple(names) not in offered:
                cause = f"the case has no offer {' / '.join(map(quote, names))}"
                log.refuse(place, cause, "Check the names.", row)
    check_unique(frame, place, table, log)


def _listed(what: str, items: Any) -> list:
    """None is no items, and a text is one."""
    if not isinstance(items, Iterable | None):
        raise InputError(f"{what} takes a list, not {quote(items)}.")
    return [items] if isinstance(items, str) else list(() if items is None else items)


def _factors(what: str, factors: Factors, names: pd.Series) -> np.ndarray:
    listed = names.tolist()
    known = dict.fromkeys(listed, factors)
    given = factors if isinstance(factors, Mapping) else known
    for name, factor in given.items():
        check_choice(str(names.name), name, known)
        check_number(f"The {what} factor", factor, 0, 1e6)
    return np.array([given.get(name, 1) for name in listed], dtype=float)


def shipped_cases() -> list[str]:
    data = bundled("data")
    return sorted(path.parent.relative_to(data).as_posix() for path in data.rglob("modules.csv"))


def read_problem(
    case: Source,
    encoding: str | None = None,
    *,
    demand: int | None = None,
    columns: Columns | None = None,
    remembered: bool = False,
) -> Problem:
    """As `load`, with the warnings kept on the problem and not raised.

    `remembered` answers were given for an earlier file, so those that do not fit are passed over.
    """
    name, typed = "case", ""
    if isinstance(case, Upload):
        name, typed = Path(case.name).stem, case.name
    elif isinstance(case, str | Path):
        path, typed = user_path(case), str(case)
        shipped = shipped_cases()
        if case in shipped and not any(path.glob("*.[cC][sS][vV]")):
            case = path = bundled("data") / case
        if not path.exists() or case == "":
            hint = suggest(case, shipped)
            if SIZE.fullmatch(str(case)):
                hint += f" `pcsolver generate {case}` makes a random one of that size."
            raise InputError(
                f"There is no case {quote(case)}. Give a CSV file, a folder or a .zip of them, an "
                f".xlsx workbook, or a shipped case. {hint}"
            )
        name = path.resolve().name if path.is_dir() else path.stem
    tables = read_case(case, encoding, demand, columns, remembered)
    given = ({"encoding": encoding} if encoding else {}) | tables.log.answers
    arguments = "".join(f", {key}={value!r}" for key, value in given.items())
    recipe = f"pc.load({typed!r}{arguments})" if typed else "problem"
    problem = Problem(tables.frames, name, tables.currency, tables.warnings(), recipe)
    problem.understood = tables.understood()
    problem.answers = tables.log.answers
    problem.previews = tables.log.previews
    return problem


def load(
    case: Source | Problem,
    *,
    encoding: str | None = None,
    demand: int | None = None,
    columns: Columns | None = None,
) -> Problem:
    """Read and check a case.

    Parameters
    ----------
    case : str, path, DataFrame, dict of DataFrames or Problem
        A shipped name such as "ranger", "bicycle" or "heat-pump", a folder or a .zip of CSV files,
        an .xlsx workbook, or the tables by name. The offers alone are a case too, as one CSV file,
        sheet or DataFrame. A `Problem` comes back as it is.
    encoding : str, optional
        The code page of CSV files that are not Unicode, such as "cp1250". Without it, it is guessed.
    demand : int, optional
        The products to build, for a case that has no table of orders.
    columns : dict, optional
        What your columns are, as in ``{"Max a year": "capacity", "CF": "emission (t)"}``. It wins
        over every guess, and over a column that has the name already. "" leaves a column out.

    Returns
    -------
    Problem
        The case. What is odd but readable is raised as a warning, and kept in its `warnings`.
        Those that may change the plan come first, and one note on what was understood comes last.

    Raises
    ------
    InputError
        With the place and the cause of every problem found.

    Examples
    --------
    >>> import pcsolver as pc
    >>> len(pc.load("heat-pump").suppliers)
    8
    """
    if isinstance(case, Problem):
        if demand is not None or columns:
            raise InputError(
                "demand= and columns= serve the reading of a case, and this one is read."
            )
        return case
    problem = read_problem(case, encoding, demand=demand, columns=columns)
    for warning in problem.warnings:
        warnings.warn(warning, stacklevel=2)
    return problem
