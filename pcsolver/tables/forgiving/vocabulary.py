"""The words that people use in their spreadsheets, in the common languages.

Letter case, accents, spaces and punctuation never count. A word belongs here only if it has one
meaning in its place: an offer's `stock` or `qty` may not be its capacity, so they are left out.
"""

import re

from .labels import word_set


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
    " productcarbonfootprint climatechange globalwarmingpotential gwptotal gwpfossil"
    " ghg ghgemissions gwp pcf emissionen emisión emisiones emissione emissioni emissão emissões"
    " emissie uitstoot emisja выбросы 排放 排放量 碳排放 碳排放量 排出量"
)

# The other headers of each column. Where two columns share one, the other headers must settle it.
HEADERS = {
    "module": word_set(_MODULE, _PART, "ifmodule"),
    "instance": word_set(_INSTANCE, _PART, "ifinstance ifoption"),
    "other_module": word_set(
        "thenmodule module2 moduleb secondmodule targetmodule othercomponent otherpart"
    ),
    "other_instance": word_set(
        "theninstance thenoption instance2 instanceb secondinstance targetinstance otheroption"
    ),
    "supplier": word_set(
        _named("supplier", "vendor", "seller", "provider"),
        "lieferant anbieter fournisseur proveedor fornitore fornecedor leverancier leverantör",
        "dostawca поставщик 供应商 供應商 仕入先 サプライヤー 공급업체",
    ),
    "order": word_set(
        _named("order", "customer", "client"),
        "ordernumber orderref salesorder customerorder auftrag bestellung kunde commande pedido",
        "cliente ordine klant zamówienie klient заказ клиент 订单 客户 注文 顧客 주문",
    ),
    "price": word_set(
        "prices unitprice unitprices pieceprice partprice netprice purchaseprice quotedprice cost",
        "costs unitcost preis preise stückpreis einzelpreis einkaufspreis prix prixunitaire precio",
        "precios preciounitario prezzo prezzounitario preço preçounitário prijs stukprijs pris",
        "cena цена 价格 單價 单价 単価 価格 단가",
    ),
    "emission": word_set(_EMISSION),
    "capacity": word_set(
        "capacities max maximum limit supply maxvolume",
        "maxqty maxquantity maximumqty maximumquantity maxunits maxsupply maxcapacity",
        "maximumcapacity supplylimit capacitylimit supplycapacity suppliercapacity availableqty",
        "availablequantity qtyavailable quantityavailable kapazität maxmenge höchstmenge capacité",
        "capacidad capacità capacidade capaciteit kapacitet 产能 供給能力",
    ),
    "demand": word_set(
        _QUANTITY,
        "demands volume orderqty orderquantity ordersize orderedqty qtyordered quantityordered",
        "bedarf nachfrage bestellmenge demande demanda domanda vraag popyt спрос 需求 需求量 需要",
    ),
    "quantity": word_set(_QUANTITY, "qtyper quantityper partsperproduct"),
    "kind": word_set("type moduletype modulekind typ art tipo soort 类型"),
    "relation": word_set("rule ruletype type relationship constraint regel beziehung"),
    "choice": word_set("requirement type rule decision"),
    "assembly_cost": word_set("assemblycosts assemblycostperorder montagekosten"),
    "assembly_cost_per_unit": word_set(
        "assemblycostsperunit assemblycostperpart assemblycostperpiece assemblycostperitem",
        "assemblycosteach unitassemblycost",
    ),
    "assembly_emission": word_set(*(f"assembly{word}" for word in _EMISSION.split())),
    "amount": word_set(_QUANTITY),
}

# Those that name a required column only if no other header does.
VAGUE = {
    "module": word_set("name category group"),
    "instance": word_set("name model sku"),
    "supplier": word_set("name company manufacturer maker source"),
    "order": word_set("name project buyer"),
    "demand": word_set("amount number forecast"),
}

# The titles of columns that give units. A column's name may stand before or after one.
UNIT = word_set(
    "unit units uom um unitofmeasure measure einheit me mengeneinheit unité unidad unità unidade",
    "maßeinheit measuredin eenheid enhet enhed yksikkö jednostka jednotka birim единица 单位 単位 단위",
)
PER = word_set("per pe pro je par por perqty perquantity")
PRICE_PER = word_set(
    "peinh preiseinheit pricedper quotedper soldper pricingunit piecesperprice qtyperprice pricebaseqty",
    "pricebasequantity unitédeprix unidaddeprecio prijseenheid",
)
CURRENCY = word_set(
    "currency currencies currencycode ccy cur curr crcy währung whg devise monnaie moneda divisa",
    "valuta valuutta pénznem parabirimi matauang νόμισμα moeda munt",
    "waluta měna валюта 货币 币种 幣別 通貨 통화",
)
PRICE_BASIS = word_set("priceqty pricequantity pricingquantity pricefactor")
UNIT_TITLES = {
    "unit": UNIT,
    "per": PER,
    "basis": word_set("basis base scale multiplier"),  # which may hold anything else
    "currency": CURRENCY,
}
GRAND_TOTAL = word_set("total totals grandtotal sum summe gesamt totale totaal")  # above a header
EVERYTHING = word_set(  # a line with one of these speaks of all the table's numbers
    "figures values amounts numbers everything angaben werte beträge zahlen montants valeurs",
    "cifras importes valori",
)

NO_LIMIT = word_set(
    "unlimited nolimit nolimits limitless unrestricted unbounded unconstrained uncapped nocap",
    "nomax nomaximum notlimited infinite infinity inf unbegrenzt unbeschränkt unlimitiert",
    "keinlimit ohnelimit unendlich illimité illimitée sanslimite ilimitado ilimitada sinlímite",
    "semlimite illimitato illimitata senzalimiti onbeperkt geenlimiet obegränsad ubegrænset",
    "ubegrenset rajaton bezlimitu bezograniczeń nieograniczona neomezeno sınırsız неограниченно",
    "безограничений безлимита 不限 无限 无限制 無限 無制限 制限なし 무제한",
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
COUNTS_PARTS = re.compile(f"{TERMS['a minimum order'].pattern}|{TERMS['a pack size'].pattern}")
