"""What fta needs to know of a failure law, and the arguments that several laws share.

An event's law is a `Call` whose operation and number of arguments pick a record. In the formulas,
`xp` is NumPy or its stand-in for single numbers, and any argument may be an array.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from fta_cli.model.expression import RATE, SHARE, SPAN, TIME, Call, Expression
from fta_cli.model.numbers import NearOne, complement

Number: TypeAlias = Any
Slip: TypeAlias = tuple[str, str, str]  # a warning's code, what the event does, and advice
Schedule: TypeAlias = tuple[Number, Number]  # the interval of some tests, and the first one's time
Parts: TypeAlias = dict[str, Expression]  # the law of each way in which a component fails


class Absent(float):
    """The value of an argument that a file leaves out. It is not checked, and not written."""


class State(NamedTuple):
    p: Number  # unavailability
    q: Number  # availability; never 1 - p, which would lose its digits
    frequency: Number  # of failure, per hour; NaN where it is not defined


class Argument(NamedTuple):
    name: str  # in messages
    meaning: str  # `rate`, `time`, `probability`, `flag`, an inner `law`, or empty: a plain number
    range: str  # a key of `expression.RANGES`
    words: str  # in descriptions, with `{}` for the value
    key: str = ""  # in a model file and a table; without one, a file can only mean the default
    about: str = ""  # in the schema
    default: Expression | None = None  # without one, the key is required
    default_key: str = ""  # the key of an earlier argument whose value is the default
    inverse: Argument | None = None  # the mean time that may be given in place of a rate
    split: bool = False  # a common cause's `split: rate` scales it
    needs: str = ""  # the key of an optional argument without which it means nothing
    often_yearly: bool = False  # so a value with no unit has probably lost it

    @property
    def forms(self) -> list[Argument]:
        """The ways in which a file may give it."""
        return [form for form in (self, self.inverse) if form and form.key]


class Law:
    """The record of a law. It needs `op`, `arguments` and `state`; the rest has safe defaults.

    A law of time has the time as its last argument. `values` are the arguments' point values.
    """

    op: str
    arguments: tuple[Argument, ...]
    section = ""  # the key under which a file nests its keys, as in `weibull: {scale, shape}`
    in_open_psa = False  # Open-PSA has this very operation
    tested = False  # it is tested periodically
    role: Literal["", "initiator", "enabler"] = ""
    loss = ""  # what its `expansion` does not hold, as in "the test coverage of"

    def state(self, xp: Any, *args: Number) -> State:
        """The event's state. An inner law comes as its `State`."""
        raise NotImplementedError

    def steady(self, xp: Any, *args: Number) -> State:
        """The limit of a law of time, from its other arguments; NaN where there is none."""
        return State(math.nan, math.nan, math.nan)

    def parts(self, call: Call, inner: Sequence[Parts]) -> Parts:
        """The independent ways in which it fails, if it has several. `inner` has its laws' own."""
        return {}

    def problem(self, values: Sequence[float]) -> str:
        """Why arguments that are each in range do not fit together, or nothing."""
        return ""

    def slips(self, call: Call, values: Sequence[float]) -> Iterable[Slip]:
        """Values that are allowed, but more likely a slip than meant. The time may be NaN."""
        return ()

    def schedules(self, values: Sequence[float]) -> Iterable[Schedule]:
        """The times at which it jumps again and again."""
        return ()

    def jumps(self, values: Sequence[float]) -> Iterable[float]:
        """The other times at which it, or its slope, jumps."""
        return ()

    def steep_times(self, values: Sequence[float]) -> Iterable[float]:
        """Times that mark out a steep rise which follows no jump."""
        return ()

    def time_scale(self, values: Sequence[float]) -> float:
        """The hours in which it can change much after a jump."""
        pairs = zip(self.arguments, values, strict=True)
        speed = sum(v for argument, v in pairs if argument.meaning == "rate" and v < math.inf)
        return 1 / speed if speed else math.inf

    def lifetime(self, values: Sequence[float]) -> float | None:
        """When it has failed if it ever does. None unless it starts new and is never repaired."""
        return None

    def expansion(self, call: Call) -> Expression | None:
        """The same unavailability in simpler terms, for a format that lacks this law."""
        return None

    @property
    def timed(self) -> bool:
        return self.arguments[-1].default is TIME

    @property
    def inner(self) -> list[int]:
        """The places of the arguments that are laws themselves."""
        return [i for i, argument in enumerate(self.arguments) if argument.meaning == "law"]

    @property
    def keys(self) -> list[str]:
        """The keys that it takes in an event."""
        if self.section:
            return [self.section]
        return [form.key for argument in self.arguments for form in argument.forms]


FAILURE_RATE = Argument(
    *("failure rate", "rate", RATE, "rate {}/h", "rate"),
    "Failures per hour, or as `0.1/y` or `120 FIT`.",
    inverse=Argument(
        *("mean time", "time", SPAN, "MTTF {} h", "mttf"),
        "Mean time to failure, in place of `rate`.",
    ),
    split=True,
)
REPAIR_RATE = Argument(
    *("repair rate", "rate", RATE, "repair rate {}/h", "repair_rate", "Repairs per hour."),
    inverse=Argument(
        *("mean time", "time", SPAN, "MTTR {} h", "mttr"),
        "Mean time to repair, in place of `repair_rate`.",
    ),
)
MISSION_TIME = Argument("time", "time", RATE, "exposure {} h", default=TIME)
EXPOSURE = MISSION_TIME._replace(
    key="exposure", about="Stands for the mission time in this event's law."
)
INNER_LAW = Argument("probability", "law", SHARE, "{}")


def mean_decay(xp: Any, x: Number) -> Number:
    """(1 - exp(-x)) / x, which tends to 1 at 0."""
    return xp.where(x > 0, xp.divide(-xp.expm1(-x), x), 1.0)


def one_minus(value: Number) -> Number:
    """1 - value. A single number near 1 keeps the digits that were typed."""
    if type(value) in (float, NearOne) and 0.5 < value <= 1:
        return complement(value)
    return 1 - value


def either(xp: Any, a: State, b: State) -> State:
    """The state of something that fails in two independent ways."""
    p = xp.minimum(1.0, a.p + a.q * b.p)
    return State(p, a.q * b.q, a.frequency * b.q + b.frequency * a.q)


def either_expression(a: Expression, b: Expression) -> Expression:
    """The probability of `either`. SCRAM needs the `min` to see that it stays in range."""
    return Call("min", 1.0, Call("add", a, Call("mul", Call("sub", 1.0, a), b)))
