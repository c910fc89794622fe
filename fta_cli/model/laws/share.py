"""The share of another law's probability that a common-cause group gives to one cause."""

from __future__ import annotations

from typing import Any

from fta_cli.model.expression import SHARE, Call, Expression
from fta_cli.model.laws.record import (
    INNER_LAW,
    Argument,
    Law,
    Number,
    State,
)


class Share(Law):
    op = "share"
    arguments = (Argument("common-cause share", "probability", SHARE, "{} of the total"), INNER_LAW)

    def state(self, xp: Any, *args: Number) -> State:
        share, (p, q, frequency) = args
        return State(share * p, 1 - share + share * xp.maximum(q, 0.0), share * frequency)

    def expansion(self, call: Call) -> Expression | None:
        return Call("mul", *call.args)


LAWS = (Share(),)
