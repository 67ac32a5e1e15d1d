import json
import re

import pandas as pd

from pcsolver.report import Report
from pcsolver.studies.claims.verdicts import Claims, Evidence
from pcsolver.views.gallery import MANIFEST, gallery


def leave(folder, labels=(), claims=()):
    folder.mkdir()
    figures = [{"name": f"f{k}", "label": x, "caption": ""} for k, x in enumerate(labels)]
    manifest = {"figures": figures, "tables": [], "claims": list(claims)}
    (folder / MANIFEST).write_text(json.dumps(manifest))


def test_the_answer_comes_first_then_the_figures_in_order_then_the_table(tmp_path):
    claims, yes, no = Claims("fitted"), Evidence("y", [True]), Evidence("n", [False])
    claims.add("7", "Good", "", yes, main=True)
    claims.add("7", "Bad", "", no, main=True)
    claims.add("7", "Either", "", yes, others={"a twist": no}, main=True)
    claims.add("6", "Minor", "", yes, reading="our guess", stated=("its cap", no))
    claims.add("6", "Trivial", "", yes, by_construction=True)
    report = Report(str(tmp_path / "a"))
    report.claims(claims.table())
    for basis, claim in [
        ("our own case", "Wide"),
        ("across our choices", "Wide"),
        ("independent", "Sum"),
    ]:
        more = Claims(basis)
        more.add("7", claim, "", Evidence(basis, [True]), main=True)
        report.claims(more.table())
    report.finding("A surprise.")
    order = ["Figures 1 and 5", "Figure 2", "Table 5", "Figure 9", "Table 6", "Figure 10"]
    leave(tmp_path / "b", ["Not in the paper", *(f"{x} of the paper" for x in order[::-1])])

    page = gallery(tmp_path, ["a", "b"])
    opening, rest = page.split("## The paper's figures")
    lists = [re.findall(r"^- .*", part, re.MULTILINE) for part in opening.split("\n## ")[1:4]]
    assert lists == [
        ["- Sum: **holds.** independent."],
        ["- Good: **holds.** y.", "- Bad: **differs.** n.", "- Either: **holds.** y."],
        ["- Wide: **holds.** across our choices."],
    ]
    assert "A surprise." in opening and "our own case" not in page
    figures, table = rest.split("## The paper's claims")
    assert re.findall(r"!\[(.*?) of the paper", figures) == order
    assert "| Trivial | true by construction |" in table and "![Not in the paper]" in table
    assert "| Minor | holds with our guess, but differs with its cap | y. |" in table
    grid = [
        "| claim | default | its cap | a twist |",
        "| --- | --- | --- | --- |",
        "| Minor | holds | differs |  |",
        "| Either | holds |  | differs |\n\n",
    ]
    assert "\n".join(grid) in table
    kept = pd.read_csv(tmp_path / "a/verdicts.csv").query("claim == 'Either'")
    assert kept[["reading", "ours"]].to_numpy().tolist() == [["as written", "y"], ["a twist", "n"]]


def test_a_claim_has_one_row_and_older_manifests_still_open(tmp_path):
    old = {
        "section": "7",
        "claim": "Once",
        "paper": "",
        "ours": "",
        "basis": "",
        "verdict": "holds",
    }
    leave(tmp_path / "a", claims=[old])
    leave(tmp_path / "b", claims=[old, old | {"claim": "New", "reading": "r", "main": True}])
    page = gallery(tmp_path, ["a", "b"])
    assert page.count("Once") == 1 and "nan" not in page


def test_a_kept_table_is_written_and_not_shown(tmp_path, capsys):
    Report(str(tmp_path)).keep(pd.DataFrame({"x": [1]}), "long", "A long table.")
    assert (tmp_path / "long.csv").read_text() == "x\n1\n" and not capsys.readouterr().out


def test_a_report_formats_its_own_tables_and_nobody_elses(capsys):
    frame = pd.DataFrame({"cost": [139.64, 139.56, 1_234_567.891, None], "note": "long " * 20})
    options = ["display.float_format", "display.max_colwidth", "display.html.use_mathjax"]
    for option in options:
        pd.reset_option(option)
    before = [pd.get_option(option) for option in options]
    Report(None).table(frame, "costs", "Costs.")
    assert [pd.get_option(option) for option in options] == before
    shown = capsys.readouterr().out
    assert all(text in shown for text in ("139.64", "139.56", "1,234,567.89", "long " * 19))
    assert "NaN" not in shown
