"""An event tree in lines of text, in the fullest of three forms that fits the terminal."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rich.cells import cell_len, chop_cells

from fta_cli.engine.event_tree_pictures import Picture
from fta_cli.engine.event_trees.layout import BOTH, EITHER, FAILS, WORKS, Branch
from fta_cli.output.parts import event_trees as words
from fta_cli.output.text import one_line, visible
from fta_cli.output.view import Block, Facts, Text, Tree, TreeRow

HEAD_WIDTHS = (24, 16, 12, 9)  # tried in turn; a longer name is wrapped
ROWS_PER_HEAD = 40
_MARKS = {WORKS: "o", FAILS: "x", EITHER: "?", BOTH: "!"}


def event_tree_blocks(picture: Picture, width: int) -> Iterator[Block]:
    yield Text(words.title_of(picture), "title")
    about = [_labelled(picture.tree.initiator, picture.initiator_label)]
    about += filter(None, [words.initiator_value(picture)])
    yield Text(f"Initiator {', '.join(about)}")
    if picture.layout.rows:
        yield Text("")
        yield from _body(picture, width)
        yield Text("")
    yield from (Text(note, "note") for note in words.captions(picture))


def _body(picture: Picture, width: int) -> Iterator[Block]:
    layout, ends = picture.layout, _ends(picture)
    room = width - max(map(cell_len, ends))
    names = [visible(words.names_of(column)) for column in layout.columns]
    labels = [(name, c.label) for name, c in zip(names, layout.columns, strict=True) if c.label]
    spelt = {b: f"─ {words.word_of(picture, b)} ─" for b in layout.branches if b.step}
    for limit in HEAD_WIDTHS:
        heads = [_wrapped(name, limit) for name in names]
        if sum(widths := _widths(heads, spelt)) + 4 <= room:
            yield from _grid(picture, heads, widths, spelt, ends)
            yield from _key(picture, labels)
            return
    marks = {b: _MARKS[b.step.state] + words.variant_of(picture, b) for b in spelt if b.step}
    numbers = [str(i) for i in range(1, len(names) + 1)]
    upright = [list(number.rjust(len(str(len(names))))) for number in numbers]
    for heads, lead in (([[number] for number in numbers], "─"), (upright, "")):
        cells = {branch: lead + mark for branch, mark in marks.items()}
        heads = [[line.rjust(len(lead) + 1) for line in head] for head in heads]
        if sum(widths := _widths(heads, cells)) + 4 <= room:
            yield from _grid(picture, heads, widths, cells, ends)
            key = [_labelled(n, c.label) for n, c in zip(names, layout.columns, strict=True)]
            yield from _key(picture, [])
            yield from _numbered(key, width)
            used = [f"{mark} {state}" for state, mark in _MARKS.items() if layout.has(state)]
            yield Text(f"Marks: {', '.join(used)}.")
            return
    yield Tree(_outline(picture))
    yield from _key(picture, labels)


def _labelled(name: str, label: str) -> str:
    return f"{name}: {one_line(label)}" if label else name


def _key(picture: Picture, labels: list[tuple[str, str]]) -> Iterator[Block]:
    """The labels of barriers and sequences, for which the tree itself has no room."""
    rows = [*dict.fromkeys(labels), *[(s.name, s.label) for s in picture.tree.sequences if s.label]]
    if not rows:
        return
    yield Text("")
    if max(len(name) for name, _ in rows) <= HEAD_WIDTHS[0]:
        yield Facts([(name, one_line(label)) for name, label in rows])
    else:
        yield from (Text(_labelled(*row)) for row in rows)


def _numbered(names: list[str], width: int) -> Iterator[Block]:
    """In as many columns as fit."""
    items = [f"{i:>3} {visible(name)}" for i, name in enumerate(names, 1)]
    each = max(map(cell_len, items), default=0) + 1
    yield Text("")
    if 2 * each > width:
        yield Facts([(str(i), name) for i, name in enumerate(names, 1)])
        return
    height = -(-len(items) // (width // each))
    for i in range(height):
        yield Text("".join(_padded(item, each) for item in items[i::height]).rstrip(), "code")


def _padded(text: str, width: int, fill: str = " ") -> str:
    return text + fill * (width - cell_len(text))


def _wrapped(name: str, width: int) -> list[str]:
    lines = [""]
    for part in re.findall(r"[^-_. ]+[-_. ]*|[-_. ]+", name):
        for piece in chop_cells(part, width):
            if cell_len((lines[-1] + piece).rstrip()) > width:
                lines.append("")
            lines[-1] += piece
    return [line.rstrip() for line in lines]


def _widths(heads: list[list[str]], cells: dict[Branch, str]) -> list[int]:
    """Of each column, with the joint at its left."""
    widths = [max(map(cell_len, head)) + (2 if _has_words(cells) else 0) for head in heads]
    for branch, cell in cells.items():
        widths[branch.column] = max(widths[branch.column], len(cell))
    return [width + 1 for width in widths]


def _has_words(cells: dict[Branch, str]) -> bool:
    """Words stand in from the joint by two, and so do their heads."""
    return any(cell.startswith("─ ") for cell in cells.values())


def _ends(picture: Picture) -> list[str]:
    """What stands at the right: the heads, and then a line for each row."""
    table = [["Sequence", words.value_head(picture), "End state"]]
    table += [
        [visible(words.name_of(row)), words.value_of(picture, row), visible(row.sequence.end)]
        for row in picture.layout.rows
    ]
    if not picture.tree.ends:
        table[0][2] = ""
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(_padded(cell, w) for cell, w in zip(row, widths, strict=True) if w).rstrip()
        for row in table
    ]


def _grid(
    picture: Picture,
    heads: list[list[str]],
    widths: list[int],
    cells: dict[Branch, str],
    ends: list[str],
) -> Iterator[Block]:
    layout, widths = picture.layout, [*widths, 1]
    grid = [[" " * width for width in widths] for _ in layout.rows]
    for fork in (branch for branch in layout.branches if branch.children):
        first, last, column = fork.children[0], fork.children[-1], fork.column + 1
        for i in range(first.rows[0], last.rows[0]):
            grid[i][column] = _padded("│", widths[column])
        for child in fork.children:
            joint = "┬" if child is first else "└" if child is last else "├"
            start = ("─" if first is last else joint) + cells.get(child, "")
            grid[child.rows[0]][column] = _padded(start, widths[column], "─")
    indent = "   " if _has_words(cells) else " "
    height = max(map(len, heads), default=1)
    lines = []
    for level in range(-height, 0):
        texts = [head[level] if -level <= len(head) else "" for head in heads]
        line = "  " + indent + "".join(map(_padded, texts, widths))
        line = _padded(line.rstrip(), sum(widths) + 3)
        lines.append((line + ends[0] if level == -1 else line).rstrip())
    for i, row in enumerate(grid):
        if i % ROWS_PER_HEAD == 0 and (i == 0 or len(grid) - i > ROWS_PER_HEAD // 4):
            yield from (Text(line, "code") for line in lines)
        yield Text(f"{'  ' if i else '──'}{''.join(row)} {ends[i + 1]}", "code")


def _outline(picture: Picture) -> Iterator[TreeRow]:
    """Down the page, with a line for each stretch between forks."""
    yield TreeRow("", "", picture.tree.initiator, "", "heading")
    root = picture.layout.root
    stack = [(child, "", child is root.children[-1]) for child in reversed(root.children)]
    while stack:
        branch, indent, is_last = stack.pop()
        said = [_said(picture, branch)]
        while len(branch.children) == 1:
            branch = branch.children[0]
            said.append(_said(picture, branch))
        text, value = ", ".join(filter(None, said)), ""
        if not branch.children:
            row = picture.layout.rows[branch.rows[0]]
            end = f" ({row.sequence.end})" if row.sequence.end else ""
            text = f"{text} → {words.name_of(row)}{end}".lstrip()
            value = words.value_of(picture, row, unit="/y")
        lead, indent = indent + ("└ " if is_last else "├ "), indent + ("  " if is_last else "│ ")
        yield TreeRow(lead, indent + ("│ " if branch.children else "  "), text, value)
        stack += [(c, indent, c is branch.children[-1]) for c in reversed(branch.children)]


def _said(picture: Picture, branch: Branch) -> str:
    if branch.step is None:
        return ""
    name = branch.step.barrier or "/".join(picture.layout.columns[branch.column].barriers)
    return f"{name} {branch.step.state}"
