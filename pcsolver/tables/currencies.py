"""Currencies by code, sign and name, and the check that a case has only one."""

from itertools import combinations

from ..errors import Finding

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
_COUNTRIES = ("FR", "KR", "RS")  # not the signs Fr, kr and Rs


def _pairs(text: str) -> list[list[list[str]]]:
    return [[side.split(",") for side in pair.split(":")] for pair in text.split()]


CURRENCIES = {code: {code} for code in _CODES.split()} | {
    sign: set(codes) for signs, codes in _pairs(_SIGNS) for sign in signs
}
_ANY_CASE = {name.casefold(): name for name in CURRENCIES if name not in _WORDS} | {
    name: signs[0] for signs, names in _pairs(_NAMES) for name in names
}
# The mark that groups thousands, in currencies whose prices never have three decimals.
GROUPING = {".": {"CLP", "COP", "IDR", "VND", "PYG", "ISK"}, ",": {"JPY", "KRW", "IDR", "VND"}}


def find_currency(text: str) -> str:
    """The currency that a code, sign or name stands for, or ""."""
    text = text.strip().rstrip(".")
    if text in _COUNTRIES or text == "GBp":  # which is pence
        return ""
    return text if text in CURRENCIES else _ANY_CASE.get(text.casefold(), "")


def codes(currency: str) -> set[str]:
    """What a currency may be. One that we do not know is only itself."""
    return CURRENCIES.get(currency, {currency.casefold()})


def one_currency(named: dict[str, Finding], errors: list[Finding]) -> str:
    """The currency that all money is in, or "" where none that we know is named."""
    for other, name in combinations(named, 2):
        if not codes(other) & codes(name):
            errors.append(mixed(name, named[name], other, named[other]))
            break
    known = (name for name in named if name in CURRENCIES)
    return min(known, key=lambda name: len(CURRENCIES[name]), default="")


def mixed(name: str, where: Finding, other: str, first: Finding) -> Finding:
    cause = (
        f"mixed currencies: {where.cause} is in {name}, but {first.cause} "
        f"({first.place}, row {first.row}) is in {other}"
    )
    fix = "Convert every price and cost to one currency, and then name only that one."
    return Finding(where.place, cause, fix, where.row, where.column)
