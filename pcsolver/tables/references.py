"""Checks between rows and between tables: names that are defined, and defined once."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

import pandas as pd

from ..errors import Finding, quote, suggest
from .lists import BETWEEN, EVERY, join, members
from .schema import CASE, Table
from .sheet import Log, fold, series, visible

_TWICE = {
    "orders": "Give each order a name of its own, or add up their demands in one row.",
    "offers": "Keep one. The model has no price tiers, so give the price that you expect to pay.",
    "purchases": "Add up their amounts in one row.",
}


class Names:
    """Defined names. A reference may differ in letter case or in spacing, if only one name fits."""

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

    def explain(self, name: str, cell: str, lists: bool, thorough: bool) -> tuple[str, str]:
        """Why a name in a cell was not found, and the fix."""
        if not name:
            return "its list has an empty place", f"Remove the spare {quote(BETWEEN)}."
        if fits := self.folded.get(fold(name)):
            return f"{quote(name)} fits {series(fits)}", "Spell it exactly."
        cause = f"{quote(name)} is not {self.what}"
        if not thorough:
            return cause, "Define it, or correct the name."
        pieces = [self.find(piece) for piece in re.split(r"[,;/|+&\n]| or | and ", name)]
        if not lists:
            if name == EVERY or None not in pieces:
                return cause, "This column takes one name, so give each a row of its own."
        elif name == EVERY or fold(name) in ("any", "all", "every"):
            return cause, f"For all of them, write {EVERY} alone in the cell."
        elif None not in pieces:
            return cause, f"For any of these, write {quote(join(map(str, pieces), self.names))}."
        elif whole := next((n for n in self.names if BETWEEN in n and n in cell), None):
            return cause, f"{quote(whole)} holds a {BETWEEN}, so rename it to use it in a list."
        return cause, suggest(name, self.names)


def instances_by_module(instances: pd.DataFrame) -> dict[str, Names]:
    groups = instances.groupby("module", sort=False)["instance"]
    return {str(m): Names(f"an instance of {quote(m)}", names.tolist()) for m, names in groups}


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
    cells = frame[column].tolist()
    respelt: dict[tuple[str, str], str | None] = {}
    faults: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for scope, cell in dict.fromkeys(zip(scopes, cells, strict=True)):
        known = names.get(scope) if isinstance(names, dict) else names
        if not (known and cell) or cell in known.names:
            continue
        typed = members(cell, known.names) if lists else [cell]
        spelt = [known.find(member) for member in typed]
        if wrong := [name for name, match in zip(typed, spelt, strict=True) if match is None]:
            respelt[scope, cell] = known.find(cell)  # a name with a bar in it, in another case
            if respelt[scope, cell] is None:
                thorough = len(faults) < 200 and len(wrong) < 20
                faults[scope, cell] = [known.explain(name, cell, lists, thorough) for name in wrong]
        elif spelt != typed:
            respelt[scope, cell] = join(map(str, spelt), known.names)
    if respelt:
        keys = list(zip(scopes, cells, strict=True))
        for row, key in zip(frame.index, keys, strict=True):
            log.errors.extend(Finding(place, *fault, row, column) for fault in faults.get(key, ()))
        frame[column] = pd.Series(list(map(respelt.get, keys, cells)), frame.index, object)


def check_unique(frame: pd.DataFrame, place: str, table: Table, log: Log) -> None:
    keys = frame[list(table.key)].dropna()
    first: dict[tuple, object] = {}
    for row, *key in keys[keys.duplicated(keep=False)].itertuples():
        if tuple(key) in first:
            names = " / ".join(quote(name) for name in key if name)
            cause = f"{names} is listed twice, first in row {first[tuple(key)]}"
            fix = _TWICE.get(table.name, "Keep one of the rows.")
            log.refuse(place, cause, fix, row, table.key[-1])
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
        for names in instances.values():
            _check_twins(names, places["instances"], log)
        if "rules" in frames:
            _check_alternatives(frames["rules"], places["rules"], instances, log)
        if "modules" in frames:
            _check_kinds(frames["modules"], places["modules"], instances, log)
    if "orders" in frames:
        orders = Names("an order", frames["orders"]["order"])
        refer("requirements", "order", orders)
        _check_twins(orders, places["orders"], log)
        _check_last_order(frames["orders"], places["orders"], log)
    if "offers" in frames:
        _unify_suppliers(frames["offers"], places["offers"], log)
    for spec in (spec for spec in CASE if spec.key and spec.name in frames):
        check_unique(frames[spec.name], places[spec.name], spec, log)


def _check_kinds(modules: pd.DataFrame, place: str, instances: dict[str, Names], log: Log) -> None:
    for row, module, kind in modules[["module", "kind"]].dropna().itertuples():
        if module not in instances:
            cause = f"{quote(module)} has no instance"
            fix = "Add one to the instances table, or remove the module."
            log.refuse(place, cause, fix, row, "module")
        elif kind == "common" and (count := len(instances[module].names)) > 1:
            cause = f"{quote(module)} is 'common' but has {count} instances"
            log.refuse(place, cause, "Make it variant, or keep one.", row, "kind")


def _check_twins(names: Names, place: str, log: Log) -> None:
    for spellings in names.folded.values():
        if len(set(map(visible, spellings))) < len(spellings):
            cause = f"{series(spellings)} look the same, and each counts as {names.what}"
            log.warn(place, cause, "If they are one, keep one row.")


def _check_last_order(orders: pd.DataFrame, place: str, log: Log) -> None:
    """A total may have a label in a language that we lack."""
    *others, last = orders["demand"]
    if len(others) > 2 and last == sum(others):
        cause = f"{quote(orders['order'].iloc[-1])} may be a total of other rows, but counts"
        log.warn(place, cause, "If it is, remove the row.", orders.index[-1])


def _check_alternatives(
    rules: pd.DataFrame, place: str, instances: dict[str, Names], log: Log
) -> None:
    """`requires` rows that were meant as "or" all hold at once, and leave their instance nothing."""
    applying = defaultdict(list)
    for rule in rules.dropna().itertuples():
        if rule.relation == "requires" and {rule.module, rule.other_module} <= instances.keys():
            wanted = members(rule.other_instance, instances[rule.other_module].names)
            for name in members(rule.instance, instances[rule.module].names):
                applying[rule.module, name, rule.other_module].append((rule, wanted))
    for (module, name, other), found in applying.items():
        rows, lists = zip(*found, strict=True)
        if len(rows) > 1 and not set(lists[0]).intersection(*lists[1:]):
            quoted = series((f"row {r.Index} ({', '.join(r[1:6])})" for r in rows), 6, str)
            either = join(dict.fromkeys(chain(*lists)), instances[other].names)
            cause = (
                f"{quote(module)} {quote(name)} can never be taken: {quoted} all hold at once, "
                f"and an order takes only one {quote(other)}"
            )
            row = f"{module}, {name}, requires, {other}, {either}"
            fix = f"If any one of them will do, write one row with a list: {row}"
            log.warn(place, cause, fix, rows[0].Index)


def check_spelling(names: pd.Series, place: str, log: Log) -> None:
    """Point out a name that occurs once and is a letter from another, or ends in a stray mark."""
    counts = Counter(names.dropna().tolist())
    alike: dict[str, list[str]] = defaultdict(list)  # by what is left without one letter
    for name, count in counts.most_common():
        text = fold(name)[:100]
        stems = {text, *(text[:at] + text[at + 1 :] for at in range(len(text)))}
        near = (other for stem in stems if count == 1 and len(stem) > 2 for other in alike[stem])
        meant = [other for other in near if _unlabelled(other) != _unlabelled(name)]
        meant += [name[:-1]] if name[-1] in ".,;" and name[:-1] in counts else []
        if other := max(sorted(meant), key=counts.__getitem__, default=""):
            cause = f"{quote(other)} and {quote(name)} are read as different {names.name}s"
            fix = f"Did you mean {quote(other)}?"
            log.warn(place, cause, fix, names.index[names == name][0], names.name)
        for stem in stems:
            alike[stem].append(name)


@lru_cache(4096)
def _unlabelled(name: str) -> str:
    """A name without what tells numbered ones apart, as in S1, Plant B or Line II."""
    return fold(re.sub(r"\d+|\b([IVX]+|\w)\b|(?<=[a-z_])[A-Z]$|[.,;]$", "", name))


def _unify_suppliers(offers: pd.DataFrame, place: str, log: Log) -> None:
    """`ACME` and `Acme` are one supplier, unless both offer the same instance."""
    counts = Counter(offers["supplier"].dropna().tolist())
    check_spelling(offers["supplier"], place, log)
    for spellings in Names("a supplier", counts).folded.values():
        if len(spellings) == 1:
            continue
        rows = offers["supplier"].isin(spellings)
        usual = max(spellings, key=lambda s: (s.isprintable(), "  " not in s, counts[s]))
        apart = offers[rows].duplicated(["module", "instance"]).any()
        reading = "different suppliers" if apart else f"one supplier, {quote(usual)}"
        cause = f"{' and '.join(map(quote, spellings))} are read as {reading}"
        row = offers.index[rows & (offers["supplier"] != usual)][0]
        log.warn(place, cause, "Rename one if that is wrong.", row, "supplier")
        if not apart:
            offers.loc[rows, "supplier"] = usual
