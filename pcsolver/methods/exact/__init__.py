"""The yardstick: a plan with a proven bound, or the reason why there is none."""
