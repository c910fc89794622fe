"""Wear, or early failure, and no repair."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from fta_cli.model.expression import RATE, SPAN
from fta_cli.model.laws.exponential import LAST_DECAY
from fta_cli.model.laws.record import (
    MISSION_TIME,
    Argument,
    Law,
    Number,
    State,
)


class Weibull(Law):
    op = "Weibull"
    section = "weibull"
    arguments = (
        Argument("scale", "time", SPAN, "Weibull scale {} h", "scale"),
        Argument("shape", "", SPAN, "shape {}", "shape"),
        Argument("shift", "time", RATE, "shift {} h", "shift", default=0.0),
        MISSION_TIME,
    )
    in_open_psa = True

    def state(self, xp: Any, *args: Number) -> State:
        scale, shape, shift, t = args
        age = xp.maximum(t - shift, 0.0) / scale
        wear = xp.power(age, shape)
        q = xp.exp(-wear)
        at_birth = xp.where(shape < 1, float("inf"), xp.where(shape == 1, 1.0, 0.0))
        hazard = shape / scale * xp.where(age > 0, xp.divide(wear, age), at_birth)
        return State(0.0 - xp.expm1(-wear), q, xp.where((t < shift) | (q == 0), 0.0, hazard * q))

    def steady(self, xp: Any, *args: Number) -> State:
        return State(1.0, 0.0, 0.0)

    def jumps(self, values: Sequence[float]) -> Iterable[float]:
        return [values[2]]

    def steep_times(self, values: Sequence[float]) -> Iterable[float]:
        scale, shape, shift, _ = values
        if shape <= 4:
            return ()
        return [shift + scale * math.exp(step / shape) for step in range(-24, 5, 2)]

    def time_scale(self, values: Sequence[float]) -> float:
        return values[0]

    def lifetime(self, values: Sequence[float]) -> float | None:
        scale, shape, shift, _ = values
        return shift + scale * math.exp(min(math.log(LAST_DECAY) / shape, 600))


LAWS = (Weibull(),)
