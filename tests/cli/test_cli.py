import json
import signal
import subprocess
import sys

import pytest

import pcsolver as pc
from pcsolver.cli.commands import main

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
        ("solve ranger --out plan.csv", "name an .xlsx workbook"),
        ("generate 3-7", "four numbers"),
        ("reproduce case_studdy", "Did you mean 'case_study'"),
        ("reproduce case_study -p capp 1", "Unknown parameter 'capp'"),
        ("reproduce case_study -p cap allocation", "takes a number"),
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
        (folder / "offers.csv").read_text().replace(",150,", ",allocation,")
    )
    assert main(["check", str(folder)]) == 2
    assert capfd.readouterr().err.count("column capacity: 'allocation'") == 30


@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_a_long_solve_shows_progress_and_ctrl_c_keeps_its_plan(method):
    command = (
        "-m pcsolver solve random/10-30-10-15 --cap 1877700 --time-limit 100 --json --method "
        f"{method}"
    )
    with subprocess.Popen(
        [sys.executable, *command.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any(
            "gap" in line if method == "exact" else "best 2," in line for line in process.stderr
        )
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    answer = json.loads(out)
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert answer["message"].startswith("Interrupted") and "Traceback" not in err
    assert (answer["bound"] is not None) == (method == "exact")
