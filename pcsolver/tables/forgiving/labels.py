"""Whether a name reads like the label of a total, in the common languages."""

import re
from enum import IntEnum

from ..sheet import Cell, squash, words


def word_set(*lists: str) -> frozenset[str]:
    return frozenset(squash(word) for text in lists for word in text.split())


# A label is a total's if it has one of _TOTAL or _SUBTOTAL, and otherwise only words of _AROUND_TOTAL.
_SUBTOTAL = word_set(
    "subtotal subtotals subtotaal subtotale subtotais zwischensumme teilsumme teilergebnis",
    "soustotal delsumma välisumma mezisoučet részösszeg подытог 小计 小計 소계",
)
_TOTAL = _SUBTOTAL | word_set(
    "total totals grandtotal sum sums overall altogether summe gesamt gesamtsumme gesamtmenge",
    "gesamtbedarf insgesamt endsumme ergebnis gesamtergebnis somme totaux suma sumas totales",
    "totale totali somma soma totais totaal eindtotaal som summa totalt totalsumma ialt yhteensä",
    "razem ogółem łącznie celkem součet spolu skupaj ukupno összesen összeg végösszeg kokku kopā",
    "viso toplam jumlah tổng σύνολο άθροισμα итого итог всего сумма всього усього разом общо",
    "合计 合計 总计 總計 总和 總和 总数 共计 汇总 総計 総合計 集計 計 합계 총계 총합 รวม ยอดรวม",
    "รวมทั้งหมด कुल योग المجموع الإجمالي مجموع إجمالي جمع סהכ סיכום Σ",
)
_AROUND_TOTAL = word_set(
    "grand sub sous all of the net general générale generale geral gran complessivo genel ara",
    "общий cộng keseluruhan celkový iš de des du la los der alle order orders customers demand",
    "quantity qty units pcs volume offers modules instances parts cost price capacity menge",
    "aufträge commandes pedidos ordini الكلي",
)
_ALL = word_set("all alle tous todos tutti combined")  # with only _AROUND_TOTAL, a hint of a total
_COMPANY = word_set(  # a name with one of these is a customer's
    "ltd limited plc inc llc corp co company gmbh ag kg sa sas sarl srl spa bv nv ab oy energies"
)

_ENDING = re.compile(r".(合计|合計|小计|小計|总计|總計|汇总|集計|합계|소계)$")


class Label(IntEnum):
    """How surely a name is the label of a total."""

    NONE = 0
    PARTLY = 1  # Europe total
    TOTAL = 2
    SUBTOTAL = 3


def total_label(cell: Cell) -> Label:
    parts = [word for word in words(str(cell)) if not word.isdigit()]
    joined = "".join(parts)
    if not _COMPANY.isdisjoint(parts):
        return Label.NONE
    if _SUBTOTAL.intersection([*parts[:1], "".join(parts[:2])]):
        return Label.SUBTOTAL
    if joined in _TOTAL or str(cell).strip("' ") == "∑":
        return Label.TOTAL
    others = set(parts) - _AROUND_TOTAL
    if others & _TOTAL:
        return Label.TOTAL if others <= _TOTAL else Label.PARTLY
    every = parts and parts[0] in _ALL and others <= _ALL
    return Label.PARTLY if every or _ENDING.search(joined) else Label.NONE
