"""The limits of a truncation."""

from __future__ import annotations

import math
from typing import NamedTuple

from fta_cli.model.arguments import as_integer, as_number
from fta_cli.model.diagnostics import UsageError

AUTO = "auto"


class Rate(float):
    """A cutoff or a limit that was given with the unit of a frequency."""


class Limits(NamedTuple):
    max_order: int | None = None
    cutoff: float | str | None = None  # a number, or AUTO

    @classmethod
    def of(cls, max_order: object, cutoff: object) -> Limits:
        """From a user's arguments."""
        if cutoff is None or (isinstance(cutoff, str) and cutoff == AUTO):
            return cls(as_count("max_order", max_order), cutoff)
        number = cutoff if isinstance(cutoff, Rate) else as_number("cutoff", cutoff)
        if not 0 <= number <= 1:
            raise UsageError("`cutoff` must be between 0 and 1")
        return cls(as_count("max_order", max_order), number)

    def __bool__(self) -> bool:
        return self.max_order is not None or self.cutoff is not None

    @property
    def number(self) -> float:
        """The cutoff, which must not be AUTO."""
        return float(self.cutoff or 0)

    def check(self, measure: str) -> None:
        if isinstance(self.cutoff, Rate) and measure != "frequency":
            raise UsageError(
                "the cutoff is a frequency, and the measure is not", "give a probability"
            )


NO_LIMITS = Limits()


def as_count(name: str, value: object) -> int | None:
    if value is None or (isinstance(value, float) and value == math.inf):
        return None
    count = as_integer(name, value)
    if count < 0:
        raise UsageError(f"`{name}` cannot be negative")
    return count
