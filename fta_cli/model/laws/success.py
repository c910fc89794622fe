"""A fixed probability, given as that of working."""

from __future__ import annotations

from typing import Any

from fta_cli.model.expression import SHARE, Call, Expression
from fta_cli.model.laws.record import (
    Argument,
    Law,
    Number,
    State,
    one_minus,
)


class Success(Law):
    def __init__(self, key: str) -> None:
        about = "The probability that it works, in place of `probability`."
        self.op = key
        self.arguments = (Argument(key, "probability", SHARE, key + " {}", key, about),)

    def state(self, xp: Any, *args: Number) -> State:
        return State(one_minus(args[0]), args[0], 0.0)

    def expansion(self, call: Call) -> Expression | None:
        [works] = call.args
        return Call("sub", 1.0, works) if isinstance(works, Call) else float(one_minus(works))


LAWS = (Success("reliability"), Success("availability"))
