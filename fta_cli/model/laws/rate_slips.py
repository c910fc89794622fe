"""The likely slips that all laws with a failure rate share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fta_cli.model.expression import Call
from fta_cli.model.laws.record import Absent, Law, Slip

CERTAIN_FAILURE = 10  # rate × time, at which q is above 0.9999
UNITS = "bare rates are per hour and bare times are hours; others need a unit, as in `0.2/y`"


def rate_slips(law: Law, call: Call, values: Sequence[float], exposed: float) -> Iterator[Slip]:
    """`exposed` is the longest time in which failures can build up."""
    given = {a.key: pair for a, *pair in zip(law.arguments, values, call.args, strict=True)}
    rate, written_rate = given["rate"]
    repair, written_repair = given.get("repair_rate", (0.0, None))
    if isinstance(repair, Absent):
        repair = 0.0
    assert isinstance(rate, float) and isinstance(repair, float)
    repaired_at_once = repair > 0 and not law.tested
    if rate >= 1 and not rate * exposed < CERTAIN_FAILURE and rate > repair:
        advice = f"if FIT or an MTTF was meant, write `rate: {rate:g} FIT` or `mttf: {rate:g}`"
        if isinstance(written_rate, Call):
            advice = UNITS
        yield "likely-slip", f"fails {rate:g} times an hour", advice
    elif rate * exposed >= CERTAIN_FAILURE and not repaired_at_once:
        problem = f"is all but certain to fail: {rate:g} an hour, for {exposed:,.8g} h"
        yield "likely-slip", problem, UNITS
    elif 0 < repair < rate:
        yield "likely-slip", "takes longer to repair than to fail", UNITS
    elif repair >= 2 and rate < 0.01 and isinstance(written_repair, float):
        advice = f"if a repair takes {repair:g} h, write `mttr: {repair:g}`"
        yield "likely-slip", f"is repaired {repair:g} times an hour", advice
