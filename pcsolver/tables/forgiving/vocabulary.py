"""The words that people use in their spreadsheets, in the common languages.

Letter case, accents, spaces and punctuation never count. A word belongs here only if it has one
meaning in its place: an offer's `stock` or `qty` may not be its capacity, so they are left out.
"""

import re

from ..sheet import squash


def _set(*lists: str) -> frozenset[str]:
    return frozenset(squash(word) for text in lists for word in text.split())


def _named(*stems: str) -> str:
    return " ".join(stem + end for stem in stems for end in ("", "s", "name", "id", "no", "code"))


_PART = _named("part", "item", "article") + " teil artikel pièce pieza onderdeel 零件 部品"
_MODULE = (
    _named("module", "component", "slot", "subassembly")
    + " modul baugruppe komponente composant módulo componente moduł модуль 模块 组件 モジュール"
)
_INSTANCE = (
    _named("instance", "option", "variant", "alternative")
    + " instanz variante ausführung instancia opción opção opzione optie wariant вариант"
    + " 实例 选项 オプション"
)
_QUANTITY = (
    "qty quantity quantities pcs pieces units count menge anzahl stück stückzahl quantité qté"
    " cantidad quantità quantidade aantal antal ilość количество 数量 수량"
)
_EMISSION = (
    "emission emissions emissionfactor embodiedco2 embodiedemissions"
    " co2 co2e co2eq co2emission co2emissions co2eemission co2eemissions"
    " co2footprint carbon carbonemission carbonemissions carbonfootprint embodiedcarbon footprint"
    " ghg ghgemissions gwp pcf emissionen emisión emisiones emissione emissioni emissão emissões"
    " emissie uitstoot emisja выбросы 排放 排放量 碳排放 碳排放量 排出量"
)

# The other headers of each column. Where two columns share one, the other headers must settle it.
HEADERS = {
    "module": _set(_MODULE, _PART, "ifmodule"),
    "instance": _set(_INSTANCE, _PART, "ifinstance ifoption"),
    "other_module": _set(
        "thenmodule module2 moduleb secondmodule targetmodule othercomponent otherpart"
    ),
    "other_instance": _set(
        "theninstance thenoption instance2 instanceb secondinstance targetinstance otheroption"
    ),
    "supplier": _set(
        _named("supplier", "vendor", "seller", "provider"),
        "lieferant anbieter fournisseur proveedor fornitore fornecedor leverancier leverantör",
        "dostawca поставщик 供应商 供應商 仕入先 サプライヤー 공급업체",
    ),
    "order": _set(
        _named("order", "customer", "client"),
        "ordernumber orderref salesorder customerorder auftrag bestellung kunde commande pedido",
        "cliente ordine klant zamówienie klient заказ клиент 订单 客户 注文 顧客 주문",
    ),
    "price": _set(
        "prices unitprice unitprices pieceprice partprice netprice purchaseprice quotedprice cost",
        "costs unitcost preis preise stückpreis einzelpreis einkaufspreis prix prixunitaire precio",
        "precios preciounitario prezzo prezzounitario preço preçounitário prijs stukprijs pris",
        "cena цена 价格 單價 单价 単価 価格 단가",
    ),
    "emission": _set(_EMISSION),
    "capacity": _set(
        "capacities max maximum limit supply maxvolume",
        "maxqty maxquantity maximumqty maximumquantity maxunits maxsupply maxcapacity",
        "maximumcapacity supplylimit capacitylimit supplycapacity suppliercapacity availableqty",
        "availablequantity qtyavailable quantityavailable kapazität maxmenge höchstmenge capacité",
        "capacidad capacità capacidade capaciteit kapacitet 产能 供給能力",
    ),
    "demand": _set(
        _QUANTITY,
        "demands volume orderqty orderquantity ordersize orderedqty qtyordered quantityordered",
        "bedarf nachfrage bestellmenge demande demanda domanda vraag popyt спрос 需求 需求量 需要",
    ),
    "quantity": _set(_QUANTITY, "partsperproduct"),
    "kind": _set("type moduletype modulekind typ art tipo soort 类型"),
    "relation": _set("rule ruletype type relationship constraint regel beziehung"),
    "choice": _set("requirement type rule decision"),
    "assembly_cost": _set("assemblycosts assemblycostperorder montagekosten"),
    "assembly_cost_per_unit": _set(
        "assemblycostsperunit assemblycostperpart assemblycostperpiece assemblycostperitem",
        "assemblycosteach unitassemblycost",
    ),
    "assembly_emission": _set(*(f"assembly{word}" for word in _EMISSION.split())),
    "amount": _set(_QUANTITY),
}

# Those that name a required column only if no other header does.
VAGUE = {
    "module": _set("name category group"),
    "instance": _set("name model sku"),
    "supplier": _set("name company manufacturer maker source"),
    "order": _set("name project buyer"),
    "demand": _set("amount number forecast"),
}

