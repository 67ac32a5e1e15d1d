"""The explorer without a browser: controls and clicks in, HTML and files out."""

import io
import re
import shutil
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from analyst import CHAIR, TODAY, User, words, zipped

import pcsolver as pc
from pcsolver.app import panels, reasons
from pcsolver.app.differences import difference, too_close
from pcsolver.app.number_control import NumberControl
from pcsolver.app.page import Explorer
from pcsolver.app.session import Analysis, Offer, Reason
from pcsolver.app.tabs import TABS
from pcsolver.app.work import read_baseline
from pcsolver.files import bundled
from pcsolver.studies.changes import moves
from pcsolver.studies.explanation import Threshold
from pcsolver.studies.frontier import Frontier
from pcsolver.tables.read import Upload

pytestmark = pytest.mark.usefixtures("quick_studies")
SURVEY = Analysis.survey_limits


@pytest.fixture
def user():
    user = User()
    yield user
    user.page.close()


@pytest.mark.parametrize(
    "text", ["2,400,000", "2.400.000", "2 400 000 kg", "2400000", "2.4e6", "2,400 t", "2.4M"]
)
def test_a_number_is_read_as_typed_even_off_the_track(text):
    moved = []
    dial = NumberControl("Cap", moved.append, {"kg": 1, "t": 1e3, "m": 1e6})
    dial.track(3e6, 5e6)
    dial.box.value = text
    assert moved == [2_400_000]


@pytest.mark.parametrize("text", ["lots", "-5", "12 lb", "1,23,4", ""])
def test_a_bad_number_changes_nothing_and_says_so_until_the_next(text):
    dial = NumberControl("Cap", pytest.fail, {})
    dial.show(70)
    dial.box.value = text
    assert dial.box.value == "70" and "still 70" in dial._complaint.value
    dial.show(80)
    assert not dial._complaint.value


def test_the_browsers_echo_of_a_value_is_no_move():
    moved = []
    dial = NumberControl("Cut", moved.append, {})
    dial.show(12.3)
    dial.show(15)
    for value in (12.000000001, 15.000000001, 39.999999999):
        dial.slider.value = value
    assert moved == [40]


def test_it_opens_on_the_case_study_with_the_plan_on_its_frontier(monkeypatch):
    monkeypatch.undo()
    user = User()
    result = user.page.result
    assert (result.policy.cap, result.cost) == (95_000, pytest.approx(179_689.6))
    curve = user.page._board.view["plots"]["frontier"]["data"][0]
    assert (result.emissions, result.cost) in zip(curve["x"], curve["y"], strict=True)
    assert len(curve["x"]) >= 20 and curve["x"][0] == 76_380
    assert user.page.figure().png().startswith(b"\x89PNG")
    for tab in TABS:
        assert "<table" in user.click("tab", tab).html("body"), user.sees("body")


def test_each_control_reaches_the_plan(user, ranger):
    controls = user.controls
    controls.carbon["tax"].slider.value, controls.demand.slider.value = 500, 90
    controls.scales["price"].slider.value = 80
    controls.supplier.value = "S2"
    controls.scales["emission"].slider.value, controls.scales["capacity"].slider.value = 105, 120
    user.click("forbid", "O3", "Tank", "AUS")
    changed = ranger.adjust(
        demand=0.9,
        price={"S1": 0.8},
        emission={"S2": 1.05},
        capacity={"S2": 1.2},
        forbid=[("O3", "Tank", "AUS")],
    )
    assert user.page.result.problem.fingerprint == changed.fingerprint
    assert user.page.result.policy == pc.Policy(cap=95_000, tax=500)
    summary = openpyxl.load_workbook(io.BytesIO(user.click("workbook").files["ranger-plan.xlsx"]))
    assert {("assumption", "demand 90%"), ("assumption", "prices of S1 80%")} <= {
        *summary["summary"].values
    }
    assert user.click("reset").page.result.cost == pytest.approx(179_689.6)


def test_a_cut_sets_the_cap_and_is_priced_as_a_direct_solve_has_it(user, ranger):
    cheapest = pc.solve(ranger)
    cut = pc.solve(ranger, pc.Policy(cap=0.8 * cheapest.emissions))
    more, tonnes = cut.cost - cheapest.cost, (cheapest.emissions - cut.emissions) / 1000
    cards = user.type(user.controls.cut, "20%").sees("cards")
    assert f"+${more:,.0f}" in cards and f"${more / tonnes:,.0f}" in cards


