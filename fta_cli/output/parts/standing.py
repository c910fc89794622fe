"""Words and columns that say that a result is not exact."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

from fta_cli.output.text import rounded_outward


class Result(Protocol):
    @property
    def exact(self) -> bool: ...

    @property
    def bound(self) -> str | None: ...


def standing(result: Result) -> str:
    return "exact" if result.exact else f"{result.bound} bound" if result.bound else "approximate"


def sign(result: Result) -> str:
    """The sign before a value that is not exact: ≤, ≥ or ≈."""
    return "" if result.exact else {"upper": "≤ ", "lower": "≥ "}.get(result.bound or "", "≈ ")


def is_truncated(result: Result) -> bool:
    return any(warning.code == "truncated" for warning in getattr(result, "warnings", ()))


def rounded_as_bound(result: Result, value: float, figures: int = 6) -> float:
    """A truncated result's value, rounded so that its sign stays true. Any other is unchanged."""
    if not (result.bound and is_truncated(result)):
        return value
    return rounded_outward(value, figures, result.bound == "upper")


def band_bound(result: Result) -> str | None:
    """The bound that qualifies a SIL band. What truncation leaves out may put it in a worse one."""
    return "lower" if is_truncated(result) else result.bound


def not_exact(result: Result, rest: str = "", subject: str = "Q_s") -> list[str]:
    """A sentence for a result that is not exact. `rest` says what follows for other figures."""
    if result.exact:
        return []
    codes = {warning.code for warning in getattr(result, "warnings", ())}
    reasons = ["only some cut sets are used"] if is_truncated(result) else []
    if not reasons or "priority-and" in codes:
        reasons.append("a priority AND is analysed as AND")
    what = {"upper": "an upper bound", "lower": "a lower bound"}.get(
        result.bound or "", "approximate"
    )
    text = f"This is not exact: {', and '.join(reasons)}, so {subject} is {what}."
    return [f"{text} {rest}" if rest and result.bound else text]


def marked_rows(result: Result, rows: Iterable[Sequence[Any]]) -> Iterator[Sequence[Any]]:
    """CSV rows, with the columns `exact` and `bound` added if the result is not exact."""
    for i, row in enumerate(rows):
        if result.exact:
            yield row
        else:
            yield (*row, False, result.bound) if i else (*row, "exact", "bound")
