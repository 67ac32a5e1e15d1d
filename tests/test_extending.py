"""The model on the page of `extending_the_model`, against answers that were found without it."""

import nbformat
import numpy as np
import pytest
from oracle import Oracle, policies, tiny_case

from pcsolver.files import bundled

NOTEBOOK = nbformat.read(bundled("notebooks") / "15_extending_the_model.ipynb", 4)


def page(until, **parameters):
    """The notebook's names, after the first cell that holds the text `until`."""
    names = {}
    for cell in (cell for cell in NOTEBOOK.cells if cell.cell_type == "code"):
        exec(cell.source, names)
        if "parameters" in cell.metadata.get("tags", ()):
            names |= parameters
        if until in cell.source:
            return names
    raise AssertionError(f"No cell has {until}")


def test_each_extension_costs_what_a_separate_model_found_and_the_files_agree():
    names = page("readModel")
    expected = [179_689.6, 182_378.1, 189_698.8, 202_466.9, 220_314.5]
    assert names["costs"]["objective"].tolist() == pytest.approx(expected, abs=0.01)
    from_files = [found["objective"] for found in names["again"].values()]
    assert from_files == pytest.approx([182_378.1] * 2, abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_the_model_has_the_optimum_of_brute_force(seed):
    problem = tiny_case(seed)
    policy = policies(problem, 0)[4]  # a cap and a tax
    names = page("def build", case=problem, cap=policy.cap, tax=policy.tax)
    model, best = names["build"](), Oracle(problem).best(policy)
    model.h.setOptionValue("mip_rel_gap", 0)
    model.h.minimize(model.objective)
    if best is None:
        assert model.h.modelStatusToString(model.h.getModelStatus()) == "Infeasible"
    else:
        assert model.h.getObjectiveValue() == pytest.approx(best)


def test_minimum_orders_come_from_a_column_of_the_offers(ranger, tmp_path):
    ranger.save(tmp_path / "case")
    minimums = np.where(ranger.offers.index % 2, 80, np.nan)
    ranger.offers.assign(MOQ=minimums).to_csv(tmp_path / "case/offers.csv", index=False)
    with pytest.warns(match="extending_the_model"):
        names = page(
            "extensions = {", case=str(tmp_path / "case"), cap=95_000, minimum_column="MOQ"
        )
    amounts = names["amounts"]["minimum orders of MOQ"]
    assert not amounts[1::2].between(1, 79).any() and amounts[::2].between(1, 79).any()
    assert 179_689.6 < names["costs"]["objective"].iloc[1] <= 182_378.1


def test_the_exercise_has_the_answer_that_the_page_gives():
    names = page("def solve")
    model = names["build"]()
    for k in names["offers"].itertuples():
        cheap, reached = model.h.addIntegral(ub=k.most), model.h.addBinary()
        model.add(cheap <= model.y[k.Index], "cheap")
        model.add(cheap <= k.most * reached, "allowed")
        model.add(model.y[k.Index] >= 120 * reached, "break")
        model.objective -= 0.1 * k.price * cheap
    assert f"the answer is {names['solve'](model)['objective']:,.1f}." in NOTEBOOK.cells[-1].source
