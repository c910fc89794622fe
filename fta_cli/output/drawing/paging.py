"""Cuts a tree into branches that fit a page, and packs them onto pages."""

from __future__ import annotations

from collections.abc import Iterator

from fta_cli.engine.show import Outline
from fta_cli.output.drawing.branches import Branch, Shape, Spot, inputs_of

COLUMNS = 8  # print on A4 sideways at nine tenths of their size
OPEN_PAGES = 3  # how far back a small branch may go to fill a gap
MAX_LEFT_OVER = 4  # gates for which a branch may outgrow the usual page
GAP = 0.25  # columns between branches


def paged(outline: Outline, rows: int) -> list[list[Shape]]:
    if not outline.is_open(outline.model.top):
        return [[Shape([Spot(outline.model.top, 0, 0, "closed")])]]
    top, *rest = _branches(outline, rows)
    pages: list[list[Shape]] = []
    for shape in rest:
        for page in pages[-OPEN_PAGES:]:
            if placed := _placed(shape, page, rows):
                page.append(placed)
                break
        else:
            pages.append([shape])
    return [[top], *pages]


def _branches(outline: Outline, rows: int) -> Iterator[Shape]:
    model, max_inputs = outline.model, COLUMNS * (rows - 1)
    drawn: set[str] = set()

    def undrawn(shape: Shape) -> list[Spot]:
        here = {spot.name for spot in shape.spots if spot.role == "open"}
        return [
            s
            for s in shape.spots
            if outline.is_open(s.name) and s.name not in here and s.name not in drawn
        ]

    def grown(branch: Branch, columns: int, rows: int) -> Shape:
        """The layout of a branch, with as many gates opened as fit, level by level."""
        homes: dict[str, str] = {}
        branch = branch._replace(homes=homes)
        shape = branch.fitted(columns, rows)
        assert shape
        candidates = [(name, branch.root) for name in branch.inputs]
        for name, owner in candidates:
            taken = name in drawn or name in homes
            if taken or not outline.is_open(name) or len(model.gates[name].inputs) > max_inputs:
                continue
            homes[name] = owner
            if larger := branch.fitted(columns, rows):
                shape = larger
                candidates += [(other, name) for other in inputs_of(model, name)[0]]
            else:
                del homes[name]
        return shape

    waiting = [(model.top, 0)]
    while waiting:
        root, start = waiting.pop()
        if root in drawn and not start:
            continue
        rest = inputs_of(model, root)[0][start:]
        inputs = rest if len(rest) <= max_inputs else rest[: max_inputs - 1]
        branch = Branch(model, root, inputs, start, len(inputs) < len(rest), {})
        shape = grown(branch, COLUMNS, rows)
        if 0 < len(undrawn(shape)) <= MAX_LEFT_OVER:
            slack = 1 if root == model.top else 0
            roomier = grown(branch, COLUMNS + 1 + slack, rows + slack)
            shape = shape if undrawn(roomier) else roomier
        yield shape
        waiting += [(spot.name, 0) for spot in reversed(undrawn(shape))]
        if branch.continues:
            waiting.append((root, start + len(inputs)))
        drawn.update(spot.name for spot in shape.spots if spot.role == "open")


def _placed(shape: Shape, page: list[Shape], rows: int) -> Shape | None:
    taken = []
    for other in page:
        left = min(spot.x for spot in other.spots)
        taken.append((left, left + other.columns + GAP, other.spots[0].row, other.rows))
    for row in range(rows - shape.rows + 1):
        for x in sorted({0, *[right for _, right, _, _ in taken]}):
            end, bottom = x + shape.columns + GAP, row + shape.rows
            clear = all(x >= r or end <= le or row >= b or bottom <= t for le, r, t, b in taken)
            if clear and end <= COLUMNS + 2 * GAP:
                return shape.moved(x, row)
    return None
