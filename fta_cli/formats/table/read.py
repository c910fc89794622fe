"""Reads CSV text, or the sheets of a workbook, as gates and events."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.source import Source
from fta_cli.formats.table.blocks import Block, has_data, split_blocks
from fta_cli.formats.table.cells import text_at
from fta_cli.formats.table.event_rows import read_event_block
from fta_cli.formats.table.events import read_event_rows
from fta_cli.formats.table.header import Row, column_of
from fta_cli.formats.table.layout import title_role
from fta_cli.formats.table.nodes import read_node_blocks
from fta_cli.formats.table.remarks import statements
from fta_cli.formats.table.text import (
    Header,
    find_event_header,
    find_gate_start,
    table_rows,
    title_rows,
)
from fta_cli.model.diagnostics import Location, ModelError, error
from fta_cli.model.draft import Draft

HEADER_ADVICE = (
    "the header needs `name` and a column such as `probability` or `rate`; "
    "for gates, `name`, `type` and `inputs` or `parent`"
)
# The apostrophe that keeps a spreadsheet from running a cell as a formula.
_GUARD = re.compile(r"'(?=['=+@-])")


def read_table(source: Source, draft: Draft) -> None:
    events, gates = find_event_header(source), find_gate_start(source)
    if gates:
        same = events and events.delimiter == gates.delimiter
        start = min(events, gates) if events and same else gates
        blocks = split_blocks(_all_rows(source, start), start.delimiter)
        if events is None or any(block.has_gates for block in blocks):
            read_blocks(blocks, draft, Location(source.file, 1, 1))
            return
    if events is None:
        where = Location(source.file, 1, 1)
        raise ModelError(error("no-header", "this table has no header row", HEADER_ADVICE, where))
    titles, *rows = table_rows(source, events)
    above = list(title_rows(source, events))
    if _gates_settle_the_names(titles, rows, draft):
        block = Block(above, titles, rows, events.delimiter, None)
        read_event_block(block, draft, beside_gates=True)
    else:
        read_event_rows(above, titles, rows, draft, events.delimiter)


def _gates_settle_the_names(titles: Row, rows: list[Row], draft: Draft) -> bool:
    """Whether, of columns such as `Event ID` and `Event name`, the gates use just one."""
    places = [i for i, cell in enumerate(titles) if title_role(cell.text) == "name"]
    if len(places) < 2:
        return False
    used = {reference.name for inputs in draft.inputs.values() for reference in inputs}
    fitting = [i for i in places if any(text_at(row, i) in used for row in rows)]
    called_name = [i for i, cell in enumerate(titles) if column_of(cell.text).key == "name"]
    return len(fitting) == 1 and bool(called_name) and fitting != called_name


def _all_rows(source: Source, start: Header) -> list[Row]:
    rows = [*title_rows(source, start), *table_rows(source, start)]
    return [[_unguarded(cell) for cell in row] for row in rows]


def _unguarded(cell: Scalar) -> Scalar:
    return Scalar(cell.text[1:], True, cell.location) if _GUARD.match(cell.text) else cell


def read_blocks(blocks: Sequence[Block], draft: Draft, start: Location) -> None:
    """All the tables of one file. The gates come first, as they tell which names are in use."""
    if not blocks:
        raise ModelError(
            error("no-header", "this file has no table of gates or events", HEADER_ADVICE, start)
        )
    draft.implies_events = True
    notes = [note for block in blocks if _is_logic_only(block) for note in _unit_notes_of(block)]
    blocks = [block._replace(above=[*notes, *block.above]) for block in blocks]
    read_node_blocks(blocks, draft)
    has_gates = any(block.has_gates for block in blocks)
    for block in blocks:
        if block.layout is None:
            read_event_block(block, draft, has_gates)


def _is_logic_only(block: Block) -> bool:
    return block.has_gates and not has_data(block.titles, block.rows)


def _unit_notes_of(block: Block) -> list[Row]:
    alone = [row for row in block.rows if sum(bool(cell.text) for cell in row) == 1]
    return unit_notes([*block.above, *alone])


def unit_notes(rows: Sequence[Row]) -> list[Row]:
    """Cells such as "All rates are per year". Where there are no data, they are about the rest."""
    cells = (cell for row in rows for cell in row if " " in cell.text)
    return [[cell] for cell in cells if any(s.keys for s in statements(cell.text, cell.location))]
