"""The cells that only a workbook has, and ways to take cells from a row."""

from __future__ import annotations

from collections.abc import Iterable

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.table.header import Row, filled
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft


class Merged(Scalar):
    """Repeats the cell above it, with which it is merged."""

    __slots__ = ()


class Unreadable(Scalar):
    """A date, an error value or a formula with no stored value. It is an error only if needed."""

    __slots__ = ("advice", "problem")

    def __init__(self, text: str, location: Location, problem: str, advice: str) -> None:
        super().__init__(text, True, location)
        self.problem, self.advice = problem, advice


def report_unreadable(cells: Iterable[Scalar], draft: Draft) -> bool:
    """Whether there is such a cell."""
    unreadable = [cell for cell in cells if isinstance(cell, Unreadable)]
    for cell in unreadable:
        draft.error("bad-value", cell.problem, cell.location, cell.advice)
    return bool(unreadable)


def cells_at(row: Row, places: Iterable[int | None]) -> Row:
    """Those that are not blank."""
    return [row[i] for i in places if i is not None and filled(row, i)]


def text_at(row: Row, place: int | None) -> str:
    return row[place].text if place is not None and filled(row, place) else ""


def with_text(cell: Scalar, text: str) -> Scalar:
    return Scalar(text, True, cell.location)
