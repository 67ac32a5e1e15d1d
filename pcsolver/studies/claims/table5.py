"""The claims about the case study's results, section 6.2."""

from typing import Any

import pandas as pd

from ...methods.allocators import greedy
from ...model import Policy, Problem, needs
from .. import paper
from ..case_study import Results
from ..common import Span, figures, run
from .regulation import factors_giving
from .verdicts import Claims, Evidence, claims_about, matches, number, pair


def case_study_claims(problem: Problem, results: Results, span: Span) -> pd.DataFrame:
    """`results` has the exact plan under the cap and under the tax."""
    exact = [results[name, "exact"] for name in ("cap", "tax")]
    cap, tax = map(figures, exact)
    reading = " and ".join(str(result.policy) for result in exact)
    claims, stated = claims_about(problem, [cap["status"], tax["status"]], reading), None
    if paper.is_ranger(problem):
        strict = figures(run(problem, paper.stated()["cap"]))
        claims.rows += _published_plan_claims(paper.ranger()).rows
        _optimality_claims(claims, problem, strict["cost"])
        stated = paper.STATED_CAP, _cap_is_stricter(strict, tax)
    claim = "The plan under the cap costs more and emits less than the plan under the tax"
    claims.add("6.2", claim, "yes", _cap_is_stricter(cap, tax), stated=stated)
    text = (
        f"A loose cap gives {number(span.unregulated)} kg, and a high tax {number(span.lowest)} kg"
    )
    checks = [span.unregulated > tax["emissions"], span.lowest < cap["emissions"]]
    evidence = Evidence(text, checks if span.proven else []).given(cap["cost"], tax["cost"])
    claims.add("6.2", "A looser cap or a higher tax can turn that around", "yes", evidence)
    return claims.table()


def _cap_is_stricter(cap: dict, tax: dict) -> Evidence:
    text = (
        f"The plan under the cap {pair(cap['cost'], cap['emissions'])}, and the other "
        f"{pair(tax['cost'], tax['emissions'])}"
    )
    checks = [cap["cost"] > tax["cost"], cap["emissions"] < tax["emissions"]]
    return Evidence(text, checks).given(cap["cost"], tax["cost"])


def _published_plan_claims(problem: Problem) -> Claims:
    """These rest on the paper's own data, and on nothing that was fitted."""
    claims = Claims("independent")
    said, plans = paper.values(), {name: paper.plan(name) for name in ("cap", "tax")}

    def add(claim: str, theirs: str, ours: str, checks: list) -> None:
        claims.add("6.2", claim, theirs, Evidence(ours, checks), main=True)

    theirs = [(said[f"{name}_cost"], said[f"{name}_emissions"]) for name in plans]
    ours = [(costed.cost, costed.emissions) for costed in map(paper.costed, plans)]
    add(
        "Table 5's purchases give its costs and emissions",
        f"its cap plan {pair(*theirs[0])}, and its tax plan {pair(*theirs[1])}",
        f"Costed from Table 4, the cap plan {pair(*ours[0])}, and the tax plan {pair(*ours[1])}",
        [matches(a[k], b[k])[0] for a, b in zip(theirs, ours, strict=True) for k in (0, 1)],
    )
    stated = paper.costed("cap", paper.stated()["cap"])
    add(
        "Table 5's cap plan meets the stated cap",
        f"{number(said['stated_cap'])} kg",
        f"It emits {number(stated.emissions)} kg, and the text states a cap of "
        f"{number(said['stated_cap'])} kg",
        [stated.feasible],
    )
    apart = [
        int((greedy(problem, Policy(), needs(problem, plan.picks[None]))[0] != plan.amounts).sum())
        for plan in plans.values()
    ]
    add(
        "The paper's greedy allocator gives Table 5's purchases",
        "yes",
        f"Given Table 5's instances, it differs in {apart[0]} purchases under the cap and "
        f"{apart[1]} under the tax",
        [count == 0 for count in apart],
    )
    return claims


def _optimality_claims(claims: Claims, problem: Problem, at_stated_cap: float) -> None:
    """These use the paper's settings, whatever the notebook's are."""
    said = paper.values()

    def add(name: str, policy: Policy, **other_readings: Any) -> None:
        theirs = said[f"{name}_cost"]
        claims.add(
            "6.2",
            f"Table 5's {name} plan is optimal",
            number(theirs),
            _optimum(figures(run(problem, policy))["cost"], theirs),
            reading=paper.READINGS[name],
            main=True,
            **other_readings,
        )

    stated = paper.STATED_CAP, _optimum(at_stated_cap, said["cap_cost"])
    add("cap", Policy(cap=paper.CAP), stated=stated)
    factors = factors_giving(problem, Policy(), "cost", said["tax_cost"])
    add("tax", Policy(tax=said["stated_tax"], penalty_factor=paper.FACTOR), holds_with=factors)


def _optimum(ours: float, theirs: float) -> Evidence:
    text = f"The proven optimum costs {number(ours)}, and the paper's plan {number(theirs)}"
    return Evidence(text, matches(theirs, ours)).given(ours)
