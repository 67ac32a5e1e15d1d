"""Each claim of section 6, on the ranger as it is and on data bent the other way."""

import math
from dataclasses import replace

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import claims, paper, sourcing, sweeps
from pcsolver.studies.claims import table5

POLICIES = {"cap": pc.Policy(cap=95_000), "tax": pc.Policy(tax=1000)}
BUILT, UNCHECKED = "true by construction", "cannot be checked"
CAP_BOTH = (
    "holds in part with the inferred cap of 95,000 kg, but differs with the stated cap of 90,000 kg"
)
TAX_RANGE = "holds with a penalty factor from about 99 to 167"


def verdicts(table):
    assert table["claim"].is_unique and table["reading"].str.len().all()
    return table["verdict"].tolist()


@pytest.fixture(scope="module")
def results(ranger):
    return {(name, "exact"): pc.solve(ranger, policy) for name, policy in POLICIES.items()}


def test_table_5_as_published(ranger, results, span):
    found = verdicts(claims.case_study_claims(ranger, results, span))
    assert found == ["holds", "differs", "differs", CAP_BOTH, TAX_RANGE, "holds", "holds"]


def test_table_5_if_the_paper_had_said_otherwise(ranger, results, span, monkeypatch):
    said, plans = paper.values(), iter([paper.plan("cap"), paper.plan("tax")])
    said[["cap_cost", "cap_emissions", "tax_cost", "tax_emissions"]] = 1
    said[["stated_cap", "stated_tax"]] = 95_000, 10
    monkeypatch.setattr(paper, "values", lambda: said)
    monkeypatch.setattr(table5, "greedy", lambda *_: next(plans).amounts[None])
    found = verdicts(claims.case_study_claims(ranger, results, span))
    assert found[:5] == ["differs", "holds", "holds", "differs", "differs"]


@pytest.mark.parametrize(
    ("factor", "inside"), [(99, False), (100, True), (167, True), (168, False)]
)
def test_the_range_of_factors_is_that_of_direct_solves(ranger, factor, inside):
    plan = pc.solve(ranger, pc.Policy(tax=10, penalty_factor=factor))
    assert (plan.cost == pytest.approx(paper.values()["tax_cost"])) == inside


@pytest.mark.parametrize(
    ("source", "basis"), [("Paper", "independent"), ("fitted", "fitted"), ("", "our own case")]
)
def test_the_ranger_with_other_rules_is_judged_and_the_basis_follows_their_source(
    ranger, span, source, basis, tmp_path
):
    tables = ranger.tables()
    tables["offers"] = tables["offers"][::-1]
    tables["rules"] = tables["rules"][1:].assign(source=source)
    tables["requirements"] = tables["requirements"].assign(source="paper")
    pc.load(tables).save(tmp_path / "mine.xlsx")
    mine = pc.load(tmp_path / "mine.xlsx")
    results = {(name, "exact"): pc.solve(mine, policy) for name, policy in POLICIES.items()}
    table = claims.case_study_claims(mine, results, span)
    assert table["basis"].tolist() == ["independent"] * 3 + [basis] * 4
    assert verdicts(table)[:5] == ["holds", "differs", "differs", "differs", "differs"]


def test_a_case_with_another_price_is_not_the_papers(ranger):
    assert paper.basis(ranger.adjust(price=1.01)) == "our own case"
    assert not paper.is_ranger(ranger.adjust(price=1.01))


def test_cap_against_tax_on_another_case(results, span):
    def judged(results, span=span):
        return verdicts(claims.case_study_claims(pc.load("bicycle"), results, span))

    cap, tax = results.values()
    assert judged(results) == ["holds", "holds"]
    assert judged(dict(zip(results, (tax, cap), strict=True)))[0] == "differs"
    assert judged(results, span._replace(lowest=97_000, unregulated=98_000))[1] == "differs"
    assert judged(results | {("cap", "exact"): replace(cap, status="feasible")}) == [UNCHECKED] * 2
    planless = pc.solve("ranger", pc.Policy(cap=1))
    assert judged(results | {("cap", "exact"): planless}) == [UNCHECKED] * 2


