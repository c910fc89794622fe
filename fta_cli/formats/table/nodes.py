"""The rows of a gate table, each a gate, an event or a definition."""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.table.blocks import Block
from fta_cli.formats.table.cells import cells_at, report_unreadable, text_at, with_text
from fta_cli.formats.table.definitions import read_definitions
from fta_cli.formats.table.event_rows import EventRows, Node, text_columns
from fta_cli.formats.table.gates import Gates
from fta_cli.formats.table.header import KEYS, NUMBERS, Row, column_of
from fta_cli.formats.table.inputs import Names
from fta_cli.formats.table.layout import Layout, input_cells, title_role
from fta_cli.formats.table.node_types import OPEN_VOTE, TYPE_ADVICE, UNTYPED, NodeType, node_type
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.numbers import NUMBER

_NO_PARENT = ("0", "-1")


def read_node_blocks(blocks: Sequence[Block], draft: Draft) -> None:
    """The blocks that have a `layout`. The others only add to the names that are known."""
    names = Names({*draft.gates, *draft.events, *_defined_names(blocks)}, draft)
    gates = Gates(draft)
    tables = [_NodeTable(b, b.layout, names, gates, draft) for b in blocks if b.layout]
    for table in tables:
        table.read_links()
    read_definitions([node for table in tables for node in table.definitions], draft)
    gates.finish()
    for table in tables:
        table.read_events()


def _defined_names(blocks: Sequence[Block]) -> set[str]:
    names: set[str] = set()
    for block in blocks:
        places = [i for i, cell in enumerate(block.titles) if title_role(cell.text) == "name"]
        for row in block.rows:
            is_heading = sum(bool(cell.text) for cell in row) == 1
            if block.layout and _is_definition(row, block.layout):
                continue
            if not is_heading:
                cells = cells_at(row, [block.layout.name] if block.layout else places)
                names.update(cell.text for cell in cells)
    return names


def _is_definition(row: Row, layout: Layout) -> bool:
    known = [node_type(cell.text) for cell in cells_at(row, layout.types)]
    return any(kind and kind.role == "definition" for kind in known)


