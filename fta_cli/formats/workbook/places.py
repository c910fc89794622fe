"""Where a cell is, as a spreadsheet shows it."""

from __future__ import annotations

import re
from typing import Any

from fta_cli.model.diagnostics import Location

MAX_ROWS = 1_048_576  # Excel's own limits
MAX_COLUMNS = 16_384


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


class CellLocation(Location):
    """A location whose line and column are those of a cell in `sheet`."""

    sheet = ""

    def __str__(self) -> str:
        sheet = self.sheet if re.fullmatch(r"\w*", self.sheet) else f"'{self.sheet}'"
        return f"{self.file}:{sheet}!{column_letters(self.column)}{self.line}"

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and self.sheet == getattr(other, "sheet", "")

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: tuple[Any, ...]) -> bool:
        return (self.file, self.sheet, *self[1:]) < (
            other[0],
            getattr(other, "sheet", ""),
            *other[1:],
        )

    def __hash__(self) -> int:
        return tuple.__hash__(self)


def cell_location(file: str, sheet: str, row: int, column: int) -> CellLocation:
    location = CellLocation(file, row, column)
    location.sheet = sheet
    return location
