"""A hidden failure that each test finds. Tests take no time; a repair may.

The interval and the first test may each be `SEVERAL`, for tests on more than one schedule.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fta_cli.model.expression import RATE, SPAN, Call
from fta_cli.model.laws.hidden_failure import INSTANT, hidden_failure, hidden_limit, schedules_of
from fta_cli.model.laws.rate_slips import rate_slips
from fta_cli.model.laws.record import (
    FAILURE_RATE,
    MISSION_TIME,
    REPAIR_RATE,
    Argument,
    Law,
    Number,
    Schedule,
    Slip,
    State,
)

TEST_INTERVAL = Argument(
    *("test interval", "time", SPAN, "tested every {} h", "test_interval"),
    "Time between the tests that find a hidden failure.",
)
FIRST_TEST = Argument(
    *("time of the first test", "time", RATE, "first at {} h", "first_test"),
    "Time of the first test; by default the interval.",
    default_key="test_interval",
)


class Tested(Law):
    """What the laws with a `test_interval` and a `first_test` share."""

    tested = True

    def schedules(self, values: Sequence[float]) -> Iterable[Schedule]:
        at = self.arguments.index(TEST_INTERVAL)
        return schedules_of(values[at], values[at + 1])

    def slips(self, call: Call, values: Sequence[float]) -> Iterator[Slip]:
        (interval, first), *_ = self.schedules(values)
        if first > values[-1] * (1 + 1e-9):
            problem = f"has its first test at {first:,.8g} h, so no test falls within the mission"
            yield "no-test", problem, "check the mission time and the test interval"
        yield from rate_slips(self, call, values, min(values[-1], max(interval, first)))


class InstantRepair(Tested):
    op = "periodic-test"
    arguments = (FAILURE_RATE, TEST_INTERVAL, FIRST_TEST, MISSION_TIME)
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        rate, interval, first, t = args
        return hidden_failure(xp, rate, INSTANT, schedules_of(interval, first), t)

    def steady(self, xp: Any, *args: Number) -> State:
        return hidden_limit(xp, args[0])


class TimedRepair(Tested):
    op = "periodic-test"
    arguments = (FAILURE_RATE, REPAIR_RATE, TEST_INTERVAL, FIRST_TEST, MISSION_TIME)
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        rate, repair, interval, first, t = args
        return hidden_failure(xp, rate, repair, schedules_of(interval, first), t)

    def steady(self, xp: Any, *args: Number) -> State:
        return hidden_limit(xp, args[0])


LAWS = (InstantRepair(), TimedRepair())
