"""Numbers that depend on parameters, time or chance. The operations are Open-PSA's."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from fta_cli.model.diagnostics import NOWHERE, Location


class Call:
    """An operation on arguments. Each distribution object is one random variable."""

    __slots__ = ("args", "location", "name", "op")

    def __init__(
        self, op: str, *args: Expression, name: str = "", location: Location = NOWHERE
    ) -> None:
        self.op, self.args, self.name, self.location = op, args, name, location

    def __eq__(self, other: object) -> bool:
        same = isinstance(other, Call) and (self.op, self.name) == (other.op, other.name)
        return same and self.args == other.args  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((self.op, self.name, self.args))

    def __reduce__(self) -> str | tuple[Any, ...]:
        if self is TIME:  # it is recognised by identity, so a copy would not do
            return "TIME"
        return Call, (self.op, *self.args), (None, {"name": self.name, "location": self.location})

    def __repr__(self) -> str:
        return self.name or f"{self.op}{self.args}"


Expression: TypeAlias = float | Call
TIME = Call("time")
SEVERAL = "several"  # the operation whose value is the tuple of its arguments, for test schedules

# The ranges of arguments, in the words of a message.
RATE, SPAN, ANY = "0 or more", "above 0", "finite"
SHARE, FACTOR, LEVEL = "between 0 and 1", "1 or more", "above 0.5 and below 1"
# The name and range of each argument of a distribution. A law has them in its record.
ARGUMENTS: dict[tuple[str, int], tuple[tuple[str, str], ...]] = {
    ("reciprocal", 1): (("mean time", SPAN),),
    ("uniform-deviate", 2): (("minimum", ANY), ("maximum", ANY)),
    ("normal-deviate", 2): (("mean", ANY), ("standard deviation", RATE)),
    ("lognormal-deviate", 2): (("mean of the logarithm", ANY), ("standard deviation", RATE)),
    ("lognormal-deviate", 3): (("mean", SPAN), ("error factor", FACTOR), ("level", LEVEL)),
    ("lognormal-median", 2): (("median", SPAN), ("error factor", FACTOR)),
    ("gamma-deviate", 2): (("shape", SPAN), ("scale", SPAN)),
    ("beta-deviate", 2): (("alpha", SPAN), ("beta", SPAN)),
}
RANGES = {
    RATE: (0.0, 1.7e308),
    SPAN: (1e-307, 1.7e308),
    ANY: (-1.7e308, 1.7e308),
    SHARE: (0.0, 1.0),
    FACTOR: (1.0, 1.7e308),
    LEVEL: (0.5 + 1e-15, 1 - 1e-15),
}
DEVIATES = ("histogram", "lognormal-median", *{op: 0 for op, _ in ARGUMENTS if "deviate" in op})


def calls(expression: Expression | None, parameters: Mapping[str, Expression]) -> Iterator[Call]:
    """Every operation in an expression, and in those of the given parameters that it uses."""
    stack, seen = [expression], set()
    while stack:
        call = stack.pop()
        if isinstance(call, Call) and id(call) not in seen:
            seen.add(id(call))
            yield call
            stack += [parameters.get(call.name)] if call.name else reversed(call.args)


def resolved(expression: Expression, parameters: Mapping[str, Expression]) -> Expression:
    """What a parameter stands for."""
    while isinstance(expression, Call) and expression.name:
        expression = parameters[expression.name]
    return expression


def needs_time(expression: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    return isinstance(expression, Call) and any(c is TIME for c in calls(expression, parameters))


def is_random(expression: Expression | None, parameters: Mapping[str, Expression]) -> bool:
    return any(call.op in DEVIATES for call in calls(expression, parameters))
