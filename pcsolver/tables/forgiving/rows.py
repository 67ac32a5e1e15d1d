"""The rows among the records: totals, those that lean on the row above, and those out of sight.

A total is known by its formula, by the workbook's table, or by its label and its sum. A sum alone
proves nothing, and neither does a label.
"""

from functools import cache
from itertools import pairwise, takewhile
from statistics import median_low

import numpy as np
import pandas as pd

from ...errors import quote
from ..sheet import blank, series, where
from .draft import Draft
from .labels import Label, total_label
from .numbers import likely_value

KEEP, WARN, REFUSE, DROP = "keep", "warn", "refuse", "drop"


def drop_totals(draft: Draft) -> None:
    """Leave out the rows that are surely totals, and refuse those that may or may not be."""
    sheet, column, labels = draft.sheet, draft.named[-1], _labels(draft)
    numeric = {draft.positions[column.name] for column in draft.numeric}
    formulas = {index: kind for (index, at), kind in sheet.aggregates.items() if at in numeric}
    summed = {index for index, kind in formulas.items() if kind == "sum"}
    nameless = {draft.body[record] for record in where(draft.cells[column], blank)}
    labelled = {index for index, label in labels.items() if label >= Label.TOTAL}
    likely = (labelled | summed | nameless | sheet.totals) & set(draft.body)
    if not (suspects := {*likely, *labels, *formulas}.intersection(draft.body)):
        return
    numbers = {c.name: list(map(cache(likely_value), draft.cells[c.name])) for c in draft.numeric}
    values = pd.DataFrame(numbers, index=draft.body)

    @cache
    def always_adds_up(name: str) -> bool:
        """A supplier may be named Total, but then not each of its offers is a sum."""
        rows = [index for index in labelled if draft.record(index)[column] == name]
        sums = list(takewhile(bool, (_parts(values, index, likely) for index in rows)))
        return len(rows) == len(sums) < sum(sums)

    totals = []
    for index in sorted(suspects):
        label, row = labels.get(index, Label.NONE), draft.record(index)
        verdict = WARN if index in formulas else KEEP
        if index in sheet.totals:
            verdict = DROP
        elif draft.is_mentioned(column, row[column]):
            verdict = WARN if index in summed else KEEP
        elif index in summed:
            verdict = DROP if label or index in nameless or len(draft.named) == 1 else WARN
        elif index in nameless:
            anonymous = not any(row[name] for name in draft.named)
            verdict = DROP if label or (anonymous and _parts(values, index, likely) > 1) else KEEP
        elif column == "order" and label:
            verdict = _judge_order(draft, values, index, likely, label)
        elif index in labelled and not draft.table.derived and always_adds_up(row[column]):
            verdict = WARN if draft.saved else DROP
        cause = f"{quote(row[column])} may be a total of other rows"
        if verdict == DROP:
            totals.append(index)
        elif verdict == WARN:
            draft.warn(f"{cause}, but counts as real", "If it is one, remove it.", index, column)
        elif verdict == REFUSE:
            fix = "If it is one, remove it. If not, rename it, or type an apostrophe before it."
            draft.refuse(cause, fix, index, column)
    draft.leave_out(totals, "a total")


def _labels(draft: Draft) -> dict[int, Label]:
    """The rows with a name like a total's label. `'Total` is a real order."""
    labels = {}
    for name in draft.named:
        cells = draft.cells[name]
        for record in where(cells, total_label):
            index, text = draft.body[record], str(cells[record])
            if index in draft.sheet.verbatim:
                continue
            if draft.table.name == "orders" and text.startswith("'"):
                cells[record] = text[1:]
            else:
                labels[index] = total_label(text)
    for index in draft.body[-1:]:  # the last row's label may stand in a column that is not ours
        others = (t for at, t in draft.texts(index).items() if at < draft.positions[draft.named[0]])
        if Label.TOTAL in map(total_label, others):
            labels[index] = Label.TOTAL
    return labels


def _judge_order(
    draft: Draft, values: pd.DataFrame, index: int, likely: set[int], label: Label
) -> str:
    """Among the orders, a total looks like any other row."""
    parts = _parts(values, index, likely)
    if label == Label.PARTLY:
        return REFUSE if parts > 1 else KEEP
    if draft.saved and draft.sheet.labels is None:  # earlier releases did not mark a real Total
        return REFUSE if parts > 1 else WARN
    among_subtotals = label == Label.SUBTOTAL and len(likely) > 1
    if parts > 1 or (parts and among_subtotals):
        return DROP
    # A total that is out of date is still larger than its parts.
    others = values["demand"].drop(likely)
    largest = values["demand"][index] > others.max() or parts == len(others) == 1
    return REFUSE if (largest or label == Label.SUBTOTAL) and not draft.saved else WARN


def _parts(values: pd.DataFrame, index: int, likely: set[int]) -> int:
    """How many rows a row is the sum of: all, all above it, or all up to the next likely total."""
    own = values.loc[index].dropna()
    rows = values[own.index].drop({*likely, index})
    start = max((other for other in likely if other < index), default=None)
    stop = min((other for other in likely if other > index), default=None)
    runs = (rows, rows.loc[:index], rows.loc[start:index], rows.loc[index:stop])
    return max((len(run) for run in runs if np.allclose(run.sum(), own, rtol=1e-9)), default=0)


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
    draft.warn(f"the empty cells under {series(filled)} take the name above them")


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
