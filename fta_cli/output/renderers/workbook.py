"""A result as an Excel workbook: its rows on one sheet, and what qualifies them on another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from fta_cli.formats.workbook.write import Rows, workbook_bytes
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.output.text import visible


def result_workbook(
    rows: Iterable[Sequence[Any]], caveats: Sequence[str], warnings: Sequence[Diagnostic]
) -> bytes:
    notes = [("note", caveat) for caveat in caveats]
    notes += [(warning.severity, str(warning)) for warning in warnings]
    # A bound or a shortened list must not pass for the whole result, so its tab says so.
    sheets: dict[str, Rows] = {"Result (see Notes)" if notes else "Result": map(_shown, rows)}
    if notes:
        sheets["Notes"] = map(_shown, [("kind", "message"), *notes])
    return workbook_bytes(sheets)


def _shown(row: Sequence[Any]) -> list[Any]:
    return [visible(value) if isinstance(value, str) else value for value in row]
