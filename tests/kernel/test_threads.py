"""Threads that share a kernel object get the answers that each would get alone."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from math import comb

import pytest

import fta_cli
from fta_cli import kernel
from fta_cli.formats.source import room_to_nest
from tests.kernel.support import build, chance, pairs, pairs_builder, path_store, size_for
from tests.support import ROOT, close


@pytest.fixture(autouse=True)
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


def together(task, threads=4):
    start = threading.Barrier(threads)

    def run(number):
        start.wait()
        return task(number)

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(run, range(threads)))


def test_threads_iterate_one_result(core):
    n = size_for(core, 12, 8)
    ors = [f"  g{i}: {{or: [a{i}, b{i}]}}" for i in range(n)]
    events = [f"  a{i}: {0.5 / (i + 1)}\n  b{i}: {0.3 / (i + 2)}" for i in range(n)]
    top = f"  top: {{and: [{', '.join(f'g{i}' for i in range(n))}]}}"
    model = fta_cli.loads("\n".join(["gates:", top, *ors, "events:", *events]))
    expected = sorted(sorted(s) for s in product(*[(f"a{i}", f"b{i}") for i in range(n)]))
    for _ in range(3):
        result = fta_cli.cut_sets(model)
        found = together(lambda _, result=result: sorted(sorted(cut.events) for cut in result))
        assert found == [expected] * 4


def test_threads_grow_one_store(core):
    n = size_for(core, 15, 9)
    store, edge = path_store(core, n)

    def count(number):
        # The first variable of each pair costs 1.
        family = store.within(store.solutions(edge), [1] * 2 * n + [0] * 2 * n, number + 3)
        rows = store.listing(family, range(4 * n), [], -1).take(10**9, tuple(range(4 * n)))
        return store.count(family), len(set(rows))

    sizes = [sum(comb(n, k) for k in range(number + 4)) for number in range(4)]
    assert together(count) == [({n: size}, size) for size in sizes]


def test_threads_drain_one_listing(core):
    n = 10
    store, edge = path_store(core, n)
    listing = store.listing(store.solutions(edge), range(4 * n), [1] * 4 * n, -1)

    def drain(_):
        batches = iter(lambda: listing.take(30, tuple(range(4 * n))), [])
        return [row for batch in batches for row in batch]

    rows = [row for part in together(drain) for row in part]
    assert len(rows) == len(set(rows)) == 2**n


def test_each_thread_has_its_own_weights(core):
    n = 5
    diagram, root = build(core, list(range(2 * n)), pairs(n))
    store = core.families(diagram, range(2 * n), kernel.FROM_FALSE, True)
    family, weighed = store.solutions(root), threading.Barrier(4)

    def probability(number):
        store.weigh([number / 4] * 2 * n, [1 - number / 4] * 2 * n)
        weighed.wait()
        return store.chance(family, kernel.TRUE)[0]

    assert together(probability) == [close(1 - (1 - (i / 4) ** 2) ** n) for i in range(4)]


def test_each_thread_has_its_own_budget(core):
    store, edge = path_store(core, 6)
    store.allow(3)
    assert together(lambda _: store.count(store.solutions(edge)), 1) == [{6: 64}]
    assert store.work() == 0
    with pytest.raises(OverflowError):
        store.within(store.solutions(edge), [1] * 12 + [0] * 12, 3)


def test_threads_advance_the_same_builders(core):
    n = size_for(core, 15, 9)
    field = [pairs_builder(core, n), pairs_builder(core, n, sifts=True)]
    diagram = core.diagram(2 * n)

    def finish(number):
        own = field if number % 2 else field[::-1]
        while (winner := core.advance(own, [500, 500])) < 0:
            pass
        return chance(diagram, own[winner].finish(diagram, range(2 * n))[0], [0.5] * 2 * n)

    assert together(finish) == [close(1 - 0.75**n)] * 4


def test_a_diagram_grows_while_it_is_read(core):
    n = size_for(core, 13, 7)
    diagram, root = build(core, list(range(2 * n)), pairs(n))
    builder = pairs_builder(core, n)
    core.advance([builder], [kernel.UNLIMITED])

    def use(number):
        for _ in range(15):
            edge = builder.finish(diagram, range(2 * n))[0] if number == 0 else root
            assert chance(diagram, edge, [0.5] * 2 * n) == close(1 - 0.75**n)

    together(use)


def test_the_program_may_end_while_a_daemon_thread_is_in_the_kernel(compiled):
    script = """
import threading, time
from fta_cli import kernel
from tests.kernel.support import build, chance, pairs

diagram, root = build(kernel.choice().kernel, list(range(24)), pairs(12))

def work():
    while True:
        chance(diagram, root, [0.5] * 24)

threading.Thread(target=work, daemon=True).start()
time.sleep(0.05)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_recursion_limit_stays_raised_until_the_last_reader_is_done():
    before = sys.getrecursionlimit()
    first, second = room_to_nest(), room_to_nest()
    with ThreadPoolExecutor(1) as other:
        first.__enter__()
        other.submit(second.__enter__).result()
        first.__exit__(None, None, None)
        meanwhile = sys.getrecursionlimit()
        other.submit(second.__exit__, None, None, None).result()
    assert meanwhile > before
    assert sys.getrecursionlimit() == before
