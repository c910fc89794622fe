"""An initiating event: it recurs at a constant rate, and takes no time."""

from __future__ import annotations

from typing import Any

from fta_cli.model.expression import RATE
from fta_cli.model.laws.record import (
    Argument,
    Law,
    Number,
    State,
)


class Initiator(Law):
    op = "frequency"
    arguments = (
        Argument(
            *("frequency", "rate", RATE, "frequency {}/h", "frequency"),
            "Makes it an initiating event that recurs at this rate, as in `2/y`.",
            split=True,
            often_yearly=True,
        ),
    )
    role = "initiator"

    def state(self, xp: Any, *args: Number) -> State:
        return State(0.0, 1.0, args[0])


LAWS = (Initiator(),)
