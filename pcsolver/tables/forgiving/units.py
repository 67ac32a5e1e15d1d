"""What a unit means, whether it stands in a header, a cell or a number format."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from ..currencies import LOCALES, codes, find_currency
from ..schema import Column
from ..sheet import squash, visible


def _table(*entries: tuple[float, str]) -> dict[str, float]:
    return {squash(word): value for value, text in entries for word in text.split()}


_KG = _table(
    (1, "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos"),
    (1, "кг 千克 公斤"),
    (1000, "t tonne tonnes tonnen tonelada toneladas tonnellata tonnellate т тонн тонны"),
    (1000, "吨 噸 トン 톤"),
    (0.001, "g gr gram grams gramm gramme grammes gramos grammi г 克"),
    (1e6, "kt"),
    (0.45359237, "lb lbs pound pounds"),
    (0.028349523125, "oz ounces"),
)
_MANY = _table(
    (12, "dozen dozens doz dutzend"),
    (100, "hundred hundreds hundert 百"),
    (1000, "k thousand thousands 000 000s 1000s tsd tausend mille milliers miles тыс 千"),
    (10_000, "万 萬"),
    (1e6, "million millions mio"),
)
_PIECES = (
    "pc pcs pce piece pieces part parts unit units item items product products each ea no nos qty"
    " st stk stck stück teil teile einheit einheiten u un ud uds unidad unidades unité unités pieza"
    " piezas pz pezzo pezzi peça peças stuk stuks szt ks db kpl adet шт 件 个 個 台 只 개"
)
_FILLERS = "in en em of de a us eq equivalent max net netto ex excl vat ht mwst exw fob cif dap ddp"
_PIECE, _FILLER = ({squash(word) for word in text.split()} for text in (_PIECES, _FILLERS))
_PERIODS = {
    squash(word): names.split()[0]
    for names in (
        "year yr annum jahr an año 年",
        "quarter quartal",
        "month mo monat mois mes 月",
        "week wk woche semaine semana",
        "day tag jour día",
    )
    for word in names.split()
}
CO2 = re.compile(r"(?i)co2([\s_-]*(equivalents?|equiv|[eäé]q|e)(?![a-z])\.?)?|二氧化碳(当量)?")
PER = re.compile(r"(?i)/|每|(?<![^\W\d_])(?:per|pro|par|por|je|for|pour|à|za|за)(?![^\W\d_])")
_TOKEN = re.compile(r"\d+(?:[.,' ]\d{3})*s?|[千万萬百]|[^\s\d()\[\],:;_'.千万萬百-]+")
_DOUBTFUL = re.compile(r"(?i)\b(tons?|[mk]t|mg|%)(?!\w)")
_FORMAT = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)-?([^\]]*)\]|[_*].|\[[^\]]*\]|(?i:general|e[-+])|(.)'
)


class Unit(NamedTuple):
    """What is said of a number. What is not said is None or empty."""

    size: float | None = None  # kg in the mass, or a multiple such as thousands
    per: float | None = None  # the parts that the number is for
    currency: str = ""
    period: str = ""
    unknown: str = ""  # the whole text, if some of it was not understood
    doubtful: bool = False  # whether that text may well change the number

    @property
    def factor(self) -> float:
        return (self.size or 1) / (self.per or 1)

    def join(self, other: "Unit") -> "Unit | None":
        """All that both say, or None if they disagree. Currencies are compared elsewhere."""
        for ours, theirs in zip(self[:2], other[:2], strict=True):
            if ours and theirs and ours != theirs:
                return None
        said: list[Any] = [ours or theirs for ours, theirs in zip(self, other, strict=True)]
        return Unit(*said)

    def describe(self, column: Column) -> str:
        size = self.size or 1
        if column.kind == "mass":
            name = next((name for name, kg in _KG.items() if kg == size), f"{size:g} kg")
            return f"{name} CO2e" + (f" per {self.per:g} parts" if (self.per or 1) != 1 else "")
        many = f"units of {size:,.10g}" if size != 1 else ""
        if column.kind != "money":
            return many or "single items"
        each = f"per {self.per:,g} parts" if (self.per or 1) != 1 else "per part"
        return f"{many} {'per order' if column.name == 'assembly_cost' else each}".strip()


@lru_cache(4096)
def read_unit(column: Column, text: str) -> Unit:
    """`t CO2e`, `EUR per 100 pcs` or `thousands`, as far as it makes sense for the column."""
    if column.kind == "money" and (currency := find_currency(visible(text))):
        return Unit(currency=currency)
    shown = re.sub(r"(?i)metric\s*ton(ne)?s?", "t", visible(text[:200]))
    if column.kind == "mass":
        shown = CO2.sub(" ", shown)
    amount, *divisors = (_TOKEN.findall(part) for part in PER.split(shown))
    if divisors and column.kind in ("money", "mass"):  # per part in kg
        last = divisors[-1]
        end = next((at + 1 for at, token in enumerate(last) if squash(token) in _PIECE), len(last))
        amount, divisors[-1] = amount + last[end:], last[:end]
    parts = [*_amount(column, amount), *(_divisor(column, tokens) for tokens in divisors)]
    unit, understood = Unit(), None not in parts
    for part in filter(None, parts):
        if part.size and unit.size:  # thousand tonnes
            unit, part = unit._replace(size=unit.size * part.size), Unit()
        joined = unit.join(part)
        rival = part.currency and unit.currency and not codes(part.currency) & codes(unit.currency)
        unit, understood = joined or unit, understood and bool(joined) and not rival
    if understood:
        return unit
    # Tonnes of something, or a known unit per something unknown.
    scaled = (unit.size or 1) != 1 or unit.per in (10, 100, 1000)
    doubtful = scaled or None not in parts[: len(parts) - len(divisors)]
    return unit._replace(unknown=text, doubtful=doubtful or bool(_DOUBTFUL.search(shown)))


def _amount(column: Column, tokens: list[str]) -> list[Unit | None]:
    """What stands before `per`, word by word. None is a word that is not understood."""
    found: list[Unit | None] = []
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        word, count = squash(token), _count(token)
        if column.kind == "money" and (money := _money(token)):
            found.append(money)
        elif column.kind == "mass" and word in _KG:
            found.append(Unit(size=_KG[word]))
        elif count and squash(following) in _PIECE and column.kind in ("money", "mass"):
            found.append(_divisor(column, [token]))  # a price for 100 pieces
        elif word in _MANY:
            found.append(Unit(size=_MANY[word]))
        elif count in (100, 1000, 1e6) and (following or column.kind in ("count", "limit")):
            found.append(Unit(size=count))
        elif not (word in _PIECE or word in _FILLER or token in "x×*"):
            found.append(None)
    if column.name == "assembly_cost" and {"each", "ea"}.intersection(map(squash, tokens)):
        found.append(None)
    return found


def _money(token: str) -> Unit | None:
    if currency := find_currency(token):
        return Unit(currency=currency)
    if squash(token) in ("cent", "cents", "ct"):
        return Unit(0.01)
    short = re.fullmatch(r"[kKT]([A-Z]{3}|\W)|(\W)[kK]", token)  # kEUR, T€, $k
    currency = find_currency(short[1] or short[2]) if short else ""
    return Unit(1000, currency=currency) if currency else None


def _divisor(column: Column, tokens: list[str]) -> Unit | None:
    """What stands after `per`."""
    if column.name == "assembly_cost":
        return Unit() if list(map(squash, tokens)) == ["order"] else None
    rest = [token for token in tokens if squash(token) not in _PIECE]
    if column.kind in ("money", "mass"):
        per, currency = 1.0, ""
        for token in rest:
            if count := _count(token) or _MANY.get(squash(token)):
                per *= count
            elif column.kind == "money" and find_currency(token) and len(tokens) > 1:
                currency = find_currency(token)  # per 100 (EUR)
            elif squash(token) not in _FILLER:
                return None
        return Unit(per=per, currency=currency) if tokens else None
    if len(rest) == 1 and column.name in ("capacity", "demand") and squash(rest[0]) in _PERIODS:
        return Unit(period=_PERIODS[squash(rest[0])])
    return Unit() if tokens and not rest else None


def _count(token: str) -> float:
    whole = re.fullmatch(r"[1-9][0-9]*(?:[.,' ][0-9]{3})*", token)
    return float(re.sub(r"\D", "", token)) if whole else 0


class Shown(NamedTuple):
    """What a workbook's number format shows beside the digits."""

    text: str = ""
    sign: str = ""  # a currency, whether we know it or not
    country: str = ""  # the currency of the sign's locale, if the sign can stand for it
    divisor: int = 1  # each comma after the digits shows the number a thousand times smaller


