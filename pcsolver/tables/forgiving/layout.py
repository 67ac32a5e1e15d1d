"""Find a table on a sheet: its header, its columns, and the columns that are not ours."""

from dataclasses import replace
from functools import cache

from ...errors import quote
from ..schema import NUMERIC, UNIT_NAMES, Column, Table
from ..sheet import (
    Cell,
    Log,
    Preview,
    Sheet,
    bare_name,
    blank,
    column_letter,
    fold,
    lookalike,
    plain,
    series,
    squash,
    trim,
    where,
    words,
)
from . import vocabulary
from .draft import Draft, Statement
from .headers import Rank, assign, find_header, meanings, unit_of
from .numbers import is_number

_ASSUMED = {
    "limit": "no limit",
    "count": "one part of each module in a product",
    "word": "every module is a variant",
}
_COUNTS = {
    "a minimum order": "notebooks/15_extending_the_model.ipynb shows how to add it to the model.",
    "a pack size": "Amounts are not rounded to packs.",
}
_STANDS = "Every row counts as it stands: remove those that should not, or change their numbers."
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
        log.warn(sheet.place, f"it is empty, so there are no {table.name}", fix)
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
    known = ["", *table.names, *UNIT_NAMES]
    places = {fold(title): at for at, title in enumerate(draft.titles)}
    for title, name in table.told:
        if fold(title) in places and bare_name(name) in known:
            draft.told[places[fold(title)]] = name
            draft.log.answers.setdefault("columns", {})[title] = name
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
    for at, meaning in sorted(chosen.items()):
        title, name = draft.titles[at], meaning.column.name
        draft.statements[name] = [Statement(unit_of(title, meaning), title, draft.top)]
        if at in draft.told and name == "capacity":
            draft.warn(f"{quote(title)} is the capacity for the whole period that the orders cover")
    renamed = [
        f"{quote(draft.titles[at])} as {name}"
        for name, at in draft.positions.items()
        if chosen[at].rank >= Rank.OTHER
    ]
    if renamed:
        draft.warn(f"read {series(renamed, show=str)}")
    return True


def _preview(draft: Draft, table: Table) -> Preview:
    columns = [draft.sheet.column(at, draft.body[:5]) for at in range(len(draft.titles))]
    units = ["per", "emission_unit", "currency"] if "price" in table.names else []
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
        fix = draft.advice(vying[0], name, "If it is the first")
    else:
        cause = f"there is no column named {quote(name)} among {series(titles)}"
        near = lookalike(name, free) or "".join(free)  # or the only one that is left
        fix = draft.advice(free.get(near), name, "To say which one it is")
    if (
        name == ("price" if "supplier" in draft.positions else "supplier")
        and draft.table.name == "offers"
        and len(free) > 1
    ):
        fix += _SHAPE
    draft.refuse(cause, fix or f"Give one column the name {name}, with any unit in brackets.")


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
    """Warn of the columns that may matter to the plan, and name the rest in a note."""
    absent = [c for c in draft.table.columns if c.name not in draft.cells]
    rest = {}
    for at, cells in others.items():
        title = draft.texts(draft.top).get(at, "")
        if squash(title) in draft.table.derived or draft.told.get(at) == "":
            continue
        shown = quote(title) if title else f"{column_letter(at)} with no header"
        terms = (what for what, term in vocabulary.TERMS.items() if term.search(squash(title)))
        term = next(terms, "")
        if term:
            fix = _COUNTS.get(term, _STANDS)
            if term == "a pack size" and "price" in draft.cells:
                fix += draft.advice(at, "per", "If each price is for a pack")
            draft.warn(f"the column {shown} looks like {term}, and the plan ignores it", fix)
        lacking = [column for column in absent if _could_hold(column, cells)]
        if (
            lacking
            and draft.table.name != "scenarios"
            and term not in _COUNTS
            and plain(title) not in draft.cells
        ):
            column = _likeliest(title, draft.table, lacking)
            assumed = f"there is no {column.name}, so {_ASSUMED.get(column.kind, 'it is 0')}"
            fix = draft.advice(at, column.name) + draft.advice(at, "", "If it does not matter")
            draft.warn(f"{assumed}, but the column {shown} is not used", fix)
        elif not term:
            rest[at] = shown
    if draft.table.stands_for and "instance" not in draft.cells:
        _tell_of_instances(draft, list(rest), list(others))
    if rest:
        draft.warn(f"not used: the column(s) {series(rest.values(), 50, str)}")


def _could_hold(column: Column, cells: set[Cell]) -> bool:
    fitting = [
        is_number(c) if column.kind in NUMERIC else fold(str(c)) in column.words for c in cells
    ]
    return 2 * sum(fitting) >= len(cells)


def _likeliest(title: str, table: Table, lacking: list[Column]) -> Column:
    """The column that a title may name, or shares a word with, or else the first."""
    meant = [meaning.column for meaning in meanings(title, table)]
    said = set(words(title)) - {"per", "unit"}
    return max(lacking, key=lambda c: (c in meant, not said.isdisjoint(words(c.name))))


def _tell_of_instances(draft: Draft, texts: list[int], unused: list[int]) -> None:
    """The options may stand in a column of texts. If offers repeat, they stand in some column."""
    cause = "there is no instance column, so each module has one instance, of its own name"
    offers = set(zip(draft.cells["module"], draft.cells["supplier"], strict=True))
    advice = {
        at: draft.advice(at, "instance", f"If {quote(draft.titles[at])} names the options")
        for at in unused
    }
    if len(offers) < len(draft.body):
        draft.refuse(f"{cause}, and then some offers repeat", "".join(advice.values()))
    else:
        draft.warn(cause, "".join(advice[at] for at in texts))
