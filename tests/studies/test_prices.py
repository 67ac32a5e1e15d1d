import pcsolver as pc
from pcsolver.studies import prices


def test_aversion_trades_mean_for_risk(ranger):
    seen, unseen = prices.split(pc.Risk.sample(ranger, 300, volatility=0.4), 100)
    frontier = prices.risk_frontier(ranger, pc.Policy(tax=1000), seen, unseen, [0, 0.5, 1])
    own, other = (frontier[frontier["scenarios"] == name] for name in ("optimised on", "unseen"))
    assert own["mean"].is_monotonic_increasing and own["cvar"].is_monotonic_decreasing
    assert own["cvar"].iloc[-1] < own["cvar"].iloc[0] != other["cvar"].iloc[0]
