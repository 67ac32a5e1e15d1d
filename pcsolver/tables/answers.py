"""What the user says of a case beside its file: the demand, and what a column is."""

import shlex
from collections.abc import Mapping

from ..errors import InputError, quote, suggest
from .schema import CASE
from .sheet import Log, fold, plain

Columns = Mapping[str, str]  # their title, and our name for it


def flags(demand: float | None = None, columns: Columns | None = None) -> str:
    """The answers as they are typed on the command line."""
    said = [] if demand is None else ["--demand", str(demand)]
    for title, name in (columns or {}).items():
        said += ["--column", f"{title}={name}"]
    return shlex.join(said)


def bare_name(name: str) -> str:
    """Our name for a column, without the unit that may follow it in brackets."""
    return plain(name.partition("(")[0])


def told_titles(columns: Columns) -> tuple[tuple[str, str], ...]:
    """The answers as a table keeps them. Each must name a column that some table has."""
    if not isinstance(columns, Mapping) or not all(isinstance(n, str) for n in columns.values()):
        raise InputError(f"columns must be like {{'Max': 'capacity'}}, not {quote(columns)}.")
    known = dict.fromkeys(name for table in CASE for name in (*table.names, *table.unit_names))
    for title, name in columns.items():
        if name.strip() and bare_name(name) not in known:
            raise InputError(
                f"{flags(columns={title: name})}: {quote(name)} is no column of ours. "
                f"{suggest(name, known)} A unit goes in brackets, as in 'emission (t)'."
            )
    return tuple((fold(str(title)), name) for title, name in columns.items())


def refuse_unused(columns: Columns, log: Log) -> None:
    """Refuse each answer that no table has taken."""
    titles = {fold(title): (title, seen) for seen in log.previews for title in seen.titles}
    for title, name in columns.items():
        key, place = fold(str(title)), flags(columns={title: name})
        if key not in titles:
            fix = suggest(title, (known for known, _ in titles.values()))
            log.refuse(place, f"no table has the title {quote(title)}", fix)
        elif key not in log.answered:
            _, seen = titles[key]
            cause = f"{quote(title)} stands in the {seen.table}, which take no {quote(name)}"
            log.refuse(place, cause, f"Use one of {', '.join(seen.names)}.")
