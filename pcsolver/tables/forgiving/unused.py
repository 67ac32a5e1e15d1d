"""The columns that are not ours, and what leaving them out may mean for the plan."""

from ...errors import quote
from ..schema import NUMERIC, Column
from ..sheet import Cell, blank, column_letter, lookalike, series, squash, words
from . import vocabulary
from .draft import Draft
from .headers import names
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
        if lacking and term not in _ADVICE and 2 * sum(map(is_number, cells)) >= len(cells):
            numbers[at] = shown
        elif near or at in draft.told:
            flag = draft.way_out(f"To use it: {draft.flag(at, near[0].name)}.") if near else ""
            draft.warn(_not_used([shown]), flag.lstrip())
        elif not term:
            rest[at] = shown
    if numbers:
        _warn_of_numbers(draft, numbers, lacking)
    if draft.table.stands_for and "instance" not in draft.cells:
        _tell_of_instances(draft, [at for at in rest if not any(map(is_number, others[at]))])
    if rest:
        draft.note(_not_used(list(rest.values())))


def _not_used(shown: list[str]) -> str:
    listed = series(shown, 50, str)
    return f"the columns {listed} are not used" if shown[1:] else f"the column {listed} is not used"


def _warn_of_numbers(draft: Draft, numbers: dict[int, str], lacking: list[Column]) -> None:
    """Numbers that we do not use may be those that the table lacks."""
    titles = draft.texts(draft.top)
    likely = {at: _likeliest(titles.get(at, ""), lacking) for at in numbers}
    assumed = [
        f"no {column.name}, so {_ASSUMED.get(column.kind, 'it is 0')}"
        for column in lacking
        if column is lacking[0] or column in likely.values()
    ]
    cause = f"there is {', and '.join(assumed)}, while {_not_used(list(numbers.values()))}"
    flags = " or ".join(draft.flag(at, column.name) for at, column in likely.items())
    ignore = draft.flag(min(numbers), "")
    fix = draft.way_out(f"If it is given there, say so: {flags}. {ignore} leaves a column out.")
    draft.warn(cause, fix.lstrip())


def _likeliest(title: str, lacking: list[Column]) -> Column:
    """The column that a title has the most of in its words, or else the first."""

    def likeness(column: Column) -> tuple[bool, bool]:
        shared = set(words(column.name)).intersection(words(title))
        return bool(lookalike(column.name, [title]) or names(title, column)), bool(shared)

    return max(lacking, key=likeness)


def _tell_of_instances(draft: Draft, texts: list[int]) -> None:
    cause = "there is no instance column, so each module has one instance, of its own name"
    if texts:
        flags = " or ".join(draft.flag(at, "instance") for at in texts)
        draft.warn(cause, f"If a column names the options, say so: {flags}.")
    else:
        draft.note(cause)
