"""Common-cause groups against closed forms."""

import math

import pytest

import fta_cli
from tests.engine.support import system
from tests.support import as_sets, close


@pytest.mark.parametrize(
    ("factors", "shares"),
    [
        ({"beta": 0.1}, (0.9, 0, 0.1)),
        ({"mgl": [0.1, 0.3]}, (0.9, 0.035, 0.03)),
        ({"alpha": [0.9, 0.08, 0.02]}, (0.9 / 1.12, 0.08 / 1.12, 0.06 / 1.12)),
    ],
)
def test_common_cause_in_two_of_three(factors, shares):
    model = system(2, 3, 0.2, common_cause={"g": {"members": ["e0", "e1", "e2"], **factors}})
    one, two, three = (0.2 * share for share in shares)
    works = (1 - three) * (1 - two) ** 3 * (1 - 3 * one**2 + 2 * one**3)
    assert fta_cli.quantify(model).unavailability == close(1 - works)
    found = as_sets(fta_cli.cut_sets(model))
    assert {frozenset(["g[e0+e1+e2]"]), frozenset(["e0", "e1"])} < found
    assert len(found) == (7 if two else 4)


def test_splitting_the_rate():
    group = {"g": {"members": ["e0", "e1"], "beta": 0.1, "split": "rate"}}
    model = system(2, 2, {"rate": 1e-3}, 1000, common_cause=group)
    assert fta_cli.quantify(model).availability == close(2 * math.exp(-1) - math.exp(-1.9))
    assert fta_cli.curve(model).mttf == close(2000 - 1000 / 1.9, 1e-8)


def test_a_group_too_large_is_refused():
    members = [f"e{i}" for i in range(30)]
    with pytest.raises(fta_cli.LimitError, match="30 members"):
        system(2, 30, 0.1, common_cause={"g": {"members": members, "mgl": [0.1] * 29}})
    model = system(30, 30, 0.1, common_cause={"g": {"members": members, "beta": 0.1}})
    assert fta_cli.quantify(model).unavailability == close(0.01)
