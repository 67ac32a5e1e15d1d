"""A case: its six tables, and the same data as arrays for the methods."""

import hashlib
import re
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError, check_choice, check_number, quote, suggest
from ..files import PathLike, bundled
from ..tables import limits
from ..tables.lists import members
from ..tables.read import Source, Upload, read_case
from ..tables.schema import CASE
from ..tables.write import case_target, write_tables
from .constraints import NONE, Constraints

SIZE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})")  # I-J-L-K
_DEEP = pd.__version__.startswith("2.")  # before pandas 3, a shallow copy shares what is written
Factors = float | Mapping[str, float]


class Problem:
    """A checked case. Make one with `load` or `generate`. It never changes afterwards.

    Arrays follow the rows of the tables. Instances are grouped by module, and offers by instance.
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
        """Picks of shape (..., modules) as genes, which count from 0 within each module."""
        return np.where(picks == NONE, self.size, picks - self.first)

    def tables(self) -> dict[str, pd.DataFrame]:
        """Copies of the six tables. Edit them and pass them to `load` for a changed case."""
        return {table.name: self._frames[table.name].copy(deep=_DEEP) for table in CASE}

    modules = property(lambda self: self._frames["modules"].copy(deep=_DEEP))
    instances = property(lambda self: self._frames["instances"].copy(deep=_DEEP))
    offers = property(lambda self: self._frames["offers"].copy(deep=_DEEP))
    orders = property(lambda self: self._frames["orders"].copy(deep=_DEEP))
    rules = property(lambda self: self._frames["rules"].copy(deep=_DEEP))
    requirements = property(lambda self: self._frames["requirements"].copy(deep=_DEEP))

    def _with(self, **frames: pd.DataFrame) -> "Problem":
        return with_tables(self, **frames)

    def adjust(
        self,
        *,
        demand: Factors = 1,
        price: Factors = 1,
        emission: Factors = 1,
        capacity: Factors = 1,
        require: Iterable[tuple[str, str, str]] = (),
        forbid: Iterable[tuple[str, str, str]] = (),
    ) -> "Problem":
        """A what-if copy. A factor is one number, or a dict by order (demand) or by supplier.

        Demand is rounded to whole products, at least one. A capacity with no limit keeps none,
        unless its factor is 0. `require` and `forbid` add (order, module, instance) requirements.
        """
        orders, offers = self.orders, self.offers
        scaled = self.demand * _factors("demand", demand, orders["order"])
        orders["demand"] = np.maximum(1, np.floor(scaled + 0.5)).astype(np.int64)
        offers["price"] = self.price * _factors("price", price, offers["supplier"])
        offers["emission"] = self.emission * _factors("emission", emission, offers["supplier"])
        factor = _factors("capacity", capacity, offers["supplier"])
        offers["capacity"] = np.floor(np.where(factor > 0, self.capacity, 0) * factor + 1e-9)
        added = [self._requirement(w, "require") for w in require] + [
            self._requirement(w, "forbid") for w in forbid
        ]
        requirements = self.requirements
        if added:
            requirements = pd.concat(
                [requirements, pd.DataFrame(added, columns=requirements.columns)]
            )
            requirements = requirements.drop_duplicates(
                list(requirements.columns[:4]), ignore_index=True
            )
        return with_tables(self, orders=orders, offers=offers, requirements=requirements)

    def _requirement(self, requirement: tuple[str, str, str], choice: str) -> tuple[str, ...]:
        if isinstance(requirement, str) or len(requirement) != 3:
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
        """Write the case as a workbook (a path that ends in .xlsx) or a folder of CSV files.

        It may replace a case, and nothing else.
        """
        frames = self.tables()
        if self.currency:
            frames["offers"] = self.offers.rename(columns={"price": f"price ({self.currency})"})
        return write_tables(frames, case_target(path))

    @property
    def money(self) -> str:
        """The unit that figures and widgets show."""
        return self.currency or "$"

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the six tables."""
        text = repr([frame.to_numpy().tolist() for frame in self.tables().values()])
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def offer_grid(self) -> np.ndarray:
        """Each instance's offers as a row, cheapest and then cleanest first, padded with -1."""
        order = np.lexsort((self.emission, self.price, self.instance_of))
        start = np.cumsum(self.offer_count) - self.offer_count
        grid = np.full((len(start), self.offer_count.max()), -1)
        grid[self.instance_of, np.arange(len(order)) - start[self.instance_of]] = order
        return grid

    @cached_property
    def labels(self) -> list[str]:
        """Each instance as messages name it."""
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


def _factors(what: str, factors: Factors, names: pd.Series) -> np.ndarray:
    given = factors if isinstance(factors, Mapping) else dict.fromkeys(names.unique(), factors)
    known = names.unique()
    for name, factor in given.items():
        check_choice(str(names.name), name, known)
        check_number(f"The {what} factor", factor, 0, 1e6)
    return np.array([given.get(name, 1) for name in names.tolist()], dtype=float)


def shipped_cases() -> list[str]:
    data = bundled("data")
    return sorted(path.parent.relative_to(data).as_posix() for path in data.rglob("modules.csv"))


def read_problem(case: Source, encoding: str | None = None) -> Problem:
    """As `load`, with the warnings kept on the problem and not raised."""
    name, recipe = "case", "problem"
    if isinstance(case, Upload):
        name, recipe = Path(case.name).stem, f"pc.load({case.name!r})"
    elif isinstance(case, str | Path):
        path = Path(case).expanduser()
        recipe = f"pc.load({str(case)!r}{f', encoding={encoding!r}' if encoding else ''})"
        shipped = shipped_cases()
        if case in shipped and not any(path.glob("*.[cC][sS][vV]")):
            case = path = bundled("data") / case
        if not path.exists() or case == "":
            hint = suggest(case, shipped)
            if SIZE.fullmatch(str(case)):
                hint += f" `pcsolver generate {case}` makes a random one of that size."
            raise InputError(
                f"There is no case {quote(case)}. Give a folder or a .zip of CSV files, an .xlsx "
                f"workbook, or a shipped case. {hint}"
            )
        name = path.resolve().name if path.is_dir() else path.stem
    tables = read_case(case, encoding)
    problem = Problem(tables.frames, name, tables.currency, map(str, tables.log.warnings), recipe)
    problem.understood = tables.understood()
    return problem


def load(case: Source | Problem, *, encoding: str | None = None) -> Problem:
    """Read and check a case: a shipped name, a CSV folder or zip, a workbook, or a dict of DataFrames.

    `encoding` names the code page of CSV files that are not Unicode; without it, it is guessed.
    Raises `InputError` with every problem found.
    """
    if isinstance(case, Problem):
        return case
    problem = read_problem(case, encoding)
    for warning in problem.warnings:
        warnings.warn(warning, stacklevel=2)
    return problem
