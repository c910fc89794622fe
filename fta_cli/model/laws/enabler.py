"""An event whose failure leaves the system exposed, but cannot be the last one.

A file gives it as `enabler: true`, which may stand apart from the event's data, so validation puts
this law around the other once all files and settings are in.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fta_cli.model.expression import Call, Expression
from fta_cli.model.laws.record import (
    INNER_LAW,
    Law,
    Number,
    Parts,
    State,
)


class Enabler(Law):
    op = "enabler"
    arguments = (INNER_LAW._replace(words="{}, enabler"),)
    role = "enabler"

    def state(self, xp: Any, *args: Number) -> State:
        return State(args[0].p, args[0].q, 0.0)

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        return {name: Call(self.op, law) for name, law in inner[0].items()}

    def expansion(self, call: Call) -> Expression | None:
        return call.args[0]


LAWS = (Enabler(),)
