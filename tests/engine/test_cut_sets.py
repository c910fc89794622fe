import pytest

import fta_cli
from tests.engine.support import trees
from tests.support import close, model_of, subsets


def test_names_sort_naturally():
    model = fta_cli.loads("gates: {T: {or: [B10, B2, {and: [a10, a9]}]}}")
    assert [s.events for s in fta_cli.cut_sets(model)] == [("B2",), ("B10",), ("a9", "a10")]


def test_counts_beyond_64_bits_and_the_best_of_them(core):
    n = 200
    events = {f"{side}{i}": p for i in range(n) for side, p in (("a", 0.5), ("b", 0.9))}
    spec = {
        "gates": {"T": {"and": [{"or": [f"a{i}", f"b{i}"]} for i in range(n)]}},
        "events": events,
    }
    found = fta_cli.cut_sets(model_of(spec), limit=2)
    assert found.by_order == {n: 2**n}
    best, second = found
    assert best.probability == close(0.9**n)
    assert second.events == ("a0", *[f"b{i}" for i in range(1, n)])


@pytest.mark.parametrize("path", [False, True])
def test_prime_implicants(core, path):
    for seed, _, model, truth in trees(100, 5):
        wanted = set(truth.states) - truth.failed if path else truth.failed
        implicants = [
            (yes, no)
            for yes in truth.states
            for no in subsets(truth.all - yes)
            if all(s in wanted for s in truth.states if yes <= s and not no & s)
        ]
        primes = {
            a
            for a in implicants
            if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in implicants)
        }
        found = list(
            (fta_cli.path_sets if path else fta_cli.cut_sets)(model, prime_implicants=True)
        )
        pairs = [(frozenset(s.events), frozenset(s.negated))[:: -1 if path else 1] for s in found]
        assert set(pairs) == primes, seed
        assert [s.probability for s in found] == [
            close(truth.weight(y) * truth.weight(n, True)) for y, n in pairs
        ]
