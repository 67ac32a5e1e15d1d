"""The what-if explorer: ipywidgets for its controls, and a board that shows HTML and plots."""

from .page import Explorer

__all__ = ["Explorer"]
