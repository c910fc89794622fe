"""CSV text to rows of located cells. The header tells the delimiter."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from typing import NamedTuple

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.source import Source
from fta_cli.formats.table.header import Row, header_columns
from fta_cli.formats.table.layout import is_node_header, is_typed_row
from fta_cli.model.diagnostics import Location, ModelError, error

MAX_TITLE_LINES = 100
MAX_LINES_BEFORE_GATES = 2000  # event data may come first


class Header(NamedTuple):
    line: int  # counted from 0
    delimiter: str


def find_header(source: Source) -> Header | None:
    """Where a table of events or of gates starts, if the text is one."""
    return find_event_header(source) or find_gate_start(source)


def find_event_header(source: Source) -> Header | None:
    """The first row with a column of names and one of data."""
    lines = source.text[:1_000_000].split("\n")[:MAX_TITLE_LINES]
    return next((start for start, cells in _readings(lines) if header_columns(cells)), None)


def find_gate_start(source: Source) -> Header | None:
    """The header of a gate table, or the first row of one that has no header."""
    lines = source.text[:1_000_000].split("\n")[:MAX_LINES_BEFORE_GATES]
    typed: dict[str, list[Header]] = {}
    for start, cells in _readings(lines):
        if is_node_header(cells) and start.delimiter not in typed:
            return start
        if is_typed_row(cells):
            typed.setdefault(start.delimiter, []).append(start)
            if len(typed[start.delimiter]) == MAX_TITLE_LINES:
                return typed[start.delimiter][0]
    starts = max(typed.values(), key=len, default=[])
    # Prose has lines such as "a, or, b" too, so more is needed than one among many others.
    is_named = source.file.lower().endswith((".csv", ".tsv"))
    rows = [line for line in lines if line.strip(",;\t| ") and not line.startswith("#")]
    if starts and (is_named or 4 * len(starts) >= len(rows) or find_event_header(source)):
        return starts[0]
    return None


def _readings(lines: list[str]) -> Iterator[tuple[Header, list[str]]]:
    """The cells of each line, by each delimiter that it has."""
    for number, line in enumerate(lines):
        for delimiter in (d for d in ",;\t|" if d in line and len(line) < 100_000):
            # A title may be wrapped, and then runs over several lines.
            rest = (text[:10_000] + "\n" for text in lines[number : number + 10])
            cells = next(csv.reader(rest, delimiter=delimiter, skipinitialspace=True))
            yield Header(number, delimiter), cells


def title_rows(source: Source, header: Header) -> Iterator[Row]:
    """The lines above the header. They are free text, so a quote in them need not close."""
    for number, line in enumerate(source.text.split("\n", header.line)[: header.line]):
        where = Location(source.file, number + 1, 1)
        yield [Scalar(cell.strip('" '), True, where) for cell in line.split(header.delimiter)]


def table_rows(source: Source, header: Header) -> Iterator[Row]:
    """The header, and the rows below it."""
    lines = source.text.split("\n")[header.line :]
    text = (line.rstrip(" ") + "\n" for line in lines)
    reader = csv.reader(text, delimiter=header.delimiter, skipinitialspace=True)
    first = 0
    while True:
        start = Location(source.file, header.line + first + 1, 1)
        try:
            cells = next(reader, None)
        except csv.Error as problem:
            message = f"this row cannot be read: {problem}"
            raise ModelError(error("syntax", message, "see that its quotes close", start)) from None
        if cells is None:
            return
        span = lines[first : reader.line_num]
        if any("\n" in cell for cell in cells) and sum(line.count('"') for line in span) % 2:
            raise ModelError(error("syntax", "a quote in this row never closes", "", start))
        row, offset = [], 0
        for cell in cells:
            offset = max(offset, span[0].find(cell, offset))
            row.append(Scalar(cell.strip(), True, start._replace(column=offset + 1)))
            offset += len(cell) + 1
        yield row
        first = reader.line_num
