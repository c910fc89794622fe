"""Finds the tables among the rows of a sheet: one below another, or side by side."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.formats.table.cells import Merged, cells_at, text_at, with_text
from fta_cli.formats.table.header import NUMBERS, Row, column_of, header_columns
from fta_cli.formats.table.layout import (
    Layout,
    headed_layout,
    headerless_layout,
    is_data,
    is_node_header,
    is_typed_row,
    title_role,
)
from fta_cli.formats.table.node_types import TYPE_ADVICE, role_of
from fta_cli.model.diagnostics import LimitError, ModelError, error
from fta_cli.model.numbers import NUMBER

MAX_SIDE_BY_SIDE = 20
MAX_TABLES = 1000  # on one sheet
_LIKE_A_NAME = re.compile(r"[#* ]*(?:name|id|event|be|basic|component|tag|item)", re.IGNORECASE)


class Block(NamedTuple):
    above: list[Row]  # titles and remarks
    titles: Row  # empty if it has no header
    rows: list[Row]
    delimiter: str  # empty in a workbook
    layout: Layout | None  # None for a table of event data
    has_gates: bool = False


def split_blocks(rows: Sequence[Row], delimiter: str = "") -> list[Block]:
    rows = [row for row in rows if any(cell.text.strip("-:= ") for cell in row)]
    return [block for part in _side_by_side(rows) for block in _stacked(part, delimiter)]


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row]


def _is_header(row: Row) -> bool:
    texts = _texts(row)
    has_names = any(title_role(t) in ("name", "gate", "parent") for t in texts)
    if is_typed_row(texts) or not (has_names or any(map(_LIKE_A_NAME.match, texts))):
        return False
    if is_node_header(texts):
        return True
    is_row_of_data = any(is_data(text) or NUMBER.fullmatch(text) for text in texts[1:3])
    return not is_row_of_data and header_columns(texts) is not None


def _side_by_side(rows: list[Row]) -> list[list[Row]]:
    """Cut at an empty column that has a header on each side."""
    headers = [row for row in rows if _is_header(row)]
    if not headers:
        return [rows]
    used = {i for row in headers for i, cell in enumerate(row) if cell.text}
    gaps = sorted(i - 1 for i in used if i > 1 and i - 1 not in used)[:MAX_SIDE_BY_SIDE]
    cuts = [0]
    for gap in gaps:
        has_left = any(_is_header(row[cuts[-1] : gap]) for row in headers)
        has_right = any(_is_header(row[gap:]) for row in headers)
        if has_left and has_right and not any(text_at(row, gap) for row in rows):
            cuts.append(gap)
    if len(cuts) == 1:
        return [rows]
    # A title over the first table may be about all of them.
    first = rows.index(headers[0])
    parts = [
        [row[a:b] for row in rows[first:]] for a, b in zip(cuts, [*cuts[1:], None], strict=True)
    ]
    return [rows[:first] + [row for row in part if any(_texts(row))] for part in parts]


def _stacked(rows: list[Row], delimiter: str) -> list[Block]:
    above: list[Row] = []
    tables: list[tuple[Row, list[Row]]] = []
    for row in rows:
        if tables and _texts(row) == _texts(tables[-1][0]):
            tables[-1][1].append(row)  # the header again, as on each printed page
        elif _is_header(row) and not (tables and not tables[-1][1] and _is_merged(row)):
            tables.append((row, []))
        elif tables:
            tables[-1][1].append(row)
        elif is_typed_row(_texts(row)):
            _refuse_unknown_header(above)
            tables.append(([], [row]))
        else:
            above.append(row)
    if len(tables) > MAX_TABLES:
        message = f"the sheet has more than the limit of {MAX_TABLES:,} tables"
        raise LimitError(message, "put their rows under one header", rows[0][0].location)
    between = [[], *(_take_headings(body) for _, body in tables[:-1]), []]
    with_data = [has_data(titles, body) for titles, body in tables]
    blocks = []
    for i, (titles, body) in enumerate(tables):
        # Text between two tables of data may be about either, so a unit in it is not certain.
        before = _as_remarks([*above, *between[i]], is_certain=not any(with_data[:i]))
        after = _as_remarks(between[i + 1], is_certain=not any(with_data[i + 1 :]))
        blocks.append(_block(before if i else above, titles, [*body, *after], delimiter))
    return blocks


def has_data(titles: Row, rows: list[Row]) -> bool:
    if titles:
        return any(column_of(t).key in NUMBERS or title_role(t) == "value" for t in _texts(titles))
    return any(role_of(text) == "event" for row in rows for text in _texts(row))


def _as_remarks(rows: list[Row], is_certain: bool) -> list[Row]:
    remarks = []
    for row in rows:
        cells = [cell for cell in row if cell.text]
        text = "# " + ", ".join(_texts(cells)).lstrip("# ")
        remarks.append([with_text(cells[0], text if is_certain else f"{text} ?")])
    return remarks


def _is_merged(row: Row) -> bool:
    return any(isinstance(cell, Merged) for cell in row)


def _take_headings(rows: list[Row]) -> list[Row]:
    """Remove the last rows, if they are titles of the next table."""
    headings: list[Row] = []
    while rows:
        first, *others = [text for text in _texts(rows[-1]) if text] or [""]
        if others or " " not in first or any(text_at(rows[-1], i) for i in range(2, len(rows[-1]))):
            break
        headings.append(rows.pop())
    return headings[::-1]


def _refuse_unknown_header(above: list[Row]) -> None:
    """Under titles that we cannot read, a description would pass for an input."""
    for row in above:
        cells = [cell for cell in row if cell.text]
        if len(cells) > 2 and not cells[0].text.startswith(("#", "//")):
            if role_of(cells[1].text):
                continue
            message = f"`{cells[1].text[:60]}` is not a type of gate, and this row is no header"
            advice = f"{TYPE_ADVICE}; a header has `name`, `type` and `inputs`; `#` starts a remark"
            raise ModelError(error("no-header", message, advice, cells[1].location))


def _block(above: list[Row], titles: Row, rows: list[Row], delimiter: str) -> Block:
    if titles and rows and _is_merged(rows[0]):  # a header two rows high
        rows[0] = [with_text(cell, "") if isinstance(cell, Merged) else cell for cell in rows[0]]
        if all(title_role(cell.text) == "input" for cell in rows[0] if cell.text):
            del rows[0]
    if not titles:
        layout: Layout | None = headerless_layout(rows)
        early = [row for row in above if role_of(text_at(row, layout.types[0]))] if layout else []
        above, rows = [row for row in above if row not in early], [*early, *rows]
    else:
        layout = headed_layout(titles, rows) if is_node_header(_texts(titles)) else None
    if layout is None:
        return Block(above, titles, rows, delimiter, None)
    roles = {role_of(row[i].text) for row in rows for i in layout.types if i < len(row)}
    is_linked = bool(layout.inputs) or layout.parent is not None
    has_gates = is_linked and not roles.isdisjoint(("gate", "dynamic"))
    is_event_data = not has_gates and header_columns(_texts(titles)) is not None
    if is_event_data and any(_has_other_type(row, layout) for row in rows):
        layout = None  # its types are those of components
    return Block(above, titles, rows, delimiter, layout, has_gates)


def _has_other_type(row: Row, layout: Layout) -> bool:
    roles = [role_of(cell.text) for cell in cells_at(row, layout.types)]
    return any(role not in ("event", "definition") for role in roles)
