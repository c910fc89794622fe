"""The pages of a block diagram. A part that leaves no room for the rest gets a page of its own."""

from __future__ import annotations

from collections import Counter

from fta_cli.formats.source import room_to_nest
from fta_cli.model.tree import Part
from fta_cli.output.drawing.lettering import width, wrapped
from fta_cli.output.drawing.pen import BOX_WIDTH, LINE, Page, Pen, moved, text, wire
from fta_cli.output.drawing.pieces import GAP, Piece, dot, in_network, in_parallel, in_series, voted
from fta_cli.output.parts.captions import value_of

WIDTH, HEIGHT = 1100, 760


class DiagramDrawer:
    def __init__(self, pen: Pen, diagram: Part) -> None:
        self.pen, self.uses = pen, Counter(diagram.blocks())
        self.pages: list[Page] = []
        self.notes: dict[str, None] = {}
        with room_to_nest():
            self.pages.insert(0, _page(self._piece(diagram._replace(name=pen.model.top), 0)))

    def _piece(self, part: Part, depth: int) -> Piece:
        if part.kind == "block":
            return self._block(part.name)
        if depth == self.pen.outline.depth:
            self.notes[f"Cut at depth {depth}: the blocks in some parts are not shown."] = None
            return self._framed(part, self._stub(part.blocks(), "not shown", "cut"))
        parts = list(part.inner())
        pieces = [self._piece(inner, depth + 1) for inner in parts]
        movable = [i for i, inner in enumerate(parts) if inner.kind != "block"]
        movable.sort(key=lambda i: pieces[i].width * pieces[i].height)
        while not _fits(whole := self._joined(part, pieces)) and movable:
            for _ in range(1 + len(movable) // 50):
                i = movable.pop()
                pieces[i] = self._moved_out(pieces[i], parts[i])
        # A long series or parallel group is split into shorter ones, each on its own page.
        size = 24 if part.kind in ("series", "parallel") else len(parts)
        while not _fits(whole) and len(parts) > size:
            runs = [slice(i, i + size) for i in range(0, len(parts), size)]
            parts = [Part(part.kind, parts=tuple(parts[run])) for run in runs]
            pieces = [
                self._moved_out(self._joined(inner, pieces[run]), inner)
                for inner, run in zip(parts, runs, strict=True)
            ]
            whole = self._joined(part, pieces)
        return self._framed(part, whole)

    def _joined(self, part: Part, pieces: list[Piece]) -> Piece:
        if part.kind == "network":
            self.notes[
                "A link without arrows works both ways. Crossing wires join only at a dot."
            ] = None
            return in_network(pieces, part.links, *part.ends)
        if part.kind == "series":
            return in_series(pieces, WIDTH - 4 * GAP)
        bank = in_parallel(pieces, HEIGHT - 4 * GAP)
        return voted(bank, f"{part.k}/{len(pieces)}") if part.kind == "need" else bank

    def _block(self, name: str) -> Piece:
        pen, subject = self.pen, self.pen.outline.failure_of(name)
        height = pen.height(name, subject)
        mark = "drawn elsewhere" if name in pen.model.gates else f"×{self.uses[name]}"
        marked = name in pen.model.gates or self.uses[name] > 1
        body = pen.box(name, height, subject)
        below = height // 2
        if marked:
            body += text(mark, BOX_WIDTH // 2, height + 12, "aside right")
            below += LINE
        node = pen.node(name, body, BOX_WIDTH // 2, -height // 2, subject)
        return Piece(BOX_WIDTH, height // 2, below, node)

    def _stub(self, blocks: list[str], words: str, style: str) -> Piece:
        """A box in place of blocks that are hidden or on another page."""
        marks = self.pen.marked("stub", *map(self.pen.outline.failure_of, blocks), test=any)
        body = f'<rect class="{style}" y="-20" width="{BOX_WIDTH}" height="40"/>'
        body += text(f"{len(blocks):,} blocks", BOX_WIDTH // 2, -3, "name")
        body += text(words, BOX_WIDTH // 2, 11, "aside")
        return Piece(BOX_WIDTH, 20, 20, f"<g {marks}>{body}</g>")

    def _moved_out(self, piece: Piece, part: Part) -> Piece:
        self.pages.append(_page(piece))
        number = len(self.pages) + 1
        stub = self._stub(part.blocks(), f"on page {number}", "transfer")
        return stub._replace(body=self.pen.link(stub.body, number))

    def _framed(self, part: Part, piece: Piece) -> Piece:
        title = ": ".join(filter(None, (part.name, part.label)))
        if not title:
            return piece
        value = value_of(self.pen.outline, part.name, 4, "Q")
        wide = max(piece.width + 2 * GAP, int(width(value, 11)) + GAP)
        lines = [(line, "name left") for line in wrapped(title, wide - GAP, 11, bold=True)]
        if value:
            lines.append((value, "value left"))
        above, below = piece.above + LINE * len(lines) + 14, piece.below + 12
        style = self.pen.marked("frame", part.name) if part.name else 'class="frame"'
        body = f'<rect {style} y="{-above}" width="{wide}" height="{above + below}" rx="6"/>'
        body += "".join(text(t, 10, 16 - above + LINE * i, s) for i, (t, s) in enumerate(lines))
        body += wire(f"M0 0H{GAP}M{GAP + piece.width} 0H{wide}") + moved(piece.body, GAP, 0)
        return Piece(wide, above, below, body)


def _fits(piece: Piece) -> bool:
    return piece.width <= WIDTH and piece.height <= HEIGHT


def _page(piece: Piece) -> Page:
    end = piece.width + 2 * GAP
    ends = wire(f"M3 0H{GAP}M{end - GAP} 0H{end - 3}") + dot(3, 0) + dot(end - 3, 0)
    return Page(end, piece.height, moved(ends + moved(piece.body, GAP, 0), 0, piece.above))
