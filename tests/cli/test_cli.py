import json
import signal
import subprocess
import sys

import pytest

import pcsolver as pc
from pcsolver.cli import main

KEYS = {
    "status",
    "objective",
    "cost",
    "carbon_cost",
    "emissions",
    "bound",
    "seconds",
    "configuration",
    "purchases",
    "message",
}


def test_json_is_one_object(capfd):
    assert main(["solve", "ranger", "--cap", "95000", "--json"]) == 0
    answer = json.loads(capfd.readouterr().out)
    assert set(answer) >= KEYS
    assert (answer["status"], answer["cost"], answer["bound"]) == ("optimal", 179_689.6, 179_689.6)
    assert answer["configuration"][0] == {
        "order": "O1",
        "module": "Extra fuel pump",
        "instance": "HP",
    }
    assert answer["purchases"][0] == {
        "module": "Extra fuel pump",
        "instance": "HP",
        "supplier": "S2",
        "amount": 100,
    }


@pytest.mark.parametrize(
    ("method", "status"), [("exact", "infeasible"), ("two-stage", "not_found")]
)
def test_no_plan_exits_1(capfd, method, status):
    assert main(["solve", "ranger", "--cap", "76379", "--method", method, "--json"]) == 1
    answer = json.loads(capfd.readouterr().out)
    assert (answer["status"], answer["cost"], answer["purchases"]) == (status, None, [])


def test_the_report_shows_allowances_and_tables(capfd):
    assert main(["solve", "ranger", "--allowance", "95000", "--buy", "1500", "--sell", "1500"]) == 0
    out = capfd.readouterr().out
    assert all(words in out for words in ("178,176.90", "4,870.00 kg", "Configuration", "HL700"))


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("solve rangr", "Did you mean 'ranger'"),
        ("solve ranger --cap -1", "cap must be"),
        ("solve ranger --allowance 1 --buy 1 --sell 2", "above the buy price"),
        ("solve ranger --method ga --scenarios 10", "does not support"),
        ("solve ranger --risk-aversion 1", "need --scenarios"),
        ("solve ranger --method ga --set swarm=many", "swarm must be"),
        ("solve ranger --gap 5", "such as 0.001 for 0.1%"),
        ("solve ranger --gap 1% --method ga", "takes no gap"),
        ("reproduce mine/01_case_study.ipynb", "There is no notebook"),
        ("solve ranger --out plan.csv", "name an .xlsx workbook"),
        ("generate 3-7", "four numbers"),
        ("reproduce case_studdy", "Did you mean 'case_study'"),
        ("reproduce case_study -p capp 1", "Unknown parameter 'capp'"),
        ("reproduce case_study -p cap lots", "takes a number"),
        ("reproduce -p case nowhere", "There is no case"),
        ("app nowhere", "There is no case"),
        ("app --port 70000", "port must be"),
    ],
)
def test_bad_input_exits_2(capfd, tmp_path, monkeypatch, command, words):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 2
    out, err = capfd.readouterr()
    assert out == "" and words in err
    assert not any(tmp_path.iterdir())


def test_generate_check_and_solve(tmp_path, capfd):
    path = str(tmp_path / "case.xlsx")
    assert main(["generate", "3-7-3-2", "--seed", "5", "--out", path]) == 0
    cap = capfd.readouterr().out.split()[-1]
    assert pc.load(path).fingerprint == pc.generate("3-7-3-2", seed=5)[0].fingerprint
    assert main(["check", path]) == 0
    assert main(["solve", path, "--cap", cap, "--out", path]) == 2
    assert main(["solve", path, "--cap", cap, "--out", str(tmp_path / "plan")]) == 0
    assert pc.evaluate(path, tmp_path / "plan").feasible


def test_check_lists_every_problem(folder, capfd):
    (folder / "offers.csv").write_text(
        (folder / "offers.csv").read_text().replace(",150,", ",lots,")
    )
    assert main(["check", str(folder)]) == 2
    assert capfd.readouterr().err.count("column capacity: 'lots'") == 30


@pytest.mark.posix("Windows has no preexec_fn, and cannot send these signals")
@pytest.mark.parametrize(
    ("method", "stop"),
    [("exact", signal.SIGTERM), ("exact", signal.SIGINT), ("memetic", signal.SIGTERM)],
)
def test_a_long_solve_shows_progress_and_a_stop_keeps_its_plan(method, stop):
    command = "-m pcsolver solve random/30-50-15-20 --tax 1000 --time-limit 100 --json --method"
    with subprocess.Popen(
        [sys.executable, *command.split(), method],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wanted = "would end the run" if method == "exact" else "s  best"
        assert any(wanted in line for line in process.stderr)
        process.send_signal(stop)
        out, err = process.communicate(timeout=60)
    answer = json.loads(out)
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert answer["message"].startswith("Interrupted") and "Traceback" not in err
    assert "more time" not in answer["message"]
    assert (answer["gap"] is not None) == (method == "exact")


@pytest.mark.parametrize("gap", ["0.1%", "0.001"])
def test_a_gap_ends_the_run_once_it_is_proven(capfd, gap):
    assert main(["solve", "random/10-30-10-15", "--cap", "1877700", "--gap", gap, "--json"]) == 0
    answer = json.loads(capfd.readouterr().out)
    assert answer["status"] == "feasible" and "within 0.1%" in answer["message"]
    assert answer["gap"] == pytest.approx(1 - answer["bound"] / answer["objective"])
    assert 0 < answer["gap"] <= 0.001 and answer["bound"] <= 2_239_854
