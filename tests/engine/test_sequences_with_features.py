"""Event trees crossed with the other analyses and options, held to closed forms."""

import json

import fta_cli
from tests.engine.test_sequences import SAMPLE, YEAR, plant
from tests.support import close, model_of

LEAK = 0.1 / YEAR
LATE = 0.98 * 0.99 * 0.005


def codes(result):
    return [warning.code for warning in result.warnings]


def saved(path, spec):
    path.write_text(json.dumps(spec))
    return path


def test_importance_counts_the_successes():
    result = fta_cli.importance(fta_cli.load(SAMPLE, top="gas_leak.late"))
    events = {row.name: row for row in result.events}
    power, valve = events["power"], events["valve"]
    assert power.birnbaum == close(-LEAK * 0.99 * 0.005)
    assert (power.raw, power.rrw, power.fussell_vesely) == (0, close(0.98), 0)
    assert (valve.raw, valve.fussell_vesely) == (close(1 / 0.005), close(1))
    assert codes(result) == []


def test_successes_are_not_called_negation():
    assert codes(fta_cli.cut_sets(fta_cli.load(SAMPLE, top="gas_leak.late"))) == ["success-terms"]
    gates = {"b": {"xor": ["x", "y"]}}
    spec = plant({"frequency": "1/y"}, None, gates=gates, events={"x": 0.1, "y": 0.2}, top="safe")
    for analysis in (fta_cli.cut_sets, fta_cli.importance):
        assert "non-coherent" in codes(analysis(model_of(spec)))
