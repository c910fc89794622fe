"""Turns the events among a gate table's rows into a table of event data, with its unit rules."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from fta_cli.formats.native.events import read_event
from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.table.blocks import Block
from fta_cli.formats.table.braces import in_braces
from fta_cli.formats.table.cells import cells_at, report_unreadable, text_at, with_text
from fta_cli.formats.table.events import read_event_rows
from fta_cli.formats.table.header import KEYS, NUMBERS, REMARKS, UNIT, Row, column_of
from fta_cli.formats.table.layout import Layout, name_column, title_role
from fta_cli.formats.table.node_types import UNTYPED, NodeType
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import NUMBER
from fta_cli.model.tree import NOTHING, Event

_MISSING = ("NA", "None", "null", "NULL")  # as R, Python and databases write an empty cell
_DESCRIPTIONS = ("desc", "descr", "text", "title", "beschreibung", "descripción")


class Node(NamedTuple):
    """A row of a gate table."""

    name: Scalar
    type: NodeType
    row: Row
    value: Sequence[Scalar] = ()  # cells whose meaning the type gives
    inputs: Sequence[Reference] = ()
    texts: Mapping[str, Scalar] = NOTHING  # its label and notes


def text_columns(titles: Row, taken: Collection[int], describes: bool) -> dict[int, str]:
    """The key of each column of free text. With `describes`, a description may be the label."""
    keys = {}
    spare_names = []
    for i, cell in enumerate(titles):
        key = column_of(cell.text).key
        if i in taken:
            continue
        if key == "label":
            keys[i] = key
        elif key in _DESCRIPTIONS or key.endswith("description"):
            keys[i] = "description" if "description" not in keys.values() else f"x-{key}"
        elif key in REMARKS or key.startswith("x_"):
            keys[i] = cell.text if key.startswith("x_") else f"x-{key}"
        elif key == "name" or title_role(cell.text) in ("name", "gate"):
            keys[i] = f"x-{cell.text.casefold()}"
            if cell.text.casefold().endswith(("name", "event", "component")):
                spare_names.append(i)
    labels = spare_names + [i for i, key in keys.items() if key == "description" and describes]
    if labels and "label" not in keys.values():
        keys[labels[0]] = "label"
    return keys


def _retitled(cell: Scalar, key: str | None) -> Scalar:
    """A remark keeps its title, since a unit in it counts."""
    if key is None or column_of(cell.text).key in REMARKS:
        return cell
    return with_text(cell, key)


def _readable(titles: Row, rows: list[Row], draft: Draft) -> list[Row]:
    """The rows, less those that need a cell with no value."""
    keys = [column_of(cell.text).key for cell in titles]
    needed = [i for i, key in enumerate(keys) if key in ("name", "house", UNIT, *NUMBERS)]
    names = [i for i, key in enumerate(keys) if key == "name"]
    kept = []
    for row in rows:
        name = "".join(cell.text for cell in cells_at(row, names[:1]))
        is_total = not name or name.casefold().startswith(("total", "sum"))
        if not is_total and report_unreadable(cells_at(row, needed), draft):
            draft.broken.add(name)
        else:
            kept.append(row)
    return kept


def read_event_block(block: Block, draft: Draft, beside_gates: bool) -> None:
    """A table of event data that has no column of types."""
    titles = block.titles
    names = [i for i, cell in enumerate(titles) if title_role(cell.text) in ("name", "gate")]
    if names and (beside_gates or sum(column_of(c.text).key == "name" for c in titles) != 1):
        used = {reference.name for inputs in draft.inputs.values() for reference in inputs}
        place = name_column(names, titles, block.rows, used)
        keys = {**text_columns(titles, [place], beside_gates), place: "name"}
        titles = [_retitled(cell, keys.get(i)) for i, cell in enumerate(titles)]
    if not any(column_of(cell.text).key in KEYS[1:] for cell in titles):
        message = "this table has no column of gate types or of data, and is not read"
        draft.warn("unknown-column", message, titles[0].location)
        return
    rows = _readable(titles, block.rows, draft)
    read_event_rows(block.above, titles, rows, draft, block.delimiter)


class EventRows:
    """The name comes first, then the columns that the gate table has no use for."""

    def __init__(self, block: Block, layout: Layout, texts: dict[int, str], draft: Draft) -> None:
        self.block, self.layout, self.draft = block, layout, draft
        # In a list of edges, the text of a row is about its gate.
        taken = layout.places() | (set(texts) if layout.is_edge_list else set())
        width = max(map(len, [block.titles, *block.rows]))
        self.places = [i for i in range(width) if i not in taken]
        self.places = [i for i in self.places if i > layout.name or text_at(block.titles, i)]
        self.start = start = (block.titles or block.rows[0])[0]
        self.titles = [with_text(start, "name")]
        for i in self.places:
            title = block.titles[i] if i < len(block.titles) else with_text(start, "")
            self.titles.append(_retitled(title, texts.get(i)))
        self.keys = [column_of(cell.text).key for cell in self.titles]
        self._place_of("label")  # a header needs some column of data
        self.rows: list[Row] = []
        self.typed: set[str] = set()
        self.kinds: list[Event] = []
        self.in_braces: list[tuple[Scalar, Scalar]] = []
        self.assumed: list[Scalar] = []

    def _place_of(self, key: str, unit: str = "") -> int:
        if key not in self.keys:
            self.keys.append(key)
            self.titles.append(with_text(self.start, f"{key} {unit}".strip()))
        return self.keys.index(key)

    def add(self, node: Node, is_used: bool) -> None:
        name, kind = node.name, node.type.kind
        cells = [cell for cell in node.row if cell.text]
        if [cell.text for cell in node.row] == [cell.text for cell in self.block.titles]:
            self.rows.append(self.titles)
            return
        is_alone = len(cells) == 1 and not is_used and bool(name.text or " " in cells[0].text)
        if node.type == UNTYPED and (is_alone or cells[0].text.startswith(("# ", "//"))):
            words = ", ".join(cell.text for cell in cells).lstrip("#/ ")
            self.rows.append([with_text(cells[0], f"# {words}")])
            return
        blank = with_text(name, "")
        row = [name, *(node.row[i] if i < len(node.row) else blank for i in self.places)]
        for i, (key, cell) in enumerate(zip(self.keys, row, strict=False)):
            is_missing = cell.text in _MISSING and cell.text not in self.draft.parameter_places
            if is_missing and key in NUMBERS:
                row[i] = with_text(cell, "")
        if node.type != UNTYPED or is_used:
            self.typed.add(name.text)
        if node.value and not self._place_value(node, row):
            self.draft.broken.add(name.text)
            return
        if kind == "house":
            self._place_state(name, row)
        if kind in ("undeveloped", "condition"):
            self.kinds.append(Event(name.text, kind=kind, location=name.location))
        self.rows.append(row)

    def _set(self, row: Row, place: int, cell: Scalar) -> None:
        row += [with_text(cell, "")] * (place + 1 - len(row))
        row[place] = cell

    def _place_value(self, node: Node, row: Row) -> bool:
        """Put a number that stands under no title of ours under the one that its type names."""
        cell, *more = node.value
        name, kind, layout = node.name.text, node.type.kind, self.layout
        if cell.text.startswith("{") and not more:
            self.in_braces.append((node.name, cell))
            return True
        key = kind if kind in ("rate", "house") else "probability"
        is_titled = cell in cells_at(node.row, [layout.value])
        # Under a header with columns of data, a stray number has slipped out of one of them.
        has_place = any(column_of(title.text).key in NUMBERS for title in self.block.titles)
        is_stray = kind != key and not is_titled and (has_place or not NUMBER.match(cell.text))
        if more or is_stray:
            extra = more[0] if more else cell
            message = f"`{name}` is an event, so `{extra.text[:60]}` has no meaning in its row"
            advice = "an event has no inputs; put data under their title, or write `B1, PE, 0.01`"
            self.draft.error("wrong-shape", message, extra.location, advice)
            return False
        unit = ""
        if is_titled and layout.value is not None:
            unit = column_of(self.block.titles[layout.value].text).unit
        place = self._place_of(key, unit)
        title = column_of(self.titles[place].text)
        if text_at(row, place) or (title.unit.strip("() ") != unit.strip("() ") and key != "house"):
            message = f"`{cell.text[:60]}` stands beside the column `{title.title}`"
            self.draft.error("conflict", message, cell.location, "keep the data in that column")
            return False
        if kind != key:
            self.assumed.append(cell)
        self._set(row, place, cell)
        return True

    def _place_state(self, name: Scalar, row: Row) -> None:
        house = self._place_of("house")
        if text_at(row, house):
            return
        place = self.keys.index("probability") if "probability" in self.keys else None
        text = text_at(row, place)
        if place is None or not text:
            message = f"house event `{name.text}` is neither true nor false"
            self.draft.error("missing-key", message, name.location, "add a `house` column")
            return
        state = {"0.0": "0", "1.0": "1"}.get(text, text)
        self._set(row, house, with_text(row[place], state))
        row[place] = with_text(row[place], "")

    def read(self) -> None:
        block, draft = self.block, self.draft
        if self.assumed:
            message = "numbers that no title or type explains are read as probabilities"
            advice = "give them a column called `probability` or `rate`, or the type `PE`"
            draft.warn("untitled-value", message, self.assumed[0].location, advice)
        rows = _readable(self.titles, self.rows, draft)
        read_event_rows(block.above, self.titles, rows, draft, block.delimiter, self.typed)
        for event in self.kinds:
            draft.add_event(event)
        for name, cell in self.in_braces:
            read_event(name.text, name.location, in_braces(cell, draft), draft)
