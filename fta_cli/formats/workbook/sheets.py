"""A workbook's sheets as rows of located text, within limits of size."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from typing import Any

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.source import Source, composed
from fta_cli.formats.table.cells import Merged, Unreadable
from fta_cli.formats.table.header import Row
from fta_cli.formats.workbook.places import MAX_ROWS, cell_location
from fta_cli.model.diagnostics import FtaError, LimitError, Location, ModelError, error
from fta_cli.model.units import parse_unit

MAX_UNPACKED = 100_000_000  # bytes
MAX_CELLS = 2_000_000  # with the empty ones to the left of another

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})""")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def read_sheets(source: Source) -> dict[str, list[Row]]:
    """The rows that are not empty, by the name of their sheet."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of features that openpyxl would drop on saving
            return _Workbook(source).sheets()
    except (FtaError, MemoryError, ImportError):
        raise
    except Exception as problem:  # openpyxl lets every kind through from a damaged file
        message = f"this workbook cannot be read: {str(problem)[:100] or 'it is damaged'}"
        advice = "open it in a spreadsheet program, and save it again as `.xlsx`"
        raise ModelError(error("syntax", message, advice, Location(source.file))) from None


class _Workbook:
    def __init__(self, source: Source) -> None:
        self.file, self.data = source.file, source.workbook
        self.cells = 0
        self.is_uncalculated = False
        self.formulas: Any = None
        self._check_parts()

    def _check_parts(self) -> None:
        with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
                message = (
                    f"the workbook unpacks to more than the limit of {MAX_UNPACKED // 10**6} MB"
                )
                raise LimitError(message, "copy the tables to a new one", Location(self.file))
            for name in archive.namelist():
                if not name.endswith((".xml", ".rels")):
                    continue
                with archive.open(name) as part:
                    content = part.read(MAX_UNPACKED)
                if b"<!ENTITY" in content.replace(b"\0", b""):
                    raise ValueError("it declares XML entities")
                if re.search(rb'fullCalcOnLoad="(?:1|true)"', content):
                    self.is_uncalculated = True

    def _load(self, values: bool) -> Any:
        from openpyxl import load_workbook

        stream = io.BytesIO(self.data)
        return load_workbook(stream, read_only=True, data_only=values, keep_links=False)

    def sheets(self) -> dict[str, list[Row]]:
        return {sheet.title: self._rows(sheet) for sheet in self._load(values=True).worksheets}

    def _count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            message = f"the workbook has more than the limit of {MAX_CELLS:,} cells"
            raise LimitError(message, "copy the tables to a new one", Location(self.file))

    def _rows(self, sheet: Any) -> list[Row]:
        # In its sparing mode, openpyxl tells neither of merged cells nor of formulas.
        with sheet._get_source() as stream:
            xml = stream.read()
        written: Iterator[Any] = repeat(())
        if _FORMULA.search(xml):
            self.formulas = self.formulas or self._load(values=False)
            written = _all_rows(self.formulas[sheet.title])
        rows: dict[int, Row] = {}
        for number, (cells, formulas) in enumerate(zip(_all_rows(sheet), written, strict=False), 1):
            if number > MAX_ROWS:
                raise ValueError("a sheet has more rows than Excel allows")
            self._count(len(cells) // 100)  # styled but empty cells cost little
            places = [i for i, c in enumerate(formulas or cells) if c.value is not None]
            if not places:
                continue
            self._count(places[-1] + 1)
            row = []
            for i, cell in enumerate(cells[: places[-1] + 1]):
                where = cell_location(self.file, sheet.title, number, i + 1)
                row.append(self._cell(cell, formulas[i] if formulas else None, where))
            if any(cell.text for cell in row):
                rows[number] = row
        self._fill_merged(rows, xml, sheet.title)
        return list(rows.values())

    def _fill_merged(self, rows: dict[int, Row], xml: bytes, sheet: str) -> None:
        """A cell that is merged downwards counts in each of its rows."""
        from openpyxl.utils import column_index_from_string

        for letters, top, bottom in _MERGE.findall(xml):
            column, first = column_index_from_string(letters.decode()), rows.get(int(top), [])
            if len(first) < column:
                continue
            origin = first[column - 1]
            self._count(max(0, int(bottom) - int(top)))
            for number in range(int(top) + 1, int(bottom) + 1):
                if (row := rows.get(number)) is None:
                    continue
                self._count(max(0, column - len(row)))
                for i in range(len(row), column):
                    row.append(Scalar("", True, cell_location(self.file, sheet, number, i + 1)))
                merged = Merged(origin.text, True, row[column - 1].location)
                row[column - 1] = origin if isinstance(origin, Unreadable) else merged

    def _cell(self, cell: Any, written: Any, where: Location) -> Scalar:
        value = cell.value
        if written is not None and written.data_type == "f":
            is_missing = value is None and cell.data_type not in ("s", "str")
            # Some programs store 0 for every formula, and ask Excel to calculate on opening.
            if is_missing or (self.is_uncalculated and value == 0):
                text = written.value if isinstance(written.value, str) else "="
                problem = f"the formula `{text[:60]}` has no stored value"
                advice = "open the workbook in a spreadsheet program, recalculate, and save it"
                return Unreadable(text, where, problem, advice)
        if value is None:
            return Scalar("", True, where)
        if cell.data_type == "e":
            return Unreadable(str(value), where, f"this cell has the error `{value}`", "")
        if isinstance(value, bool):
            return Scalar(str(value).lower(), True, where)
        if isinstance(value, int | float):
            return Scalar(_number(value, cell.number_format or ""), True, where)
        if isinstance(value, str):
            text = value.replace("_x000D_", "").replace("_x005F_", "_").replace("\r\n", "\n")
            return Scalar(composed(text.strip()), True, where)
        advice = "a spreadsheet makes one of `2/3`; write `2 of 3`, or format the cell as text"
        return Unreadable(str(value), where, "this cell is a date or a time of day", advice)


def _all_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a file declares is often wrong
    yield from sheet.iter_rows()


def _number(value: float, form: str) -> str:
    """The number with all its digits, and with the percent sign or unit that the cell shows."""
    form = form.split(";")[0]
    text = repr(value).removesuffix(".0")
    if "%" in _LITERAL.sub("", form):
        return f"{Decimal(text).scaleb(2):f}%"
    shown = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(form)).strip()
    return f"{text} {shown}" if shown and parse_unit(shown) else text
