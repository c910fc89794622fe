"""Event trees as SVG: left to right, success up and failure down."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from itertools import accumulate, pairwise
from math import ceil
from typing import NamedTuple

from fta_cli.engine.event_tree_pictures import Picture
from fta_cli.engine.event_trees.layout import FAILS, WORKS, Branch, Row
from fta_cli.output.drawing.lettering import width, wrapped
from fta_cli.output.drawing.pen import LINE, Page, text
from fta_cli.output.drawing.svg import link, sheet
from fta_cli.output.parts import event_trees as words
from fta_cli.output.text import one_line, visible

MAX_ROWS = 36  # on a page
MAX_WIDE_COLUMNS = 9  # with more, the heads stand upright
HEAD_ROOM, UPRIGHT_ROOM, NAME_ROOM = 104, 170, 220  # for a line of text
PAD, STEP, HALF_ROW = 8, 10, 14  # STEP is the rise or fall at a fork with one side
FIGURES = 4
EVENT_TREE_STYLE = """
.fta .band{fill:#f6f8fb}
.fta .rule,.fta .branch,.fta .unlisted{fill:none}
.fta .rule{stroke:#c5ceda;shape-rendering:crispEdges}
.fta .branch{stroke:#2f3b4a;stroke-width:2;stroke-linecap:square}
.fta .branch.fails{stroke:#b5482a}
.fta .unlisted{stroke:#7c8a9c;stroke-dasharray:2 2}
.fta .aside.fails{fill:#9c3a1f}"""
Lines = list[tuple[str, str]]  # each with its style


class Head(NamedTuple):
    lines: Lines
    width: int
    tip: str = ""
    upright: bool = False

    @property
    def height(self) -> int:
        if self.upright:
            return _widest(self.lines) + 2 * PAD
        return LINE * len(self.lines) + 2 * PAD


def event_tree_pages(
    pictures: Sequence[Picture], address: Callable[[int], str] = lambda page: "", key: str = "page"
) -> list[Page]:
    """`address` gives the file of a page, and `key` starts the id of each."""
    parts = [(picture, rows) for picture in pictures for rows in _split(len(picture.layout.rows))]
    page_of = {(p, row): number for number, (p, rows) in enumerate(parts, 1) for row in rows}
    notes = {picture: words.captions(picture) for picture in pictures}
    pages = []
    for number, (picture, rows) in enumerate(parts, 1):

        def onward(row: int, x: float, y: float, picture: Picture = picture) -> str:
            page = page_of[picture, row]
            return link(text(f"page {page}", x, y, "aside left"), address, key, page)

        own, count = notes[picture], len(picture.layout.rows)
        if len(rows) < count:
            part = f"This page has paths {rows[0] + 1} to {rows[-1] + 1} of {count}"
            own = [f"{part}, and only the barriers that they meet.", *own]
        body = _Drawer(picture, rows, onward).page()
        pages.append(sheet(body, number, len(parts), words.title_of(picture), own, address, key))
    return pages


def _split(count: int) -> list[range]:
    pages = max(1, ceil(count / MAX_ROWS))
    return [range(count * i // pages, count * (i + 1) // pages) for i in range(pages)]


def _lines(name: str, label: str, room: int, max_lines: int = 8) -> Lines:
    lines = [(line, "name") for line in wrapped(name, room, 11, bold=True)]
    return lines + [(line, "value") for line in wrapped(label, room, 11, max_lines=max_lines)]


def _widest(lines: Lines) -> int:
    return ceil(max((width(line, 11, style == "name") for line, style in lines), default=0))


def _with_tip(body: str, name: str, label: str = "") -> str:
    tip = f"{name} ({one_line(label)})" if label else name
    return f"<g><title>{escape(visible(tip), quote=False)}</title>{body}</g>" if tip else body


class _Drawer:
    """One page. A branch whose rows are all on other pages ends in a link to the nearest."""

    def __init__(
        self, picture: Picture, rows: range, onward: Callable[[int, float, float], str]
    ) -> None:
        self.picture, self.layout, self.rows, self.onward = picture, picture.layout, rows, onward
        self.branches = [self.layout.root]
        self.failed: set[Branch] = set()  # from a failure up to the next fork
        for branch in self.branches:
            for child in self._children(branch):
                self.branches.append(child)
                if child.step.state == FAILS if child.step else branch in self.failed:
                    self.failed.add(child)
        self.cells = {i: self._cells(self.layout.rows[i]) for i in rows}
        self.heads = self._heads()
        self.edges = [0, *accumulate(head.width for head in self.heads)]
        self.top = max(head.height for head in self.heads)
        self.y: dict[Branch, int] = {}
        self.bottom = self._place()

    def _is_here(self, branch: Branch) -> bool:
        return branch.rows.start < self.rows.stop and self.rows.start < branch.rows.stop

    def _children(self, branch: Branch) -> list[Branch]:
        return branch.children if self._is_here(branch) else []

    def _cells(self, row: Row) -> list[Lines]:
        return [
            _lines(words.name_of(row), row.sequence.label, NAME_ROOM, 4),
            [(words.value_of(self.picture, row, FIGURES), "value")],
            [(line, "value") for line in wrapped(row.sequence.end, NAME_ROOM, 11)],
        ]

    def _heads(self) -> list[Head]:
        """The initiator, the barriers, the last joint, and the three columns at the right."""
        picture, tree = self.picture, self.picture.tree
        lines = _lines(tree.initiator, picture.initiator_label, HEAD_ROOM)
        room = max(_widest(lines), ceil(width(words.initiator_value(picture, FIGURES), 11)))
        heads = [Head(lines, room + 2 * PAD, picture.initiator_label)]
        needs: dict[int, int] = {}
        for branch in (branch for branch in self.branches if branch.step):
            room = ceil(width(words.word_of(picture, branch), 10)) + PAD
            needs[branch.column] = max(needs.get(branch.column, 0), room)
        if len(self.rows) == len(self.layout.rows):
            needs = dict.fromkeys(range(len(self.layout.columns)), 0) | needs
        for i, column in enumerate(self.layout.columns):
            name = words.names_of(column)
            if i not in needs:
                heads.append(Head([], 0))
            elif len(needs) > MAX_WIDE_COLUMNS:
                lines = _lines(name, column.label, UPRIGHT_ROOM, 3)
                room = max(needs[i], LINE * len(lines) + PAD, 38)
                heads.append(Head(lines, room, column.label, upright=True))
            else:
                lines = _lines(name, column.label, HEAD_ROOM)
                heads.append(Head(lines, max(_widest(lines) + 2 * PAD, needs[i], 72), column.label))
        heads.append(Head([], 2 * PAD))
        titles = ["Sequence", words.value_head(picture), "End state" if tree.ends else ""]
        for i, title in enumerate(titles):
            lines = [(title, "name")] if title else []
            room = max(map(_widest, [lines, *[cells[i] for cells in self.cells.values()]]))
            heads.append(Head(lines, room + 2 * PAD if title else 0))
        return heads

    def _place(self) -> int:
        """Sets the height of each branch, and returns the foot of the drawing."""
        reach: dict[Branch, tuple[int, int]] = {}  # the room that it needs above and below
        drop: dict[Branch, int] = {}  # from its parent
        for branch in reversed(self.branches):
            children = self._children(branch)
            if not children:
                cells = self.cells[branch.rows[0]] if self._is_here(branch) else [[]]
                half = max(HALF_ROW, LINE * max(map(len, cells)) // 2 + 4)
                reach[branch] = half, half
                continue
            ys = [0]
            for upper, lower in pairwise(children):
                ys.append(ys[-1] + reach[upper][1] + reach[lower][0])
            middle = {WORKS: -STEP, FAILS: ys[-1] + STEP}.get(
                branch.missing_side or "", ys[-1] // 2
            )
            drop.update({child: y - middle for child, y in zip(children, ys, strict=True)})
            above = reach[children[0]][0] + middle
            below = reach[children[-1]][1] + ys[-1] - middle
            reach[branch] = max(above, HALF_ROW), max(below, HALF_ROW)
        above, below = reach[self.layout.root]
        self.y[self.layout.root] = self.top + PAD + above
        for branch in self.branches:
            self.y.update({child: self.y[branch] + drop[child] for child in self._children(branch)})
        return self.top + above + below + 2 * PAD

    def page(self) -> Page:
        right, bottom = self.edges[-1], self.bottom
        parts = [f'<rect class="strip" width="{right}" height="{self.top}"/>']
        left = self.edges[: len(self.layout.columns) + 2]
        shown = [(x, end) for x, end in pairwise(left) if end > x]
        for x, end in shown[1::2]:
            size = f'width="{end - x}" height="{bottom - self.top}"'
            parts.append(f'<rect class="band" x="{x}" y="{self.top}" {size}/>')
        rules = "".join(f"M{end} 0V{self.top}" for _, end in shown)
        parts.append(
            f'<path class="rule" d="M0 0H{right}V{bottom}H0ZM0 {self.top}H{right}{rules}"/>'
        )
        parts += [self._head(i) for i, head in enumerate(self.heads) if head.lines]
        parts += [self._branch(branch) for branch in reversed(self.branches)]
        root = self.layout.root
        value = words.initiator_value(self.picture, FIGURES)
        parts.append(self._line(root, f"M{PAD} {self.y[root]}H{self.edges[1]}"))
        parts.append(text(value, PAD, self.y[root] - 5, "value left") if value else "")
        return Page(right, bottom, "\n".join(filter(None, parts)))

    def _head(self, i: int) -> str:
        head, x = self.heads[i], self.edges[i]
        middle, block = x + head.width // 2, LINE * len(head.lines)
        if head.upright:
            body = "".join(
                text(line, 0, 11 + LINE * n, f"{style} left")
                for n, (line, style) in enumerate(head.lines)
            )
            turn = f"translate({middle - block // 2} {self.top - PAD}) rotate(-90)"
            body = f'<g transform="{turn}">{body}</g>'
        elif i > len(self.layout.columns):
            body = self._block(head.lines, x + PAD, self.top - PAD - block // 2, " left")
        else:
            y = (
                self.top - PAD - block // 2
                if any(h.upright for h in self.heads)
                else PAD + block // 2
            )
            body = self._block(head.lines, middle, y)
        return _with_tip(body, one_line(head.tip))

    def _block(self, lines: Lines, x: int, middle: int, align: str = "") -> str:
        first = middle - LINE * len(lines) // 2 + 11
        return "".join(
            text(line, x, first + LINE * i, style + align)
            for i, (line, style) in enumerate(lines)
            if line
        )

    def _line(self, branch: Branch, path: str) -> str:
        return f'<path class="branch{self._tone(branch)}" d="{path}"/>'

    def _branch(self, fork: Branch) -> str:
        """All that lies at the end of a branch: a fork, a link, or its sequence."""
        x, y, parts = self.edges[fork.column + 2], self.y[fork], []
        if not self._is_here(fork):
            if not fork.rows:
                return ""
            nearest = fork.rows[0] if fork.rows[0] >= self.rows.stop else fork.rows[-1]
            return self.onward(nearest, x + 5, y + 3)
        if not fork.children:
            sequence = self.layout.rows[fork.rows[0]].sequence
            cells = zip(self.cells[fork.rows[0]], self.edges[-4:-1], strict=True)
            body = "".join(self._block(lines, left + PAD, y, " left") for lines, left in cells)
            return _with_tip(body, sequence.name, sequence.label)
        end = self.edges[fork.column + 3]
        if side := fork.missing_side:
            rise = -STEP if side == WORKS else STEP
            parts.append(f'<path class="unlisted" d="M{x} {y}v{rise}h14"/>')
        for child in reversed(fork.children):
            if end > x:
                parts.append(self._line(child, f"M{x} {y}V{self.y[child]}H{end}"))
            if word := words.word_of(self.picture, child):
                parts.append(text(word, x + 5, self.y[child] - 4, f"aside left{self._tone(child)}"))
        return "".join(parts)

    def _tone(self, branch: Branch) -> str:
        return " fails" if branch in self.failed else ""