def test_buying_below_the_selling_price_takes_it_along(user):
    user.controls.regulation.value = "cap-and-trade"
    user.type("sell", 400).type("buy", 100)
    assert (user.page.result.policy.buy, user.page.result.policy.sell) == (100, 100)
    assert "Allowances:" in user.sees("cards")


def test_no_plan_is_explained_and_has_a_way_back(user):
    assert "fall short" in user.type(user.controls.share, 30).sees("cards")
    assert "no plan to download" in user.click("workbook").sees("notice")
    assert user.click("back").page.result.cost == pytest.approx(179_689.6)
    assert not user.html("notice") and user.controls.share.amount == 100
    user.controls.method.value = "two-stage"
    assert "76,380 kg" in user.type("cap", 76_000).sees("cards")


def test_a_case_without_any_plan_opens(ranger):
    user = User(ranger, pc.Policy(max_share=0.3))
    assert "fall short" in user.sees("cards")
    assert user.type(user.controls.share, 100).page.result.cost == pytest.approx(162_484.4)


def test_an_error_takes_the_place_of_the_plan_and_spares_the_next_setting(user, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(Analysis, "advance", lambda *_: 1 / 0)
        assert "ZeroDivisionError" in user.type("cap", 91_000).sees("notice")
        assert user.page.result is None and not user.html("cards")
    assert user.type("cap", 90_000).page.result.cost == pytest.approx(190_165.3)
    assert not user.html("notice")


def test_pinning_changes_nothing_and_then_shows_what_does(user):
    assert user.click("pin").sees("cards").count("no change") == 2
    cards = user.type("cap", 90_000).sees("cards")
    assert "+$10,476" in cards and "−5,000 kg" in cards
    assert user.page.pinned.policy.cap == 95_000


def test_a_click_on_a_pick_or_an_offer_gives_the_answer_of_explain(user):
    result = user.page.result
    why, offer = pc.explain(result), tuple(result.purchases.iloc[2, :3])
    more = why.runner_up("O1", "Rock driller").cost - result.cost
    assert f"cost +${more:,.2f}" in user.click("pick", "O1", "Rock driller").sees("drawer")
    assert f"up to ${why.break_even(*offer):,.2f}" in user.click("offer", *offer).sees("drawer")
    assert not user.type("cap", 90_000).html("drawer")


def test_scenarios_open_in_another_explorer_with_their_case(user):
    user.type(user.controls.demand, 90).click("keep", "Slump")
    cost = user.page.result.cost
    user.type(user.controls.demand, 100).click("keep", "Slump").click("save")
    other = User("bicycle")
    other.click("upload", Upload("saved.json", user.files["ranger-scenarios.json"]))
    assert "Slump (2)" in other.sees("body") and f"${cost:,.2f}" in other.sees("body")
    assert other.click("show", "Slump").page.result.cost == pytest.approx(cost)
    assert other.controls.demand.amount == 90


def test_an_edited_upload_keeps_the_regulation_and_the_pin_and_shows_its_warnings(user, tmp_path):
    user.click("drop", "cap 95,000 kg").click("pin").type("tax", 50)
    folder = shutil.copytree(bundled("data") / "ranger", tmp_path / "edited")
    (folder / "orders.csv").write_text("order,demand,region\nO1,10,N\nO2,10,S\nO3,10,E\nO4,5,W\n")
    shutil.make_archive(folder, "zip", folder)
    user.type(user.controls.scales["price"], 90)
    user.click("upload", Upload("edited.zip", folder.with_suffix(".zip").read_bytes()))
    assert user.page.result.policy == pc.Policy(tax=50) and "region" in user.sees("notes")
    assert "This was reset: prices of S1 90%." in user.sees("notice")
    assert user.page.result.cost < user.page.pinned.cost == pytest.approx(162_484.4)
    assert "was not loaded" in user.click("upload", Upload("x.xlsx", b"?")).sees("notice")


def test_names_stay_text_on_the_page_and_in_the_report(ranger, monkeypatch):
    monkeypatch.setattr(Analysis, "survey_limits", SURVEY)
    names = {"S1": "<x>S", "HP": r"<x>$\x_1$", "O1": '"><x>', "Tank": "<x>{0}"}
    user = User(pc.load({name: frame.replace(names) for name, frame in ranger.tables().items()}))
    user.type(user.controls.scales["price"], 90).click("keep", "</title><x>").click("pin")
    user.click("offer", *user.page.result.purchases.iloc[0, :3])
    shown = str(user.click("pick", '"><x>', "<x>{0}").page._board.view)
    shown += "".join(str(user.click("tab", tab).page._board.view) for tab in TABS)
    report = user.click("note", "<x>").click("report").files["case-report.html"].decode()
    assert "&lt;x&gt;" in shown and "<x>" not in shown + report
    assert not re.search("<script|<button|https?:", report) and report.count("<img") == 1
    for text in ("prices of &lt;x&gt;S 90%", "Side by side", "Why does", "What each limit costs"):
        assert text in report


def test_the_reports_first_page_has_a_line_for_each_other_scenario(user):
    user.click("cap", 90_000).click("keep", "Tight").click("cap", 100_000)
    first_page = user.click("report").files["ranger-report.html"].decode().split("<h2>")[0]
    assert "Tight: cost +$27,681" in first_page  # 190,165.3 against the cheapest 162,484.4


def test_a_mid_size_case_answers_with_a_gap_and_more_capacity_never_costs_more(monkeypatch):
    monkeypatch.setattr(Explorer, "_resume", lambda _: None)  # so that first answers stay on show
    monkeypatch.setattr("pcsolver.app.session.AT_ONCE", 30)
    user = User("heat-pump", pc.Policy(cap=4_292_000))
    first = user.click("pin").page.result
    assert first.bound <= 9_078_079.34 <= first.cost and "within" in user.sees("cards")
    assert user.type(user.controls.scales["capacity"], 101).page.result.cost <= first.cost
    assert "too close to tell" in user.sees("cards")


def test_an_unproven_break_even_price_is_not_shown(ranger):
    plan, offer = pc.solve(ranger, pc.Policy(cap=95_000)), Offer("Rock driller", "HL500", "S1")
    for proven in (True, False):
        reason = Reason(plan, Threshold(777.25, proven, plan), proven)
        analysis = SimpleNamespace(
            plan=plan, frontier=Frontier(ranger, plan.policy), reasons={offer: reason}
        )
        assert ("777.25" in reasons.answer(analysis, offer)) == proven


def test_everything_is_measured_from_a_baseline_of_ones_own():
    """The chair's optima come from a separate model."""
    user = User(CHAIR, baseline=TODAY)
    cards = user.type(user.controls.cut, 20).sees("cards")
    assert user.page.result.cost == pytest.approx(702_345.8)
    assert user.controls._cut_from.value == "from the baseline, 821,512 kg"
    for text in ("+6,424 EUR (+0.9%)", "(−20.0%)", "39.10 EUR", "your plan chair-today"):
        assert text in cards
    assert "695,922.00 EUR" in user.click("tab", "Scenarios").sees("body")
    report = (
        user.click("note", "We can afford this.")
        .click("report")
        .files["chair-report.html"]
        .decode()
    )
    first_page = report[report.index("<body") : report.index("<h2>Appendix")]
    for text in ("emits 20.0% less", "costs 0.9% more", "We can afford this.", "<img"):
        assert text in first_page
    assert first_page.count("<tr>") == 1 + 5 + 2 and "more, each smaller" in first_page
    assert "that also saves 85,290 EUR" in user.click("drop", "cap 657,209.6 kg").sees("cards")
    user.click("pin").type(user.controls.cut, 20)
    assert user.page.result.cost == pytest.approx(716_808.2) and "+17.4%" in user.sees("cards")
    user.click("unpin")
    assert (user.page.result.policy.cap, user.controls.cut.amount) == (645_193.6, 21.5)


def test_the_same_cut_can_be_typed_again_after_its_cap_is_dropped():
    user = User(CHAIR, baseline=TODAY)
    user.type(user.controls.cut, 20).click("drop", "cap 657,209.6 kg")
    assert user.type(user.controls.cut, 20).page.result.policy.cap == 657_209.6


def test_a_change_from_ones_own_plan_names_the_saving_that_it_includes():
    user = User(CHAIR, pc.Policy(), baseline=TODAY)
    cards = user.type(user.controls.demand, 90).sees("cards")
    assert "costs 85,290 EUR less than the baseline" in cards and "Demand differs" in cards
    report = user.click("report").files["chair-report.html"].decode()
    first_page = report[: report.index("<h2>Appendix")]
    assert "85,290 EUR less" in first_page
    assert "The baseline costs 695,922 EUR and emits 821,512 kg." in first_page
    assert "85,290" not in user.click("pin").sees("cards")


def test_a_baseline_that_breaks_a_limit_stays_and_is_saved_as_it_was_costed(tmp_path):
    plan = shutil.copytree(TODAY, tmp_path / "plan")
    bought = pd.read_csv(plan / "purchases.csv").astype({"amount": float})
    bought.loc[0, "amount"] += 0.5
    bought.to_csv(plan / "purchases.csv", index=False)
    user = User(CHAIR).click("pin").click("upload", zipped(plan, tmp_path), "baseline")
    assert "needs 9150 parts, and 9150.5 are bought" in user.sees("warnings")
    user.type(user.controls.scales["price"], 150).click("keep", "Dear")
    assert user.page._board.view["unsaved"] and not user.click("save").page._board.view["unsaved"]
    other = User().click("upload", Upload("saved.json", user.files["chair-scenarios.json"]))
    assert "695,925.40 EUR" in other.sees("body") and "your plan today" in other.sees("cards")
    assert "9150.5" in other.sees("warnings") and not other.page._board.view["unsaved"]
    refused = User().click("upload", zipped(plan, tmp_path), "baseline")
    assert "was not loaded" in refused.sees("notice") and "cheapest" in refused.sees("cards")


def test_an_assumption_has_its_effect_or_says_that_it_has_none():
    user = User(CHAIR, pc.Policy(cap=2e6, ignore_capacity=True))
    assert "cap 2,000,000 kg no effect" in user.sees("assumptions")
    assert "Capacity is ignored" in user.type(user.controls.scales["capacity"], 0).sees("warnings")
    assert "with no limit" in user.type(user.controls.scales["capacity"], 1).sees("warnings")
    user.controls.removed.value = True
    assert user.settle().page.result.cost == pytest.approx(905_169)
    assert "without Overseas ×" in user.sees("assumptions")
    assert "Cost of each tonne" in user.sees("cards")
    user.controls.customer.value = "Law firm"
    user.type(user.controls.demand, 200)
    assert user.page.result.problem.demand.tolist() == [1800, 2400, 950, 600, 5200, 280]
    assert "Cost of each tonne" not in user.sees("cards")


def test_the_plan_changes_at_each_listed_carbon_price():
    user = User(CHAIR, pc.Policy(ignore_capacity=True)).click("tab", "Carbon prices")
    [found] = user.page._session.taxed.values()
    assert found.complete and len(found.plans) > 3
    for (_, before), (price, after) in list(zip(found.plans, found.plans[1:], strict=False))[::4]:
        assert f"{price:,.2f}" in user.sees("body")
        for tax, plan in ((price - 0.01, before), (price + 0.01, after)):
            direct = pc.solve(CHAIR, pc.Policy(tax=tax, ignore_capacity=True))
            assert direct.emissions == pytest.approx(plan.emissions)


def test_who_wins_and_loses_on_carbon_and_what_it_sells_at_the_limit_agree_with_direct_solves():
    chair, cut = pc.load(CHAIR), pc.Policy(cap=657_209.6)
    user, plans = User(chair, cut), (pc.solve(chair), pc.solve(chair, cut))
    offers = list(chair.offers.iloc[:, :3].itertuples(False, None))
    free, capped = (p.purchases.set_index(list(p.purchases)[:3])["amount"] for p in plans)
    analysis, told = user.page._session.present, set()
    for offer in map(Offer._make, offers):  # these sentences need no break-even price
        analysis.reasons[offer] = Reason(plans[1], Threshold(None, False, plans[1]), False)
        text = words(reasons.answer(analysis, offer))
        gain = capped.get(offer, 0) - free.get(offer, 0)
        assert ("wins on carbon" in text, "loses on carbon" in text) == (gain > 0, gain < 0)
        told.add(np.sign(gain))
    assert told == {-1, 0, 1}

    synchro = "Mechanism", "Synchro", "Components"
    text = user.click("offer", *synchro).sees("drawer")
    assert "buys 2,523 parts" in text and "it would sell none, so it wins on carbon" in text
    price, parts = re.search(r"up to ([\d.]+) EUR.*? sells about ([\d,]+)", text).groups()
    tables = chair.tables()
    tables["offers"].loc[offers.index(synchro), "price"] = float(price)
    direct = pc.solve(tables, cut).purchases.set_index(["module", "instance", "supplier"])
    assert f"{direct['amount'][synchro]:,}" == parts
    idle = user.type("cap", 2e6).click("offer", "Base", "Nylon", "Overseas").sees("drawer")
    assert "No other supplier is cheaper" in idle and "on carbon" not in idle


def test_a_carbon_cost_is_in_sight_wherever_scenarios_are_compared():
    user = User(CHAIR, pc.Policy(tax=300), baseline=TODAY).click("keep", "Tax 300")
    assert "With the carbon cost, the change is +152,318 EUR (+21.9%)." in user.first_page()
    user.click("drop", "tax 300 a tonne")
    line = user.first_page().partition("Tax 300:")[2]
    assert "cost −72,315 EUR" in line and "cost + carbon cost +152,318 EUR (+21.9%)" in line
    marks = user.page._board.view["plots"]["frontier"]["data"][1]["text"]
    assert "Tax 300<br>(carbon cost +224,633 EUR)" in marks


def figures_of_changes(html):
    """The cost and the kg of each row of the table of changes. The last row is the total."""
    rows = re.findall(r'value="([^"]+)">[^<]*</td><td [^>]*value="([^"]+)">[^<]*</td></tr>', html)
    return np.array(rows, dtype=float)


@pytest.mark.parametrize("surplus", [0, 100, 0.5])
@pytest.mark.parametrize("most", [2, 500])
def test_the_changes_add_up_to_the_change_in_the_totals(ranger, surplus, most):
    """Surplus parts are never assembled, and a new price also reaches parts that do not move."""
    cheapest = pc.solve(ranger)
    bought = cheapest.purchases.set_index(["module", "instance", "supplier"])["amount"] * 1.0
    extra = "Rock driller", "HL600", "S1"
    bought[extra] = bought.get(extra, 0) + surplus
    given = {"configuration": cheapest.configuration, "purchases": bought.reset_index()}
    before, judged = read_baseline(ranger, pc.Policy(), given).result, pc.evaluate(ranger, given)
    what_if = ranger.adjust(price={"S1": 1.1}, emission={"S2": 0.9}, demand={"O1": 0.8})
    for plan in (pc.solve(ranger, pc.Policy(cap=95_000)), pc.solve(what_if)):
        *rows, total = figures_of_changes(panels.changes(plan, before, most))
        assert total == pytest.approx([plan.cost - judged.cost, plan.emissions - judged.emissions])
        assert sum(rows) == pytest.approx(total)
    if surplus == 100:
        assert figures_of_changes(panels.changes(cheapest, before))[:, 1].tolist() == [-1080] * 2


def test_a_result_without_a_plan_is_no_baseline(ranger, tmp_path):
    nothing = pc.solve(ranger, pc.Policy(cap=1))
    for source in (nothing, nothing.save(tmp_path / "none.xlsx")):
        with pytest.raises(pc.InputError, match="without a plan"):
            pc.explore(ranger, baseline=source)


def test_purchases_lists_what_a_removed_supplier_lost():
    chair = pc.load(CHAIR)
    before = pc.solve(chair)
    after = pc.solve(chair.adjust(without=["Overseas"]), pc.Policy(ignore_capacity=True))
    text, lost = words(panels.purchases(after, before)), before.purchases
    assert after.feasible
    for module, instance, _, parts, *_ in lost[lost["supplier"] == "Overseas"].to_numpy():
        assert f"{module} {instance} Overseas 0 −{parts:,} not on offer" in text


def test_a_change_of_instance_names_both_suppliers(ranger):
    found = moves(pc.solve(ranger), pc.solve(ranger, pc.Policy(cap=80_000)))
    ends = [[re.fullmatch(r"(.+) \(S\d\)|none", end)[1] for end in move.ends] for move in found]
    assert any(old and new and old != new for old, new in ends)


def test_a_change_is_proven_only_if_both_plans_are(user, ranger):
    best = pc.solve(ranger)
    rough = replace(best, status="feasible", objective=best.objective + 5, bound=best.objective - 1)
    assert too_close(best, rough) and too_close(rough, best)
    dear = replace(rough, cost=rough.objective, bound=best.objective + 1)
    assert difference(best, dear, "cost") == "+$5 ± 4"
    user.controls.method.value = "two-stage"
    user.settle().click("pin").controls.method.value = "exact"
    cards = user.type("cap", 90_000).sees("cards")
    assert (
        "%), not proven" in cards
        and "are not proven, as that plan is a valid one from two-stage" in cards
    )
