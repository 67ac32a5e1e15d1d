"""The step in front of the six tables: those that a case leaves out follow from its offers."""

import math
from dataclasses import replace

import pandas as pd

from ..errors import quote
from .answers import flags
from .references import check_spelling
from .schema import CASE, Table
from .sheet import Block, Log, Sheet, fold

MODULES, INSTANCES, OFFERS, ORDERS = CASE[:4]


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
    if "quantity" in block.positions:
        at = block.positions["quantity"]
        cause = f"{quote(block.titles[at])} is read as the parts in one product"
        block.warn(cause, f"If it is a volume quoted for, leave it out with {block.flag(at, '')}.")
    if MODULES in block.table.stands_for:
        check_spelling(offers["module"], block.sheet.place, block.log)
    frames = {table.name: _follow(table, block, offers) for table in block.table.stands_for}
    return frames | {OFFERS.name: offers[OFFERS.names].copy()}


def _follow(table: Table, block: Block, offers: pd.DataFrame) -> pd.DataFrame:
    """One row for each module or instance, with the values that any of its offers gives."""
    offers = offers.dropna(subset=list(table.key))
    spellings = [offers[name].map(fold).to_numpy() for name in table.key]
    group = offers.groupby(spellings, sort=False).ngroup().to_numpy()
    frame = offers[table.names].copy()
    for column in table.columns[len(table.key) :]:
        first = offers[column.name].groupby(group).transform("first")
        rows = zip(offers.index, offers[table.key[-1]], offers[column.name], first, strict=True)
        for row, name, value, earlier in rows:
            if pd.notna(value) and value != earlier:
                cause = f"{quote(name)} has the {column.name} {value} here, and {earlier} above"
                flag = block.flag(block.positions[column.name], "")
                fix = f"Make them agree, or leave the column out with {flag}."
                block.log.refuse(
                    block.sheet.place, cause.replace(".0 ", " "), fix, row, column.name
                )
        frame[column.name] = first.where(first.notna(), column.default)
    return frame[~pd.Index(group).duplicated()]
