"""The tree in the terminal."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fta_cli.engine.messages.caveats import EXACT
from fta_cli.engine.show import Highlight, Outline
from fta_cli.output.parts.captions import captions, has_repeats, value_of
from fta_cli.output.parts.gates import kind_of
from fta_cli.output.text import one_line
from fta_cli.output.view import Block, Text, Tree, TreeRow, View

if TYPE_CHECKING:
    from fta_cli.engine.event_tree_pictures import Picture, Pictures

MAX_LEVELS = 12  # of indentation; a deeper gate starts a new tree below


class OutlineView(View):
    def __init__(self, outline: Outline, highlight: Highlight) -> None:
        self.outline, self.highlight, self.model = outline, highlight, outline.model
        self.notes = captions(outline, highlight, has_repeats(outline))
        self.warnings = outline.warnings

    def blocks(self) -> Iterator[Block]:
        kind = ", as a fault tree" if self.model.diagram else ""
        yield Text(one_line(self.model.name or self.model.top) + kind, "title")
        yield Tree(self._tree_rows())
        yield from (Text(note, "note") for note in self.notes)

    def _tree_rows(self) -> Iterator[TreeRow]:
        outline, done, roots = self.outline, set(), [self.model.top]
        for root in roots:
            if root != self.model.top:
                yield TreeRow("", "", "", "")
            stack = [(root, outline.levels[root], "", "")]
            while stack:
                name, level, lead, indent = stack.pop()
                # A shared gate is spelt out once, where it stands highest.
                opens = outline.is_open(name) and name not in done and level == outline.levels[name]
                if opens and level - outline.levels[root] == MAX_LEVELS:
                    if name not in roots:
                        roots.append(name)
                    opens = False
                where = "" if opens or name in self.model.events else "(inputs not shown)"
                if outline.is_open(name) and not opens:
                    where = "(see above)" if name in done else "(see below)"
                yield self._tree_row(name, where, lead, indent + ("│  " if opens else "   "))
                if not opens:
                    continue
                done.add(name)
                for i, other in enumerate(reversed(self.model.gates[name].inputs)):
                    stem, rest = ("├─ ", "│  ") if i else ("└─ ", "   ")
                    stack.append((other, level + 1, indent + stem, indent + rest))

    def _tree_row(self, name: str, where: str, lead: str, indent: str) -> TreeRow:
        gate, event = self.model.gates.get(name), self.model.events.get(name)
        lit, uses = name in self.highlight.lit, self.outline.uses[name]
        label = one_line(self.model.label_of(name))
        words = [
            "▶" if lit else "",
            f"[{kind_of(gate)}]" if gate else "",
            f"{name}:" if label else name,
            label,
            f"({event.kind})" if event and event.kind != "basic" else "",
            f"×{uses}" if event and uses > 1 else "",
            where,
        ]
        style = "bad" if lit else "heading" if gate else ""
        return TreeRow(
            lead, indent, " ".join(filter(None, words)), value_of(self.outline, name), style
        )

    def data(self) -> dict[str, Any]:
        outline = self.outline

        def node(name: str) -> dict[str, Any]:
            gate, event = self.model.gates.get(name), self.model.events.get(name)
            house = event.house if event else None
            value: float | None = None if house is None else int(house)
            if name in outline.probabilities:
                value = outline.probabilities[name][0]
            return {
                "name": name,
                "kind": "house" if house is not None else (gate or self.model.events[name]).kind,
                "k": (gate and gate.k) or None,
                "label": self.model.label_of(name),
                "probability": value,
                **({"frequency": outline.frequencies[name]} if name in outline.frequencies else {}),
                "exact": name not in outline.inexact,
                "bound": outline.inexact.get(name, EXACT).bound,
                "inputs": gate and gate.inputs,
                "uses": outline.uses[name],
                "highlighted": name in self.highlight.lit,
            }

        return {
            "top": self.model.top,
            "measure": outline.measure,
            "complete": not outline.hidden,
            "nodes": map(node, outline.shown),
        }


class EventTreeView(View):
    def __init__(self, pictures: Pictures, width: int) -> None:
        self.pictures, self.width, self.warnings = pictures, width, pictures.warnings

    def blocks(self) -> Iterator[Block]:
        from fta_cli.output.parts.event_tree_text import event_tree_blocks

        for picture in self.pictures.trees:
            yield from event_tree_blocks(picture, self.width)

    def data(self) -> dict[str, Any]:
        return {"event_trees": map(_event_tree_data, self.pictures.trees)}


def _event_tree_data(picture: Picture) -> dict[str, Any]:
    tree, result, total = picture.tree, picture.result, picture.total
    rows = [row.sequence for row in picture.layout.rows if row.number == 1]
    return {
        "name": tree.name,
        "label": tree.label,
        "initiator": tree.initiator,
        "initiator_frequency": total.initiator_frequency if total else None,
        "columns": [column._asdict() for column in picture.layout.columns],
        "sequences": [
            {
                "name": s.name,
                "label": s.label,
                "end": s.end or None,
                "paths": [path._asdict() for path in s.paths],
                "probability": picture.values[s.name].probability if result else None,
                "frequency": picture.values[s.name].frequency if result else None,
            }
            for s in rows
        ],
        "time": result.time if result else None,
        "exact": result.exact if result else None,
        "bound": result.bound if result else None,
    }