class _NodeTable:
    def __init__(
        self, block: Block, layout: Layout, names: Names, gates: Gates, draft: Draft
    ) -> None:
        self.block, self.layout, self.names = block, layout, names
        self.gates, self.draft = gates, draft
        self.texts = text_columns(block.titles, layout.places(), describes=block.has_gates)
        others = {i: column_of(cell.text).key for i, cell in enumerate(block.titles) if cell.text}
        others = {i: key for i, key in others.items() if i not in {*layout.places(), *self.texts}}
        self.numbers = [i for i, key in others.items() if key in NUMBERS]
        self.unknown = [i for i, key in others.items() if key not in KEYS]
        self.by_spaces = not names.has_separators(
            cell for row in block.rows for cell in input_cells(layout, row)
        )
        self.titled = {*layout.places(), *(i for i, cell in enumerate(block.titles) if cell.text)}
        self.rest: list[Node] = []  # events, remarks, and rows that do not say what they are
        self.definitions: list[Node] = []
        self.figures: list[Scalar] = []  # numbers in the rows of gates

    def read_links(self) -> None:
        last: Node | None = None
        header = [cell.text for cell in self.block.titles]
        for row in self.block.rows:
            first = next((cell for cell in row if cell.text), None)
            if first is None:
                continue
            is_remark = first.text.startswith(("# ", "//")) or first.text.strip("#") == ""
            if is_remark or [cell.text for cell in row] == header:
                self.rest.append(Node(with_text(first, ""), UNTYPED, row))
            else:
                last = self._read_row(row, first, last)

    def _read_row(self, row: Row, first: Scalar, last: Node | None) -> Node | None:
        """Return the gate that the next row may continue."""
        layout, draft = self.layout, self.draft
        name = row[layout.name] if text_at(row, layout.name) else with_text(first, "")
        cells = [cell for cell in input_cells(layout, row) if not self.names.is_nothing(cell)]
        needed = [name, *cells, *cells_at(row, [*layout.types, layout.parent, layout.k])]
        is_unreadable = report_unreadable(needed, draft)
        second = cells_at(row, layout.types)
        is_pair = name.text and second and not cells and not self.block.titles
        if is_pair and NUMBER.fullmatch(second[0].text):  # `B1, 0.01`
            self.rest.append(Node(name, NodeType("event", "basic"), row, second))
            return None
        kind = None if is_unreadable else self._type(row)
        if kind is None:
            draft.broken.update((name.text, INLINE))
            return None
        node = Node(name, kind, row)
        if kind.role == "definition":
            value = cells_at(row, [layout.value])
            if kind.kind != "group":
                value, cells = value or cells, []
            texts = self._texts(row)
            self.definitions.append(
                node._replace(value=value, inputs=self._inputs(cells), texts=texts)
            )
            return None
        if not name.text and cells and last and kind in (UNTYPED, last.type):
            self.gates.extend(last.name.text, self._inputs(cells))
            self._note_figures(node, cells)
            return last
        if not name.text and (cells or kind != UNTYPED or text_at(row, layout.parent)):
            draft.error("missing-key", "this row has no name", first.location)
            return None
        self._link_to_parents(node)
        if kind.role == "event":
            self.rest.append(node._replace(value=[*cells_at(row, [layout.value]), *cells]))
            return None
        if kind == UNTYPED and not cells:
            self.rest.append(node._replace(value=cells_at(row, [layout.value])))
            return None
        self._read_gate(node, cells)
        return node

    def _type(self, row: Row) -> NodeType | None:
        """What the row's type columns say together, or None after a mistake."""
        cells = cells_at(row, self.layout.types)
        said = []
        for cell in cells:
            kind = node_type(cell.text)
            if kind is None:
                message = f"`{cell.text[:60]}` is not a type of gate or event"
                self.draft.error("bad-value", message, cell.location, TYPE_ADVICE)
                return None
            if kind.role == "dynamic":
                message = f"`{cell.text}` is a dynamic gate, and fta analyses static trees"
                self.draft.error("unsupported", message, cell.location)
                return None
            said.append(kind)
        told = {kind for kind in said if kind.role != "untold"}
        if len(told) > 1:
            told.discard(NodeType("event", "basic"))
            if len(told) > 1 or min(told).role != "event":
                message = f"this row is both {listed(cell.text for cell in cells)}"
                advice = "a row gives its own type, and not that of the gate above it"
                self.draft.error("conflict", message, cells[-1].location, advice)
                return None
        if any(kind.kind == "top" for kind in said) and text_at(row, self.layout.name):
            name = row[self.layout.name]
            self.gates.tops.setdefault(name.text, Reference(name.text, name.location))
        return min(told, default=next((kind for kind in said if kind != UNTYPED), UNTYPED))

    def _inputs(self, cells: Row) -> list[Reference]:
        if self.layout.has_lists:
            return [name for cell in cells for name in self.names.several(cell, self.by_spaces)]
        return [name for cell in cells for name in self.names.one(cell)]

    def _texts(self, row: Row) -> dict[str, Scalar]:
        return {key: row[i] for i, key in self.texts.items() if text_at(row, i)}

    def _link_to_parents(self, node: Node) -> None:
        for cell in cells_at(node.row, [self.layout.parent]):
            if self.names.is_nothing(cell):
                continue
            if cell.text in self.names.known or cell.text.casefold() not in _NO_PARENT:
                for parent in self.names.several(cell, by_spaces=False):
                    self.gates.adopt(parent, Reference(node.name.text, node.name.location))

    def _read_gate(self, node: Node, cells: Row) -> None:
        layout, row, kind = self.layout, node.row, node.type
        counts = cells_at(row, [layout.k])
        if kind == OPEN_VOTE and not self.block.titles and len(cells) > 1:
            counts, cells = cells[:1], cells[1:]  # `G, VOTE, 2, A, B, C`
        self._check_other_cells(row)
        node = node._replace(inputs=self._inputs(cells), texts=self._texts(row))
        self.gates.add(node, counts, cells_at(row, [layout.n]))
        self._note_figures(node, cells)

    def _note_figures(self, node: Node, cells: Row) -> None:
        figures = cells_at(node.row, [*self.numbers, self.layout.value])
        inputs = self._inputs(cells) if figures and self.layout.is_edge_list else []
        if len(inputs) == 1:
            child = with_text(cells[0], inputs[0].name)
            self.rest.append(
                Node(child, UNTYPED, node.row, cells_at(node.row, [self.layout.value]))
            )
        else:
            self.figures += figures

    def _check_other_cells(self, row: Row) -> None:
        """No input may hide in a column that is not read."""
        for i, cell in enumerate(row):
            if i > self.layout.name and i not in self.titled and text_at(row, i):
                message = f"`{cell.text[:60]}` stands under no title"
                advice = "give the column one, or put a list of inputs in quotes"
                self.draft.error("wrong-shape", message, cell.location, advice)
                return
        for i in self.unknown:
            text = text_at(row, i)
            is_other_node = text in self.names.known and text != text_at(row, self.layout.name)
            if is_other_node and not text.isdigit() and i > max(self.layout.types):
                title = self.block.titles[i]
                message = f"column `{title.text}` names gates or events, and is not understood"
                advice = "call it `inputs` or `parent`, or start its title with `x-`"
                self.draft.error("unknown-key", message, title.location, advice)

    def read_events(self) -> None:
        events = EventRows(self.block, self.layout, self.texts, self.draft)
        for node in self.rest:
            name = node.name.text
            is_gate = name in self.draft.gates or name in self.gates.rows
            if node.type == UNTYPED and is_gate:
                self.figures += cells_at(node.row, [*self.numbers, self.layout.value])
            else:
                events.add(node, is_used=name in self.gates.used)
        events.read()
        if figures := [cell for cell in self.figures if not self.names.is_nothing(cell)]:
            message = "numbers in the rows of gates are not read, as a gate's are computed"
            self.draft.warn("gate-data", message, figures[0].location)
