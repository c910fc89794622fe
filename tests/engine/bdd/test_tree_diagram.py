"""The decision diagram, against enumeration and at extreme sizes."""

import math
from collections import Counter

import pytest

import fta_cli
from tests.support import Truth, as_sets, close, model_of, random_tree


@pytest.mark.parametrize("batch", range(6))
def test_random_trees_agree_with_enumeration(core, batch):
    for seed in range(60 * batch, 60 * batch + 60):
        spec = random_tree(seed, negation=seed % 2)
        model, truth = model_of(spec), Truth.of(spec)
        result = fta_cli.quantify(model)
        assert result.unavailability == close(truth.chance()), seed
        assert result.availability == close(1 - truth.chance()), seed
        for find, expected in (
            (fta_cli.cut_sets, truth.cut_sets),
            (fta_cli.path_sets, truth.path_sets),
        ):
            found = find(model)
            assert as_sets(found) == expected, seed
            assert found.by_order == Counter(map(len, expected))
            assert found.complete


def test_a_large_vote(core):
    names = [f"e{i}" for i in range(80)]
    model = model_of(
        {"gates": {"T": {"atleast": 40, "of": names}}, "events": dict.fromkeys(names, 0.5)}
    )
    assert fta_cli.cut_sets(model, limit=0).count == math.comb(80, 40)
    assert fta_cli.quantify(model).unavailability == close(0.5 + math.comb(80, 40) / 2**81)


@pytest.mark.parametrize("shared_event", [False, True])
def test_no_depth_of_gates_overflows(core, shared_event):
    n = 3000
    gates = {f"g{i}": {"and" if i % 2 else "or": [f"e{i}", f"g{i + 1}"]} for i in range(n)}
    gates[f"g{n}"] = {"or": ["e0" if shared_event else f"e{n}"]}
    model = model_of({"gates": gates, "events": {f"e{i}": 0.5 for i in range(n + 1)}})
    assert fta_cli.quantify(model).unavailability == close(2 / 3)  # q = 1/2 + q/4
    assert fta_cli.cut_sets(model, limit=3).count == n // 2 + (not shared_event)