def test_the_cap(ranger, caps, span):
    def judged(sweep=caps, span=span):
        return verdicts(claims.cap_claims(ranger, sweep, span))

    assert judged() == [BUILT, "holds", "holds", "holds"]
    assert judged(caps[::-1])[:2] == ["differs"] * 2
    assert judged(caps.assign(cost=1.0, emissions=1.0))[0] == "differs"
    assert judged(span=span._replace(lowest=76_390))[2] == "holds in part"
    assert judged(span=span._replace(lowest=80_000, unregulated=110_000))[2:] == ["differs"] * 2
    assert set(judged(caps.assign(status="feasible"))) == {UNCHECKED}
    assert judged(caps[caps["cost"].isna()])[:2] == [UNCHECKED] * 2


def test_the_tax(ranger, steps):
    sweep = sweeps.tax_sweep(ranger, [0, 1000, 5000])

    def judged(sweep=sweep, scale=1):
        scaled = steps.assign(from_price=scale * steps["from_price"])
        return verdicts(claims.tax_claims(ranger, sweep, scaled))

    assert judged() == [BUILT, "holds with a penalty factor from about 23 up", BUILT, UNCHECKED]
    assert judged(sweep[::-1])[0] == "differs"
    assert judged(scale=100)[1] == (
        "differs with the inferred penalty factor of 100, "
        "but holds with a penalty factor from about 2,302 up"
    )
    assert judged(sweep.assign(cost=[1, 2, math.nan]))[2] == "differs"


def test_the_papers_two_sourcing_models(ranger):
    totals, bought = sourcing.combinations(ranger, POLICIES)

    def judged(totals=totals, bought=bought):
        return verdicts(claims.sourcing_claims(ranger, totals, bought, as_published=True))

    figures = ["holds", "holds", "differs", "holds", "holds in part", "holds"]
    assert judged() == [*figures, "holds", "holds in part", "holds", "holds"]
    single = totals["sourcing"] == "single"
    bent = totals.assign(emissions=2 - single, cost=1 + single, lead_time=2 - single)
    assert set(judged(bent, bought.assign(amount=1))) == {"differs"}
    as_said = totals.assign(emissions=[94_992, 0, 0, 95_000, 99_870, 0, 0, 105_540], cost=1.0)
    assert set(judged(as_said)[:-1]) == {"holds"}
    stated = sourcing.combinations(ranger, paper.stated())
    both = claims.sourcing_claims(ranger, totals, bought, True, stated).set_index("claim")
    row = both.loc["Figure 9's emissions under the tax, multi-sourced"]
    assert row["verdict"] == TAX_RANGE
    assert both.loc["Figure 9's emissions under the cap, multi-sourced", "verdict"] == CAP_BOTH
    planless = totals.assign(cost=totals["cost"].mask(single))
    assert judged(planless)[6:] == [UNCHECKED] * 4


def gains(wins, losses, tax=1000):
    values = [1.0] * wins + [-1.0] * losses + [0.0] * 3
    return pd.DataFrame({"tax": tax, "emissions": values, "mean": values, "worst": values})


@pytest.mark.parametrize(
    ("data", "verdict"),
    [
        (gains(30, 10), "holds"),
        (gains(10, 30), "differs"),
        (gains(4, 1), "differs"),  # often enough, but it could be chance
        (gains(300, 200), "differs"),  # no chance, but not dependable
        (gains(0, 0), UNCHECKED),
        (gains(0, 0).head(0), UNCHECKED),
        (
            pd.concat([gains(30, 10), gains(20, 20, tax=10)]),
            "holds with a tax of 1,000, but differs with a tax of 10",
        ),
    ],
)
def test_multisourcing_over_many_cases(data, verdict):
    assert verdicts(claims.multisourcing_claims(data)) == [verdict] * 2


def test_greener_and_safer_are_judged_apart():
    data = gains(30, 10)
    assert verdicts(claims.multisourcing_claims(data.assign(emissions=-1))) == ["differs", "holds"]
    assert verdicts(claims.multisourcing_claims(data.assign(worst=0))) == ["holds", "holds in part"]


@pytest.mark.parametrize(
    ("single", "verdict"),
    [
        (("optimal", 0, 0.2), "holds"),
        (("optimal", 0.1, 0.4), "differs"),
        (("infeasible", math.nan, math.nan), UNCHECKED),
    ],
)
def test_disruption_on_one_case_keeps_capacity(ranger, single, verdict):
    rows = [("multi", "kept", "optimal", 0.1, 0.3), ("single", "kept", *single)]
    rows += [(way, "ignored", "optimal", 0, 0) for way in ("multi", "single")]
    table = pd.DataFrame(rows, columns=["sourcing", "capacity", "status", "worst", "mean"])
    assert verdicts(claims.disruption_claims(ranger, table)) == [verdict]
