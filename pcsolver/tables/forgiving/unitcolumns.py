"""Units that stand in a column of their own, such as `emission unit` or `price per`."""

import re

from ...errors import quote
from ..schema import Column
from ..sheet import Cell, column_letter, plain, series, squash, trim, words
from . import vocabulary
from .draft import Draft
from .headers import names
from .numbers import is_number
from .units import CO2, Unit, kinds_of, normal, read_unit

_NO_MASS = r"[GM][|F]+/K?[CWD]W?|D\|"  # the kinds of kg CO2e/USD, or of CO2 with an unknown scale


def subject(title: str, draft: Draft) -> tuple[list[Column], str]:
    """The columns that a title on the short list speaks for, and what it gives of them.

    A bare `unit`, `per` or `basis` names no column. Any other title gives nothing.
    """
    key = _key(title)
    if key in vocabulary.CURRENCY:
        return [column for column in draft.numeric if column.kind == "money"], "currency"
    if "/" in title or re.match(r"(?i)(units?+|base)(?![\s_-]*(\(|of|$))", title):
        return [], ""  # Cost/unit and Unit cost hold costs
    for gives, known in vocabulary.UNIT_TITLES.items():
        if key in known:
            return [], gives
        rests = [key.removesuffix(word) for word in known if key.endswith(word)]
        rests += [re.sub(f"^{word}(of|for|de)?", "", key) for word in known if key.startswith(word)]
        if about := [c for c in draft.numeric if any(_is_about(rest, c, draft) for rest in rests)]:
            # Unless our prices are titled so, `Cost unit` may as well be an account.
            unsure = re.match("costs?(unit|per)", key) and "cost" not in map(_key, draft.header)
            return about, "basis" if unsure else gives
    return [], ""


def _key(title: Cell) -> str:
    key = squash(normal(str(title)).partition("(")[0])
    if key in vocabulary.PRICE_BASIS:
        return "pricebasis"
    return "priceper" if key in vocabulary.PRICE_PER else key


def _is_about(name: str, column: Column, draft: Draft) -> bool:
    titles = list(map(_key, draft.header))
    # Beside a column `Cost` that we do not use, `Cost unit` is that one's.
    if name in titles and draft.positions[column.name] not in draft.told:
        return titles[draft.positions[column.name]] == name
    general = {"mass": vocabulary.HEADERS["emission"], "money": {"cost"}}.get(column.kind)
    return (name in general or names(name, column)) if general else name == column.name


def cell_unit(column: Column, text: str, gives: str) -> Unit:
    """What a cell of a column of units says. Only a basis or a currency may be in other words."""
    if squash(text) == "na" or not text.strip("-–—"):
        return Unit()
    kinds = kinds_of(text)
    lot = gives == "unit" and column.kind == "money" and re.fullmatch("[TO]P*|NP+", kinds)
    per = lot or (gives == "per" and not re.search("[/C]", kinds))
    unit = read_unit(column, f"per {text}" if per else f"({text})")
    if gives == "currency" and unit.remark and not unit.doubtful:
        return Unit(currency=unit.currency or text)
    # Alone, `thousand` or `t` may be what a figure is in, or what it is for.
    unsure = unit.size > 1 and (gives == "basis" or (column.kind == "money" and "C" not in kinds))
    doubtful = unit.doubtful or bool(unit.remark and gives != "basis")
    doubtful = doubtful or (unsure and not CO2.search(normal(text)))
    return unit._replace(remark="", doubtful=doubtful)


