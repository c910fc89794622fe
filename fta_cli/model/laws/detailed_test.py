"""Open-PSA's periodic test of 11 arguments: it takes time, and may miss or cause a failure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from fta_cli.model.expression import RATE, SHARE
from fta_cli.model.laws.exponential import exponential
from fta_cli.model.laws.hidden_failure import since_test
from fta_cli.model.laws.periodic_test import FIRST_TEST, TEST_INTERVAL, Tested
from fta_cli.model.laws.record import (
    FAILURE_RATE,
    MISSION_TIME,
    REPAIR_RATE,
    Argument,
    Number,
    Schedule,
    State,
    mean_decay,
)

Shares: TypeAlias = tuple[Number, Number, Number]  # working, failed unseen, under repair


class DetailedTest(Tested):
    op = "periodic-test"
    arguments = (
        FAILURE_RATE,
        Argument("failure rate in a test", "rate", RATE, "{}/h in a test"),
        REPAIR_RATE,
        TEST_INTERVAL,
        FIRST_TEST,
        Argument("probability that a test breaks it", "probability", SHARE, "broken by a test {}"),
        Argument("duration of a test", "time", RATE, "a test takes {} h"),
        Argument("availability in a test", "probability", SHARE, "available in a test {}"),
        Argument("coverage of a test", "probability", SHARE, "coverage {}"),
        Argument("probability of a bad restart", "probability", SHARE, "bad restart {}"),
        MISSION_TIME,
    )
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        return detailed_test(xp, *args)

    def problem(self, values: Sequence[float]) -> str:
        return "a test lasts longer than the test interval" if values[6] > values[3] else ""

    def schedules(self, values: Sequence[float]) -> Iterable[Schedule]:
        interval, first, duration = values[3], values[4], values[6]
        return [(interval, first), (interval, first + duration)]


def detailed_test(xp: Any, *args: Number) -> State:
    rate, test_rate, repair, interval, first, harm, duration, usable, coverage, botched, t = args

    def wait(shares: Shares, span: Number) -> Shares:
        working, failed, repairing = shares
        mended = -xp.expm1(-repair * span)
        slower, apart = xp.minimum(rate, repair), xp.fabs(repair - rate)
        back = (1 - botched) * repair * span * xp.exp(-slower * span) * mean_decay(xp, apart * span)
        lost, kept, _ = exponential(xp, rate, span)
        failed = failed + working * lost + repairing * xp.maximum(mended - back, 0.0)
        return working * kept + repairing * back, failed, repairing * xp.exp(-repair * span)

    def test(shares: Shares, span: Number) -> tuple[Number, Number, Shares]:
        """The sound and the broken under test, and those that were under repair and so skip it."""
        lost, kept, _ = exponential(xp, test_rate, span)
        broken = shares[1] + shares[0] * (harm + (1 - harm) * lost)
        return shares[0] * (1 - harm) * kept, broken, wait((0.0, 0.0, shares[2]), span)

    def cycle(shares: Shares, span: Number) -> Shares:
        sound, broken, (working, failed, repairing) = test(shares, duration)
        after = working + sound, failed + (1 - coverage) * broken, repairing + coverage * broken
        return wait(after, xp.maximum(span - duration, 0.0))

    begun, span = since_test(xp, interval, first, t)
    start = wait((1.0, 0.0, 0.0), xp.minimum(t, first))
    shares = _repeated(xp, lambda s: cycle(s, interval), xp.maximum(begun - 1, 0.0), start)
    sound, broken, (working, failed, repairing) = test(shares, xp.minimum(span, duration))
    down = broken + failed + repairing + (1 - usable) * sound
    testing = (down, working + usable * sound, rate * working + test_rate * sound)
    later = cycle(shares, span)
    running = (later[1] + later[2], later[0], rate * later[0])
    before = (start[1], start[0], rate * start[0])
    under_test = span <= duration + 1e-14 * t
    p, q, frequency = (
        xp.where(begun > 0, xp.where(under_test & (duration > 0), b, c), a)
        for a, b, c in zip(before, testing, running, strict=True)
    )
    # A test that breaks it or takes it out adds failures at instants, which no rate describes.
    frequency = xp.where((harm > 0) | ((usable < 1) & (duration > 0)), float("nan"), frequency)
    return State(xp.minimum(1.0, p), xp.minimum(1.0, q), frequency)


def _repeated(xp: Any, step: Callable[[Shares], Shares], times: Number, shares: Shares) -> Shares:
    """A linear step taken many times, by squaring its matrix."""

    def apply(matrix: list[Shares], vector: Shares) -> Any:
        return tuple(sum(vector[i] * matrix[i][j] for i in range(3)) for j in range(3))

    matrix = [step(unit) for unit in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))]
    times = xp.minimum(times, 2.0**62)
    while xp.any(times > 0):
        odd = xp.fmod(times, 2) > 0
        a, b, c = (xp.where(odd, *pair) for pair in zip(apply(matrix, shares), shares, strict=True))
        shares, times = (a, b, c), xp.floor(times / 2)
        # Each row sums to 1; without this, squaring would double its rounding error each time.
        squared = [apply(matrix, row) for row in matrix]
        matrix = [(x / (x + y + z), y / (x + y + z), z / (x + y + z)) for x, y, z in squared]
    return shares


LAWS = (DetailedTest(),)
