"""The step in front of the six tables: what the user says of a case, and what follows from it.

The user may give the demand, and say what a column is. The modules and instances may follow from
the offers.
"""

import math
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import replace

import pandas as pd

from ..errors import quote, suggest, whole_number
from .references import check_spelling
from .schema import CASE, Table
from .sheet import Block, Log, Sheet, fold

Columns = Mapping[str, str]  # their title, and our name for it
MODULES, INSTANCES, OFFERS, ORDERS = CASE[:4]


def flags(demand: float | None = None, columns: Columns | None = None) -> str:
    """The answers as they are typed on the command line."""
    said = [] if demand is None else ["--demand", str(demand)]
    for title, name in (columns or {}).items():
        said += ["--column", f"{title}={name}"]
    return shlex.join(said)


def refuse_unused(told: Iterable[tuple[str, str]], log: Log) -> None:
    """Refuse each answer about a column that no table has taken."""
    titles = [title for seen in log.previews for title in seen.titles]
    for title, name in told:
        if title not in log.answers.get("columns", ()):
            cause = f"no table has the title {quote(title)}"
            fix = suggest(title, titles)
            for seen in (seen for seen in log.previews if fold(title) in map(fold, seen.titles)):
                cause = f"it stands in the {seen.table}, which have no column {quote(name)}"
                fix = f"{suggest(name, seen.names)} A unit goes in brackets, as in 'emission (t)'."
            log.refuse(flags(columns={title: name}), cause, fix)


def widen(table: Table, sheets: dict[str, Sheet]) -> Table:
    """The offers, with the columns of the modules and instances if those have no sheet."""
    if table.name != OFFERS.name:
        return table
    absent = [other for other in (MODULES, INSTANCES) if other.name not in sheets]
    beside = [replace(c, default=math.nan) for t in absent for c in t.columns if c.kind != "name"]
    return replace(table, columns=(*table.columns, *beside), stands_for=tuple(absent))


def add_order(sheets: dict[str, Sheet], demand: int | None, remembered: bool, log: Log) -> None:
    """Give a case without orders its one order."""
    if ORDERS.name in sheets:
        if demand is not None and not remembered:
            cause = "the case has orders of its own, and --demand gives another"
            log.refuse(sheets[ORDERS.name].place, cause, "Leave out one of the two.")
    elif demand is None:
        fix = "Say how many products to build, with --demand N (in Python, demand=N)."
        log.refuse(sheets[OFFERS.name].place, "there is no table of orders", fix)
    else:
        demand = whole_number("demand", demand, 1)
        log.answers["demand"] = demand
        sheets[ORDERS.name] = Sheet(flags(demand), [ORDERS.names, ["Order 1", str(demand)]], "")


def split(block: Block, frames: dict[str, pd.DataFrame], places: dict[str, str]) -> None:
    """Take out of the offers the tables that they stand for."""
    offers = frames[OFFERS.name]
    offers["instance"] = offers.get("instance", offers["module"])
    if "quantity" in block.positions.keys() - block.log.answers.get("columns", {}).values():
        fix = block.advice(block.positions["quantity"], "", "If it is a volume quoted for")
        block.warn("'quantity' is read as the parts in one product", fix)
    for table in block.table.stands_for:
        frames[table.name] = _follow(table, block, offers.dropna(subset=list(table.key)))
        places[table.name] = block.sheet.place
    if MODULES in block.table.stands_for:  # a misspelt one would be built too
        check_spelling(offers["module"], block.sheet.place, block.log)
    frames[OFFERS.name] = offers[OFFERS.names].copy()


def _follow(table: Table, block: Block, offers: pd.DataFrame) -> pd.DataFrame:
    """One row for each module or instance, with the values that any of its offers gives."""
    spellings = [offers[name].map(fold).to_numpy() for name in table.key]
    group = offers.groupby(spellings, sort=False).ngroup().to_numpy()
    frame = offers[table.names].copy()
    for column in table.columns[len(table.key) :]:
        first = offers[column.name].groupby(group).transform("first")
        rows = zip(offers.index, offers[table.key[-1]], offers[column.name], first, strict=True)
        for row, name, value, earlier in rows:
            if pd.notna(value) and value != earlier:
                cause = f"{quote(name)} has the {column.name} {value} here, and {earlier} above"
                fix = "Make them agree." + block.advice(block.positions[column.name], "")
                block.log.refuse(
                    block.sheet.place, cause.replace(".0 ", " "), fix, row, column.name
                )
        frame[column.name] = first.where(first.notna(), column.default)
    return frame[~pd.Index(group).duplicated()]
