"""Baseline: the paper's swarm with purchase genes, and no allocator."""

from dataclasses import dataclass
from functools import partial

from ..search import Search, run_search
from .baseline_genes import BaselineSettings, Encoding
from .swarm import SwarmSettings, run_swarm


@dataclass(frozen=True)
class Settings(BaselineSettings, SwarmSettings):
    """Those of the swarm, and `purchases`."""


def gpso(search: Search, settings: Settings) -> None:
    encoding = Encoding(search, settings)
    run_swarm(encoding.random(), encoding.mutate, encoding.evaluate, settings, search.rng)


search = partial(run_search, gpso)
