"""Records that lean on the row above, and records that their owner may not see as we do."""

from collections import Counter

from ...errors import Finding, quote
from ..block import Block
from ..sheet import Log, blank, series, where


def fill_groups(block: Block, log: Log) -> None:
    """Give each row the names that stand only on the first row of its group, or on a row above."""
    names = [name for name in block.named[:-1] if name in block.table.groups]
    empty = {name: set(where(block.cells[name], blank)) for name in names}
    filled: dict[str, int] = {}
    for depth, name in enumerate(names):
        if not empty[name]:
            continue
        cells, outer = list(block.cells[name]), names[:depth]
        gaps, repeats = 0, 0
        for record in range(1, len(cells)):
            if blank(cells[record - 1]):
                continue
            if any(block.cells[o][record] != block.cells[o][record - 1] for o in outer):
                continue
            if record not in empty[name]:
                repeats += cells[record] == cells[record - 1]
            # In a rule, an empty instance beside its module might as well mean any.
            elif block.table.key or all(record in empty[o] for o in outer):
                cells[record], gaps = cells[record - 1], gaps + 1
        if gaps > repeats:  # otherwise names are given on every row here, and one was forgotten
            block.cells[name], filled[name] = cells, gaps
    if not filled:
        return
    rest = [cells for name, cells in block.cells.items() if name not in names]
    headings = [
        record - 1
        for name in filled
        for record in empty[name]
        if record and record - 1 not in empty[name] and all(blank(c[record - 1]) for c in rest)
    ]
    first = block.body[min(min(empty[name]) for name in filled)]
    block.drop(headings)
    cause = (
        f"{sum(filled.values()):,} empty cell(s) under {series(filled)} take the name above them"
    )
    log.warnings.append(block.finding(cause, "Fill them in if that is wrong.", first))


def check_rows(block: Block, log: Log) -> None:
    """Point out the records that their owner may not see as we do."""
    sheet = block.sheet
    if sheet.delimiter and block.body:
        _check_widths(block, log)
    if not (sheet.hidden or sheet.struck or sheet.merged):
        return
    body, read = set(block.body), set(block.positions.values())
    struck = {index for index, at in sheet.struck if at in read}
    for indices, state in ((sheet.hidden, "hidden or filtered out"), (struck, "struck through")):
        if found := indices & body:
            verbs = ("are", "count") if len(found) > 1 else ("is", "counts")
            cause = f"{block.rows(found)} {verbs[0]} {state}, and still {verbs[1]}"
            log.warnings.append(Finding(sheet.place, cause, "Delete a row to leave it out."))
    for name in ("capacity", "demand"):
        at = block.positions.get(name)
        merged = {i for i, a in sheet.merged if a == at and not blank(sheet.rows[i][a])} & body
        if merged:
            cause = f"a merged cell gives its whole {name} again to {block.rows(merged)}"
            fix = "If the rows share it, give each its own part."
            log.warnings.append(Finding(sheet.place, cause, fix, None, name))


def _check_widths(block: Block, log: Log) -> None:
    """A CSV row of another width has cells in the wrong columns, or has lost its end."""
    sheet, body, header = block.sheet, block.body, block.sheet.rows[block.top]
    widths = Counter(map(len, map(sheet.rows.__getitem__, body)))
    if set(widths) == {len(header)}:
        return
    width = len(header)
    while blank(header[width - 1]):
        width -= 1
    usual = max([len(header), *(w for w, n in widths.items() if n > len(body) / 2)])
    for index in body:
        row = sheet.rows[index]
        spilt = len(row) > len(header) and not all(map(blank, row[width:]))
        if spilt or (len(row) > usual and sheet.delimiter == ","):
            text = quote(sheet.delimiter.join(map(str, row)))
            cause = f"{text} has {len(row)} cells, and the header has {width}"
            fix = (
                f"Put quotation marks around a value that holds {quote(sheet.delimiter)}, "
                "or give the last column a header."
            )
            log.errors.append(block.finding(cause, fix, index))
    last_read = max(block.positions.values())
    if short := [index for index in body if len(sheet.rows[index]) <= last_read]:
        cause = f"{len(short)} row(s) from here end early, and their last cells count as empty"
        log.warnings.append(block.finding(cause, "Check that the file was not cut off.", short[0]))
