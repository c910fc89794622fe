import pytest

import fta_cli
from fta_cli.engine.convert import equivalent
from fta_cli.engine.solved_model import solve
from fta_cli.engine.truth_table import truth_table
from fta_cli.formats.write import write_model
from tests.engine.support import trees
from tests.support import close


@pytest.mark.parametrize("form", [None, "cut", "path", "success", "diagram"])
def test_equivalent_models_are_equivalent(form):
    for seed, _, model, truth in trees(80):
        if form == "diagram" and seed % 2:
            continue
        text, _ = write_model(
            equivalent(model, form) if form else model, ("yaml", "json")[seed % 4 // 2]
        )
        other, flip = fta_cli.loads(text), form == "success"
        table = truth_table(solve(other))
        tops = {state: top for state, top, _ in table.states()}
        for state in truth.states:
            assert tops[tuple((n in state) != flip for n in table.events)] == (
                (state in truth.failed) != flip
            ), seed
        result = fta_cli.quantify(other)
        assert (result.availability if flip else result.unavailability) == close(truth.chance())


def test_the_success_tree_keeps_tiny_probabilities():
    model = fta_cli.loads("top: {or: [a]}\nevents: {a: 3e-20}")
    for target in ("yaml", "json"):
        text, _ = write_model(equivalent(model, "success"), target)
        assert fta_cli.quantify(fta_cli.loads(text)).availability == 3e-20
