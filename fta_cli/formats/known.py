"""Names the formats that we know and do not read, each with the export to make."""

from __future__ import annotations

from fta_cli.model.diagnostics import Diagnostic, Location, error


def known_format(data: bytes, file: str) -> Diagnostic | None:
    """The error for a file in such a format, or None. An `.xlsx` workbook is not among them."""
    if data.startswith(b"%PDF-"):
        advice = "copy its gates into a spreadsheet, one row a gate"
        return error("other-format", "this is a PDF document", advice, Location(file))
    return None
