import math

import pytest

import fta_cli
from fta_cli.engine.measures import fussell_vesely
from tests.support import SAMPLES, Truth, close, model_of, random_tree


def ratio(part, whole):
    return close(part / whole, 1e-8) if whole else math.inf if part else None


@pytest.mark.parametrize("negation", [False, True])
def test_every_measure_agrees_with_enumeration(core, negation):
    for seed in range(120):
        spec = random_tree(seed, negation, 6)
        truth = Truth.of(spec)
        top = truth.chance()
        for row in fta_cli.importance(model_of(spec)).events:
            name, p = row.name, truth.p[row.name]
            failed, working = (truth.chance(**{name: value}) for value in (1, 0))
            own = [cut for cut in truth.cut_sets if name in cut]
            union = truth.chance([s for s in truth.failed if any(cut <= s for cut in own)])
            critical = sum(1 if name in s else -1 for s in truth.failed) / 2 ** (len(truth.all) - 1)
            # With negation a true 0 may be a difference, and so carries rounding.
            slack = 1e-15 * negation
            assert row.birnbaum == pytest.approx(float(failed - working), rel=1e-8, abs=slack), seed
            assert row.structural == pytest.approx(critical, abs=1e-15), seed
            assert row.fussell_vesely == ratio(union, top) and row.fussell_vesely_exact, seed
            assert row.diagnostic == ratio(p * failed, top), seed
            assert (row.raw, row.rrw) == (ratio(failed, top), ratio(top, working)), seed
            assert negation or row.criticality == ratio(p * (failed - working), top), seed


def test_a_faint_event_beside_a_strong_one_keeps_its_digits(core):
    spec = {
        "top": {
            "or": [
                {"and": ["a", "b"]},
                {"and": ["b", "c"]},
                {"and": ["c", "d"]},
                {"and": ["d", "a"]},
                "s",
            ]
        },
        "events": {"a": 1e-20, "b": 1e-20, "c": 1e-20, "d": 1e-20, "s": 0.5},
    }
    rows = {row.name: row for row in fta_cli.importance(model_of(spec)).events}
    assert [rows[name].birnbaum for name in "abcd"] == [close(1e-20, 1e-9)] * 4


def test_out_of_reach_it_is_a_bound_and_says_so(fta, core, monkeypatch):
    monkeypatch.setattr(fussell_vesely, "MAX_STEPS", 0)
    sample = SAMPLES / "two-of-three.yaml"
    data = fta("importance", sample, "--format", "json").data
    assert all(row["fussell_vesely"] >= 0.153 / 0.216 - 1e-12 for row in data["events"])
    assert not any(row["fussell_vesely_exact"] for row in data["events"])
    assert "≤" in fta("importance", sample).out
    assert "approximated" in fta("importance", sample, "--format", "plain").err


def test_an_event_in_every_cut_set_has_infinite_rrw(fta):
    spec = {"top": {"and": ["a", {"or": ["b", "c"]}]}, "events": {"a": 0.1, "b": 0.2, "c": 0.3}}
    data = fta("importance", "--sort", "RRW", "--limit", 1, "--format", "json", stdin=spec).data
    assert [(row["name"], row["rrw"]) for row in data["events"]] == [("a", "inf")]
    assert not data["complete"]
