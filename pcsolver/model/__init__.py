"""The problem, the policy, a plan and its result, and the one referee that checks every plan."""
