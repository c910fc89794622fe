"""Joins pieces of a block diagram, each with a wire in at its left and one out at its right."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from fta_cli.model.tree import Link
from fta_cli.output.drawing.lettering import width, wrapped
from fta_cli.output.drawing.network import lay_out
from fta_cli.output.drawing.pen import LINE, moved, text, wire

GAP, JUNCTION_ROOM = 20, 60


class Piece(NamedTuple):
    """A drawn part of a diagram, whose wires in and out are at y = 0."""

    width: int
    above: int
    below: int
    body: str

    @property
    def height(self) -> int:
        return self.above + self.below


def dot(x: float, y: float) -> str:
    return f'<circle class="dot" cx="{x:g}" cy="{y:g}" r="3"/>'


def _arrow(x: float, y: float, direction: int) -> str:
    return f'<path class="dot" d="M{x + 6 * direction:g} {y:g}l{-12 * direction}-5v10Z"/>'


def _wired(piece: Piece, start: int, at: int, end: int, y: int) -> str:
    return wire(f"M{start} {y}H{at}M{at + piece.width} {y}H{end}") + moved(piece.body, at, y)


def _levels(pieces: Sequence[Piece], gap: int) -> list[int]:
    """The y of each piece's wire, when they stand one below the other."""
    steps = (a.below + gap + b.above for a, b in pairwise(pieces))
    return [0, *accumulate(steps)]


def in_series(pieces: Sequence[Piece], room: int) -> Piece:
    """The pieces in series. Past a width of `room` they wrap to a new line."""
    lines: list[Piece] = []
    for piece in pieces:
        if not lines or lines[-1].width + piece.width + 4 * GAP > room:
            lines.append(piece)
            continue
        line, x = lines[-1], lines[-1].width + GAP
        body = line.body + wire(f"M{line.width} 0H{x}") + moved(piece.body, x, 0)
        extent = max(line.above, piece.above), max(line.below, piece.below)
        lines[-1] = Piece(x + piece.width, *extent, body)
    if len(lines) == 1:
        return lines[0]
    ys, right = _levels(lines, 2 * GAP), max(line.width for line in lines) + 2 * GAP
    body = wire(f"M{right} {ys[-1]}H{right + GAP}V0")
    for line, y, after in zip(lines, ys, [*ys[1:], None], strict=True):
        body += _wired(line, GAP // 2 if y else 0, GAP, right, y)
        if after is not None:
            turn = y + line.below + GAP
            body += wire(f"M{right} {y}V{turn}H{GAP // 2}V{after}") + _arrow(right // 2, turn, -1)
    return Piece(right + GAP, lines[0].above, ys[-1] + lines[-1].below, body)


def in_parallel(pieces: Sequence[Piece], room: int) -> Piece:
    """The pieces in parallel. Past a height of `room` they are split into columns."""
    count = math.ceil(sum(piece.height + GAP for piece in pieces) / room)
    size = math.ceil(len(pieces) / count)
    columns = [_column(pieces[i : i + size]) for i in range(0, len(pieces), size)]
    if len(columns) == 1:
        return columns[0]._replace(body=columns[0].body + dot(0, 0) + dot(columns[0].width, 0))
    top = -max(column.above for column in columns) - GAP
    bottom = max(column.below for column in columns) + GAP
    body, x = dot(0, 0), 0
    for column in columns:
        end = x + column.width
        body += moved(column.body, x, 0) + wire(f"M{x} 0V{top}H0M{end} 0V{bottom}")
        x = end + GAP
    body += wire(f"M{columns[0].width} {bottom}H{end}") + dot(end, 0)
    return Piece(end, 4 - top, bottom + 4, body)


def _column(pieces: Sequence[Piece]) -> Piece:
    ys, right = _levels(pieces, GAP), max(piece.width for piece in pieces) + 2 * GAP
    ys = [y - ys[-1] // 2 for y in ys]
    body = wire(f"M0 {ys[0]}V{ys[-1]}M{right} {ys[0]}V{ys[-1]}")
    for piece, y in zip(pieces, ys, strict=True):
        body += _wired(piece, 0, (right - piece.width) // 2, right, y)
    return Piece(right, pieces[0].above - ys[0], ys[-1] + pieces[-1].below, body)


def voted(piece: Piece, vote: str) -> Piece:
    r = max(17, int(width(vote, 10, bold=True) / 2) + 5)
    x = piece.width + GAP + r
    body = wire(f"M{piece.width} 0H{x + r + 10}") + f'<circle class="gate" cx="{x}" r="{r}"/>'
    body += text(vote, x, 4, "word") + text("must work", x, r + 12, "aside")
    return Piece(x + r + 10, max(piece.above, r), max(piece.below, r + 15), piece.body + body)


def in_network(pieces: Sequence[Piece], links: Sequence[Link], source: str, target: str) -> Piece:
    grid = lay_out(links, source, target)
    names = {name: wrapped(name, JUNCTION_ROOM, 10, max_lines=3) for name in grid.ranks}
    gaps, lanes = [0] * grid.ranks[target], [0] * (grid.ranks[target] + 1)
    extents = [Piece(0, 0, 0, "")] * (max(grid.rows) + 1)
    margin = max(GAP + 6, *[int(width(t, 10) / 2) + 4 for lines in names.values() for t in lines])
    headroom = LINE * max(map(len, names.values())) + 6
    for piece, (left, _), row in zip(pieces, grid.ends, grid.rows, strict=True):
        gaps[grid.ranks[left]] = max(gaps[grid.ranks[left]], piece.width)
        old = extents[row]
        extents[row] = Piece(
            0, max(old.above, piece.above, headroom), max(old.below, piece.below), ""
        )
    for name, lane in grid.lanes.items():
        lanes[grid.ranks[name]] = max(lanes[grid.ranks[name]], lane * 2 * margin)
    starts = [
        margin,
        *[
            margin + x
            for x in accumulate(g + 2 * margin + w for g, w in zip(gaps, lanes, strict=False))
        ],
    ]
    xs = {name: starts[rank] + 2 * margin * grid.lanes[name] for name, rank in grid.ranks.items()}
    ys = _levels(extents, GAP)
    middle = (ys[grid.spans[source][0]] + ys[grid.spans[source][1]]) // 2
    ys = [y - middle for y in ys]

    body = ""
    for name, (first, last) in grid.spans.items():
        top, bottom = ys[first], ys[last]
        if name == target:
            top, bottom = min(top, 0), max(bottom, 0)
        body += wire(f"M{xs[name]} {top}V{bottom}")
        for i, line in enumerate(reversed(names[name])):
            body += text(line, xs[name], top - 7 - LINE * i, "aside")
    for piece, link, (left, right), row in zip(pieces, links, grid.ends, grid.rows, strict=True):
        rank, y = grid.ranks[left], ys[row]
        at = starts[rank] + lanes[rank] + margin + (gaps[rank] - piece.width) // 2
        body += _wired(piece, xs[left], at, xs[right], y) + dot(xs[left], y) + dot(xs[right], y)
        if link.one_way:
            for x in (at - 11, at + piece.width + 11):
                body += _arrow(x, y, 1 if link.start == left else -1)
    end = xs[target] + margin
    body += wire(f"M0 0H{margin}M{xs[target]} 0H{end}") + dot(margin, 0) + dot(xs[target], 0)
    return Piece(end, extents[0].above - ys[0], ys[-1] + extents[-1].below, body)
