"""The referee, policies, what-if changes, the generator, and explanations."""

import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.methods.exact.diagnosis import never_chosen
from pcsolver.methods.run import Run


@pytest.fixture(scope="module")
def best(ranger):
    return pc.solve(ranger, pc.Policy(cap=95_000))


@pytest.mark.parametrize(
    ("change", "policy", "words"),
    [
        ({}, {"cap": 94_999}, "exceed 94,999 kg"),
        ({}, {"sourcing": "single"}, "more than one supplier"),
        ({}, {"max_share": 0.9}, "over the share limit"),
        ({"capacity": {"S2": 0.5}}, {}, "over its capacity"),
        ({"demand": 1.1}, {}, "needs 110 parts, and 100 are bought"),
        ({"forbid": [("O2", "Engine", "W")]}, {}, "order O2 forbids 'Engine: W'"),
    ],
)
def test_the_referee_names_each_breach(ranger, best, change, policy, words):
    assert pc.evaluate(ranger, best, best.policy).feasible
    assert words in " ".join(
        pc.evaluate(ranger.adjust(**change), best, pc.Policy(**policy)).violations
    )


def test_the_referee_on_a_plan_edited_by_hand(ranger, best):
    configuration, purchases = (
        best.configuration.iloc[:-1],
        best.purchases.astype({"amount": float}),
    )
    configuration.loc[configuration["module"] == "Track", "instance"] = "N"
    purchases.loc[0, "amount"] = 99.5
    text = " ".join(
        pc.evaluate(ranger, {"configuration": configuration, "purchases": purchases}).violations
    )
    for words in (
        "order O3 has no Engine",
        "excludes 'Track: N'",
        "requires 'Track: T'",
        "not a whole number",
    ):
        assert words in text


def test_breakdowns_add_up(best):
    for frame in (best.by_module, best.by_order):
        assert (frame["cost"].sum(), frame["emissions"].sum()) == pytest.approx(
            (best.cost, best.emissions)
        )
    assert best.by_order["assembly_emissions"].tolist() == [11_260] * 3


@pytest.mark.parametrize(
    "setting",
    [
        {"cap": -1},
        {"tax": float("nan")},
        {"cap": "95000"},
        {"allowance": 5},
        {"buy": 5},
        {"sell": 5},
        {"allowance": 5, "buy": 1, "sell": 2},
        {"sourcing": "dual"},
        {"sourcing": "single", "max_share": 0.5},
        {"ignore_capacity": "false"},
    ],
)
def test_bad_policies(setting):
    with pytest.raises(pc.InputError):
        pc.Policy(**setting)


def test_adjust_changes_a_copy(ranger):
    changed = ranger.adjust(demand={"O2": 1.5}, price={"S1": 2}, emission=0.5, capacity={"S2": 0})
    assert changed.orders["demand"].tolist() == [100, 150, 100]
    assert changed.offers.loc[:1, ["price", "emission", "capacity"]].to_numpy().tolist() == [
        [279.2, 8.7, 150],
        [120.8, 9, 0],
    ]
    assert ranger.fingerprint == pc.load("ranger").fingerprint != changed.fingerprint
    with pytest.raises(pc.InputError, match="Unknown supplier 'S3'"):
        ranger.adjust(price={"S3": 2})


def test_the_generator_follows_its_recipe():
    problem, cap = pc.generate("10-30-10-15", seed=4)
    assert [len(frame) for frame in problem.tables().values()] == [30, 300, 4500, 10, 60, 60]
    for values, low, high in (
        (problem.price, 50, 500),
        (problem.emission, 20, 70),
        (problem.capacity / problem.demand.sum() * 15, 1, 2.02),
    ):
        assert low <= values.min() < 1.05 * low and 0.95 * high < values.max() <= high
    assert pc.generate("10-30-10-15", seed=4)[0].fingerprint == problem.fingerprint
    assert pc.generate("10-30-10-15", seed=5)[1] != cap


@pytest.mark.parametrize("size", ["1-1-1-1", "2-2-1-3", "6-3-2-1", "3-7-3-2", "4-5-3-9"])
def test_a_generated_case_meets_its_cap(size):
    for seed in range(4):
        problem, cap = pc.generate(size, seed=seed)
        assert pc.solve(problem, pc.Policy(cap=cap)).feasible


@pytest.mark.parametrize("size", ["3-7-3", "0-1-1-1", "9999-9999-99-99"])
def test_bad_sizes(size):
    with pytest.raises(pc.InputError):
        pc.generate(size)


