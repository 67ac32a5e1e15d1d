"""Every table's columns. Reading, checking, the template and the docs all come from here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal["name", "word", "note", "count", "limit", "money", "mass", "ratio"]
NUMERIC = ("count", "limit", "money", "mass", "ratio")


@dataclass(frozen=True)
class Column:
    """A column. Without a default it is required, and none of its cells may be empty."""

    name: str
    kind: Kind
    about: str
    default: str | float | None = None
    words: tuple[str, ...] = ()

    @property
    def unit(self) -> str:
        """What its numbers are, once they are read."""
        if self.kind == "money":
            return "per order" if self.name == "assembly_cost" else "per part"
        return "in kg CO2e" if self.kind == "mass" else "in single items"


@dataclass(frozen=True)
class Table:
    """A table. No two rows may agree in all of `key`; without a key, repeats count once.

    The names in `groups` may be given only on the first row of a group. `derived` are the columns
    that we write and do not read.

    An `implied` table may be absent, as it follows from the offers or the demand. The last two
    fields serve the reading of one case: the offers hold the columns of the tables that they stand
    for, and `told` pairs the user's titles with what the user says that they are.
    """

    name: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    optional: bool = False
    groups: tuple[str, ...] = ()
    derived: tuple[str, ...] = ()
    implied: bool = False
    stands_for: tuple["Table", ...] = ()
    told: tuple[tuple[str, str], ...] = ()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def required(self) -> list[Column]:
        return [column for column in self.columns if column.default is None]


_MODULE = Column("module", "name", "A module from the modules table.")
_INSTANCE = Column("instance", "name", "An instance of that module, from the instances table.")
_ORDER = Column("order", "name", "An order from the orders table.")
_SUPPLIER = Column("supplier", "name", "Who sells the part.")
_OFFER = ("module", "instance", "supplier")
_LIST = "Several may stand with `|` between them, or `*` for all."
_SOURCE = Column("source", "note", "Where the row comes from. Kept, and never used.", "")

# fmt: off
CASE = (
    Table("modules", key=("module",), implied=True, columns=(
        Column("module", "name", "A slot in the product, such as Engine."),
        Column("kind", "word", "A common module has one instance, always taken. An order takes "
               "exactly one instance of a variant module, and at most one of an optional module.",
               "variant", ("common", "variant", "optional")),
        Column("quantity", "count", "Parts of this module in one product.", 1),
        Column("assembly_emission", "mass", "Emitted for each part assembled.", 0.0),
    )),
    Table("instances", key=("module", "instance"), groups=("module",), implied=True, columns=(
        _MODULE,
        Column("instance", "name", "One way to fill the module. Two modules may share a name."),
        Column("assembly_cost", "money",
               "Times the module's quantity, charged once for each order that takes it.", 0.0),
        Column("assembly_cost_per_unit", "money", "Charged for each part built.", 0.0),
    )),
    Table("offers", key=_OFFER, groups=_OFFER, columns=(
        _MODULE, _INSTANCE, _SUPPLIER,
        Column("price", "money", "For one part. An instance with no offer cannot be chosen."),
        Column("emission", "mass", "Emitted in making one part."),
        Column("capacity", "limit",
               "The most parts on offer, over all orders. Empty means no limit, 0 means none.",
               math.inf),
        Column("lead_time", "note", "Kept, and never used.", ""),
    )),
    Table("orders", key=("order",), implied=True, columns=(
        Column("order", "name", "A customer's order. It gets one configuration."),
        Column("demand", "count", "Products to build for it."),
    )),
    Table("rules", optional=True, groups=("module", "instance"), columns=(
        _MODULE,
        Column("instance", "name", f"The rule holds for an order that takes this instance. {_LIST}"),
        Column("relation", "word", "That order must take one of the other instances (requires, "
               "one way only), or none of them (excludes).", None, ("requires", "excludes")),
        Column("other_module", "name", "The other instance's module."),
        Column("other_instance", "name", f"The other instance. {_LIST}"),
        _SOURCE,
    )),
    Table("requirements", optional=True, groups=("order", "module"), columns=(
        Column("order", "name", f"An order from the orders table. {_LIST}"),
        _MODULE,
        Column("instance", "name", f"An instance of that module. {_LIST}"),
        Column("choice", "word", "Each of these orders must take one of the instances (require), "
               "or none of them (forbid).", None, ("require", "forbid")),
        _SOURCE,
    )),
)

PLAN = (
    Table("configuration", key=("order", "module"), groups=("order",), columns=(
        _ORDER, _MODULE, _INSTANCE,
    )),
    Table("purchases", key=_OFFER, groups=_OFFER, derived=("price", "cost", "emissions"), columns=(
        _MODULE, _INSTANCE, _SUPPLIER, Column("amount", "ratio", "Parts bought."),
    )),
)

SCENARIOS = Table("scenarios", key=("scenario", "supplier", "module", "instance"),
                  groups=("scenario",), columns=(
    Column("scenario", "name", "A possible future. All are equally likely."),
    _SUPPLIER,
    Column("module", "name", "Empty means every module of that supplier.", ""),
    Column("instance", "name", "Empty means every instance of that module.", ""),
    Column("factor", "ratio", "Multiplies the case's price. Give this or price.", math.nan),
    Column("price", "money", "Replaces the case's price. Give this or factor.", math.nan),
))
# fmt: on

# What a column that gives the units of another may be called.
UNIT_NAMES = ["unit", "per", "currency"] + [
    f"{column.name}_{word}"
    for table in CASE
    for column in table.columns
    for word in ("unit", "per")
    if column.kind in NUMERIC
]

_TYPES = {
    "note": "text",
    "count": "whole number, at least 1",
    "limit": "parts, rounded down",
    "mass": "kg CO2e",
    "ratio": "number",
}


def needed(tables: Sequence[Table]) -> list[Table]:
    """The tables that must be there. If that is one, a lone table of any name is taken for it."""
    return [table for table in tables if len(tables) == 1 or not (table.optional or table.implied)]


def describe(column: Column) -> tuple[str, str]:
    """A column's type and default, in words."""
    kind = ", ".join(column.words) or _TYPES.get(column.kind, column.kind)
    if column.default is None:
        return kind, "required"
    if isinstance(column.default, str):
        return kind, column.default or "empty"
    return kind, {"inf": "no limit", "nan": "empty"}.get(str(column.default), f"{column.default:g}")
