"""Decimal commas: which mark a table uses, and numbers that a comma has split in two."""

from __future__ import annotations

import re
from itertools import pairwise

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.table.header import NUMBERS, Column, Row
from fta_cli.model.draft import Draft

_DECIMAL = re.compile(r"([-+]?[0-9]*)([.,])([0-9]+)(?![0-9.,])(.*)", re.DOTALL)


def is_aligned(
    row: Row, header: list[Column], delimiter: str, marks: set[str], draft: Draft
) -> bool:
    """Whether each cell stands under its own title, as it will not after a bare decimal comma."""
    keys = [column.key for column in header] + [""] * len(row)
    first = next(i for i, key in enumerate(keys) if key)  # before it may stand row numbers
    spare = [cell for i, cell in enumerate(row) if cell.text and i > first and not keys[i]]
    for i, (cell, after) in enumerate(pairwise(row)):
        halves = re.fullmatch(
            r"[0-9]+,([0-9]+)(?:[eE][-+]?[0-9]+)? ?%?", f"{cell.text},{after.text}"
        )
        if not (halves and delimiter == "," and keys[i] in NUMBERS):
            continue
        leading_zero = halves[1][0] == "0" and len(halves[1]) > 1
        into_text = keys[i + 1] not in NUMBERS
        hourly = keys[i] in ("rate", "frequency") and not header[i].unit
        exponent = "e" in after.text.lower() and (into_text or hourly)
        zero = cell.text == "0" and into_text
        message = f"`{halves[0]}` is two cells, but may be a number with a decimal comma"
        advice = "write decimals with a point and thousands with no mark, or use semicolons"
        if spare or leading_zero or exponent or (zero and len(row) != len(header)):
            draft.error("decimal-comma", message, cell.location, advice)
            break
        if zero and "." not in marks:
            draft.warn("decimal-comma", f"{message}; it is read as 0", cell.location, advice)
    else:
        if not spare:
            return True
        message = f"`{spare[0].text[:60]}` stands under no title"
        advice = f"give the column one, or put text that has a `{delimiter}` in quotes"
        draft.error("wrong-shape", message, spare[0].location, advice if delimiter else "")
    draft.broken.update(cell.text for cell, key in zip(row, keys, strict=False) if key == "name")
    return False


def _may_be_thousands(match: re.Match[str], column: Column) -> bool:
    whole, _, fraction, rest = match.groups()
    grouped = re.fullmatch("[1-9][0-9]{0,2}", whole) and len(fraction) == 3
    return (
        bool(grouped) and NUMBERS[column.key] != "probability" and not re.match("[eE][-+0-9]", rest)
    )


def decimal_marks(rows: list[Row], columns: dict[int, Column]) -> set[str]:
    """The marks that the table plainly uses for decimals."""
    return {
        match[2]
        for row in rows
        for i, column in columns.items()
        if column.key in NUMBERS and i < len(row) and (match := _DECIMAL.fullmatch(row[i].text))
        if not _may_be_thousands(match, column)
    }


def with_point(cell: Scalar, column: Column, marks: set[str], draft: Draft) -> Scalar:
    text = cell.text
    if match := _DECIMAL.fullmatch(text):
        whole, mark, fraction, rest = match.groups()
        if _may_be_thousands(match, column) and marks != {mark}:
            message = f"`{text}` may have a decimal mark, or a thousands separator"
            advice = f"write `{whole}{fraction}{rest}` or `{whole}{mark}{fraction}0{rest}`"
            draft.error("decimal-comma", message, cell.location, advice)
        text = f"{whole}.{fraction}{rest}"
    return Scalar(text, True, cell.location)
