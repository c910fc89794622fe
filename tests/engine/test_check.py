import math
import random

import pytest

from fta_cli.engine.check import run_checks
from tests.support import Truth, as_sets, hard_tree, model_of, random_tree, with_kinds

PAIR = {
    "gates": {"T": {"or": ["a", "G"]}, "G": {"and": ["b", "c"]}},
    "events": {"a": 0.25, "b": 0.5, "c": 0.5},
}


def outcome(spec, **check):
    [found] = run_checks(model_of({**spec, "checks": [check]}))
    return found


def codes(found):
    return [warning.code for warning in found.warnings]


def test_min_order_against_enumeration(core):
    for seed in range(150):
        rng, spec = random.Random(seed), random_tree(seed, negation=seed % 3 == 0)
        truth = Truth.of(spec)
        conditions, allowed = (set(rng.sample(sorted(truth.all), rng.randint(0, 2))) for _ in "ab")
        limit = rng.randint(1, 4)
        found = outcome(
            with_kinds(spec, conditions), min_order=limit, allow=dict.fromkeys(allowed, "why")
        )
        short = {s for s in truth.cut_sets if len(s - conditions) < limit}
        waived = {s for s in short if s - conditions and s - conditions <= allowed}
        assert found.passed == (short == waived), seed
        assert found.actual == min(
            (len(s - conditions) for s in truth.cut_sets - waived), default=math.inf
        )
        assert {w.name for w in found.waived} == set().union(*waived) - conditions
        assert codes(found).count("idle-waiver") == len(allowed) - len(found.waived)
        if not found.passed:
            assert found.culprits.count == len(short - waived)
            assert as_sets(found.culprits.sets) <= short - waived


@pytest.mark.parametrize(
    ("check", "passed"),
    [
        ({"max_probability": 0.4375}, True),
        ({"max_probability": math.nextafter(0.4375, 0)}, False),
        ({"max_probability": 0.25, "gate": "G"}, True),
        ({"min_availability": 0.5625}, True),
        ({"min_availability": 0.56250001}, False),
        ({"min_availability": 0.4}, True),
    ],
)
def test_limits_are_compared_unrounded(check, passed):
    assert outcome(PAIR, **check).passed == passed


@pytest.mark.parametrize(("q", "passed"), [("1e-18", True), ("2e-18", False)])
def test_availability_keeps_its_digits_near_one(q, passed):
    spec = {"gates": {"T": {"or": ["a"]}}, "events": {"a": q}}
    assert outcome(spec, min_availability="0." + "9" * 18).passed == passed


def test_pfd_avg_is_the_mean_and_a_limit_may_be_a_parameter():
    event = {"rate": 1e-6, "test_interval": 1000}
    spec = {
        "mission_time": 2000,
        "gates": {"T": {"or": ["a"]}},
        "events": {"a": event},
        "parameters": {"goal": 6e-4},
    }
    found = outcome(spec, max_pfd_avg="goal")
    assert found.passed and found.actual == pytest.approx(1 + math.expm1(-1e-3) / 1e-3, rel=1e-6)
    assert not outcome(spec, max_probability="goal").passed


@pytest.mark.parametrize("kind", ["and", "inhibit"])
def test_a_demand_does_not_hide_a_single_point(kind):
    spec = {
        "gates": {"T": {kind: [{"or": ["a", "b"]}, "demand"]}},
        "events": {"a": 0.1, "b": 0.1, "demand": 1},
    }
    unmarked = outcome(spec, min_order=2)
    assert unmarked.passed and codes(unmarked) == ["demand"]
    assert not outcome(with_kinds(spec, ["demand"]), min_order=2, allow={"demand": "no use"}).passed


def test_a_check_that_cannot_fail_says_so():
    never = {"gates": {"T": {"and": ["a", "h"]}}, "events": {"a": 0.1, "h": {"house": False}}}
    idle = [
        (PAIR, {"max_probability": 1}),
        (PAIR, {"min_availability": 0}),
        (PAIR, {"min_order": 0}),
    ]
    for spec, check in [*idle, (never, {"min_order": 2}), (never, {"max_probability": 0.1})]:
        assert codes(outcome(spec, **check)) == ["idle-check"]


def test_a_common_cause_is_a_single_point():
    spec = {**PAIR, "common_cause": {"g": {"members": ["b", "c"], "beta": 0.1}}}
    assert as_sets(outcome(spec, gate="G", min_order=2).culprits.sets) == {frozenset(["g[b+c]"])}
    assert outcome(spec, gate="G", min_order=2, allow={"g": "known"}).passed


def test_order_needs_no_whole_diagram(compiled, monkeypatch):
    monkeypatch.setattr("fta_cli.engine.sets.truncation.FIRST_TURN", 500_000)
    found = outcome(hard_tree(), min_order=2)
    assert (found.passed, found.actual) == (True, None)
    assert outcome(hard_tree(), min_order=3).actual == 2


def test_several_demands_and_a_condition_that_is_a_gate():
    for top in (
        {"and": ["d1", "d2", {"or": ["a", "b"]}]},
        {"inhibit": [{"or": ["a", "b"]}, {"or": ["d1", "d2"]}]},
    ):
        [warning] = outcome({"top": top}, min_order=2).warnings
        assert "`d1` and `d2`" in warning.message
    assert not outcome(
        {"top": {"and": ["d", {"atleast": 2, "of": ["a", "b", "c"]}]}}, min_order=2
    ).warnings


@pytest.mark.parametrize(
    ("event", "limit", "warns"),
    [
        ({"frequency": "1/y"}, "1e-4", True),
        ({"frequency": "1/y"}, "1e-4/h", False),
        ({"frequency": "1/y"}, "1/y", False),
        ({"rate": 1e-6}, "1e-4", False),
    ],
)
def test_a_bare_limit_on_a_hazard_is_said_to_be_per_hour(fta, event, limit, warns):
    tree = {
        "mission_time": 10,
        "gates": {"T": {"and": ["a", "b"]}},
        "events": {"a": event, "b": 0.1},
    }
    outcome = fta("check", "--max-frequency", limit, stdin=tree)
    assert outcome.code == 0
    assert ("per hour: 0.876/y" in outcome.err) == warns
