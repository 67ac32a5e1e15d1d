import pcsolver as pc
from pcsolver.studies.readings import run_readings


def test_each_reading_changes_its_own_setting(ranger):
    policy, methods = pc.Policy(tax=1000), {"two-stage": {"iterations": 3}, "ga": {"iterations": 3}}
    found = run_readings({"ranger": (ranger, policy)}, methods, runs=1, jobs=1)
    for name, method, settings in (
        ("a blind start", "two-stage", {"start": "blind"}),
        ("mutation per gene", "ga", {"mutation_per": "gene"}),
        ("real amounts", "ga", {"purchases": "amounts"}),
        ("real amounts", "two-stage", {}),
    ):
        history = found[name].history.query("method == @method")
        seed = int(history["seed"].iloc[0])
        direct = pc.solve(ranger, policy, method=method, seed=seed, iterations=3, **settings)
        assert history["mean_fitness"].tolist() == direct.history["mean_fitness"].tolist()
