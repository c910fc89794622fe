"""The share of another law's probability that a common-cause group gives to one cause."""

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
)

_SHARE = Argument("common-cause share", "probability", SHARE, "{} of the total")


class Share(Law):
    op = "share"
    arguments = (_SHARE, INNER_LAW)

    def state(self, xp: Any, *args: Number) -> State:
        share, (p, q, frequency) = args
        return State(share * p, 1 - share + share * xp.maximum(q, 0.0), share * frequency)

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        return {name: Call("share", call.args[0], law) for name, law in inner[0].items()}

    def expansion(self, call: Call) -> Expression | None:
        return Call("mul", *call.args)


class ShareByDetection(Law):
    """One share of the undetected failures, and another of what the detected ones add to them."""

    op = "share-by-detection"
    arguments = (
        *(_SHARE._replace(words="{} of the undetected failures"), INNER_LAW),
        *(_SHARE._replace(words="and {} of the detected ones"), INNER_LAW),
    )

    def state(self, xp: Any, *args: Number) -> State:
        share, unseen, seen_share, seen = args
        p = share * unseen.p + seen_share * seen.p * unseen.q
        q = (1 - share) * unseen.p + unseen.q * (1 - seen_share + seen_share * seen.q)
        frequency = share * unseen.frequency * seen.q + seen_share * seen.frequency * unseen.q
        return State(xp.minimum(1.0, p), xp.minimum(1.0, q), frequency)

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        share, _, seen_share, seen = call.args
        unseen = {name: Call("share", share, law) for name, law in inner[0].items()}
        return {"detected": Call("share", seen_share, seen), **unseen}

    def expansion(self, call: Call) -> Expression | None:
        share, unseen, seen_share, seen = call.args
        added = Call("mul", seen_share, seen, Call("sub", 1.0, unseen))
        return Call("min", 1.0, Call("add", Call("mul", share, unseen), added))


LAWS = (Share(), ShareByDetection())
