import itertools

from fta_cli.engine.classify import classify
from fta_cli.engine.solved_model import solve
from tests.engine.support import trees


def test_classify():
    for (seed, _, model, truth), path in itertools.product(trees(25, 4), (False, True)):
        sets = truth.path_sets if path else truth.cut_sets
        for state in truth.states:
            holds = truth.all - state not in truth.failed if path else state in truth.failed
            result = classify(solve(model), sorted(state), path)
            assert result.verdict == (
                "minimal" if state in sets else "non-minimal" if holds else "no"
            ), seed
            assert set(map(frozenset, result.contains)) == {s for s in sets if s <= state}