@lru_cache(4096)
def read_format(style: str) -> Shown:
    text, sign, country, digits = "", "", "", ""
    for quoted, escaped, symbol, locale, bare in _FORMAT.findall(style):
        if bare == ";":  # the forms for negative numbers and zero follow
            break
        if symbol:
            sign = find_currency(visible(symbol)) or symbol.strip()
            code = LOCALES.get(int(locale, 16)) if re.fullmatch("[0-9A-Fa-f]+", locale) else None
            country = code if code and code in codes(sign) else ""
        elif bare and bare in "0#?.,@+/":
            digits += bare
        else:
            text += quoted + escaped + bare
    return Shown(text.strip(" -()"), sign, country, 1000 ** (len(digits) - len(digits.rstrip(","))))


def advice(column: Column) -> str:
    """How to mend a unit that we do not know, in a way that keeps the numbers right."""
    name = column.name
    if name == "assembly_cost":
        return (
            "This cost is for each order, in a currency such as EUR. "
            "For a cost on each part, name the column assembly_cost_per_unit and keep the unit."
        )
    if column.kind == "money":
        return (
            f"Say how many parts the {name} is for, as in '{name} (EUR per 100)', "
            f"or work out the {name} of one part."
        )
    if column.kind == "mass":
        return (
            "Work out the CO2e of one part, in kg, g, lb or t (metric tonnes), and name that unit."
        )
    if column.kind == "ratio":
        return "Work out the plain number, with no unit."
    return "Work out the number of single parts or products, and give that with no unit."
