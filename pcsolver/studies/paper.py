"""What the paper publishes about its case, as data to compare with."""

from functools import cache

import pandas as pd

from ..files import bundled
from ..model import (
    Plan,
    Policy,
    Problem,
    Verdict,
    check_plan,
    find_rows,
    load,
    plan_of,
    with_tables,
)
from ..solver import solve

# Inferred by us from Table 5. The paper's text gives another cap, and no factor.
CAP = 95_000
FACTOR = 100
# For each regulation, the name of that reading.
READINGS = {
    "cap": f"the inferred cap of {CAP:,} kg",
    "tax": f"the inferred penalty factor of {FACTOR}",
}
STATED_CAP = "the stated cap of 90,000 kg"


@cache
def ranger() -> Problem:
    return load("ranger")


def is_ranger(problem: Problem) -> bool:
    """Whether a case has the data that the paper prints, whatever its rules and requirements are."""

    def rows(case: Problem) -> list[set[tuple]]:
        tables = (case.modules, case.instances, case.offers, case.orders)
        return [set(table.itertuples(index=False, name=None)) for table in tables]

    return problem.parts.shape == ranger().parts.shape and rows(problem) == rows(ranger())


def basis(problem: Problem) -> str:
    """What a verdict on this case rests on, by the `source` of its rules and requirements."""
    notes = [*problem.rules["source"], *problem.requirements["source"]]
    sources = {str(note).lower() for note in notes} if is_ranger(problem) else set()
    if "fitted" in sources:
        return "fitted"
    return "independent" if sources == {"paper"} else "our own case"


def seconds(problem: Problem, given: float | None) -> float | None:
    """A notebook's time limit. Unless one is given the ranger has none, so its verdicts repeat."""
    return 5 if given is None and not is_ranger(problem) else given


def values() -> pd.Series:
    return pd.read_csv(bundled("data") / "ranger/published_values.csv", index_col="name")["value"]


def stated() -> dict[str, Policy]:
    """Both regulations as the paper's text gives them."""
    return {"cap": Policy(cap=values()["stated_cap"]), "tax": Policy(tax=values()["stated_tax"])}


def purchases(name: str) -> pd.DataFrame:
    """Table 5's purchases, under "cap" or "tax"."""
    table = pd.read_csv(bundled("data") / "ranger/published_purchases.csv")
    return table[table["plan"] == name].drop(columns="plan")


def plan(name: str) -> Plan:
    """Table 5's purchases, with a configuration that uses exactly those parts.

    Which order got which instance is not known. The orders are alike, so the totals do not
    depend on it.
    """
    problem, bought = ranger(), purchases(name)
    amounts = problem.price * 0
    offers = find_rows(problem.offers, ["module", "instance", "supplier"], bought)
    amounts[offers] = bought["amount"]
    forced = solve(with_tables(problem, offers=problem.offers.assign(capacity=amounts)))
    return Plan(plan_of(forced).picks, amounts)


def costed(name: str, policy: Policy | None = None) -> Verdict:
    return check_plan(ranger(), policy or Policy(), plan(name))
