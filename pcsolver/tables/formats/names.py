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
    filled: Mapping[str, str],
    tables: Sequence[Table],
    log: Log,
    holds: Callable[[str, Table], bool] = lambda title, table: True,
) -> dict[str, str]:
    """The title that holds each table. `titles` maps each to its name without a suffix.

    The one table that is needed may go by any other name, if only one such title `holds` it. The
    `filled` files or sheets of a case that are not read earn a warning, unless they are notes.
    """
    chosen = {}
    others = {t: stem for t, stem in titles.items() if not any(is_named(stem, k) for k in tables)}
    spare = [
        title for title in filled if title in others and not _ASIDE.match(plain(others[title]))
    ]
    for table in tables:
        exact = [title for title, stem in titles.items() if plain(stem) == table.name]
        found = exact or [title for title, stem in titles.items() if is_named(stem, table)]
        if not found and len(tables) > 1 and needed(tables) == [table]:
            found = [title for title in spare if len(spare) == 1 or holds(title, table)]
        near = lookalike(table.name, others.values())
        if len(found) == 1:
            chosen[table.name] = found[0]
            if not exact:
                log.warn(place, f"{quote(found[0])} is read as the {table.name} table")
        elif found:
            cause = f"{series(found)} could each be the {table.name} table"
            log.refuse(place, cause, f"Keep one, named {table.name}, with all the rows in it.")
        elif table in needed(tables) or (table.implied and near and table.name not in plain(near)):
            named = f"{table.name}.csv" if what == "file" else f"{what} named {table.name}"
            fix = f"Add it, with the columns {', '.join(table.names)}."
            if near:
                fix = f"If {quote(near)} is meant, rename it {table.name}."
            elif {"configuration", "purchases"} <= set(map(plain, others.values())):
                fix = "It holds a plan, which is given beside a case, with --baseline."
            log.refuse(place, f"there is no {named}", fix)
    absent = [table.name for table in tables if table.optional and table.name not in chosen]
    is_case = any(table.optional for table in tables)  # a plan or scenarios may lie beside anything
    for title, stem in filled.items():
        fix = (
            f"To give {' or '.join(absent)}, use that name."
            if absent
            else "Remove it, if it is not needed."
        )
        for name in (table.name for table in tables if lookalike(table.name, [stem])):
            fix = f"If its rows count, put them in the one table that is named {name}."
        if is_case and title not in chosen.values() and not _ASIDE.match(plain(stem)):
            log.warn(place, f"the {what} {quote(title)} is not read", fix)
    return chosen
