"""What a report leaves out to stay quick."""

import fta_cli
from fta_cli.engine.measures import fussell_vesely
from fta_cli.engine.report import Report
from fta_cli.engine.solved_model import solve
from tests.support import close, model_of

VOTE = {
    "gates": {
        "T": {"or": ["X", "Y", "Z"]},
        "X": {"and": ["a", "b"]},
        "Y": {"and": ["a", "c"]},
        "Z": {"and": ["b", "c"]},
    },
    "events": dict.fromkeys("abc", 0.1),
}
SHARE = 0.1 * (1 - 0.9**2) / 0.028  # an event with either other one, over two of the three


def test_a_report_bounds_fussell_vesely_only_where_the_sets_are_costly(monkeypatch):
    model = model_of(VOTE)
    report = Report(solve(model), 5)
    assert [row.fussell_vesely for row in report.importance.events] == [close(SHARE)] * 3
    assert not report.warnings

    monkeypatch.setattr(fussell_vesely, "BRIEF_STEPS", 0)
    report = Report(solve(model), 5)
    for row in report.importance.events:
        assert not row.fussell_vesely_exact and row.fussell_vesely >= SHARE * (1 - 1e-12)
    assert any("fta importance" in note.advice for note in report.warnings)
    assert all(row.fussell_vesely_exact for row in fta_cli.importance(model).events)
