"""The columns that are not ours, and what leaving them out may mean for the plan."""

from ...errors import quote
from ..schema import NUMERIC, Column
from ..sheet import Cell, blank, column_letter, lookalike, plain, series, squash, words
from . import vocabulary
from .draft import Draft
from .headers import meanings
from .numbers import is_number

_ASSUMED = {"limit": "no limit", "count": "one part of each module in a product"}
_ADVICE = {
    "a minimum order": "notebooks/15_extending_the_model.ipynb shows how to add it to the model.",
    "a pack size": "Amounts are not rounded to packs.",
}
_STANDS = "Every row counts as it stands: remove those that should not, or change their numbers."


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
    """Warn of the columns that may matter, and name the rest in a note."""
    titles = dict.fromkeys(others, "") | draft.texts(draft.top)
    absent = [c for c in draft.table.columns if c.name not in draft.cells and c.kind != "note"]
    lacking = [column for column in absent if column.kind in NUMERIC]
    numbers, rest = {}, {}
    for at, cells in others.items():
        title = titles[at]
        if squash(title) in draft.table.derived or not draft.told.get(at, "?").strip():
            continue
        shown = quote(title) if title else f"{column_letter(at)} with no header"
        near = [column for column in absent if lookalike(column.name, [title])]
        terms = (what for what, term in vocabulary.TERMS.items() if term.search(squash(title)))
        term = "" if near else next(terms, "")
        if term:
            fix = _ADVICE.get(term, _STANDS)
            if term == "a pack size" and "price" in draft.cells:
                fix += draft.way_out(f"If a price is for a pack, say so: {draft.flag(at, 'per')}.")
            draft.warn(f"the column {shown} looks like {term}, and the plan ignores it", fix)
        spare = term not in _ADVICE and plain(title) not in draft.cells
        if lacking and spare and 2 * sum(map(is_number, cells)) >= len(cells):
            numbers[at] = shown
        elif near or at in draft.told:
            flag = draft.way_out(f"To use it: {draft.flag(at, near[0].name)}.") if near else ""
            draft.warn(_not_used([shown]), flag.lstrip())
        elif not term:
            rest[at] = shown
    if numbers:
        _warn_of_numbers(draft, numbers, lacking)
    if draft.table.stands_for and "instance" not in draft.cells:
        _tell_of_instances(draft, list(rest))
    if rest:
        draft.note(_not_used(list(rest.values())))


def _not_used(shown: list[str]) -> str:
    listed = series(shown, 50, str)
    return f"the columns {listed} are not used" if shown[1:] else f"the column {listed} is not used"


def _warn_of_numbers(draft: Draft, numbers: dict[int, str], lacking: list[Column]) -> None:
    """Numbers that we do not use may be those that the table lacks."""
    likely = {at: _likeliest(draft, at, lacking) for at in numbers}
    assumed = [
        f"no {column.name}, so {_ASSUMED.get(column.kind, 'it is 0')}"
        for column in lacking
        if column is lacking[0] or column in likely.values()
    ]
    cause = f"there is {', and '.join(assumed)}. But {_not_used(list(numbers.values()))}"
    flags = " or ".join(draft.flag(at, column.name) for at, column in likely.items())
    fix = f"If that is the one, add {flags}. If it does not matter, add {draft.flag(min(numbers), '')}."
    draft.warn(cause, draft.way_out(fix).lstrip())


def _likeliest(draft: Draft, at: int, lacking: list[Column]) -> Column:
    """The column that a title may name, or shares a word with, or else the first."""
    title = draft.texts(draft.top).get(at, "")
    meant = [meaning.column for meaning in meanings(title, draft.table)]
    said = set(words(title)) - {"per", "unit"}
    return max(lacking, key=lambda c: (c in meant, not said.isdisjoint(words(c.name))))


def _tell_of_instances(draft: Draft, unused: list[int]) -> None:
    cause = "there is no instance column, so each module has one instance, of its own name"
    flags = " or ".join(draft.flag(at, "instance") for at in unused)
    offers = set(zip(draft.cells["module"], draft.cells["supplier"], strict=True))
    if unused:
        tell = draft.warn if len(offers) == len(draft.body) else draft.refuse
        tell(cause, f"If a column names the options, say so with {flags}.")
    else:
        draft.note(cause)
