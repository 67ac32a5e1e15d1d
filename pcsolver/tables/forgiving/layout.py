"""Find a table on a sheet: its header, its columns, and the columns that are not ours."""

from functools import cache

from ...errors import quote
from ..schema import NUMERIC, Table
from ..sheet import Cell, Log, Sheet, blank, column_letter, fold, lookalike, series, squash, where
from . import vocabulary
from .draft import Draft, Statement
from .headers import Rank, assign, find_header
from .units import read_unit


def locate(sheet: Sheet, table: Table, log: Log) -> Draft | None:
    if all(blank(cell) for row in sheet.rows for cell in row):
        fix = f"Its first row should name the columns: {', '.join(table.names)}."
        if not table.optional:
            log.refuse(sheet.place, "it is empty", fix)
            return None
        log.warn(sheet.place, f"it is empty, so there are no {table.name}")
        return Draft(table, sheet, log)
    top, _ = find_header(sheet.rows, table)
    body = [index for index in range(top + 1, len(sheet.rows)) if sheet.rows[index]]
    draft = Draft(table, sheet, log, top, body)
    if not _read_header(draft):
        return None
    draft.cells = {name: sheet.column(at, draft.body) for name, at in draft.positions.items()}
    _skip_other_rows(draft)
    return draft


def _read_header(draft: Draft) -> bool:
    table, titles, errors = draft.table, draft.texts(draft.top), len(draft.log.errors)
    below = cache(lambda at: draft.sheet.column(at, draft.body[:1000]))
    chosen, rivals = assign(draft.header, table, below)
    others = [title for at, title in titles.items() if at not in chosen]
    found = {meaning.column for meaning in chosen.values()}
    for column in (column for column in table.columns if column not in found):
        # Renaming a column must not lose the unit in its old title.
        keep = ", with any unit in brackets, as in 'price (EUR per 100)'"
        name = column.name + keep if column.kind in NUMERIC else column.name
        if column in rivals:
            vying = series(titles.get(at) or column_letter(at) for at in rivals[column])
            cause = f"{vying} could each be the column {quote(column.name)}"
            draft.refuse(cause, f"Rename or remove the others, and name the right one {name}.")
        elif column.default is None:
            near = lookalike(column.name, others)
            fix = f"If {quote(near) if near else 'another column'} is meant, name it {name}."
            draft.refuse(f"there is no column named {quote(column.name)}", fix)
    if len(draft.log.errors) > errors:
        return False
    renamed = []
    for at, (rank, column, unit) in sorted(chosen.items()):
        draft.positions[column.name] = at
        draft.statements[column.name] = [Statement(read_unit(column, unit), titles[at], draft.top)]
        if rank >= Rank.OTHER:
            renamed.append(f"{quote(titles[at])} as {column.name}")
    if renamed:
        draft.warn(f"read {series(renamed, show=str)}", "Rename a column if that is wrong.")
    return True


def _skip_other_rows(draft: Draft) -> None:
    """A row with something only in other columns is a remark. A header may stand on each page."""
    titles = {name: fold(str(draft.header[at])) for name, at in draft.positions.items()}
    first = draft.named[0]
    for record in where(draft.cells[first], lambda cell: fold(str(cell)) in ("", titles[first])):
        texts = {name: fold(str(cells[record])) for name, cells in draft.cells.items()}
        if not any(texts.values()) or (texts == titles and len(titles) > 1):
            draft.skipped.append(draft.body[record])
    draft.drop(draft.skipped)


def other_columns(draft: Draft) -> dict[int, set[Cell]]:
    """What the records hold outside the schema's columns, by position."""
    rows = [draft.sheet.rows[index] for index in draft.body]
    others = {}
    for at in range(max(map(len, rows), default=0)):
        if at not in draft.positions.values():
            rows = [row for row in rows if at < len(row)]
            if filled := {cell for cell in {row[at] for row in rows} if not blank(cell)}:
                others[at] = filled
    return others


def name_unused(draft: Draft, others: dict[int, set[Cell]]) -> None:
    table, titles = draft.table, draft.texts(draft.top)
    absent = [c for c in table.columns if c.name not in draft.cells and c.kind != "note"]
    for at in (at for at in others if squash(titles.get(at, "")) not in table.derived):
        title = titles.get(at, "")
        name = quote(title) if title else f"{column_letter(at)} with no header"
        terms = (what for what, term in vocabulary.TERMS.items() if term.search(squash(title)))
        near = [column for column in absent if lookalike(column.name, [title])]
        if not near and (what := next(terms, None)):
            fix = "Every row counts as it stands: remove those that should not, or change their numbers."
            draft.warn(f"the column {name} looks like {what}, and the plan ignores it", fix)
        else:
            wanted = " or ".join(column.name for column in near or absent)
            fix = f"To give {wanted}, use that header, with any unit in brackets." if wanted else ""
            draft.warn(f"the column {name} is not used", fix)
