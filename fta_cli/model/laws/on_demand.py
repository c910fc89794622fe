"""A law of time, and beside it a fixed probability of failing when called upon."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fta_cli.model.expression import SHARE, Call, Expression
from fta_cli.model.laws.record import (
    INNER_LAW,
    Argument,
    Law,
    Number,
    Parts,
    State,
    either,
    either_expression,
    one_minus,
)


class OnDemand(Law):
    op = "on-demand"
    arguments = (
        INNER_LAW,
        Argument(
            *("probability on demand", "probability", SHARE, "{} on demand", "demand"),
            "The probability that it fails on demand, beside its law of time.",
            split=True,
        ),
    )
    loss = "the `demand` of"

    def state(self, xp: Any, *args: Number) -> State:
        in_time, demand = args
        return either(xp, in_time, State(demand, one_minus(demand), 0.0))

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        law, demand = call.args
        is_hidden = isinstance(law, Call) and law.op == "periodic-test"
        return {**(inner[0] or {"hidden" if is_hidden else "over time": law}), "on demand": demand}

    def expansion(self, call: Call) -> Expression | None:
        return either_expression(call.args[1], call.args[0])


LAWS = (OnDemand(),)
