"""The yardstick: a plan with a proven bound, or the reason why there is none."""

from .proof import TAKES_RISK, Settings, search

__all__ = ["TAKES_RISK", "Settings", "search"]
