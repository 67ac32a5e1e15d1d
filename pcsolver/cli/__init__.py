"""The command line, and the notebook runner and servers behind it."""

from .commands import main

__all__ = ["main"]
