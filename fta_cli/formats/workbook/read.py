"""Reads the tables on all the sheets of a workbook."""

from __future__ import annotations

from fta_cli.formats.cafta.events import read_event_sheet
from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.plant_signs import MAX_TITLE_LINES, is_cafta_header
from fta_cli.formats.source import Source, empty
from fta_cli.formats.table.blocks import Block, split_blocks
from fta_cli.formats.table.header import Row
from fta_cli.formats.table.read import HEADER_ADVICE, read_blocks, unit_notes
from fta_cli.formats.workbook.places import cell_location
from fta_cli.formats.workbook.sheets import read_sheets
from fta_cli.model.draft import Draft
from fta_cli.model.unit_mentions import mentions


def read_workbook(source: Source, draft: Draft) -> None:
    sheets = {name: rows for name, rows in read_sheets(source).items() if rows}
    if not sheets:
        raise empty(source.file)
    blocks: list[Block] = []
    notes: list[Row] = []
    cafta_tables: list[list[Row]] = []
    for name, rows in sheets.items():
        if table := _cafta_table(rows):
            cafta_tables.append(table)
            continue
        corner = cell_location(source.file, name, 1, 1)
        found = split_blocks(rows)
        if not found:
            message = f"sheet `{name}` has no table of gates or events, and is not read"
            draft.warn("unread-sheet", message, corner, HEADER_ADVICE)
            notes += unit_notes(rows)
        # A sheet's name is a title too: "Rates per year".
        title = [[Scalar(name, True, corner)]] if next(mentions(name), None) else []
        blocks += [block._replace(above=[*title, *block.above]) for block in found]
    blocks = [block._replace(above=[*notes, *block.above]) for block in blocks]
    if blocks or not cafta_tables:
        read_blocks(blocks, draft, cell_location(source.file, next(iter(sheets)), 1, 1))
    for titles, *rows in cafta_tables:
        read_event_sheet(titles, rows, draft)


def _cafta_table(rows: list[Row]) -> list[Row]:
    """The rows from the header down, if the sheet is CAFTA's table of events."""
    for i, row in enumerate(rows[:MAX_TITLE_LINES]):
        if is_cafta_header(cell.text for cell in row):
            return rows[i:]
    return []
