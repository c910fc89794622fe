import pytest

import fta_cli
from tests.support import Truth, close, model_of, random_tree


def test_every_gate_gets_its_probability(core):
    for seed in range(40):
        spec = random_tree(seed, most_events=6)
        gates = fta_cli.quantify(model_of(spec), gates=True).gates
        assert spec["top"] in gates
        for name, value in gates.items():
            assert value == close(Truth.of(spec, name).chance()), (seed, name)


@pytest.mark.parametrize(
    ("typed", "availability"), [("0.999999999999", 1e-24), ("0.99999999999999999999", 1e-40)]
)
def test_availability_keeps_its_digits(core, typed, availability):
    model = fta_cli.loads(f"gates: {{T: {{or: [a, b]}}}}\nevents: {{a: {typed}, b: {typed}}}")
    assert fta_cli.quantify(model).availability == close(availability)


def test_underflow_is_not_passed_off_as_zero(core):
    spec = {"gates": {"T": {"and": ["a", "b"]}}, "events": {"a": 1e-200, "b": 1e-200}}
    assert [w.code for w in fta_cli.quantify(model_of(spec)).warnings] == ["underflow"]
    assert not fta_cli.quantify(model_of(spec, set={"a": 0})).warnings


def test_priority_and_is_not_called_exact():
    result = fta_cli.quantify(
        fta_cli.loads("gates: {T: {priority_and: [a, b]}}\nevents: {a: .5, b: .5}")
    )
    assert (result.unavailability, result.exact, result.bound) == (0.25, False, "upper")
    assert [w.code for w in result.warnings] == ["priority-and"]


@pytest.mark.parametrize(
    ("method", "bound"), [("cut", "upper"), ("path", "lower"), ("inclusion-exclusion", "upper")]
)
def test_a_gate_with_negation_under_a_top_without(method, bound):
    spec = {
        "gates": {"T": {"and": ["a", {"not": "G"}]}, "G": {"not": "b"}},
        "events": {"a": 0.1, "b": 0.2},
    }
    assert fta_cli.quantify(model_of(spec), method=method).exact
    assert fta_cli.quantify(model_of(spec), method=method, gates=True).bound == bound


def test_a_negated_priority_and_gives_no_bound():
    spec = {
        "top": {"not": {"priority_and": [{"not": "a"}, {"not": "b"}]}},
        "events": {"a": 0.1, "b": 0.2},
    }
    result = fta_cli.quantify(model_of(spec))
    assert (result.exact, result.bound) == (False, None)
