"""A tested component with diagnostics, or with tests that miss some failures: IEC 61508-6.

Its rate divides among three independent parts: detected at once, found by each test, and missed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

from fta_cli.model.expression import SEVERAL, SHARE, SPAN, Call, Expression
from fta_cli.model.laws.exponential import exponential, unrepaired_limit
from fta_cli.model.laws.hidden_failure import INSTANT, hidden_failure, hidden_limit, schedules_of
from fta_cli.model.laws.periodic_test import FIRST_TEST, TEST_INTERVAL, Tested
from fta_cli.model.laws.record import (
    FAILURE_RATE,
    MISSION_TIME,
    REPAIR_RATE,
    Absent,
    Argument,
    Number,
    Parts,
    Schedule,
    Slip,
    State,
    either,
    either_expression,
)
from fta_cli.model.laws.repairable import repairable, repairable_limit

DC = Argument(
    *("diagnostic coverage", "probability", SHARE, "diagnostic coverage {}", "dc"),
    "The share of failures that is detected at once and repaired; the rest wait for the test.",
    default=Absent(0.0),
    needs="repair_rate",
)
TRIP = Argument(
    *("trip on detection", "flag", SHARE, "no trip on detection", "trip_on_detection"),
    "True by default: a detected failure cannot be the last one, so it adds no frequency.",
    default=Absent(1.0),
    needs="dc",
)
TEST_COVERAGE = Argument(
    *("test coverage", "probability", SHARE, "test coverage {}", "test_coverage"),
    "The share of hidden failures that a test finds.",
    default=Absent(1.0),
)
FULL_TEST = Argument(
    *("full test interval", "time", SPAN, "full test every {} h", "full_test_interval"),
    "Time between the tests that find every failure. Without it, a missed one stays for ever.",
    default=Absent(math.inf),
    needs="test_coverage",
)


class Coverage(Tested):
    op = "coverage"
    arguments = (
        *(FAILURE_RATE, REPAIR_RATE._replace(default=INSTANT), TEST_INTERVAL, FIRST_TEST),
        *(DC, TRIP, TEST_COVERAGE, FULL_TEST, MISSION_TIME),
    )
    loss = "the diagnostic or test coverage of"

    def state(self, xp: Any, *args: Number) -> State:
        rate, repair, _, _, dc, trips, coverage, full, t = args
        unseen = (1 - dc) * rate
        parts = [hidden_failure(xp, coverage * unseen, repair, self.schedules(args), t)]
        if not isinstance(full, Absent):
            parts.append(hidden_failure(xp, (1 - coverage) * unseen, repair, [(full, full)], t))
        elif not isinstance(coverage, Absent):
            parts.append(exponential(xp, (1 - coverage) * unseen, t))
        if not isinstance(dc, Absent):
            parts.append(_detected(repairable(xp, 0.0, dc * rate, repair, t), trips))
        return reduce(lambda a, b: either(xp, a, b), parts)

    def steady(self, xp: Any, *args: Number) -> State:
        rate, repair, _, _, dc, trips, coverage, full = args
        unseen = (1 - dc) * rate
        missed_limit = unrepaired_limit if isinstance(full, Absent) else hidden_limit
        parts = [hidden_limit(xp, coverage * unseen), missed_limit(xp, (1 - coverage) * unseen)]
        if not isinstance(dc, Absent):
            parts.append(_detected(repairable_limit(xp, 0.0, dc * rate, repair), trips))
        return reduce(lambda a, b: either(xp, a, b), parts)

    def schedules(self, values: Sequence[float]) -> list[Schedule]:
        """The tests, and the full tests, which find what the others do too."""
        tests, full = [*super().schedules(values)], values[self.arguments.index(FULL_TEST)]
        if isinstance(full, Absent):
            return tests
        return schedules_of(*zip(*tests, (full, full), strict=True))

    def slips(self, call: Call, values: Sequence[float]) -> Iterator[Slip]:
        interval, full = (values[self.arguments.index(a)] for a in (TEST_INTERVAL, FULL_TEST))
        if full < interval * (1 - 1e-9):
            problem = (
                f"has a full test every {full:,.8g} h, and a test only every {interval:,.8g} h"
            )
            advice = "a bare time is in hours; check the unit of `full_test_interval`"
            yield "likely-slip", problem, advice
        yield from super().slips(call, values)

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        rate, repair, interval, first, dc, trips, coverage, full, t = call.args
        repairs = [] if isinstance(repair, Absent) else [repair]
        parts: Parts = {}

        def law(op: str, *args: Expression) -> Call:
            return Call(op, *args, t, location=call.location)

        if not isinstance(dc, Absent):
            detected = law("GLM", 0.0, Call("mul", dc, rate), repair)
            parts["detected"] = Call("enabler", detected) if trips else detected
            rate = Call("mul", Call("sub", 1.0, dc), rate)
        if isinstance(coverage, Absent):
            return {**parts, "hidden": law("periodic-test", rate, *repairs, interval, first)}
        covered, missed = Call("mul", coverage, rate), Call("mul", Call("sub", 1.0, coverage), rate)
        if isinstance(full, Absent):
            rest = law("exponential", missed)
        else:
            rest = law("periodic-test", missed, *repairs, full, full)
            firsts = first.args if isinstance(first, Call) and first.op == SEVERAL else (first,)
            interval = Call(SEVERAL, *[interval for _ in firsts], full)
            first = Call(SEVERAL, *firsts, full)
        hidden = law("periodic-test", covered, *repairs, interval, first)
        return {**parts, "hidden": hidden, "missed by tests": rest}

    def expansion(self, call: Call) -> Expression | None:
        return reduce(either_expression, self.parts(call, ()).values())


def _detected(state: State, trips: float) -> State:
    return state._replace(frequency=0.0) if trips else state


LAWS = (Coverage(),)
