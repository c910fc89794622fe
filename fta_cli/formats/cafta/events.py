"""CAFTA's table of events. `Prob` is CAFTA's result; most other columns say how it came to it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from fta_cli.formats.plant import NO_VALUE, per_year, plant_of
from fta_cli.formats.source import Source
from fta_cli.formats.table.cells import cells_at, report_unreadable, with_text
from fta_cli.formats.table.header import Row
from fta_cli.formats.table.text import Header, table_rows
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft
from fta_cli.model.numbers import BadValue, parse_number, parse_probability
from fta_cli.model.tree import Event

_HOUSES = {"+": True, "-": False}  # in `C`, the calculation method
_FREQUENCY_METHOD = "9"
_NEEDED = ("NAME", "PROB", "C", "SYM", "UNITS")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")


def read_events(source: Source, header: tuple[int, str], draft: Draft) -> None:
    layout = Header(*header)
    rows = table_rows(source._replace(text=_CONTROL.sub(" ", source.text)), layout)
    # A spreadsheet saves with semicolons where the comma is the decimal mark.
    _read_rows(next(rows), rows, draft, decimal_comma=layout.delimiter == ";")


def read_event_sheet(titles: Row, rows: Iterable[Row], draft: Draft) -> None:
    """The same table in a workbook, whose rows end at their last value."""
    padded = ([*row, *(with_text(row[-1], "") for _ in titles[len(row) :])] for row in rows)
    _read_rows(titles, padded, draft, decimal_comma=False)
    plant_of(draft).join(draft)


def _read_rows(titles: Row, rows: Iterable[Row], draft: Draft, decimal_comma: bool) -> None:
    plant, columns = plant_of(draft), [cell.text.upper() for cell in titles]
    needed = [i for i, column in enumerate(columns) if column in _NEEDED]
    for row in rows:
        if not any(cell.text for cell in row):
            continue
        cells = {column: cell.text for column, cell in zip(columns, row, strict=False)}
        name, where = cells.get("NAME"), row[0].location
        if not name or "PROB" not in cells:
            draft.error("syntax", "this row lacks its `NAME` or `Prob` cell", where)
            continue
        if any(cell.text for cell in row[len(columns) :]):
            message = f"this row has {len(row)} cells, and the header has {len(columns)}"
            draft.error("syntax", message, where)
            continue
        if report_unreadable(cells_at(row, needed), draft):
            draft.broken.add(name)
            continue
        if decimal_comma:
            cells["PROB"] = cells["PROB"].replace(",", ".")
        plant.describe(name, cells.get("DESC", ""))
        try:
            plant.add_row(draft, _event(name, cells, where, draft))
        except BadValue as bad:
            draft.error("bad-value", bad.message, row[columns.index("PROB")].location, bad.advice)


def _event(name: str, cells: dict[str, str], where: Location, draft: Draft) -> Event:
    text, method, symbol = cells["PROB"], cells.get("C", ""), cells.get("SYM", "").upper()
    event = Event(name, kind="undeveloped" if symbol == "U" else "basic", location=where)
    has_value = text and parse_number(text.removesuffix("%")) != NO_VALUE
    if method in _HOUSES:
        if has_value and parse_probability(text) != _HOUSES[method]:
            raise BadValue(f"`{name}` has `{method}` in `C`, which contradicts its `Prob`")
        return event._replace(house=_HOUSES[method])
    if not has_value:
        return event
    if any(cells.get(column) for column in ("PARM2(EF)", "RATEEF")):
        message = "the uncertainty distribution is not read, so the point value is used"
        draft.event_notes.append((name, "distribution-not-read", message))
    if symbol != "I" and method != _FREQUENCY_METHOD:
        return event._replace(law=parse_probability(text))
    if cells.get("UNITS", "").upper() not in ("", "Y"):
        message = f"the frequency unit `{cells['UNITS']}` is not read, so there are no data"
        draft.event_notes.append((name, "no-data", message))
        return event
    return event._replace(law=per_year(parse_number(text), where))
