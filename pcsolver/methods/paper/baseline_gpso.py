"""Baseline: the paper's swarm with purchase genes, and no allocator."""

import numpy as np

from ...model.policy import Policy
from ...model.problem import Problem
from ..run import Outcome, Run
from .baseline_genes import Encoding
from .swarm import SwarmSettings, run_swarm

Settings = SwarmSettings


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    rng = np.random.default_rng(run.seed)
    encoding = Encoding(problem, policy, settings, rng)
    return run_swarm(encoding.random(), encoding.mutate, encoding.evaluate, settings, run, rng)
