"""Checks between rows and between tables: names that are defined, and defined once."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

import pandas as pd

from ..errors import Finding, quote, suggest
from .lists import BETWEEN, members
from .schema import CASE, Table
from .sheet import Log, fold


class Names:
    """Defined names. A reference may differ in letter case, if only one name fits."""

    def __init__(self, what: str, names: Iterable[str | None]) -> None:
        self.what = what
        self.names = dict.fromkeys(name for name in names if name is not None)
        self.folded: dict[str, list[str]] = defaultdict(list)
        for name in self.names:
            self.folded[fold(name)].append(name)

    def find(self, name: str) -> str | None:
        if name in self.names:
            return name
        fits = self.folded.get(fold(name), [])
        return fits[0] if len(fits) == 1 else None

    def explain(self, name: str, thorough: bool) -> tuple[str, str]:
        if not name:
            return "its list has an empty place", f"Remove the spare {quote(BETWEEN)}."
        if fits := self.folded.get(fold(name)):
            return f"{quote(name)} fits {' and '.join(map(quote, fits))}", "Spell it exactly."
        fix = suggest(name, self.names) if thorough else "Define it, or correct the name."
        return f"{quote(name)} is not {self.what}", fix


def instances_by_module(instances: pd.DataFrame) -> dict[str, Names]:
    groups = defaultdict(list)
    for module, instance in zip(instances["module"], instances["instance"], strict=True):
        groups[module].append(instance)
    return {m: Names(f"an instance of {quote(m)}", names) for m, names in groups.items()}


def resolve(
    frame: pd.DataFrame,
    place: str,
    column: str,
    names: Names | dict[str, Names],
    log: Log,
    within: str = "",
    lists: bool = False,
) -> None:
    """Respell a column as its names are defined. With `within`, names depend on that column.

    With `lists`, a cell may hold several names, or `*`.
    """
    scopes = frame[within].tolist() if within else [""] * len(frame)
    explained: dict[tuple[str, str], tuple[str, str]] = {}
    found = []
    for row, scope, name in zip(frame.index, scopes, frame[column].tolist(), strict=True):
        known = names.get(scope) if isinstance(names, dict) else names
        if not (known and name):
            found.append(name)
            continue
        if (match := known.find(name)) is not None:
            found.append(match)
            continue
        typed = members(name, known.names) if lists else [name]
        spelt = [known.find(member) for member in typed]
        for member in (m for m, match in zip(typed, spelt, strict=True) if match is None):
            if (scope, member) not in explained:
                explained[scope, member] = known.explain(member, thorough=len(explained) < 200)
            log.errors.append(Finding(place, *explained[scope, member], row, column))
        if None in spelt:
            found.append(None)
        else:
            found.append(name if spelt == typed else f" {BETWEEN} ".join(map(str, spelt)))
    frame[column] = pd.Series(found, index=frame.index, dtype=object)


def check_unique(frame: pd.DataFrame, place: str, table: Table, log: Log) -> None:
    keys = frame[list(table.key)].dropna()
    repeated = keys[keys.duplicated(keep=False)]
    first: dict[tuple, object] = {}
    for row, *key in repeated.itertuples():
        if tuple(key) in first:
            names = " / ".join(quote(name) for name in key if name)
            cause = f"{names} is listed twice, first in row {first[tuple(key)]}"
            log.errors.append(Finding(place, cause, "Keep one of the rows.", row, table.key[-1]))
        first.setdefault(tuple(key), row)


def link_case(frames: dict[str, pd.DataFrame], places: dict[str, str], log: Log) -> None:
    """Check a case's tables against each other, as far as those that could be read allow."""

    def refer(table: str, column: str, names: Names | dict[str, Names], within: str = "") -> None:
        if table in frames:
            lists = table in ("rules", "requirements") and not column.endswith("module")
            resolve(frames[table], places[table], column, names, log, within, lists)

    uses = [("offers", ""), ("rules", ""), ("rules", "other_"), ("requirements", "")]
    if "modules" in frames:
        modules = Names("a module", frames["modules"]["module"])
        for table, side in [("instances", ""), *uses]:
            refer(table, f"{side}module", modules)
    if "instances" in frames:
        instances = instances_by_module(frames["instances"])
        for table, side in uses:
            refer(table, f"{side}instance", instances, f"{side}module")
        if "modules" in frames:
            _check_kinds(frames["modules"], places["modules"], instances, log)
    if "orders" in frames:
        _check_total(frames["orders"].dropna(), places["orders"], log)
        refer("requirements", "order", Names("an order", frames["orders"]["order"]))
    if "offers" in frames:
        _unify_suppliers(frames["offers"], places["offers"], log)
    for spec in (spec for spec in CASE if spec.key and spec.name in frames):
        check_unique(frames[spec.name], places[spec.name], spec, log)


def _check_kinds(modules: pd.DataFrame, place: str, instances: dict[str, Names], log: Log) -> None:
    for row, module, kind in modules[["module", "kind"]].dropna().itertuples():
        if module not in instances:
            cause = f"{quote(module)} has no instance"
            fix = "Add one to the instances table, or remove the module."
            log.errors.append(Finding(place, cause, fix, row, "module"))
        elif kind == "common" and (count := len(instances[module].names)) > 1:
            cause = f"{quote(module)} is 'common' but has {count} instances"
            log.errors.append(Finding(place, cause, "Make it variant, or keep one.", row, "kind"))


def _check_total(orders: pd.DataFrame, place: str, log: Log) -> None:
    for row, name, demand in orders.tail(1).itertuples():
        if re.search(r"total|^sum|gesamt", fold(name)) and 2 * demand == orders["demand"].sum():
            cause = f"{quote(name)} is the sum of the orders above it"
            log.errors.append(
                Finding(place, cause, "Remove the row, or rename the order.", row, "order")
            )


def _unify_suppliers(offers: pd.DataFrame, place: str, log: Log) -> None:
    """`ACME` and `Acme` are one supplier, unless both offer the same instance."""
    counts = Counter(offers["supplier"].dropna().tolist())
    for spellings in Names("a supplier", counts).folded.values():
        if len(spellings) == 1:
            continue
        rows = offers["supplier"].isin(spellings)
        usual = max(spellings, key=counts.__getitem__)
        apart = offers[rows].duplicated(["module", "instance"]).any()
        reading = "different suppliers" if apart else f"one supplier, {quote(usual)}"
        cause = f"{' and '.join(map(quote, spellings))} are read as {reading}"
        row = offers.index[rows & (offers["supplier"] != usual)][0]
        log.warnings.append(Finding(place, cause, "Rename one if that is wrong.", row, "supplier"))
        if not apart:
            offers.loc[rows, "supplier"] = usual
