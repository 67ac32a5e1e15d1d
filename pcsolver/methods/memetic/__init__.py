"""Our method: gPSO with the carbon-aware allocator, repair and compiled local search."""
