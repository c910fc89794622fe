import math

import pytest

import fta_cli
from tests.engine.support import trees
from tests.support import SAMPLES, as_sets, model_of


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
def test_hand_algorithms(core, algorithm):
    for seed, _, model, truth in trees(120, 5):
        for find, expected in (
            (fta_cli.cut_sets, truth.cut_sets),
            (fta_cli.path_sets, truth.path_sets),
        ):
            try:
                found = find(model, algorithm=algorithm, steps=seed % 3 == 0)
            except fta_cli.LimitError:
                assert algorithm == "mocus"  # it never reduces until the end
                continue
            assert as_sets(found) == expected, seed


@pytest.mark.parametrize("algorithm", ["mocus", "micsup"])
def test_a_vote_too_large_to_spell_out(algorithm):
    model = model_of({"top": {"atleast": 4, "of": list("abcdefghi")}})
    assert fta_cli.cut_sets(model, algorithm=algorithm).by_order == {4: math.comb(9, 4)}
    assert fta_cli.path_sets(model, algorithm=algorithm).by_order == {6: math.comb(9, 6)}


def test_the_mocus_matrices_are_the_textbook_ones(fta):
    steps = fta("cutsets", SAMPLES / "mocus-matrix.yaml", "--steps", "--format", "json").data[
        "steps"
    ]["steps"]
    matrices = [", ".join(map(" ".join, step["rows"])) for step in steps[:-1]]
    assert matrices == ["A", "B D", "1 D, C D", "1 D, 2 3 D", "1 2, 1 4, 2 3 2, 2 3 4"]
    assert steps[-1]["verdicts"][-1]["because"] == ["2", "3"]