# Headers of columns that give another column's unit.
UNIT = _set(
    "unit units uom um unitofmeasure measure einheit me mengeneinheit unité unidad unità unidade",
    "maßeinheit measuredin eenheid enhet jednostka единица 单位 単位 단위",
)
PER = _set("per pro je par por basis base perqty perquantity")
PRICE_UNIT = _set(
    "pe peinh preiseinheit priceqty pricequantity pricedper pricingunit pricingquantity",
    "piecesperprice qtyperprice pricebaseqty pricebasequantity unitédeprix unidaddeprecio prijseenheid",
)
CURRENCY = _set(
    "currency currencies currencycode ccy cur curr crcy währung whg devise monnaie moneda divisa",
    "valuta moeda munt waluta měna валюта 货币 币种 幣別 通貨 통화",
)

NO_LIMIT = _set(
    "unlimited nolimit nolimits limitless unrestricted unbounded unconstrained uncapped nocap",
    "nomax nomaximum notlimited infinite infinity inf unbegrenzt unbeschränkt unlimitiert",
    "keinlimit ohnelimit unendlich illimité illimitée sanslimite ilimitado ilimitada sinlímite",
    "semlimite illimitato illimitata senzalimiti onbeperkt geenlimiet obegränsad ubegrænset",
    "ubegrenset rajaton bezlimitu bezograniczeń nieograniczona neomezeno sınırsız неограниченно",
    "безограничений безлимита 不限 无限 无限制 無限 無制限 制限なし 무제한",
)

# A label is a total's if it has one of TOTAL or SUBTOTAL, and otherwise only words of AROUND_TOTAL.
SUBTOTAL = _set(
    "subtotal subtotals subtotaal subtotale subtotais zwischensumme teilsumme teilergebnis",
    "soustotal delsumma välisumma mezisoučet részösszeg подытог 小计 小計 소계",
)
TOTAL = SUBTOTAL | _set(
    "total totals grandtotal sum sums overall altogether summe gesamt gesamtsumme gesamtmenge",
    "gesamtbedarf insgesamt endsumme ergebnis gesamtergebnis somme totaux suma sumas totales",
    "totale totali somma soma totais totaal eindtotaal som summa totalt totalsumma ialt yhteensä",
    "razem ogółem łącznie celkem součet spolu skupaj ukupno összesen összeg végösszeg kokku kopā",
    "viso toplam jumlah tổng σύνολο άθροισμα итого итог всего сумма всього усього разом общо",
    "合计 合計 总计 總計 总和 總和 总数 共计 汇总 総計 総合計 集計 計 합계 총계 총합 รวม ยอดรวม",
    "รวมทั้งหมด कुल योग المجموع الإجمالي مجموع إجمالي جمع סהכ סיכום Σ",
)
AROUND_TOTAL = _set(
    "grand sub sous all of the net general générale generale geral gran complessivo genel ara",
    "общий cộng keseluruhan celkový iš de des du la los der alle order orders customers demand",
    "quantity qty units pcs volume offers modules instances parts cost price capacity menge",
    "aufträge commandes pedidos ordini الكلي",
)
ALL = _set("all alle tous todos tutti combined")  # with only AROUND_TOTAL, a hint of a total
COMPANY = _set(  # a name with one of these is a customer's
    "ltd limited plc inc llc corp co company gmbh ag kg sa sas sarl srl spa bv nv ab oy energies"
)

# Terms of trade that the model does not have, by what their headers hold, without spaces.
TERMS = {
    what: re.compile(pattern)
    for what, pattern in {
        "a minimum order": r"moq|mov$|^min(?!e)|minim|mindest|起订|最小|最低",
        "a pack size": r"pack|multiple|(lot|batch|box|case)(size|qty|quantity)|carton|pallet|^spq"
        r"|^vpe|gebinde|losgr|colisage|conditionnement|embala|包装",
        "a flag that switches rows off": r"acti[vf]|aktiv|actief|attivo|ativo|abled|status|statut"
        r"|obsolete|discontinued|blocked|gesperrt|approved|^include|^exclude|^used?$|^valid$"
        r"|^available$|cancel|状态",
        "a discount or a price break": r"discount|rebate|rabatt|remise|descuento|sconto|korting"
        r"|break|^tier|staffel|折扣",
        "a further cost": r"freight|shipping|transport|duty|duties|tariff|customs|^vat|tax"
        r"|surcharge|setup|tooling|fixedcost|fee|fracht|versand|zoll|mwst|运费",
        "an exchange rate": r"exchange|^fx|kurs$|汇率",
        "a unit of measure": r"^units?$|uom|einheit$",
        "a date": r"valid|expir|^due|deadline|date$|gultig",
        "a loss": r"scrap|yield|defect|ausschuss",
    }.items()
}

# Files and sheets that hold no table of a case: notes, and what we ship or write beside one.
ASIDE = re.compile(
    r"(read_?me|notes?|notizen|info|about|cover|instructions?|help|columns|licen[cs]e|changelog"
    r"|summary|configuration|purchases|by_module|by_order)$|published_|.*scenario"
)
