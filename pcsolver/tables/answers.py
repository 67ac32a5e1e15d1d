"""What the user says of a case beside its file: the demand, and what a column is."""

import shlex
from collections.abc import Mapping

from ..errors import quote, suggest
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


def refuse_unused(columns: Columns, log: Log) -> None:
    """Refuse each answer that no table has taken."""
    titles = {title: seen for seen in log.previews for title in seen.titles}
    for title, name in columns.items():
        seen = next((titles[known] for known in titles if fold(known) == fold(title)), None)
        if seen is None:
            cause = f"no table has the title {quote(title)}"
            log.refuse(flags(columns={title: name}), cause, suggest(title, titles))
        elif fold(title) not in log.answered:
            cause = f"it stands in the {seen.table}, which have no column {quote(name)}"
            fix = f"{suggest(name, seen.names)} A unit goes in brackets, as in 'emission (t)'."
            log.refuse(flags(columns={title: name}), cause, fix)
