"""A failure that is seen at once, and repaired at a constant rate: Open-PSA's GLM."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from fta_cli.model.expression import SHARE, Call
from fta_cli.model.laws.exponential import LAST_DECAY
from fta_cli.model.laws.rate_slips import rate_slips
from fta_cli.model.laws.record import (
    EXPOSURE,
    FAILURE_RATE,
    REPAIR_RATE,
    Argument,
    Law,
    Number,
    Slip,
    State,
    mean_decay,
)


def repairable(xp: Any, demand: Number, rate: Number, repair: Number, t: Number) -> State:
    x = (rate + repair) * t
    span, left = t * mean_decay(xp, x), xp.exp(-x)
    q = repair * span + (1 - demand) * left
    return State(xp.minimum(1.0, rate * span + demand * left), xp.minimum(1.0, q), rate * q)


def repairable_limit(xp: Any, demand: Number, rate: Number, repair: Number) -> State:
    total = rate + repair
    q = xp.where(total > 0, xp.divide(repair, total), 1 - demand)
    return State(xp.where(total > 0, xp.divide(rate, total), demand), q, rate * q)


class Repairable(Law):
    op = "GLM"
    arguments = (
        Argument("probability on demand", "probability", SHARE, "{} on demand", default=0.0),
        FAILURE_RATE,
        REPAIR_RATE,
        EXPOSURE,
    )
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        return repairable(xp, *args)

    def steady(self, xp: Any, *args: Number) -> State:
        return repairable_limit(xp, *args)

    def slips(self, call: Call, values: Sequence[float]) -> Iterable[Slip]:
        return rate_slips(self, call, values, values[-1])

    def lifetime(self, values: Sequence[float]) -> float | None:
        demand, rate, repair, _ = values
        return LAST_DECAY / (rate or math.inf) if demand == repair == 0 else None


LAWS = (Repairable(),)
