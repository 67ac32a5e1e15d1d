"""The one grammar of units, whether they stand in a header, a cell, a format or a line.

A text is cut into tokens, and each token is of one kind:

    C  currency         K  multiple, such as thousand    T  power of ten    /  per
    G  kilogram         P  piece                         N  other number    |  end of a clause
    M  other mass       Y  period                        O  one             F  filler, such as net
    Z  dozen            D  scale that we cannot settle   A  year or date    W  any other word

`_GRAMMAR` says which runs of them make a unit, and which a remark. All else is doubtful, and so
is a clause that holds both a scale and a remark.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ..currencies import codes, find_currency
from ..schema import Column
from ..sheet import squash, visible
from .labels import word_set

_WORDS = {
    word: (kind, value)
    for kind, value, text in (
        ("G", 1, "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes"),
        ("G", 1, "kilogramos кг 公斤"),
        ("M", 1000, "t tonne tonnes tonnen tonelada toneladas tonnellata tonnellate т тонн тонны"),
        ("M", 1000, "吨 噸 トン 톤"),
        ("M", 0.001, "g gr gram grams gramm gramme grammes gramos grammi г 克"),
        ("M", 1e6, "kt"),
        ("M", 0.45359237, "lb lbs pound pounds"),
        ("M", 0.028349523125, "oz ounces"),
        ("K", 0.01, "cent cents ct"),
        ("K", 100, "hundred hundreds hundert 百"),
        ("K", 1000, "k thousand thousands 000 000s 1000s tsd tausend mille milliers тыс 千"),
        ("K", 10_000, "万 萬"),
        ("K", 1e6, "million millions mio"),
        ("Z", 12, "dozen dozens doz dutzend"),
        ("Y", 1, "year yr annum jahr an año 年"),  # how many make a year
        ("Y", 4, "quarter quartal"),
        ("Y", 12, "month mo monat mois mes 月"),
        ("Y", 52, "week wk woche semaine semana"),
        ("Y", 365, "day daily tag jour día"),
        ("/", 0, "per pro par por je za за 每"),
        ("|", 0, "in en em"),
        ("F", 0, "of de a us eq equivalent max net netto gross brutto list ex excl incl vat tax"),
        ("F", 0, "ht ttc mwst exw fca fob cif dap ddp"),
        ("P", 1, """
            pc pcs pce piece pieces part parts unit units item items product products component
            components each ea no nos qty st stk stck stück teil teile einheit einheiten u un ud
            uds unidad unidades unité unités pieza piezas pz pezzo pezzi peça peças stuk stuks szt
            ks db kpl adet шт 件 个 個 台 只 개"""),
        ("D", 0, """
            m mm mn mln mil mill mills mld mrd md b bn billion billions milliard milliards
            milliarden millionen millones milioni milhões miljoen miles mila migliaia milhares
            grand tkr kkr mkr tys tis ths thsnd thsd thou thous tusen duizend tausende ribu juta
            lakh lakhs lac lacs crore crores cr tens млн млрд 亿 億 천 만 백만
            c p pence penny gbp gbx paise centimes centavos
            céntimos rappen öre percent pct prozent index ppm ton tons tn mt gt mg μg ug megatonnes dt dag hg
            kilotonnes kilotons ktonnes ktons milligram milligrams cwt quintal quintals stone ounce
            dz dzn douzaine docena docenas pair pairs paar paire paires set sets kit kits box boxes
            pack packs pk pkg package packages packet packets carton cartons ctn case cases crate
            crates pallet pallets plt palette paletten palettes lot lots batch batches bag bags sack
            sacks bundle bundles roll rolls reel reels tray trays drum drums container containers
            teu truck trucks truckload truckloads karton kartons kiste kisten packung satz vpe
            caja cajas boîte boîtes 套 打 weight l litre litres liter liters ml gal gallon gallons
            cm km metre metres meter meters ft sqm cbm tkm w kw mw wh kwh mwh ah mah mj gj
            h hr hrs hour hours shift shifts"""),
    )
    for word in word_set(text)
}  # fmt: skip
TIMED = ("capacity", "demand")  # the numbers that may be for a period
PERIODS = {1: "year", 4: "quarter", 12: "month", 52: "week", 365: "day"}
CO2 = re.compile(r"(?i)co2([\s_-]*(equivalents?|equiv|[eäé]q|e)(?![a-z])\.?)?|二氧化碳(当量)?")
_HORIZON = re.compile(r"(?i)(?<=gwp)[\s_-]*(\d+a?|\(\d+a?\))(?![^\W_])|(?<=[a-z])100(?= ?\(.*CO2)")
# Phrases that mean something else than their words, and how they are read.
_PHRASES = (
    (r"(?i)metric[\s_]*ton(ne)?s?", "t"),
    (r"(?i)\bmiles de\b", "thousand"),
    (r"(?i)\bas per\b|\bw/o?\b|\bn/a\b|\bt-shirts?|\d[\d.,]* ?%", " remark "),
    (r"(?i)\b((base|best|worst|use|business) case|set by|pro(?=\W*$))\b", " remark "),
    (r"(?i)\b(option|plan|scenario|model|type|series|grade|class|line|plant|rev)\W+\w\b", "remark"),
    (r"(?i)\b(20|100|500)[ -]?(a|y|yrs?|years?|jahre|days)\b", "|remark|"),
    (r"\b(19|20)\d\d([./-]\d\d?){1,2}\b|\b(\d\d?[./-]){1,2}(19|20)\d\d\b", " 2001 "),
    (r"(?i)(?<![^\W\d_])(k?[gt])[eéä]q", r"\1 eq "),  # teqCO2
    (
        r"(?i)(?<![^\W\d_])(?!(k?[gt]|lb|oz|eq?|in|of)co2)[a-zµμ]{1,2}(?=co2)",
        " % ",
    ),  # a scale, as in qCO2e
    (CO2.pattern, "|"),
    (r"(?i)\bto\b(?![\s-]+(?!per |pro |je )\w)", "ton"),  # unless it leads to a word
    (r"(?i)\b(for|pour|à|basis|base|pe|refers? to)\b(?=[\s_]*(1[0.,' ]|\d+ ?[a-z]|one\b))", "/"),
    (r"(?<![a-zA-Z])[x×*] ?(?=1[0.,' ]*0)", "|"),
    (r"(?i)(?<![a-z])[x×] ?\d+|\d ?\^|\de[-+]?\d", " % "),
)
_ADVERBS = re.compile(
    r"(?i)\b(?:(year|quarter|month|week)ly|(daily)|annual(?:ly)?|jährlich|p\.a)\b|/a\b"
)
_TOKEN = re.compile(
    r"\b(?!M[23])[A-Z][1-9]\d?\b"  # a code, such as A1, Q4 or P50
    r"|\d+(?:[.,']\d+| \d{3}\b)*(?:'?s\b)?"
    r"|[()\[\],;:|/每千万萬百亿億]"
    r"|[^\s\d()\[\],;:|/每千万萬百亿億_'.*#-]+"
)
_LIKE_A_SCALE = re.compile(
    "(?i)^(ton|thous|mil[lj]|kilo(?!gra|m))|[tgkn][eé]q$|[%‰¢吨箱]|(?-i:^[kM]?tCe?$|^[тк][СC])"
)
_REMARK = r"(?P<remark>[WY](?:/?W|[NTO](?:/[NO])*+(?![PMGCK]))*|N(?![PMGCKT]))"
_REST = rf"(?P<year>A|/A(?!P))|{_REMARK}|(?P<nothing>F/[FW]|[|POF])|(?P<doubt>.)"
_PER = r"(?P<per>/[NTKZO]*P+|/[NTKZO]++(?![MGW])|TP+)"
_COUNT = r"(?P<size>K|T(?=[PK])|(?<=\|)T(?=\||$))|(?P<each>/P+)"
_GRAMMAR = {
    "money": rf"{_PER}|(?P<size>T(?=[CK])|K(?!F*P))|(?P<currency>C)|{_REST}",
    "mass": rf"{_PER}|(?P<size>T(?=[MGK])|K(?!F*P)|[MG])|{_REST}",
    "number": rf"{_COUNT}|{_REST}",
    "timed": rf"{_COUNT}|(?P<period>/Y|(?<![^|])Y(?![^|]))|{_REST}",
}
# How to mend a unit that we cannot settle, by the name or the kind of its column.
ADVICE = {
    "assembly_cost": "This cost is for each order, in a currency such as EUR. "
    "For a cost on each part, name the column assembly_cost_per_unit and keep the unit.",
    "money": "Say how many parts it is for, as in 'EUR per 100', or work out the money for one part.",
    "mass": "Work out the CO2e of one part, in kg, g, lb or t (metric tonnes), and name that unit.",
}
_FORMAT = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)-?([^\]]*)\]|[_*].|\[[^\]]*\]|(?i:general|e[-+])|(.)'
)


class Token(NamedTuple):
    kind: str
    value: float
    text: str


class Unit(NamedTuple):
    """What a text says of a number. What it does not say is 0 or empty."""

    size: float = 0  # kg in the mass, or a multiple such as thousands
    per: float = 0  # the parts that the number is for
    currency: str = ""
    period: str = ""
    remark: str = ""  # the words that change no number
    doubtful: bool = False  # it looks like a scale or a measure that we cannot settle

    @property
    def factor(self) -> float:
        return (self.size or 1) / (self.per or 1)

    @property
    def is_pure(self) -> bool:
        return not (self.remark or self.doubtful)

    def describe(self, column: Column) -> str:
        size = f"in units of {self.size:,.10g}" if self.size not in (0, 1) else ""
        if column.kind == "mass":
            names: dict[float, str] = {0: "kg", 1: "kg", 1000: "t", 0.001: "g"}
            size = f"in {names.get(self.size, f'{self.size:g} kg')} CO2e"
        return f"{size} per {self.per:,g} parts".strip() if self.per > 1 else size or column.unit


def normal(text: str) -> str:
    """A text as it looks, with 10³ kept apart from 103, and without the years of a GWP100."""
    return _HORIZON.sub(" ", visible(re.sub("(?<=10)(?=[²³⁰-⁹⁻])", "^", text))).strip()


def tokens(text: str, money: bool) -> list[Token]:
    """Among `money`, a word such as pounds is a currency."""
    text = normal(text[:500])
    for pattern, meaning in _PHRASES:
        text = re.sub(pattern, meaning, text)
    return [token for word in _TOKEN.findall(text) for token in _classify(word, money)]


def kinds_of(text: str) -> str:
    return "".join(token.kind for token in tokens(text, money=True))


def _classify(word: str, money: bool) -> list[Token]:
    known, currency = _WORDS.get(squash(word)), find_currency(word)
    if word in "()[],;:|/":
        return [Token("/" if word == "/" else "|", 0, word)]
    if currency and (money or not known):
        return [Token("C", 0, currency)]
    if known and word.replace("'", "").isalnum():
        kind, value = known
        return [Token("D" if value == 0.01 and not money else kind, value, word)]
    if word[0].isdigit():
        return [_number(word)]
    # kEUR, T€, $k and kpcs are thousands. An m may be a thousand, a million or a thousandth.
    for pattern in (r"(?P<scale>[kKTmM]|bn|mn)(?P<of>.+)", r"(?P<of>.+?)(?P<scale>[kKmM]|bn|mn)"):
        glued = re.fullmatch(pattern, word)
        if glued and (glued["of"] in ("pcs", "units", "Stk") or _is_code_or_sign(glued["of"])):
            kind = "K" if glued["scale"] in "kKT" else "D"
            return [Token(kind, 1000, word), *_classify(glued["of"], money)]
    return [Token("D" if _LIKE_A_SCALE.search(word) else "W", 0, word)]


def _is_code_or_sign(text: str) -> bool:
    return bool(find_currency(text)) and (len(text) > 2 or not text.isalpha())


def _number(word: str) -> Token:
    whole = re.fullmatch(r"([1-9][0-9]*(?:[.,' ][0-9]{3})*)([.,]00?)?", word)
    if not whole:
        return Token("D" if re.fullmatch(r"[01.,' ]{2,}s?", word) else "W", 0, word)
    digits = re.sub(r"\D", "", whole[1])
    kinds = {"1": "O", "10+": "T", "199.|20(?!00)..": "A", ".*": "N"}
    kind = next(kind for pattern, kind in kinds.items() if re.fullmatch(pattern, digits))
    return Token(kind, float(digits), word)


@lru_cache(4096)
def read_unit(column: Column, text: str) -> Unit:
    """`t CO2e`, `EUR per 100 pcs` or `thousands`, as far as it makes sense for the column."""
    money, timed = column.kind == "money", column.name in TIMED
    if money and (currency := find_currency(visible(text).strip("()[]"))):
        return Unit(currency=currency)
    if column.name in ("assembly_cost", "demand"):  # these are for each order anyway
        text = re.sub(r"(?i)(per|/)[\s_]*(order|customer)\b", "|", text)
    if timed:
        text = _ADVERBS.sub(lambda found: f"/{found[1] or found[2] or 'year'}", text)
    found = tokens(text, money)
    kinds = "".join(token.kind for token in found)
    if column.name == "quantity":  # it is for each product, whatever that is called
        kinds = kinds.replace("/W", "WW")
    if column.name == "assembly_cost":
        kinds = re.sub("[/P]", "D", kinds)
    grammar = _GRAMMAR.get(column.kind) or _GRAMMAR["timed" if timed else "number"]

    said: dict[str | None, list[Token]] = {}
    scaled, remarked = set(), set()  # clauses, by their number
    for phrase in re.finditer(grammar, kinds):
        part, clause = found[phrase.start() : phrase.end()], kinds.count("|", 0, phrase.start())
        said.setdefault(phrase.lastgroup, []).extend(part)
        if phrase.lastgroup in ("size", "per") and _product(part) != 1:
            scaled.add((phrase.lastgroup, clause))
        elif phrase.lastgroup == "remark":
            remarked.add(clause)
    currencies = [token.text for token in said.get("currency", ())]
    doubts = (
        "doubt" in said,
        any(clause in remarked for _, clause in scaled),
        len(scaled) > len(dict(scaled)),  # one kind of scale in two clauses
        len(re.findall("[MG]", kinds)) > 1,
        0 < _product(said.get("per", [])) < 1,  # per cent
        any(not codes(currencies[0]) & codes(other) for other in currencies),
    )
    return Unit(
        size=_product(said.get("size", [])),
        per=_product(said.get("per", [])),
        currency="".join(currencies[:1]),
        period=PERIODS.get(int(_product(said.get("period", []))), ""),
        remark=" ".join(token.text for token in said.get("remark", []) + said.get("year", [])),
        doubtful=any(doubts),
    )


def _product(found: list[Token]) -> float:
    return math.prod(token.value or 1 for token in found) if found else 0


class Format(NamedTuple):
    """What a workbook's number format shows beside the digits."""

    text: str = ""
    sign: str = ""  # a currency, whether we know it or not
    country: str = ""  # the sign with its locale, which tells one dollar or crown from another
    divisor: int = 1  # each comma after the digits shows the number a thousand times smaller


@lru_cache(4096)
def read_format(style: str) -> Format:
    text, sign, country, digits = "", "", "", ""
    for quoted, escaped, symbol, locale, bare in _FORMAT.findall(style):
        if bare == ";":  # the forms for negative numbers and zero follow
            break
        if symbol:
            sign = find_currency(visible(symbol)) or symbol.strip()
            country = f"{sign}-{locale}" if locale and len(codes(sign)) > 1 else ""
        elif bare and bare in "0#?.,@+/":
            digits += bare
        else:
            text += quoted + escaped + bare
    commas = len(digits) - len(digits.rstrip(","))
    return Format(text.strip(" -()"), sign, country, 1000**commas)
