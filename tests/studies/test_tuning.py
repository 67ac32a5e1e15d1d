import pandas as pd

import pcsolver as pc
from pcsolver.studies import tuning


def test_each_preset_shows_its_failure(ranger):
    history = pd.concat(
        tuning.histories(
            ranger,
            pc.Policy(cap=95_000),
            179_689.6,
            name,
            range(20),
            method="two-stage",
            **settings,
        )
        for name, settings in tuning.PRESETS.items()
    )
    ends = tuning.outcomes(history)
    assert ends.loc["penalty too low", "final_feasible_share"] < 0.05
    assert (
        ends.loc["penalty too high", "mean_gap_percent"]
        > ends.loc["a moderate penalty", "mean_gap_percent"]
    )
    assert ends.loc["premature convergence", "final_diversity"] < 0.01
    assert ends.loc["too much mutation", "final_diversity"] > 0.4
