"""The assessed lab: the students' copy, and its checks against right and wrong answers."""

import re

import pytest
from answers import CHECKED, MASTER, STUB, WRITTEN, from_master, load, read_cells, written
from made_up import STUDENT

verdict = from_master("verdict")["verdict"]


def said(name, *changes):
    """The verdict on the model answer, after each (old, new) has changed its cell."""
    cells = read_cells(MASTER)
    (cell,) = (cell for cell in cells if cell["id"] == name)
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in cell["source"]
        cell["source"] = cell["source"].replace(old, new)
    names, faults = load(cells, [name])
    assert not faults
    return verdict(name, names[name])


def test_the_students_copy_is_the_master_without_its_answers():
    master, student = read_cells(MASTER), read_cells(STUDENT)
    for ours, theirs in zip(master, student, strict=True):
        if ours["id"] in WRITTEN:
            assert theirs["source"] == STUB and not written(student, ours["id"])
            continue
        given = re.sub(r"(?s)\s*### BEGIN SOLUTION.*END SOLUTION", "", ours["source"])
        left = re.sub(
            r"\s*# YOUR CODE HERE(\s+raise NotImplementedError\(\))?", "", theirs["source"]
        )
        assert left == given and not theirs.get("outputs"), "Run: make student"
    code = [cell["source"] for cell in student if cell["cell_type"] == "code"]
    assert len("\n".join(code).splitlines()) <= 200


def test_the_untouched_copy_runs_to_its_end_and_a_failed_check_stops_it_there():
    names, code = {}, [c["source"] for c in read_cells(STUDENT) if c["cell_type"] == "code"]
    for source in code:
        exec(re.sub(r"make_cases\(\d\d,", "make_cases(1,", source), names)
    assert names["verdicts"] == dict.fromkeys(CHECKED, "not written")
    with pytest.raises(AssertionError, match="A check has failed"):
        exec(code[-1], names | {"verdicts": {"any": "failed: so"}})


SHIFT = "(genes[order, module] + search.rng.integers(1, values)) % values"
SCHEDULE = "np.linspace(heat * here_fitness, 0, BUDGET - 1)"
MOVE = "here, here_fitness = trial, fitness"
EXPONENTIAL = "math.exp(-worse_by / temperature)"
T = "stats.t.ppf(0.975, len(values) - 1)"


@pytest.mark.parametrize(
    "changes",
    [
        *([name] for name in CHECKED),
        ["neighbour", SHIFT, "search.rng.choice(np.delete(range(values), genes[order, module]))"],
        ["neighbour", "genes.copy()", "genes.astype(float)"],
        ["chance", EXPONENTIAL, "np.exp(-np.float64(worse_by) / temperature)"],
        ["chance", "temperature) if temperature > 0 else 0", "max(temperature, 1e-12))"],
        ["anneal", "search.fitness(trial)", "search.score(trial).fitness[0]"],
        ["anneal", "search.fitness(trial)", "search.fitness(trial[None])[0]"],
        ["anneal", SCHEDULE, "heat * here_fitness * 0.997 ** np.arange(10**4)"],
        [
            "anneal",
            "heat * here_fitness",
            "heat",
            ", temperature)",
            ", temperature * here_fitness)",
        ],
        [
            "interval",
            "mean - margin, mean + margin",
            "*(mean + margin * np.array([-1, 1])).round(2)",
        ],
        ["my_settings", "0.01}", 'np.float64(0), "penalty": 0.1}'],
    ],
)
def test_a_right_answer_passes_however_it_is_written(changes):
    assert said(*changes) == "passed"


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("neighbour", "genes.copy()", "genes", "Change a copy"),
        ("neighbour", "return trial", "return search.mutate(genes)", "Exactly one"),
        ("neighbour", "return trial", "pass", "shape"),
        ("neighbour", SHIFT, "search.rng.integers(values)", "Exactly one"),
        ("neighbour", SHIFT, "genes[order, module] == 0", "never turn up"),
        ("neighbour", "search.rng.integers(1, values)", "1", "never turn up"),
        ("neighbour", "search.rng.integers(len(genes))", "0", "never turn up"),
        ("neighbour", "search.choices[module]", "4", "outside"),
        ("neighbour", "search.rng", "np.random.default_rng()", "search.rng"),
        ("chance", "-worse_by /", "worse_by /", "and not 0.223"),
        ("chance", "worse_by / temperature", "worse_by * temperature", "and not 0.223"),
        ("chance", "worse_by <= 0", "False", "and not 1"),
        ("chance", "worse_by <= 0", "worse_by < 0", r"chance\(0, 0\)"),
        ("chance", " if temperature > 0 else 0", "", "at `return math.*ZeroDivisionError"),
        ("anneal", "BUDGET - 1", "50", "scores 51 plans"),
        ("anneal", "neighbour(search, here)", "search.mutate(here)", "too far apart"),
        ("anneal", MOVE, "here = trial", "keep its fitness"),
        ("anneal", MOVE, "here_fitness = fitness", "Move to each better"),
        ("anneal", "fitness - here_fitness", "here_fitness - fitness", "down a slope"),
        ("anneal", "random() <", "random() >", "down a slope"),
        ("anneal", "heat * here_fitness", "0.01 * here_fitness", "it climbs"),
        ("anneal", "heat * here_fitness", "heat * 1e6", "it climbs"),
        ("anneal", "heat * here_fitness", "heat", "it shuns"),
        ("anneal", "search.rng.random()", "np.random.default_rng().random()", "search.rng"),
        ("anneal", ", 0, BUDGET", ", heat * here_fitness, BUDGET", "Let it cool"),
        ("anneal", "heat * here_fitness, 0", "0, heat * here_fitness", "shuns|Let it cool"),
        ("anneal", "heat=0", "hot=0", "heat"),
        ("my_settings", '{"heat": 0.01}', "0.01", "Write it as"),
        ("my_settings", "0.01", "10", "between 0 and 1"),
        ("interval", T, "1.96", "Student's t"),
        ("interval", T, "2.045", "For 3 values"),
        ("interval", "0.975", "0.95", "Student's t"),
        ("interval", "stats.sem(values)", "stats.sem(values, ddof=0)", "ddof=1"),
        ("interval", "return mean, ", "return ", "three numbers"),
    ],
)
def test_a_wrong_answer_is_told_what_is_wrong(name, old, new, words):
    assert re.match(f"failed: .*({words})", said(name, old, new))
