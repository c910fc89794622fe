"""The state of a failure that stays hidden until a test, under one schedule of tests or several.

Just after a test the component works or is under repair. Over the next s hours, one that worked
is `lost` or `kept`, and one under repair is `back` (working at the end) or not. So the share under
repair after the next test is R' = lost + R (kept - back).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

from fta_cli.model.diagnostics import LimitError
from fta_cli.model.laws.exponential import exponential
from fta_cli.model.laws.record import (
    Absent,
    Number,
    Schedule,
    State,
)

INSTANT = Absent(math.inf)  # the rate of a repair that takes no time
MAX_STEPS = 100_000  # earlier tests that still bear on the state, under several schedules


def since_test(xp: Any, interval: Number, first: Number, t: Number) -> tuple[Number, Number]:
    """The number of tests begun, and the time since the last. At its own instant none has begun."""
    begun = xp.maximum(xp.ceil((t * (1 - 1e-14) - first) / interval), 0.0)
    return begun, xp.where(begun > 0, t - first - (begun - 1) * interval, t)


def schedules_of(interval: Number, first: Number) -> list[Schedule]:
    """The schedules, less those whose tests another has too. Either argument may be a tuple."""
    firsts = first if isinstance(first, tuple) else (first,)
    intervals = interval if isinstance(interval, tuple) else [interval for _ in firsts]
    kept: list[Schedule] = []
    for schedule in zip(intervals, firsts, strict=True):
        if not any(includes(earlier, schedule) for earlier in kept):
            kept.append(schedule)
    return kept


def includes(one: Schedule, other: Schedule) -> bool:
    """Whether each test of `other` is sure to be a test of `one`."""
    if not all(isinstance(value, float) for value in (*one, *other)) or not one[0] > 0:
        return False
    counts = other[0] / one[0], (other[1] - one[1]) / one[0]
    return all(0 <= n < 1e15 and math.isclose(n, round(n), rel_tol=1e-14) for n in counts)


def hidden_failure(
    xp: Any, rate: Number, repair: Number, schedules: Sequence[Schedule], t: Number
) -> State:
    if isinstance(repair, Absent):
        spans = [since_test(xp, *schedule, t)[1] for schedule in schedules]
        return exponential(xp, rate, reduce(xp.minimum, spans))
    if len(schedules) == 1:
        p, q = _under_one_schedule(xp, rate, repair, schedules[0], t)
    else:
        p, q = _under_several(xp, rate, repair, schedules, t)
    p, q = (xp.minimum(xp.maximum(value, 0.0), 1.0) for value in (p, q))
    return State(p, q, rate * q)


def hidden_limit(xp: Any, rate: Number) -> State:
    """It rises and falls for ever, unless it never fails."""
    p = xp.where(rate > 0, math.nan, 0.0)
    return State(p, 1 - p, p)


def _after(xp: Any, rate: Number, repair: Number, span: Number) -> tuple[Number, Number, Number]:
    """`lost`, `kept` and `back`."""
    exponent = -rate * span
    kept = xp.exp(exponent)
    slowest = xp.exp(-xp.minimum(rate, repair) * span) if xp.any(repair < rate) else kept
    apart = xp.maximum(xp.fabs(repair - rate), 1e-100)  # so equal rates give the formula's limit
    return -xp.expm1(exponent), kept, xp.expm1(-apart * span) * (-repair / apart) * slowest


def _under_one_schedule(
    xp: Any, rate: Number, repair: Number, schedule: Schedule, t: Number
) -> tuple[Number, Number]:
    """Every cycle is alike, so R nears its limit as a power of kept - back."""
    interval, first = schedule
    begun, span = since_test(xp, interval, first, t)
    cycles = xp.maximum(begun - 1, 0.0)
    lost, kept, back = _after(xp, rate, repair, interval)
    ratio, settling = kept - back, xp.maximum(lost + back, 1e-300)  # they add up to 1
    log_ratio = xp.where(
        settling < 0.5,
        xp.log1p(-xp.minimum(settling, 0.5)),
        xp.log(xp.maximum(xp.fabs(ratio), 1e-300)),
    )
    exponent = xp.maximum(cycles * log_ratio, -690.0)  # an underflow is slow
    negative = (ratio < 0) & (xp.fmod(cycles, 2) > 0)
    left = xp.exp(exponent)
    gone = xp.where(negative, 1 + left, -xp.expm1(exponent))
    left = xp.where(negative, -left, left)
    at_first = exponential(xp, rate, first)
    repairing = xp.where(begun > 0, lost / settling * gone + at_first.p * left, 0.0)
    working = xp.where(begun > 0, back / settling * gone + at_first.q * left, 1.0)
    lost, kept, back = _after(xp, rate, repair, span)
    return working * lost + repairing * (1 - back), working * kept + repairing * back


def _under_several(
    xp: Any, rate: Number, repair: Number, schedules: Sequence[Schedule], t: Number
) -> tuple[Number, Number]:
    """Goes back from test to test, until the earlier ones no longer change a digit."""
    p, q, weight = 0.0, 0.0, 1.0
    for _ in range(MAX_STEPS):
        latest = -1.0
        for interval, first in schedules:
            begun, _ = since_test(xp, interval, first, t)
            latest = xp.maximum(latest, xp.where(begun > 0, first + (begun - 1) * interval, -1.0))
        is_tested, latest = latest >= 0, xp.maximum(latest, 0.0)
        lost, kept, back = _after(xp, rate, repair, t - latest)
        p, q = p + weight * lost, q + weight * xp.where(is_tested, back, kept)
        weight, t = xp.where(is_tested, weight * (kept - back), 0.0), latest
        if not xp.any((xp.fabs(weight) > 1e-17 * xp.minimum(p, q)) & (rate > 0)):
            return p, xp.where(rate > 0, q, 1.0)
    message = f"a repair under staggered tests spans more than the limit of {MAX_STEPS:,} tests"
    raise LimitError(message, "check the repair time and the test interval")
