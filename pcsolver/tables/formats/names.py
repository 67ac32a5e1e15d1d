"""Which file or sheet holds each table, going by its name."""

import re
from collections.abc import Collection, Mapping, Sequence

from ...errors import Finding, quote
from ..forgiving import vocabulary
from ..schema import Table
from ..sheet import Log, fold, lookalike, plain, series

# What numbering, an export or a second download adds: "3 offers", "Bike - offers", "offers (1)".
_DRESSING = re.compile(r"^\d+[\s._-]*|^.* - |\s*\(\d+\)$")


def is_named(stem: str, table: Table) -> bool:
    return plain(_DRESSING.sub("", fold(stem))) in (table.name, table.name.removesuffix("s"))


def pick_tables(
    place: str, what: str, titles: Mapping[str, str], tables: Sequence[Table], log: Log
) -> dict[str, str]:
    """The title that holds each table. `titles` maps each to its name without a suffix."""
    chosen = {}
    others = [stem for stem in titles.values() if not any(is_named(stem, t) for t in tables)]
    for table in tables:
        exact = [title for title, stem in titles.items() if plain(stem) == table.name]
        found = exact or [title for title, stem in titles.items() if is_named(stem, table)]
        if len(found) == 1:
            chosen[table.name] = found[0]
            if not exact:
                cause = f"{quote(found[0])} is read as the {table.name} table"
                log.warnings.append(Finding(place, cause, "Rename it if that is wrong."))
        elif found:
            cause = f"{series(found)} are each the {table.name} table"
            log.errors.append(Finding(place, cause, "Keep one, with all the rows in it."))
        elif not table.optional:
            fix = f"Add it, with the columns {', '.join(table.names)}."
            if near := lookalike(table.name, others):
                fix = f"If {quote(near)} is meant, rename it {table.name}."
            log.errors.append(Finding(place, f"there is no {what.format(table.name)}", fix))
    return chosen


def name_others(
    place: str,
    what: str,
    titles: Mapping[str, str],
    tables: Sequence[Table],
    chosen: Collection[str],
    log: Log,
) -> None:
    """Warn of the filled files or sheets of a case that are not read, unless they are notes."""
    if not any(table.optional for table in tables):  # a plan or scenarios may lie beside anything
        return
    rest = []
    for title, stem in titles.items():
        if vocabulary.ASIDE.match(plain(stem)):
            continue
        table = next((t.name for t in tables if lookalike(t.name, [stem])), None)
        if table is None:
            rest.append(title)
            continue
        fix = f"If it is the {table} table, name it {table}."
        if table in chosen:
            fix = f"If its rows count, move them to the {table} table that is."
        log.warnings.append(Finding(place, f"the {what} {quote(title)} is not read", fix))
    if rest:
        many = len(rest) > 1
        cause = f"the {what}{'s' * many} {series(rest, 50)} {'are' if many else 'is'} not read"
        absent = [table.name for table in tables if table.optional and table.name not in chosen]
        fix = f"To give {' or '.join(absent)}, use that name." if absent else ""
        log.warnings.append(Finding(place, cause, fix))
