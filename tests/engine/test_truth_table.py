import itertools

from fta_cli.engine.solved_model import solve
from fta_cli.engine.truth_table import truth_table
from tests.engine.support import trees
from tests.support import close


def test_truth_table_rows():
    for seed, _, model, truth in trees(40):
        table = truth_table(solve(model))
        for state, top, p in table.states():
            failed = frozenset(itertools.compress(table.events, state))
            assert top == (failed in truth.failed), seed
            assert p == close(truth.weight(failed) * truth.weight(set(table.events) - failed, True))
