"""`Report`, at the path from which users' copies of the notebooks import it."""

from .views.report import Report

__all__ = ["Report"]
