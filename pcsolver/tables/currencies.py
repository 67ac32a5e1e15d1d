"""Currencies by code, sign and name, and the check that a case has only one."""

from ..errors import Finding
from .sheet import Log

_CODES = """
AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD
CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD GBP GEL GHS GMD GNF GTQ
GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KRW KWD KYD KZT LAK LBP LKR
LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB
PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SCR SDG SEK SGD SLE SOS SRD SYP SZL THB TJS TMT TND
TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND XAF XCD XOF XPF YER ZAR ZMW
"""
# Signs, and the currencies that they may stand for.
_SIGNS = """
$:USD,CAD,AUD,NZD,SGD,HKD,MXN,TWD,ARS,CLP,COP,BRL,UYU US$,U$S:USD A$,AU$:AUD C$,CA$,Can$:CAD
NZ$:NZD S$,SG$:SGD HK$:HKD NT$:TWD MX$,Mex$:MXN R$:BRL €:EUR £:GBP ¥:JPY,CNY 元,RMB,CN¥,CNH:CNY
円,JP¥:JPY ₹:INR Rs,₨:INR,PKR,LKR,NPR ₩,원:KRW ₽,руб:RUB ₺,TL:TRY zł:PLN Kč:CZK kr:SEK,NOK,DKK,ISK
Ft:HUF Fr,SFr:CHF lei:RON,MDL лв:BGN ₴,грн:UAH ₪:ILS ฿:THB ₫,đ:VND ₱:PHP Rp:IDR RM:MYR R:ZAR ₦:NGN
₸:KZT ৳:BDT S/:PEN KSh:KES
"""
_NAMES = """
€:euro,euros,欧元 $:dollar,dollars USD:美元 £:pound,pounds,sterling ¥:yen CNY:yuan,renminbi,人民币
Rs:rupee,rupees CHF:franken PLN:zloty HUF:forint
"""
_WORDS = ("ALL", "BOB", "CUP", "GEL", "KGS", "MAD", "MOP", "PEN", "SOS", "TOP", "R")


def _pairs(text: str) -> list[tuple[list[str], list[str]]]:
    sides = (pair.split(":") for pair in text.split())
    return [(left.split(","), right.split(",")) for left, right in sides]


CURRENCIES = {code: {code} for code in _CODES.split()} | {
    sign: set(codes) for signs, codes in _pairs(_SIGNS) for sign in signs
}
_ANY_CASE = {name.casefold(): name for name in CURRENCIES if name not in _WORDS} | {
    name: signs[0] for signs, names in _pairs(_NAMES) for name in names
}
# A number format names a locale beside its sign, which tells one dollar or crown from another.
LOCALES = {
    int(locale, 16): codes[0]
    for codes, locales in _pairs(
        "USD:409 AUD:C09 CAD:1009,C0C NZD:1409 SGD:4809 HKD:C04,3C09 MXN:80A ARS:2C0A CLP:340A "
        "COP:240A JPY:411 CNY:804 SEK:41D NOK:414,814 DKK:406 ISK:40F"
    )
    for locale in locales
}
# The mark that groups thousands, in currencies whose prices never have three decimals.
GROUPING = {
    ".": {"CLP", "COP", "IDR", "VND", "PYG", "ISK"},
    ",": {"JPY", "KRW", "IDR", "VND"},
}


def find_currency(text: str) -> str:
    """The currency that a code, sign or name stands for, or ""."""
    text = text.strip().rstrip(".")
    return text if text in CURRENCIES else _ANY_CASE.get(text.casefold(), "")


def codes(currency: str) -> set[str]:
    """What a currency may be. One that we do not know is only itself."""
    return CURRENCIES.get(currency, {currency.casefold()})


def one_currency(log: Log) -> str:
    """The currency that all money is in, or "" where none that we know is named."""
    seen: list[str] = []
    for name, where in log.currencies.items():
        if clash := next((other for other in seen if not codes(other) & codes(name)), None):
            log.errors.append(mixed(name, where, clash, log.currencies[clash]))
        seen.append(name)
    known = (name for name in seen if name in CURRENCIES)
    return min(known, key=lambda name: len(CURRENCIES[name]), default="")


def mixed(name: str, where: Finding, other: str, first: Finding) -> Finding:
    cause = (
        f"mixed currencies: {where.cause} is in {name}, but {first.cause} "
        f"({first.place}, row {first.row}) is in {other}"
    )
    fix = "Convert every price and cost to one currency, and then name only that one."
    return Finding(where.place, cause, fix, where.row, where.column)
