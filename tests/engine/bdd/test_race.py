"""The race between variable orders."""

import fta_cli
from fta_cli.engine.bdd import race
from tests.support import Truth, as_sets, close, model_of, random_tree


def test_whichever_order_wins_the_answer_is_the_same(core, monkeypatch):
    for name, value in (
        ("HEAD_START", 1),
        ("FIRST_ROUND", 10),
        ("SIFTING_FROM", 0),
        ("NARROWING_FROM", 30),
    ):
        monkeypatch.setattr(race, name, value)
    for seed in range(100):
        spec = random_tree(seed, seed % 2)
        model, truth = model_of(spec), Truth.of(spec)
        assert fta_cli.quantify(model, gates=seed % 3 == 0).unavailability == close(
            truth.chance()
        ), seed
        assert as_sets(fta_cli.cut_sets(model)) == truth.cut_sets, seed
