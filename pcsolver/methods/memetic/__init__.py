"""Our method: gPSO with the carbon-aware allocator, repair and compiled local search."""

from .swarm import Settings, prepare, search

__all__ = ["Settings", "prepare", "search"]
