"""Lists and `*`, from the tables to the referee's words and the reasons for no plan."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle, names, takes, tiny_case

import pcsolver as pc
from pcsolver.methods.exact.formulation import Formulation
from pcsolver.studies import case_study
from pcsolver.tables import limits
from pcsolver.views import structure


def bicycle(rules=(), requirements=()):
    tables = pc.load("bicycle").tables()
    for name, rows in (("rules", rules), ("requirements", requirements)):
        tables[name] = pd.DataFrame(rows, columns=tables[name].columns[:-1])
    return pc.load(tables)


@settings(max_examples=60)
@given(st.integers(0, 10_000))
def test_the_referee_counts_each_broken_row_as_the_tables_define_it(seed):
    problem = tiny_case(2 * seed + 1)
    rows, search = Oracle(problem).rows, pc.Search(problem, start="blind", seed=seed)
    scores = search.score(search.random(20))
    keys = list(problem.instances[["module", "instance"]].itertuples(False))
    for particle, picks in enumerate(scores.picks):
        rules = requirements = 0
        for order, own in zip(rows["orders"], picks, strict=True):
            taken = [keys[pick] for pick in own if pick >= 0]
            rules += sum(
                takes(taken, r.module, r.instance)
                and takes(taken, r.other_module, r.other_instance) != (r.relation == "requires")
                for r in rows["rules"]
            )
            requirements += sum(
                names(r.order, order.order)
                and takes(taken, r.module, r.instance) != (r.choice == "require")
                for r in rows["requirements"]
            )
        assert scores.terms["rules"][particle] == rules
        assert scores.terms["requirements"][particle] == requirements


def test_messages_quote_rows_as_they_were_written():
    rule = ("Motor", "*", "requires", "Rack", "*")
    wanted = [("*", "Motor", "*", "require"), ("Courier|City hire", "Rack", "*", "forbid")]
    problem = bicycle([rule], wanted)
    message = pc.solve(problem).message
    assert "'Motor: *' requires 'Rack: *'" in message
    assert "order * requires 'Motor: *'" in message
    assert "order Courier|City hire forbids 'Rack: *'" in message
    violations = pc.evaluate(problem, pc.solve(bicycle())).violations
    assert "not met by order Courier: order * requires 'Motor: *'" in violations


def test_a_what_if_takes_lists_too():
    problem = bicycle().adjust(require=[("*", "Rack", "*")])
    assert "-" not in pc.solve(problem).configuration_grid().loc["Rack"].tolist()
    with pytest.raises(pc.InputError, match="Did you mean 'Courier'"):
        problem.adjust(forbid=[("City hire | Curier", "Rack", "*")])


def wide(rules):
    instances = pd.DataFrame(
        itertools.product("AB", map(str, range(12))), columns=["module", "instance"]
    )
    return pc.load(
        {
            "modules": pd.DataFrame({"module": ["A", "B"]}),
            "instances": instances,
            "offers": instances.assign(supplier="S", price=np.arange(24) + 1, emission=1),
            "orders": pd.DataFrame({"order": ["O"], "demand": [1]}),
            "rules": pd.DataFrame(
                rules, columns=["module", "instance", "relation", "other_module", "other_instance"]
            ),
        }
    )


def test_pairs_and_lists_compile_to_the_same_model():
    listed = wide([("A", "0|1|2|3|4", "requires", "B", "9 | 10 | 11")])
    pairs = wide([("A", str(a), "excludes", "B", str(b)) for a in range(5) for b in range(9)])
    models = [Formulation(problem, pc.Policy()) for problem in (listed, pairs)]
    assert len(pairs.constraints.implications) == 1
    assert np.array_equal(models[0].matrix, models[1].matrix)
    assert pc.solve(pairs).cost == pc.solve(listed).cost == 6 + 13


def test_a_list_counts_towards_the_size_limit_by_its_names(monkeypatch):
    problem = wide(
        [("A", "*", "requires", "B", "*")] + [("A", str(k), "requires", "B", "*") for k in range(5)]
    )
    monkeypatch.setattr(limits, "CELLS", 88)
    with pytest.raises(pc.InputError, match="89 orders x instances named in rules"):
        problem.adjust()


def test_the_structure_figure_draws_rules_with_lists():
    rules = [
        ("Motor", "*", "requires", "Rack", "*"),
        ("Frame", "Steel", "excludes", "Gears", "Hub | Derailleur"),
    ]
    ax = structure.product(case_study.structure(bicycle(rules))).axes[0]
    assert {"one of", "none of"} <= {text.get_text() for text in ax.texts}
    assert ax.get_title() == ""  # which would say that some rules are not shown
