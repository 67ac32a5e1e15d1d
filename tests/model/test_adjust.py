"""What-if copies of a case."""

import pytest

import pcsolver as pc


@pytest.mark.parametrize(
    "switches", [{}, {"ignore_capacity": True}, {"ignore_capacity": True, "sourcing": "single"}]
)
def test_a_removed_supplier_sells_nothing_under_any_switch(ranger, switches):
    ample, policy = ranger.adjust(capacity=5), pc.Policy(**switches)
    assert "S2" in set(pc.solve(ample, policy).purchases["supplier"])
    tables = ample.tables()
    tables["offers"] = tables["offers"].query("supplier != 'S2'")
    result = pc.solve(ample.adjust(without=["S2"]), policy)
    assert result.status == "optimal" and "S2" not in set(result.purchases["supplier"])
    assert result.cost == pytest.approx(pc.solve(tables, policy).cost)


def test_the_heat_pump_without_its_largest_supplier():
    case = pc.load("heat-pump").adjust(without=["Supplier Overseas"])
    result = pc.solve(case, pc.Policy(cap=4_300_000, ignore_capacity=True))
    assert result.cost == pytest.approx(8_889_542.51, abs=0.005)


def test_only_known_suppliers_can_go_and_not_all_of_them(ranger):
    with pytest.raises(pc.InputError, match="Unknown supplier 'S9'"):
        ranger.adjust(without="S9")
    with pytest.raises(pc.InputError, match="one supplier must stay"):
        ranger.adjust(without=ranger.suppliers)


def test_a_factor_that_leaves_unlimited_offers_whole_says_so(ranger):
    tables = ranger.tables()
    tables["offers"].loc[tables["offers"].query("supplier == 'S1'").index[:2], "capacity"] = None
    case = pc.load(tables)
    assert "no effect on 2 offer(s) of S1" in case.adjust(capacity={"S1": 0.01}).warnings[-1]
    assert case.adjust(capacity={"S1": 0, "S2": 0.5}).warnings == case.warnings
