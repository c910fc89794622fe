"""Rows as an `.xlsx` file.

openpyxl would round each number to 16 digits and stamp the file with the time, so the few parts
that plain sheets need are written here.
"""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from html import escape
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any

from fta_cli.formats.workbook.places import MAX_COLUMNS, MAX_ROWS, column_letters
from fta_cli.model.diagnostics import LimitError

MAX_CELL_TEXT = 32_767  # characters, in Excel
MAX_WHOLE = 10**15  # Excel keeps 15 digits, so a larger count is written as text
# XML has no way to hold these.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
# Style 1 is the header's. Style 2 is text, which stays text even when the cell is edited.
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><fonts count="2">'
    '<font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="3"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1" quotePrefix="1"/>'
    '<xf xfId="0" quotePrefix="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
_letters = cache(column_letters)
Rows = Iterable[Sequence[Any]]


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of a sheet is its header. The same rows always give the same bytes."""
    parts: dict[str, Iterable[str]] = {name: [xml] for name, xml in _frame(list(sheets)).items()}
    for number, rows in enumerate(sheets.values(), 1):
        parts[f"xl/worksheets/sheet{number}.xml"] = _sheet(rows)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, pieces in parts.items():
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.compress_type, entry.create_system = zipfile.ZIP_DEFLATED, 0
            with archive.open(entry, "w") as part:
                part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                for piece in pieces:
                    part.write(piece.encode())
    return stream.getvalue()


def _frame(names: Sequence[str]) -> dict[str, str]:
    """The parts that say which sheets there are."""
    sheets = [f"worksheets/sheet{i}.xml" for i in range(1, len(names) + 1)]
    kinds = {**dict.fromkeys(sheets, "worksheet"), "styles.xml": "styles"}
    overrides = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="{_TYPES}officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in {"workbook.xml": "sheet.main", **kinds}.items()
    )
    listing = "".join(
        f'<sheet name="{escape(name)}" sheetId="{i}" r:id="rId{i}"/>'
        for i, name in enumerate(names, 1)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listing}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(kinds),
        "xl/styles.xml": _STYLES,
    }


def _relationships(kinds: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{i}" Type="{_LINKS}/{kind}" Target="{path}"/>'
        for i, (path, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _sheet(rows: Rows) -> Iterator[str]:
    rest = iter(rows)
    first = list(islice(rest, 100))
    yield (
        f'<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews>{_widths(first)}<sheetData>"
    )
    for number, row in enumerate(chain(first, rest), 1):
        if number > MAX_ROWS:
            message = f"there are more rows than Excel's limit of {MAX_ROWS:,}"
            raise LimitError(message, "ask for fewer, or write CSV instead")
        if len(row) > MAX_COLUMNS:
            message = f"a row has more cells than Excel's limit of {MAX_COLUMNS:,} columns"
            raise LimitError(message, "write CSV instead")
        cells = "".join([_cell(value, i, number) for i, value in enumerate(row, 1)])
        yield f'<row r="{number}">{cells}</row>'
    yield "</sheetData></worksheet>"


def _widths(rows: Sequence[Sequence[Any]]) -> str:
    """A narrow column would show a small probability with hardly a digit."""
    widths: dict[int, int] = {}
    for row in rows:
        for i, value in enumerate(row, 1):
            length = len(value) if isinstance(value, str) else 0
            widths[i] = max(widths.get(i, 14), min(length + 2, 80))
    columns = "".join(
        f'<col min="{i}" max="{i}" width="{width}" customWidth="1"/>' for i, width in widths.items()
    )
    return f"<cols>{columns}</cols>" if columns else ""


def _cell(value: Any, column: int, row: int) -> str:
    place = f"{_letters(column)}{row}"
    if value is None or value == "":
        return ""
    if isinstance(value, bool):
        return f'<c r="{place}" t="b"><v>{int(value)}</v></c>'
    if isinstance(value, Integral):
        if abs(int(value)) < MAX_WHOLE:
            return f'<c r="{place}"><v>{int(value)}</v></c>'
    elif isinstance(value, Real):
        if math.isnan(value):
            return ""
        if math.isfinite(value):
            return f'<c r="{place}"><v>{float(value)!r}</v></c>'
    text = _UNWRITABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), str(value))
    if len(text) > MAX_CELL_TEXT:
        message = f"cell {place} is longer than Excel's limit of {MAX_CELL_TEXT:,} characters"
        raise LimitError(message, "write CSV instead")
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(text, quote=False))
    style = 1 if row == 1 else 2
    return (
        f'<c r="{place}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    )
