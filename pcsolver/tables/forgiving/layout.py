"""Find a table on a sheet: its header, its columns and its records."""

from functools import cache

from ...errors import Finding, quote
from ..block import Block, Said
from ..schema import NUMERIC, Column, Table
from ..sheet import Cell, Log, Sheet, blank, fold, lookalike, series, squash, trim, where
from . import vocabulary
from .headers import EXACT, OTHER, assign, find_header, is_number, meanings
from .margins import read_margins
from .unitcolumns import unit_columns


def locate(sheet: Sheet, table: Table, log: Log) -> Block | None:
    if all(blank(cell) for row in sheet.rows for cell in row):
        fix = f"Its first row should name the columns: {', '.join(table.names)}."
        if not table.optional:
            log.errors.append(Finding(sheet.place, "it is empty", fix))
            return None
        log.warnings.append(Finding(sheet.place, f"it is empty, so there are no {table.name}"))
        return Block(table, sheet)
    top, _ = find_header(sheet.rows, table)
    block = Block(table, sheet, top, list(range(top + 1, len(sheet.rows))))
    if not _read_header(block, log):
        return None
    block.cells = {name: sheet.column(at, block.body) for name, at in block.positions.items()}
    _drop_blank_and_header_rows(block)
    margin = read_margins(block, log)
    others = _other_columns(block, margin)
    for at in unit_columns(block, others, log):
        del others[at]
    _name_unused(block, others, log)
    return block


def _read_header(block: Block, log: Log) -> bool:
    sheet, table, errors = block.sheet, block.table, len(log.errors)
    header = sheet.rows[block.top]
    chosen, rivals = assign(header, table, cache(lambda at: sheet.column(at, block.body[:1000])))
    others = [trim(cell) for at, cell in enumerate(header) if at not in chosen and not blank(cell)]
    found = {meaning.column for meaning in chosen.values()}
    for column in (column for column in table.columns if column not in found):
        titles = [str(header[at]) for at in rivals.get(column, ())]
        if titles and meanings(titles[0], table)[0].rank == EXACT:
            cause = f"there are two columns named {quote(column.name)}"
            log.errors.append(block.finding(cause, "Rename or remove one."))
        elif column.default is None:
            cause, fix = f"there is no column named {quote(column.name)}", "Add it to the header."
            if titles:
                fix = f"{series(titles)} could each be it. Name the right one {_spelling(column)}."
            elif near := lookalike(column.name, others):
                fix = f"If {quote(near)} is meant, name it {_spelling(column)}."
            elif others:
                fix = f"Add it, or if it is among {series(others)}, name that {_spelling(column)}."
            log.errors.append(block.finding(cause, fix))
    if len(log.errors) > errors:
        return False
    for at, (_, column, unit) in chosen.items():
        block.positions[column.name] = at
        block.said[column.name] = [Said(unit, block.top)] if unit else []
    taken = [
        f"{quote(trim(header[at]))} as {meaning.column.name}"
        for at, meaning in sorted(chosen.items())
        if meaning.rank >= OTHER
    ]
    if taken:
        cause = f"read {series(taken, show=str)}"
        log.warnings.append(block.finding(cause, "Rename a column if that is wrong."))
    return True


def _spelling(column: Column) -> str:
    """A column's name, as advice. Renaming a column must not lose the unit in its old title."""
    examples = {"money": "EUR per 100", "mass": "t", "count": "thousands", "limit": "thousands"}
    if column.kind not in examples:
        return column.name
    example = "EUR" if column.name == "assembly_cost" else examples[column.kind]
    return f"{column.name}, and keep any unit in brackets, as in '{column.name} ({example})'"


def _drop_blank_and_header_rows(block: Block) -> None:
    """A row with something only in other columns is a remark. A header may stand on each page."""
    header = block.sheet.rows[block.top]
    titles = {name: fold(str(header[at])) for name, at in block.positions.items()}
    first = block.named[0]
    dropped = []
    for record in where(block.cells[first], lambda cell: fold(str(cell)) in ("", titles[first])):
        texts = {name: fold(str(cells[record])) for name, cells in block.cells.items()}
        if not any(texts.values()) or (texts == titles and len(titles) > 1):
            dropped.append(record)
    block.drop(dropped)


def _other_columns(block: Block, margin: set[int]) -> dict[int, set[Cell]]:
    """What is filled in under the header outside the schema's columns, by position."""
    rows, read = block.sheet.rows, set(block.positions.values())
    below = [row for at, row in enumerate(rows) if at > block.top and at not in margin]
    others = {}
    for at in range(max(map(len, below), default=0)):
        if at not in read:
            below = [row for row in below if at < len(row)]
            if filled := {cell for cell in {row[at] for row in below} if not blank(cell)}:
                others[at] = filled
    return others


def _name_unused(block: Block, others: dict[int, set[Cell]], log: Log) -> None:
    table, header = block.table, block.sheet.rows[block.top]
    absent = [c for c in table.columns if c.name not in block.cells and c.kind != "note"]
    rest, untitled = {}, {}
    for at, cells in others.items():
        title = trim(header[at]) if at < len(header) else ""
        terms = (what for what, term in vocabulary.TERMS.items() if term.search(squash(title)))
        if not title:
            untitled[_letter(at)] = cells
        elif squash(title) in table.derived:
            continue
        elif near := next((c for c in absent if lookalike(c.name, [title])), None):
            cause = f"the column {quote(title)} is not used, and {near.name} takes its default"
            log.warnings.append(block.finding(cause, f"If it is meant, name it {_spelling(near)}."))
        elif what := next(terms, None):
            cause = f"the column {quote(title)} looks like {what}, and the plan ignores it"
            fix = "Every row counts as it stands: remove those that should not, or change their numbers."
            log.warnings.append(block.finding(cause, fix))
        else:
            rest[title] = cells
    for columns, show, lack in ((rest, quote, ""), (untitled, str, " with no header")):
        if columns:
            many = len(columns) > 1
            names = series(columns, 50, show)
            cause = f"the column{'s' * many} {names}{lack} {'are' if many else 'is'} not used"
            numbers = any(is_number(cell) for cells in columns.values() for cell in cells)
            wanted = [column.name for column in absent if numbers == (column.kind in NUMERIC)]
            fix = f"To give {' or '.join(wanted)}, use that header, with any unit in brackets."
            log.warnings.append(block.finding(cause, fix if wanted else ""))


def _letter(at: int) -> str:
    return (_letter(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)
