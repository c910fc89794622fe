"""The sets within a limit on order or probability."""

import random

import pytest

import fta_cli
from fta_cli.engine.bdd.circuit import circuit_of
from fta_cli.engine.measures.probabilities import weights_of
from fta_cli.engine.messages import progress
from fta_cli.engine.sets import truncation
from fta_cli.engine.sets.bottom_up import BottomUp
from fta_cli.engine.sets.family import by_literal
from tests.support import Truth, close, hard_tree, model_of, random_tree


@pytest.mark.parametrize("path", [False, True])
def test_bottom_up_finds_every_set_within_the_limits(core, path):
    for seed in range(250):
        spec, rng = random_tree(seed, seed % 2), random.Random(seed)
        model, truth = model_of(spec), Truth.of(spec)
        circuit, events = circuit_of(model)
        order, cutoff = rng.choice([None, 0, 1, 2, 3]), rng.choice([None, 1, 0.5, 0.01, 0.002])
        family = (
            BottomUp(circuit, path).run(order, cutoff, weights_of(model, events), 10**9)[0].minimal
        )
        found = set(map(frozenset, family.sets(by_literal(events, events))))
        every = truth.path_sets if path else truth.cut_sets
        wanted = {
            s
            for s in every
            if (order is None or len(s) <= order) and float(truth.weight(s, path)) >= (cutoff or 0)
        }
        assert wanted <= found <= every, seed


def test_a_truncated_probability_is_labelled(core):
    for seed in range(60):
        spec = random_tree(seed, negation=False)
        model, truth = model_of(spec), Truth.of(spec)
        kept = [s for s in truth.cut_sets if len(s) <= 2]
        result = fta_cli.quantify(model, max_order=2)
        assert result.unavailability == close(
            truth.chance([s for s in truth.states if any(c <= s for c in kept)])
        )
        whole = len(kept) == len(truth.cut_sets)
        assert (result.exact, result.bound) == (whole, None if whole else "lower")
        assert fta_cli.quantify(model, method="mcub", max_order=2).bound == (
            "upper" if whole else None
        )


def test_a_tree_too_hard_for_its_diagram(fta, compiled, monkeypatch):
    monkeypatch.setattr(truncation, "FIRST_TURN", 1_000_000)
    token, spec = progress.step_budget.set(1_000_000), hard_tree()
    try:
        refused = fta("quantify", stdin=spec)
        found = fta("cutsets", "--max-order", 2, "--format", "json", stdin=spec).data
        table = fta("cutsets", "--max-order", 2, stdin=spec).out
    finally:
        progress.step_budget.reset(token)
    assert (refused.code, refused.out) == (3, "")
    assert "--max-order" in refused.err
    pairs = {frozenset(term["and"]) for term in spec["gates"]["T"]["or"] if len(term["and"]) == 2}
    assert {frozenset(item["events"]) for item in found["sets"]} == pairs
    assert not found["complete"] and found["warnings"][-1]["code"] == "truncated"
    assert "left out" in table


def test_nus9601_to_order_7(shared, compiled):
    found = fta_cli.cut_sets(
        fta_cli.load(shared / "models/aralia/nus9601.xml"), max_order=7, limit=0
    )
    assert found.by_order == {3: 10, 4: 2, 6: 1160, 7: 197_832}
