import random
from fractions import Fraction

import pytest

import fta_cli
from tests.support import Truth, as_sets, model_of, random_tree


@pytest.mark.parametrize("path", [False, True])
def test_sorting_limits_and_filters(core, path):
    find = fta_cli.path_sets if path else fta_cli.cut_sets
    for seed in range(100):
        values = ["0", "1", "0.1", "0.1", "0.01", "0.2", "0.02", "0.5", "0.9", "0.81", "0.19"]
        spec, rng = random_tree(seed, False, 9, values), random.Random(seed)
        model, truth = model_of(spec), Truth.of(spec)
        rows = [
            (-truth.weight(s, path), len(s), tuple(sorted(s)))
            for s in (truth.path_sets if path else truth.cut_sets)
        ]
        ranked = [(names, float(-weight)) for weight, _, names in sorted(rows)]
        by_order = [row[2] for row in sorted(rows, key=lambda row: (row[1], row))]
        limit = rng.randint(0, len(rows))
        assert [(s.events, s.probability) for s in find(model)] == ranked, seed
        assert [(s.events, s.probability) for s in find(model, limit=limit)] == ranked[:limit], seed
        assert [s.events for s in find(model, limit=limit, sort="order")] == by_order[:limit], seed
        assert len(as_sets(find(model, limit=limit, sort="none"))) == limit

        cutoff, order = rng.choice(["0.01", "0.001", "0.02", "0.81"]), rng.randint(1, 4)
        kept = [n for w, size, n in sorted(rows) if -w >= Fraction(cutoff) and size <= order]
        found = find(model, cutoff=float(cutoff), max_order=order)
        assert [s.events for s in found] == kept, seed
        assert (found.count, found.complete) == (len(kept), len(kept) == len(rows))
        assert as_sets(find(model, containing="e2")) == {
            frozenset(r[2]) for r in rows if "e2" in r[2]
        }
