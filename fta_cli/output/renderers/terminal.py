"""Blocks as text for a terminal. rich is slow to import, so only tables and trees load it."""

from __future__ import annotations

import os
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import TextIO

from fta_cli.output.renderers.console import enable_codes, is_terminal
from fta_cli.output.text import encodable, visible
from fta_cli.output.view import Block, Facts, Table, Text, Tree

MAX_RICH_ROWS = 500  # rich needs a millisecond a row, so longer tables are simply aligned
_STYLES = {"title": "1", "heading": "1", "note": "2", "good": "32", "bad": "1;31", "warn": "1;33"}


def width_of(out: TextIO | None) -> int:
    """The columns to fill. None stands for a file."""
    columns = os.environ.get("COLUMNS", "")
    width = int(columns) if columns.isdecimal() else 0
    if not width and out and is_terminal(out):
        with suppress(OSError):
            width = os.get_terminal_size(out.fileno()).columns
    return max(40, width or 80)


class Terminal:
    def __init__(self, out: TextIO) -> None:
        self.out = out
        self.encoding = (out.encoding or "utf-8").lower()
        self.colour = not os.environ.get("NO_COLOR") and enable_codes(out)
        self.width = width_of(out)

    def clean(self, text: str) -> str:
        return encodable(visible(text), self.encoding)

    def styled(self, text: str, style: str) -> str:
        text = self.clean(text)
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and style in _STYLES else text

    def show(self, blocks: Iterable[Block]) -> None:
        for i, block in enumerate(blocks):
            if isinstance(block, Table):
                self._table(block)
            elif isinstance(block, Facts):
                self._facts(block)
            elif isinstance(block, Tree):
                self._tree(block)
            else:
                self._text(block, first=not i)

    def _wrapped(self, text: str, indent: str, first: str = "") -> list[str]:
        return textwrap.wrap(
            self.clean(text),
            self.width,
            initial_indent=first,
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )

    def _text(self, block: Text, first: bool) -> None:
        if block.style in ("title", "heading") and not first:
            self.out.write("\n")
        indent = "    " if block.style == "formula" else ""
        lines = [block.text] if block.style == "code" else self._wrapped(block.text, indent)
        for line in lines or [""]:
            self.out.write(self.styled(line, block.style) + "\n")

    def _facts(self, block: Facts) -> None:
        names = [self.clean(name) for name, _ in block.rows]
        width = max(map(len, names), default=0) + 4
        for name, (_, value) in zip(names, block.rows, strict=True):
            lines = self._wrapped(value, " " * width, f"  {name}".ljust(width))
            self.out.write("\n".join(lines) + "\n")

    def _tree(self, block: Tree) -> None:
        from rich.cells import cell_len

        rows = [row._replace(text=self.clean(row.text)) for row in block.rows]
        values = max(len(row.value) for row in rows)
        room = min(self.width - values - 2, max(len(t.lead) + cell_len(t.text) for t in rows))
        for lead, indent, text, value, style in rows:
            lines = [text]
            if len(lead) + cell_len(text) > room:
                narrow = max(20, room - len(indent))
                lines = textwrap.wrap(text, narrow, break_long_words=False, break_on_hyphens=False)
            for line in lines:
                gap = " " * max(2, room + 2 - len(lead) - cell_len(line)) if value else ""
                self.out.write(
                    self.clean(lead) + self.styled(line, style) + gap + self.clean(value) + "\n"
                )
                lead, value = indent, ""

    def _table(self, block: Table) -> None:
        rows = iter(block.rows)
        head = list(islice(rows, MAX_RICH_ROWS + 1))
        narrowest = sum(len(column) + 3 for column in block.columns)
        if len(head) > MAX_RICH_ROWS or (len(block.columns) > 9 and narrowest > self.width):
            self._aligned(block.columns, chain(head, rows))
        elif head:
            self._rich(block._replace(rows=head))

    def _lines(self, cell: str | Sequence[str]) -> list[str]:
        return [self.clean(line) for line in ([cell] if isinstance(cell, str) else cell)]

    def _rich(self, block: Table) -> None:
        from rich import box
        from rich.cells import cell_len
        from rich.console import Console
        from rich.table import Table as RichTable
        from rich.text import Text as RichText

        rows = [[self._lines(cell) for cell in row] for row in block.rows]
        table = RichTable(box=box.ROUNDED, show_lines=block.ruled, border_style="dim")
        needed = 1
        for i, column in enumerate(block.columns):
            right, title = column.startswith(">"), self.clean(column.removeprefix(">"))
            widest = max(cell_len(line) for row in rows for line in [*row[i], title])
            needed += 3 + (widest if right else min(widest, 10))
            justify = "right" if right else "left"
            table.add_column(RichText(title), justify=justify, no_wrap=right, overflow="fold")  # type: ignore[arg-type]
        for row in rows:
            table.add_row(*[RichText("\n".join(cell)) for cell in row])
        # Be wider than a narrow screen if need be, so that no number loses digits.
        console = Console(
            file=self.out,
            width=max(self.width, needed),
            height=25,
            legacy_windows=False,  # or rich takes a file for an old console, and narrows the table
            force_terminal=self.colour,
            color_system="standard" if self.colour else None,
        )
        with console.capture() as captured:
            console.print(table)
        self.out.write(captured.get())

    def _aligned(
        self, columns: Sequence[str], rows: Iterator[Sequence[str | Sequence[str]]]
    ) -> None:
        widths = [0] * len(columns)
        rows = chain([[column.removeprefix(">") for column in columns]], rows)
        while chunk := [[", ".join(self._lines(c)) for c in row] for row in islice(rows, 20_000)]:
            widths = [max(w, *map(len, cells)) for w, *cells in zip(widths, *chunk, strict=True)]
            layout = "  ".join(
                f"{{:{'>' if column.startswith('>') else '<'}{width or 1}}}"
                for column, width in zip(columns, widths, strict=True)
            )
            self.out.writelines(layout.format(*row).rstrip() + "\n" for row in chunk)
