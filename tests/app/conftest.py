from functools import partial

import pytest

from pcsolver.studies.frontier import Frontier


@pytest.fixture
def quick_studies(monkeypatch):
    """Frontiers of three points, no survey of limits, and no rests for a slider that no hand is moving."""
    monkeypatch.setattr("pcsolver.app.session.Frontier", partial(Frontier, points=3))
    monkeypatch.setattr("pcsolver.app.session.Analysis.survey_limits", lambda *_: ())
    monkeypatch.setattr("pcsolver.app.session.REST", 0)
    monkeypatch.setattr("pcsolver.app.page.Explorer._run.__defaults__", (0,))