def test_why_a_cap_or_the_suppliers_leave_no_plan(ranger):
    assert "lowest feasible cap is 76,380 kg" in pc.solve(ranger, pc.Policy(cap=76_379)).message
    single = pc.solve(ranger, pc.Policy(sourcing="single", cap=95_000))
    assert single.status == "infeasible" and "Air conditioner" in single.message
    tables = ranger.tables()
    tables["offers"].loc[tables["offers"]["instance"] == "HP", "capacity"] = 30
    assert "'Extra fuel pump: HP' is 40 parts short" in pc.solve(tables).message


def test_a_shortage_is_explained_on_a_large_case():
    result = pc.solve("random/10-30-10-15", pc.Policy(sourcing="single"))
    assert result.status == "infeasible" and "parts short" in result.message


def test_the_conflict_named_is_a_smallest_one(ranger):
    # The rules make a conflict of four, and the last requirement and a new rule make one of three.
    tables = ranger.adjust(
        require=[
            ("O3", "Rock driller", "HL600"),
            ("O3", "Engine", "S"),
            ("O3", "Air conditioner", "AC6"),
        ]
    ).tables()
    tables["rules"].loc[9] = ["Air conditioner", "AC6", "excludes", "Engine", "S", ""]
    message = pc.solve(tables).message
    assert message.startswith("Order O3") and message.count(";") == 2
    assert "AC6" in message and "HL600" not in message


def test_instances_that_can_never_be_chosen(ranger):
    assert never_chosen(ranger, Run()) == []
    tables = ranger.tables()
    tables["offers"] = tables["offers"].query("instance != 'USA'")
    tables["offers"].loc[tables["offers"]["instance"] == "R", "capacity"] = 10
    first, second, third = never_chosen(pc.load(tables), Run())
    assert "HL600" in first and "shut it out" in first
    assert "USA" in second and "no offer" in second
    assert "20 parts" in third


@pytest.mark.parametrize("price", [100, 1500, 9000])
def test_trading_at_one_price_is_a_tax_less_the_allowance(ranger, price):
    traded = pc.solve(ranger, pc.Policy(allowance=95_000, buy=price, sell=price))
    assert traded.objective == pytest.approx(
        pc.solve(ranger, pc.Policy(tax=price)).objective - 95 * price
    )
    assert traded.allowances_bought - traded.allowances_sold == pytest.approx(
        traded.emissions - 95_000
    )


def test_a_dear_offset_is_a_cap(ranger, best):
    offset = pc.solve(ranger, pc.Policy(allowance=95_000, buy=1e9))
    assert offset.purchases.equals(best.purchases)
    assert (offset.carbon_cost, offset.allowances_bought, offset.allowances_sold) == (0, 0, 0)


@pytest.mark.parametrize(
    "setting", [{"volatility": 0, "aversion": 1}, {"volatility": 0.5, "aversion": 0}]
)
def test_without_variance_or_aversion_risk_is_the_mean_price_model(ranger, setting):
    risk, tables = pc.Risk.sample(ranger, 15, **setting), ranger.tables()
    tables["offers"]["price"] = risk.prices.mean(axis=0)
    plain = pc.solve(tables, pc.Policy(cap=95_000))
    assert pc.solve(ranger, pc.Policy(cap=95_000, risk=risk)).objective == pytest.approx(
        plain.objective
    )


def test_sampled_prices_move_together_within_a_supplier(ranger):
    prices = pc.Risk.sample(ranger, 20_000, correlation=0.6).prices
    assert prices.mean(axis=0) == pytest.approx(ranger.price, rel=0.01)
    assert np.corrcoef(np.log(prices[:, :3].T))[0, 1:] == pytest.approx([0, 0.6], abs=0.03)


def test_scenarios_from_a_table(ranger, tmp_path):
    path = tmp_path / "futures.csv"
    path.write_text(
        "scenario,supplier,module,instance,factor,price\nup,s1,Extra fuel "
        "pump,NP,,7\nup,S1,,,2,\nflat,S2,,,1,\n"
    )
    prices = pc.Risk.read(ranger, path).prices
    assert prices[:, :3].tolist() == [[279.2, 120.8, 7], [139.6, 120.8, 51.2]]
    with pytest.raises(
        pc.InputError, match="(?s)'S9' is not a supplier.*needs one of factor and price"
    ):
        pc.Risk.read(ranger, pd.DataFrame({"scenario": ["a"], "supplier": ["S9"]}))


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga", "memetic"])
def test_a_method_refuses_what_it_does_not_support(ranger, method):
    with pytest.raises(pc.InputError, match="does not support price scenarios"):
        pc.solve(ranger, pc.Policy(risk=pc.Risk.sample(ranger)), method=method)


def test_scenarios_belong_to_their_case(ranger):
    with pytest.raises(pc.InputError, match="other offers or prices"):
        pc.solve(ranger.adjust(price=2), pc.Policy(risk=pc.Risk.sample(ranger)))
