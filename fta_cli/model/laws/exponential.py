"""A constant failure rate, and no repair."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from fta_cli.model.expression import Call
from fta_cli.model.laws.rate_slips import rate_slips
from fta_cli.model.laws.record import (
    EXPOSURE,
    FAILURE_RATE,
    Law,
    Number,
    Slip,
    State,
)

LAST_DECAY = 750  # exp(-750) is 0 in floating point


def exponential(xp: Any, rate: Number, t: Number) -> State:
    exponent = -rate * t
    q = xp.exp(exponent)
    return State(0.0 - xp.expm1(exponent), q, rate * q)


def unrepaired_limit(xp: Any, rate: Number) -> State:
    return State(xp.where(rate > 0, 1.0, 0.0), xp.where(rate > 0, 0.0, 1.0), 0.0)


class Exponential(Law):
    op = "exponential"
    arguments = (FAILURE_RATE, EXPOSURE)
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        return exponential(xp, *args)

    def steady(self, xp: Any, *args: Number) -> State:
        return unrepaired_limit(xp, *args)

    def slips(self, call: Call, values: Sequence[float]) -> Iterable[Slip]:
        return rate_slips(self, call, values, values[-1])

    def lifetime(self, values: Sequence[float]) -> float | None:
        return LAST_DECAY / (values[0] or math.inf)


LAWS = (Exponential(),)
