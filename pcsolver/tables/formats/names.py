"""Which file or sheet holds each table, going by its name."""

import re
from collections.abc import Callable, Mapping, Sequence

from ...errors import quote
from ..schema import Table, needed
from ..sheet import Log, fold, lookalike, plain, series

# What numbering, an export or a second download adds: "3 offers", "Bike - offers", "offers (1)".
_DRESSING = re.compile(r"^\d+[\s._-]*|^.* - |\s*\(\d+\)$")
# Files and sheets that hold no table of a case: notes, and what we ship or write beside one.
_ASIDE = re.compile(
    r"(read_?me|notes?|notizen|info|about|cover|instructions?|help|columns|licen[cs]e|changelog"
    r"|summary|configuration|purchases|by_module|by_order)$|published_|.*scenario"
)


def is_named(stem: str, table: Table) -> bool:
    return plain(_DRESSING.sub("", fold(stem))) in (table.name, table.name.removesuffix("s"))


def pick_tables(
    place: str,
    what: str,
    titles: Mapping[str, str],
    tables: Sequence[Table],
    log: Log,
    holds: Callable[[str, Table], bool] = lambda title, table: True,
) -> dict[str, str]:
    """The title that holds each table. `titles` maps each to its name without a suffix.

    The offers may go by any other name, if only one such title `holds` them.
    """
    chosen = {}
    others = [stem for stem in titles.values() if not any(is_named(stem, t) for t in tables)]
    for table in tables:
        exact = [title for title, stem in titles.items() if plain(stem) == table.name]
        found = exact or [title for title, stem in titles.items() if is_named(stem, table)]
        if not found and len(tables) > 1 and needed(tables) == [table]:
            spare = [
                t for t, stem in titles.items() if stem in others and not _ASIDE.match(plain(stem))
            ]
            fitting = spare if len(spare) == 1 else [t for t in spare if holds(t, table)]
            found = fitting if len(fitting) == 1 else []
        near = lookalike(table.name, others)
        if len(found) == 1:
            chosen[table.name] = found[0]
            if not exact:
                log.note(place, f"{quote(found[0])} is read as the {table.name} table")
        elif found:
            cause = f"{series(found)} are each the {table.name} table"
            log.refuse(place, cause, "Keep one, with all the rows in it.")
        elif table in needed(tables) or (table.implied and near and table.name not in plain(near)):
            fix = f"Add it, with the columns {', '.join(table.names)}."
            if near:
                fix = f"If {quote(near)} is meant, rename it {table.name}."
            elif {"configuration", "purchases"} <= set(map(plain, others)):
                fix = (
                    "It holds a plan, and no case. A plan is given beside a case, with --baseline."
                )
            log.refuse(place, f"there is no {what.format(table.name)}", fix)
    return chosen


def name_others(
    place: str,
    what: str,
    titles: Mapping[str, str],
    tables: Sequence[Table],
    chosen: Mapping[str, str],
    log: Log,
) -> None:
    """Warn of the filled files or sheets of a case that are not read, unless they are notes."""
    if not any(table.optional for table in tables):  # a plan or scenarios may lie beside anything
        return
    absent = [table.name for table in tables if table.optional and table.name not in chosen]
    for title, stem in titles.items():
        fix = f"To give {' or '.join(absent)}, use that name." if absent else ""
        for name in (table.name for table in tables if lookalike(table.name, [stem])):
            fix = f"If its rows count, put them in the one table that is named {name}."
        if title not in chosen.values() and not _ASIDE.match(plain(stem)):
            log.warn(place, f"the {what} {quote(title)} is not read", fix)
