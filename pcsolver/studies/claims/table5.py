"""The claims about the case study's results, section 6.2."""

import pandas as pd

from ...methods.allocators import greedy
from ...model.policy import Policy
from ...model.problem import Problem
from ...model.referee import needs
from .. import paper
from ..case_study import Results
from ..common import Span, figures, run
from .verdicts import Claims, claims_about, matches, number, pair


def case_study_claims(problem: Problem, results: Results, span: Span) -> pd.DataFrame:
    cap, tax = (figures(results[name, "exact"]) for name in ("cap", "tax"))
    claims = claims_about(problem, [cap["status"], tax["status"]])
    if paper.is_ranger(problem):
        _table_5_claims(claims, problem)
    claims.add(
        "6.2",
        "The plan under the cap costs more and emits less than the plan under the tax",
        "yes",
        f"cap {pair(cap['cost'], cap['emissions'])}, tax {pair(tax['cost'], tax['emissions'])}",
        [cap["cost"] > tax["cost"], cap["emissions"] < tax["emissions"]],
    )
    claims.add(
        "6.2",
        "A looser cap or a higher tax can turn that around",
        "yes",
        f"a loose cap gives {number(span.unregulated)} kg, and a high tax {number(span.lowest)} kg",
        [span.unregulated > tax["emissions"], span.lowest < cap["emissions"]],
    )
    return claims.table()


def _table_5_claims(claims: Claims, problem: Problem) -> None:
    """These use the paper's settings, whatever the notebook's are."""
    said = paper.values()
    published = {name: (said[f"{name}_cost"], said[f"{name}_emissions"]) for name in ("cap", "tax")}
    for name, (cost, kg) in published.items():
        ours = paper.costed(name)
        checks = [matches(cost, ours.cost)[0], matches(kg, ours.emissions)[0]]
        claim = f"Table 5's purchases under the {name} give its totals"
        claims.add(
            "6.2", claim, pair(cost, kg), pair(ours.cost, ours.emissions), checks, "independent"
        )

    stated = paper.costed("cap", Policy(cap=said["stated_cap"]))
    claim, text = "Table 5's cap plan meets the stated cap", f"{number(said['stated_cap'])} kg"
    claims.add(
        "6.2",
        claim,
        text,
        f"it emits {number(stated.emissions)} kg",
        [stated.feasible],
        "independent",
    )

    plans = [paper.plan(name) for name in published]
    apart = [
        int((greedy(problem, Policy(), needs(problem, p.picks[None]))[0] != p.amounts).sum())
        for p in plans
    ]
    text = (
        f"given Table 5's instances, it differs in {apart[0]} purchases under the cap, "
        f"{apart[1]} under the tax"
    )
    claims.add(
        "6.2",
        "The greedy allocator gives Table 5's purchases",
        "yes",
        text,
        [n == 0 for n in apart],
        "independent",
    )

    best = figures(run(problem, Policy(cap=paper.CAP)))["cost"]
    claim = f"Table 5's cap plan is optimal (at the inferred cap of {paper.CAP:,} kg)"
    claims.add(
        "6.2", claim, number(said["cap_cost"]), number(best), matches(said["cap_cost"], best)
    )

    costs = {
        f: figures(run(problem, Policy(tax=said["stated_tax"], penalty_factor=f)))["cost"]
        for f in (1, paper.FACTOR)
    }
    text = ", ".join(f"{number(cost)} at factor {factor}" for factor, cost in costs.items())
    claim = f"Table 5's tax plan is optimal at {said['stated_tax']:g} a tonne"
    claims.add(
        "6.2",
        claim,
        number(said["tax_cost"]),
        text,
        [matches(said["tax_cost"], c)[0] for c in costs.values()],
    )
