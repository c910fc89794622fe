"""JSON and CSV, written piece by piece so that a long list is never held whole."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TextIO

from fta_cli.model.diagnostics import Diagnostic
from fta_cli.output.text import visible


def diagnostic_data(diagnostic: Diagnostic) -> dict[str, Any]:
    severity, code, message, advice, (file, line, column) = diagnostic
    place = {"file": file or None, "line": line or None, "column": column or None}
    if sheet := getattr(diagnostic.location, "sheet", ""):
        message = f"{message} (on the sheet `{sheet}`)"
    return {
        "severity": severity,
        "code": code,
        **place,
        "message": message,
        "advice": advice or None,
    }


def write_json(data: Mapping[str, Any], out: TextIO) -> None:
    import json

    encode = json.JSONEncoder(allow_nan=False).encode

    def dump(value: Any) -> str:
        try:
            return encode(value)
        except (ValueError, TypeError):
            return encode(_strict(value))

    for i, (key, value) in enumerate(data.items()):
        out.write(f"{',' if i else '{'}\n  {encode(key)}: ")
        records = isinstance(value, list) and value and isinstance(value[0], dict)
        if not (records or isinstance(value, Iterator)):
            out.write(dump(value))
            continue
        opening = "["
        for item in value:
            out.write(f"{opening}\n    {dump(item)}")
            opening = ","
        out.write("[]" if opening == "[" else "\n  ]")
    out.write("\n}\n")


def _strict(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    return [_strict(item) for item in value] if isinstance(value, list | tuple) else value


def write_csv(rows: Iterable[Sequence[Any]], out: TextIO) -> None:
    import csv

    csv.writer(out, lineterminator="\n").writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run these as formulas.
        return ("'" if value.lstrip().startswith(("=", "+", "-", "@")) else "") + visible(value)
    if isinstance(value, bool):
        return str(value).lower()
    return None if isinstance(value, float) and math.isnan(value) else value


def joined(names: Iterable[str]) -> str:
    """Several names in one CSV cell. A bar, since some spreadsheets split cells at a semicolon."""
    return " | ".join([name.replace("\\", "\\\\").replace("|", "\\|") for name in names])


def tabbed(values: Iterable[Any]) -> str:
    """One line of plain output."""
    return "\t".join("" if value is None else visible(str(value)) for value in values)


def as_data(value: Any) -> Any:
    """Named tuples as mappings, at any depth."""
    if hasattr(value, "_asdict"):
        return {key: as_data(item) for key, item in value._asdict().items()}
    return [as_data(item) for item in value] if isinstance(value, list | tuple) else value
