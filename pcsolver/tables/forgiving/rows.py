"""Records that lean on the row above, and records that their owner may not see as we do."""

from itertools import pairwise
from statistics import median_low

from ...errors import quote
from ..sheet import blank, series, where
from .draft import Draft


def fill_groups(draft: Draft) -> None:
    """Give each row the names that stand only on the first row of its group, or on a row above."""
    names = [name for name in draft.named[:-1] if name in draft.table.groups]
    empty = {name: set(where(draft.cells[name], blank)) for name in names}
    filled = []
    for depth, name in enumerate(names):
        cells, outer = list(draft.cells[name]), names[:depth]
        gaps, repeats = 0, 0
        for record in range(1, len(cells)) if empty[name] else ():
            new_group = any(draft.cells[o][record] != draft.cells[o][record - 1] for o in outer)
            if new_group or blank(cells[record - 1]):
                continue
            if record not in empty[name]:
                repeats += cells[record] == cells[record - 1]
            # In a rule, an empty instance beside its module might as well mean any.
            elif draft.table.key or all(record in empty[o] for o in outer):
                cells[record], gaps = cells[record - 1], gaps + 1
        if gaps > repeats:  # otherwise names are given on every row here, and one was forgotten
            draft.cells[name] = cells
            filled.append(name)
    if not filled:
        return
    rest = [cells for name, cells in draft.cells.items() if name not in names]
    headings = [
        draft.body[record - 1]
        for name in filled
        for record in empty[name]
        if record and record - 1 not in empty[name] and all(blank(c[record - 1]) for c in rest)
    ]
    draft.leave_out(set(headings), "a group's heading")
    draft.note(f"the empty cells under {series(filled)} take the name above them")


def check_rows(draft: Draft) -> None:
    """Point out the records that their owner may not see as we do."""
    sheet = draft.sheet
    if sheet.delimiter and draft.body:
        _check_widths(draft)
    if draft.table.name == "orders":
        apart = [index for above, index in pairwise(draft.body) if index > above + 1]
        if len(apart) == 1 and not draft.texts(apart[0] - 1):
            cause = "from here, the rows stand apart from the table, and count as orders"
            draft.warn(cause, "If they are remarks, remove them.", apart[0])
    body, read = set(draft.body), set(draft.positions.values())
    struck = {index for index, at in sheet.struck if at in read}
    for indices, state in ((sheet.hidden, "hidden or filtered out"), (struck, "struck through")):
        if found := indices & body:
            cause = f"{state}, and still counted: {sheet.name_rows(found)}"
            draft.warn(cause, "Delete a row to leave it out.", min(found))
    for name in ("capacity", "demand"):
        at = draft.positions.get(name)
        merged = {i for i, a in sheet.merged if a == at and not blank(sheet.rows[i][a])} & body
        if merged:
            cause = f"a merged cell gives its whole {name} again to {sheet.name_rows(merged)}"
            fix = "If the rows share it, give each its own part."
            draft.warn(cause, fix, min(merged), name)


def _check_widths(draft: Draft) -> None:
    """A CSV row of another width has cells in the wrong columns, or has lost its end."""
    sheet, header = draft.sheet, draft.header
    widths = list(map(len, map(sheet.rows.__getitem__, draft.body)))
    if set(widths) == {len(header)}:
        return
    width, usual = max(draft.texts(draft.top)) + 1, max(len(header), median_low(widths))
    for index in draft.body:
        row = sheet.rows[index]
        spilt = len(row) > len(header) and not all(map(blank, row[width:]))
        if spilt or (len(row) > usual and sheet.delimiter == ","):
            cause = f"this row has {len(row)} cells, and the header has {width}"
            fix = f"Quote a value that holds {quote(sheet.delimiter)}, or extend the header."
            draft.refuse(cause, fix, index)
    last_read = max(draft.positions.values())
    if short := [index for index in draft.body if len(sheet.rows[index]) <= last_read]:
        cause = f"{len(short)} row(s) from here end early, and their last cells count as empty"
        draft.warn(cause, "Check that the file was not cut off.", short[0])
