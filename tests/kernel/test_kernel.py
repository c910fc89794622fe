import random
from array import array

import pytest

from fta_cli import UsageError, kernel
from fta_cli.engine.solved_model import solve
from tests.kernel.support import build, chance, pairs
from tests.support import close, minimal, model_of, random_tree


def test_every_function_of_three_variables(core):
    for table in range(1, 256):
        rows = [row for row in range(8) if table >> row & 1]
        terms = [[3, *[2 * v + 3 - (row >> v & 1) for v in range(3)]] for row in rows]
        diagram, root = build(core, [1, 2, 0], [*terms, [1, *range(8, 8 + 2 * len(rows), 2)]])
        assert [
            r for r in range(8) if chance(diagram, root, [r >> v & 1 for v in range(3)])
        ] == rows
        store = core.families(diagram, [1, 2, 0], kernel.FROM_FALSE, False)
        found = store.listing(store.solutions(root), range(6), [], -1).take(99, (0, 0, 1, 1, 2, 2))
        states = [frozenset(v for v in range(3) if row >> v & 1) for row in rows]
        assert set(map(frozenset, found)) == minimal(states)


def test_sifting_shrinks_a_bad_order_and_resumes_after_a_spent_budget(core):
    n = 24
    diagram, root = build(core, list(range(2 * n)), pairs(n), sifts=True, budget=50)
    assert diagram.size() < 5000
    assert chance(diagram, root, [0.25] * 2 * n) == close(1 - (15 / 16) ** n)


def test_garbage_collection_keeps_the_function(compiled):
    n = 21
    diagram, root = build(compiled, list(range(2 * n)), pairs(n), budget=1000)
    assert diagram.size() > 2**n
    assert chance(diagram, root, [0.25] * 2 * n) == close(1 - (15 / 16) ** n)


@pytest.mark.parametrize("seed", range(3))
def test_sifting_keeps_votes_parity_and_negation(core, seed):
    rng, n = random.Random(seed), 22
    gates = []
    for _ in range(14):
        gates.append(
            [
                rng.choice([0, 2, 3]),
                *[2 * s + rng.randrange(2) for s in rng.sample(range(1, n + 1), 3)],
            ]
        )
    gates.append([7, *range(2 * n + 2, 2 * n + 30, 2)])
    diagram, root = build(core, list(range(n)), gates, sifts=True, budget=20)
    for _ in range(8):
        state = [1, *[rng.randrange(2) for _ in range(n)]]
        for k, *operands in gates:
            count = sum(state[o >> 1] ^ (o & 1) for o in operands)
            state.append(int(count >= k) if k else count % 2)
        assert chance(diagram, root, state[1 : n + 1]) == state[-1]


def test_the_race_goes_to_the_better_order(core):
    n = 12
    good = [v for i in range(n) for v in (i, n + i)]
    field = [core.builder(o, pairs(n), [2 * (3 * n + 1)], False) for o in (range(2 * n), good)]
    assert core.advance(field, [10**6, 10**6]) == 1


def test_many_cases_at_once(core):
    diagram, root = build(core, [0, 1], [[1, 2, 4]])
    a, b = [i / 20 for i in range(19)], [0.3] * 19
    p, q = array("d", a + b), array("d", [1 - x for x in a + b])
    assert list(diagram.evaluate(p, q, [root ^ 1])) == pytest.approx([0.7 * (1 - x) for x in a])
    assert list(diagram.gradient(p, q, root)) == pytest.approx([0.7] * 19 + [1 - x for x in a])


def test_many_cases_give_what_each_gives_alone(core):
    for seed in range(30):
        model, rng = model_of(random_tree(seed)), random.Random(seed)
        solution = solve(model, list(model.gates)).bdd
        p = [rng.random() for _ in range(solution.variables * 20)]
        together = solution.diagram.evaluate(
            array("d", p), array("d", [1 - x for x in p]), solution.roots
        )
        for case in range(20):
            own = p[case::20]
            assert list(together[case::20]) == solution.evaluate(
                own, [1 - x for x in own], solution.roots
            )


def test_an_unknown_kernel_is_refused(monkeypatch):
    monkeypatch.setenv("FTA_KERNEL", "fast")
    with pytest.raises(UsageError, match="compiled"):
        kernel.choice()
