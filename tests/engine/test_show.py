from fta_cli.engine.show import Outline
from fta_cli.engine.solved_model import solve
from tests.support import Truth, close, hard_tree, model_of, occurs, random_tree


def test_each_gate_has_its_exact_probability(core):
    for seed in range(40):
        spec = random_tree(seed, most_events=6)
        outline = Outline(solve(model_of(spec)))
        for gate in outline.gates:
            assert outline.probabilities[gate.name][0] == close(
                Truth.of(spec, gate.name).chance()
            ), seed


def test_a_cut_set_is_lit_all_the_way_up():
    for seed in range(100):
        spec = random_tree(seed, negation=seed % 2)
        outline = Outline(solve(model_of(spec)))
        for events in filter(None, Truth.of(spec).cut_sets):
            found = outline.highlight(sorted(events))
            lit = [gate for gate in outline.gates if gate.name in found.lit]
            assert found.causes_top and found.lit & spec["events"].keys() == events
            assert found.lit - {spec["top"]} <= {name for gate in lit for name in gate.inputs}, seed
            assert seed % 2 or all(occurs(spec, gate.name, events) for gate in lit)


def test_gates_without_data_have_no_number():
    spec = {
        "top": {"or": [{"name": "G", "and": ["a", "b"]}, "c"]},
        "events": {"a": 0.5, "b": 0.5, "c": None},
    }
    assert {name: p for name, (p, _) in Outline(solve(model_of(spec))).probabilities.items()} == {
        "a": 0.5,
        "b": 0.5,
        "G": 0.25,
    }


def test_a_hard_tree_is_shown_without_its_numbers(compiled, monkeypatch):
    monkeypatch.setattr("fta_cli.engine.show.BUDGET_DIVISOR", 1000)
    outline = Outline(solve(model_of(hard_tree())), 1)
    assert "T" not in outline.probabilities and "too-hard" in [w.code for w in outline.warnings]
