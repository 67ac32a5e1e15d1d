"""Flags that the commands pass on to the package."""

import json

import pcsolver as pc
from pcsolver.cli import main


def test_generate_takes_the_numbers_of_rules_and_requirements(tmp_path):
    flags = ["--rules", "4", "--requirements", "0", "--out", str(tmp_path / "case")]
    assert main(["generate", "3-7-3-2", *flags]) == 0
    case = pc.load(tmp_path / "case")
    assert (len(case.rules), len(case.requirements)) == (4, 0)


def test_solve_takes_a_budget_of_evaluations(capfd):
    def objective(*flags):
        main(["solve", "ranger", "--tax", "500", "--method", "gpso", "--json", *flags])
        return json.loads(capfd.readouterr().out)["objective"]

    direct = pc.solve("ranger", pc.Policy(tax=500), method="gpso", max_evaluations=300)
    assert objective("--max-evaluations", "300") == direct.objective != objective()
    assert main(["solve", "ranger", "--max-evaluations", "300"]) == 2


def test_the_app_refuses_a_baseline_that_it_cannot_read(capfd, tmp_path):
    plan = pc.solve("bicycle").save(tmp_path / "plan.xlsx")
    assert main(["app", "ranger", "--baseline", str(plan), "--no-browser"]) == 2
    assert "plan.xlsx" in capfd.readouterr().err


def test_reproduce_hands_the_notebooks_a_case_with_the_answers_in_it(tmp_path, monkeypatch):
    runs = []
    monkeypatch.setattr("pcsolver.cli.reproduce.reproduce", lambda *args, paper: runs.append(args))
    (tmp_path / "q.csv").write_text("module,supplier,Geld,emission\nFrame,North,60,50\n")
    flags = ["--demand", "7", "--column", "Geld=price", "--out", str(tmp_path / "out")]
    assert main(["reproduce", *flags]) == 2
    main(["reproduce", "-p", "case", str(tmp_path / "q.csv"), *flags])
    assert pc.solve(runs[0][2]["case"]).cost == 420
