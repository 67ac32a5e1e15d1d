"""The step in front of the six tables: those that a case leaves out follow from its offers."""

import math
from collections import Counter
from dataclasses import replace

import pandas as pd

from ..errors import quote
from .answers import flags
from .references import near_misses
from .schema import CASE, Table
from .sheet import Block, Log, Sheet, fold

MODULES, INSTANCES, OFFERS, ORDERS = CASE[:4]
IMPLIED = (MODULES, INSTANCES, ORDERS)


def widen(table: Table, sheets: dict[str, Sheet]) -> Table:
    """The offers, with the columns of the modules and instances if those have no sheet."""
    if table.name != OFFERS.name:
        return table
    absent = [other for other in (MODULES, INSTANCES) if other.name not in sheets]
    beside = [replace(c, default=math.nan) for t in absent for c in t.columns if c.kind != "name"]
    return replace(table, columns=(*table.columns, *beside), stands_for=tuple(absent))


def add_order(sheets: dict[str, Sheet], demand: int | None, log: Log) -> None:
    """Give a case without orders its one order."""
    if ORDERS.name in sheets and demand is not None:
        cause = f"the case has orders of its own, and {flags(demand)} gives another"
        log.refuse(sheets[ORDERS.name].place, cause, "Leave out one of the two.")
    elif demand is not None:
        sheets[ORDERS.name] = Sheet(flags(demand), [ORDERS.names, ["Order 1", str(demand)]], "")
    elif ORDERS.name not in sheets:
        cause = "there is no table of orders, so the demand is unknown"
        fix = "Say how many products to build, with --demand N (in Python, demand=N)."
        log.refuse(sheets[OFFERS.name].place, cause, fix)


def split(block: Block, offers: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The offers, and the tables that they stand for."""
    if "instance" not in offers:
        offers["instance"] = offers["module"]
        again = offers.duplicated(["module", "supplier"]) & offers["module"].notna()
        if again.any():
            cause = "its supplier offers this module again, and no column tells the options apart"
            ways = " or ".join(block.flag(at, "instance") for at in block.free)
            fix = f"Keep one row, or name the column of options, with {ways or '--column'}."
            block.log.refuse(block.sheet.place, cause, fix, offers.index[again][0])
            offers = offers[~again]
    if "quantity" in block.positions:
        at = block.positions["quantity"]
        cause = f"{quote(block.titles[at])} is read as the parts in one product"
        block.warn(cause, f"If it is a volume quoted for, leave it out with {block.flag(at, '')}.")
    modules = Counter(offers["module"].dropna()) if MODULES in block.table.stands_for else Counter()
    for name, other in near_misses(modules):
        cause = (
            f"{quote(other)} and {quote(name)} are read as different modules, and both are built"
        )
        block.warn(cause, f"Did you mean {quote(other)}?")
    frames = {table.name: _follow(table, block, offers) for table in block.table.stands_for}
    return frames | {OFFERS.name: offers[OFFERS.names].copy()}


def _follow(table: Table, block: Block, offers: pd.DataFrame) -> pd.DataFrame:
    """One row for each module or instance, with the values that any of its offers gives."""
    offers = offers.dropna(subset=list(table.key))
    spellings = [offers[name].map(fold).to_numpy() for name in table.key]
    group = offers.groupby(spellings, sort=False).ngroup().to_numpy()
    frame = offers[table.names].copy()
    for column in table.columns[len(table.key) :]:
        given = offers[column.name]
        first = given.groupby(group).transform("first")
        for at in (given.notna() & (given != first)).to_numpy().nonzero()[0]:
            earlier = offers.index[(group == group[at]) & given.notna()][0]
            one, other = (str(v.iloc[at]).removesuffix(".0") for v in (given, first))
            owner = quote(offers[table.key[-1]].iloc[at])
            cause = f"{owner} has the {column.name} {one} here, and {other} in row {earlier}"
            way_out = block.flag(block.positions[column.name], "")
            fix = f"Make them agree, or leave the column out with {way_out}."
            block.log.refuse(block.sheet.place, cause, fix, offers.index[at], column.name)
        frame[column.name] = first.where(first.notna(), column.default)
    return frame[~pd.Index(group).duplicated()]
