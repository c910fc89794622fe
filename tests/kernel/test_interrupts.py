"""After an interrupt or a spent budget, a kernel object gives right answers or refuses."""

import signal
from contextlib import contextmanager, suppress
from itertools import count
from math import comb

import pytest

from fta_cli import kernel
from tests.kernel.support import build, chance, pairs, pairs_builder, path_store, size_for
from tests.support import close

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")


class Interrupt(BaseException):
    pass


@contextmanager
def ticking(handler, seconds=1e-4):
    """Call `handler` whenever the kernel looks for signals, but not from within itself."""
    idle = True

    def tick(*_):
        nonlocal idle
        if idle:
            idle = False
            handler()
            idle = True

    before = signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        yield
    finally:
        idle = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def interrupted(task, after):
    """The result of `task`, or None if it lasts until the signal handler's call number `after`."""
    ticks, running = count(1), False

    def handler():
        if running and next(ticks) >= after:
            raise Interrupt

    with ticking(handler), suppress(Interrupt):
        running = True
        result = task()
        running = False
        return result
    return None


def persistently(task):
    """Interrupt `task` later and later, until it gets through."""
    after = 1
    while (result := interrupted(task, after)) is None:
        after += 1 + after // 8
    assert after > 1, "it was never interrupted"
    return result


def test_a_store_is_whole_after_interrupts(core):
    n = size_for(core, 16, 10)
    store, edge = path_store(core, n)
    family = persistently(lambda: store.solutions(edge))
    costs = [1] * 2 * n + [0] * 2 * n
    cheap = persistently(lambda: store.within(family, costs, n // 2))
    assert store.count(family) == {n: 2**n}
    assert store.count(cheap) == {n: sum(comb(n, k) for k in range(n // 2 + 1))}
    # Equal families are one node only if the table still has every node, once.
    assert store.within(store.within(family, costs, n // 2 + 1), costs, n // 2) == cheap


def test_a_table_of_millions_is_whole_after_interrupts(compiled):
    """Only so large a table looks for signals while it enters its nodes again."""
    n = 19
    store, edge = path_store(compiled, n)
    ticks = count(1)
    # Each try gets past one more place where the kernel looks.
    while (family := interrupted(lambda: store.solutions(edge), 1 + next(ticks) % 4)) is None:
        pass
    assert store.count(family) == {n: 2**n}


def test_a_probability_is_right_after_interrupts(core):
    n = size_for(core, 15, 9)
    diagram, root = build(core, list(range(2 * n)), pairs(n))
    store = core.families(diagram, range(2 * n), kernel.PRIME, False)
    family = persistently(lambda: store.solutions(root))
    store.weigh([0.5] * 2 * n, [0.5] * 2 * n)
    assert persistently(lambda: store.chance(family, kernel.TRUE))[1] == close(0.75**n)


def test_a_store_is_whole_after_spent_budgets(core):
    n = 9
    store, edge = path_store(core, n)
    for budget in count(1, 7):
        store.allow(budget)
        with suppress(OverflowError):
            family = store.solutions(edge)
            break
    store.allow(kernel.UNLIMITED)
    assert budget > 1
    assert store.count(family) == {n: 2**n}


@pytest.mark.parametrize("sifts", [False, True])
@pytest.mark.parametrize("rivals", [1, 2])
def test_an_interrupted_builder_is_right_or_refuses(core, sifts, rivals):
    n = size_for(core, 17, 11)
    for after in (1, 2, 3, 5, 8, 13):
        field = [pairs_builder(core, n, sifts) for _ in range(rivals)]
        interrupted(lambda field=field: core.advance(field, [10**9] * rivals), after)
        try:
            winner = field[core.advance(field, [10**9] * rivals)]
        except RuntimeError as refusal:
            assert "stopped half way" in str(refusal)
            continue
        diagram = core.diagram(2 * n)
        root = winner.finish(diagram, range(2 * n))[0]
        assert chance(diagram, root, [0.5] * 2 * n) == close(1 - 0.75**n)


def test_a_listing_that_lost_rows_does_not_go_on(core):
    store, edge = path_store(core, 4)
    listing = store.listing(store.solutions(edge), range(16), [], -1)
    with pytest.raises(IndexError):
        listing.take(99, ())
    with pytest.raises(RuntimeError, match="stopped half way"):
        listing.take(99, tuple(range(16)))


def test_a_signal_handler_may_use_other_objects_but_not_the_busy_one(core):
    n = size_for(core, 16, 10)
    store, edge = path_store(core, n)
    refusals, others = [], []

    def handler():
        if len(refusals) < 3:
            try:
                store.collect([[0, 2], [4]])
            except RuntimeError as refusal:
                refusals.append(str(refusal))
                other, root = path_store(core, 6)
                others.append(other.count(other.solutions(root)))

    with ticking(handler):
        family = store.solutions(edge)
    assert set(refusals) == {"the kernel object is already in use by this thread"}
    assert others == [{6: 64}] * len(refusals)
    assert store.count(family) == {n: 2**n}