def take_unit_columns(draft: Draft, others: dict[int, set[Cell]]) -> dict[int, set[Cell]]:
    """Tie each column of units to the columns that it speaks for. Returns the rest of `others`."""
    told = {at: {"per": "price per"}.get(plain(name), name) for at, name in draft.told.items()}
    titles, rest = draft.texts(draft.top) | told, dict(others)
    taken: set[tuple[str, str]] = set()  # what the user's own columns of units give
    for at in sorted(others, key=lambda at: at not in told) if draft.numeric else ():
        title, texts = titles.get(at, ""), sorted(map(trim, others[at]))[:200]
        about, gives = subject(title, draft)
        if told.get(at) == "" or (gives == "unit" and at not in told and _is_parts_own(texts)):
            continue
        bare = _key(title) in vocabulary.UNIT_TITLES.get(gives, ())
        left = [column for column in draft.numeric if draft.positions[column.name] == at - 1]
        # After a column that we do not use, such as a weight or a list price, it may be that one's.
        theirs = bare and _holds_measures(titles.get(at - 1, ""), rest.get(at - 1, set()))
        if theirs and (gives == "unit" or (gives == "currency" and _names_currency(draft))):
            continue
        if bare and gives == "unit":
            about = [c for c in left if all(_is_unit_of(c, text, title) for text in texts)]
        elif bare and gives == "per":
            price = [column for column in draft.numeric if column.name == "price"]
            elsewhere = _key(title) in ("per", "pe") and not any(c.kind == "mass" for c in left)
            sure = (left == price or elsewhere) and not theirs and "N" not in map(kinds_of, texts)
            about = price if sure else []
        elif gives == "basis":
            about = [c for c in about if any(cell_unit(c, t, gives) != Unit() for t in texts)]
        claims = {(column.name, gives) for column in about} or {("", gives)}
        if at in told:
            taken |= {*claims, ("", gives)}
        elif taken & claims:
            continue
        for column in about:
            draft.unit_columns.setdefault(column.name, {})[at] = gives
            rest.pop(at, None)
        unclear = _holds_scale(texts, gives) if bare else _may_be_ours(draft, title, texts, rest)
        if unclear and not about:
            name = quote(draft.header[at]) if title else f"column {column_letter(at)}"
            cause = (
                f"{name} holds {series(texts, 4)}, and it is unclear which column is meant, or how"
            )
            fix = "Each number must be for one part, or come with a whole unit."
            draft.refuse(cause, fix + draft.advice(at, "emission unit") + draft.advice(at, ""))
    return rest


def _is_parts_own(texts: list[str]) -> bool:
    """Whether units mix pieces and masses, as those that parts are bought in do."""
    kinds = set(map(kinds_of, texts))
    return "P" in kinds and bool(kinds & set("GM")) and kinds <= set("PGMDW")


def _holds_measures(title: str, cells: set[Cell]) -> bool:
    return any(map(is_number, cells)) and not vocabulary.COUNTS_PARTS.search(squash(title))


def _names_currency(draft: Draft) -> bool:
    return any(said.unit.currency for stated in draft.statements.values() for said in stated)


def _is_unit_of(column: Column, text: str, title: str) -> bool:
    """A number under `Units` may be a volume, and one beside a count may be a price's lot."""
    if text[0].isdigit() and (column.kind != "money" or squash(title) == "units"):
        return False
    return not cell_unit(column, text, "unit").doubtful


def _holds_scale(texts: list[str], gives: str) -> bool:
    scale = "[MGKZDNT]" if gives == "per" else "[MKZD]|^T|[NT]P|^G$|/[GNT]|[GC][|F]*/[^PO]"
    return any(re.search(scale, kinds_of(text)) for text in texts)


def _may_be_ours(draft: Draft, title: str, texts: list[str], rest: dict[int, set[Cell]]) -> bool:
    """Whether a column holds only units, which would scale ours, and names no other subject."""
    if vocabulary.UNIT.intersection(words(title)) and not CO2.search(normal(texts[0])):
        return False
    if title and any(is_number(cell) for cells in rest.values() for cell in cells):
        return False  # they may belong to those numbers
    for column in draft.numeric:
        units = [read_unit(column, text) for text in texts]
        if column.kind == "mass" and all(
            CO2.search(normal(t)) and re.fullmatch(_NO_MASS, kinds_of(t)) for t in texts
        ):
            return True
        if all(unit.is_pure and (unit.size or unit.per) for unit in units):
            return any(unit.factor != 1 for unit in units)
    return False
