"""Find a table on a sheet: its header and its columns."""

from dataclasses import replace
from functools import cache

from ...errors import quote
from ..answers import bare_name
from ..schema import NUMERIC, Column, Table
from ..sheet import Log, Preview, Sheet, blank, fold, lookalike, series, trim, where
from .draft import Draft, Statement
from .headers import Meaning, Rank, assign, find_header, told_unit
from .units import Unit, read_unit

_SHAPE = (
    " If the suppliers stand across the columns, reshape the sheet. We need one row for each offer,"
    " with its supplier, price and emission each in one column."
)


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
    table, errors = draft.table, len(draft.log.errors)
    _take_answers(draft)
    below = cache(lambda at: draft.sheet.column(at, draft.body[:1000]))
    chosen, rivals = assign(draft.header, table, below, draft.told)
    found = [meaning.column for meaning in chosen.values()] + list(rivals)
    follows = any(other.name == "instances" for other in table.stands_for)
    if follows and not any(column.name == "instance" for column in found):
        columns = tuple(column for column in table.columns if column.name != "instance")
        draft.table = replace(table, columns=columns)
        chosen, rivals = assign(draft.header, draft.table, below, draft.told)
    draft.positions = {meaning.column.name: at for at, meaning in sorted(chosen.items())}
    draft.log.previews.append(_preview(draft, table))
    for column in draft.table.columns:
        if column in rivals or (column.default is None and column.name not in draft.positions):
            _refuse_column(draft, column, rivals.get(column, []))
    if len(draft.log.errors) > errors:
        return False
    renamed = []
    for at, meaning in sorted(chosen.items()):
        unit, name = _unit(draft, at, meaning), meaning.column.name
        draft.statements[name] = [Statement(unit, draft.titles[at], draft.top)]
        if meaning.rank >= Rank.OTHER:
            renamed.append(f"{quote(draft.titles[at])} as {name}")
    if renamed:
        draft.note(f"read {series(renamed, show=str)}")
    return True


def _take_answers(draft: Draft) -> None:
    told, known = dict(draft.table.told), ["", *draft.table.names, *draft.table.unit_names]
    for at, title in enumerate(map(fold, draft.titles)):
        if title in told and bare_name(told[title]) in known:
            draft.told[at] = told[title]
            draft.log.answered.add(title)


def _preview(draft: Draft, table: Table) -> Preview:
    columns = [draft.sheet.column(at, draft.body[:5]) for at in range(len(draft.titles))]
    units = [name for name in ("per", "emission_unit", "currency") if name in table.unit_names]
    told = {name: at for at, name in draft.told.items() if name in units}
    return Preview(
        table=table.name,
        place=draft.sheet.place,
        titles=draft.titles,
        rows=[list(map(trim, row)) for row in zip(*columns, strict=True)],
        names=table.names + units,
        required=[column.name for column in draft.table.required],
        read={name: draft.titles[at] for name, at in (draft.positions | told).items()},
    )


def _refuse_column(draft: Draft, column: Column, vying: list[int]) -> None:
    """Say that no title names a column, or that several do."""
    name, titles = column.name, draft.titles
    free = {title: at for at, title in enumerate(titles) if at not in draft.positions.values()}
    if vying:
        shown = series(draft.texts(draft.top).get(at) or titles[at] for at in vying)
        cause = f"{shown} could each be the column {quote(name)}"
        meant: int | None = vying[0]
    else:
        cause = f"there is no column named {quote(name)}"
        cause += f", and we do not know {series(free)}" if free else ""
        meant = free.get(lookalike(name, free) or "".join(free))  # or the only one
    fix = draft.way_out(f"Say which one it is, as in {draft.flag(meant, name)}.").lstrip()
    fix = fix or f"Give exactly one column the name {name}, with any unit in brackets."
    across = name == "supplier" or (name == "price" and "supplier" in draft.positions)
    draft.refuse(
        cause, fix + _SHAPE if across and draft.table.name == "offers" and len(free) > 1 else fix
    )


def _unit(draft: Draft, at: int, meaning: Meaning) -> Unit:
    """What a column's title says of its numbers, or the name that the user gives it."""
    rank, column, text = meaning
    title = draft.titles[at]
    if rank == Rank.TOLD and column.name == "capacity":
        draft.note(f"{quote(title)} is the capacity for the whole period that the orders cover")
    if rank != Rank.TOLD or text or column.kind not in NUMERIC:
        return read_unit(column, text)
    return told_unit(column, title)


def _skip_other_rows(draft: Draft) -> None:
    """A row with something only in other columns is a remark. A header may stand on each page."""
    titles = {name: fold(str(draft.header[at])) for name, at in draft.positions.items()}
    first = draft.named[0]
    for record in where(draft.cells[first], lambda cell: fold(str(cell)) in ("", titles[first])):
        texts = {name: fold(str(cells[record])) for name, cells in draft.cells.items()}
        if not any(texts.values()) or (texts == titles and len(titles) > 1):
            draft.skipped.append(draft.body[record])
    draft.drop(draft.skipped)
