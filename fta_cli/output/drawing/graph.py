"""A tree or a diagram as a graph for Graphviz or Mermaid to lay out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fta_cli.engine.show import Highlight, Outline
from fta_cli.formats.source import room_to_nest
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.tree import Part
from fta_cli.output.drawing.lettering import wrapped
from fta_cli.output.parts.captions import captions, value_of
from fta_cli.output.parts.gates import kind_of

RED, PINK = "#c0261b", "#ffddd8"
MAX_MERMAID_EDGES, MAX_MERMAID_CHARACTERS = 500, 50_000  # its defaults, which no file can raise
# Each shape for Graphviz, and its brackets for Mermaid.
_SHAPES = {
    "box": ("box", '["{}"]'),
    "basic": ("ellipse", '(["{}"])'),
    "undeveloped": ("diamond", '{{"{}"}}'),
    "condition": ("hexagon", '{{{{"{}"}}}}'),
    "house": ("house", '[/"{}"\\]'),
    "vote": ("circle", '(("{}"))'),
    "point": ("point", '(("{}"))'),
}


class Node(NamedTuple):
    shape: str
    lines: list[str]
    lit: bool = False


class Edge(NamedTuple):
    start: int
    end: int
    arrow: bool = False
    lit: bool = False
    word: str = ""


class Graph:
    """If `ordered`, the edges from a node keep their order."""

    def __init__(self, sideways: bool, ordered: bool = False) -> None:
        self.sideways, self.ordered = sideways, ordered
        self.nodes: list[Node] = []
        self.edges: list[Edge] = []
        self.notes: list[str] = []
        self.lit: frozenset[str] = frozenset()

    def _add(self, shape: str, lines: list[str], lit: bool = False) -> int:
        self.nodes.append(Node(shape, [t for line in lines for t in wrapped(line, 170, 12)], lit))
        return len(self.nodes) - 1


class TreeGraph(Graph):
    def __init__(self, outline: Outline, highlight: Highlight) -> None:
        super().__init__(outline.as_diagram)
        self.outline, self.model, self.lit = outline, outline.model, highlight.lit
        self.uses = Counter(self.model.diagram.blocks() if self.model.diagram else ())
        self.notes = captions(outline, highlight, max(self.uses.values(), default=0) > 1)
        if self.model.diagram and outline.as_diagram:
            with room_to_nest():
                self._part(self.model.diagram, 0)
            if value := value_of(outline, self.model.top, 4, "Q"):
                self.notes.insert(0, f"For the system, {value}.")
        else:
            self._tree()

    def _words(self, name: str, subject: str) -> list[str]:
        return [self.model.label_of(name), name, value_of(self.outline, subject, 4, "Q")]

    def _tree(self) -> None:
        outline, ids = self.outline, {}
        for name in outline.shown:
            lines, shape = self._words(name, name), "box"
            if event := self.model.events.get(name):
                shape = event.kind if event.house is None else "house"
            else:
                lines.append(kind_of(self.model.gates[name]))
                if not outline.is_open(name):
                    lines.append("(inputs not shown)")
            ids[name] = self._add(shape, lines, name in self.lit)
        for name in filter(outline.is_open, outline.shown):
            gate = self.model.gates[name]
            for i, other in enumerate(gate.inputs, 1):
                word = ""  # needed where order matters, since a layout may reorder the inputs
                if gate.logic.sequential:
                    word = str(i)
                elif gate.logic.has_condition and i == len(gate.inputs):
                    word = "condition"
                lit = {name, other} <= self.lit
                self.edges.append(Edge(ids[name], ids[other], False, lit, word))

    def _part(self, part: Part, depth: int) -> tuple[int, int]:
        """Add a part of a block diagram, and return its first and last node."""
        if part.kind == "block":
            subject = self.outline.failure_of(part.name)
            uses = self.uses[part.name]
            lines = [*self._words(part.name, subject), f"×{uses}" if uses > 1 else ""]
            return (self._add("box", lines, subject in self.lit),) * 2
        if depth == self.outline.depth:
            blocks = [self.outline.failure_of(name) for name in part.blocks()]
            lines = [part.name, f"({len(blocks):,} blocks not shown)"]
            return (self._add("box", lines, not self.lit.isdisjoint(blocks)),) * 2
        if part.kind == "network":
            names = (name for link in part.links for name in (link.start, link.end))
            joints = {
                name: self._add("vote", [name]) for name in dict.fromkeys([*part.ends, *names])
            }
            for inner, start, end, one_way in part.links:
                first, last = self._part(inner, depth + 1)
                self.edges += [
                    Edge(joints[start], first, one_way),
                    Edge(last, joints[end], one_way),
                ]
            return joints[part.ends[0]], joints[part.ends[1]]
        ends = [self._part(inner, depth + 1) for inner in part.parts]
        if part.kind == "series":
            self.edges += [Edge(ends[i][1], first) for i, (first, _) in enumerate(ends[1:])]
            return ends[0][0], ends[-1][1]
        split, vote = self._add("point", []), [f"{part.k}/{len(ends)}", "must work"]
        join = self._add("vote", vote) if part.kind == "need" else self._add("point", [])
        self.edges += [
            edge for first, last in ends for edge in (Edge(split, first), Edge(last, join))
        ]
        return split, join


def as_dot(graph: Graph) -> Iterator[str]:
    def quoted(lines: list[str]) -> str:
        plain = (re.sub(r'["\\]', r"\\\g<0>", line).replace("&", "&amp;") for line in lines)
        return '"' + "\\n".join(plain) + '"'

    yield "digraph fta {"
    notes = quoted(wrapped(" ".join(graph.notes), 600, 12))
    direction = "LR" if graph.sideways else "TB"
    yield f'  graph [rankdir={direction}, fontname="Arial", fontsize=11, label={notes}];'
    if graph.ordered:
        yield "  ordering=out;"
    yield '  node [fontname="Arial", fontsize=11];'
    yield '  edge [fontname="Arial", fontsize=10];'
    for i, (shape, lines, lit) in enumerate(graph.nodes):
        marks = f', color="{RED}", penwidth=2, style=filled, fillcolor="{PINK}"' if lit else ""
        yield f"  n{i} [shape={_SHAPES[shape][0]}, label={quoted(lines)}{marks}];"
    for start, end, arrow, lit, word in graph.edges:
        marks = f', color="{RED}", penwidth=2' if lit else ""
        if word:
            marks += f', label=" {word}"'
        yield f"  n{start} -> n{end} [dir={'forward' if arrow else 'none'}{marks}];"
    yield "}"


def as_mermaid(graph: Graph) -> Iterator[str]:
    def quoted(lines: list[str]) -> str:
        # Escape punctuation, or Mermaid would read it as HTML, Markdown, icons or formulas.
        plain = (
            re.sub(r"[!-'*+/:;<>@\[-`{-~]|^-|^=+$|(?<=[0-9])[.)] ", _numbered, t) for t in lines
        )
        return "<br>".join(plain) or " "

    yield f"flowchart {'LR' if graph.sideways else 'TD'}"
    for i, (shape, lines, lit) in enumerate(graph.nodes):
        yield f"  n{i}{_SHAPES[shape][1].format(quoted(lines))}" + (":::lit" if lit else "")
    for start, end, arrow, lit, word in graph.edges:
        line = "===" if lit else "-->" if arrow else "---"
        if word:
            line += f'|"{word}"|' if "(" in word else f"|{word}|"
        yield f"  n{start} {line} n{end}"
    if graph.notes:
        yield f'  notes["{quoted(wrapped(" ".join(graph.notes), 170, 12, max_lines=40))}"]'
        yield "  style notes fill:none,stroke:none"
    if graph.lit:
        yield f"  classDef lit fill:{PINK},stroke:{RED},stroke-width:2px,color:#000"


def mermaid_warnings(graph: Graph, text: str) -> list[Diagnostic]:
    """A warning for each of Mermaid's limits that the drawing passes."""
    characters = len(text.encode("utf-16-le", "replace")) // 2  # as JavaScript counts them
    sizes = [
        (len(graph.edges), MAX_MERMAID_EDGES, "edges", "maxEdges"),
        (characters, MAX_MERMAID_CHARACTERS, "characters", "maxTextSize"),
    ]
    return [
        warning(
            "mermaid-limit",
            f"the drawing has {size:,} {unit}, and Mermaid shows none with more than {limit:,}",
            f"draw less with `--depth` or `--top`, write SVG, or raise the viewer's `{setting}`",
        )
        for size, limit, unit, setting in sizes
        if size > limit
    ]


def _numbered(match: re.Match[str]) -> str:
    return "".join(f"#{ord(letter)};" for letter in match[0])
