"""A result, ready for any format."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from fta_cli.model.diagnostics import Diagnostic


class Text(NamedTuple):
    text: str
    style: str = ""  # title, heading, note, good, bad, formula, or code: kept on one line


class Facts(NamedTuple):
    rows: Sequence[tuple[str, str]]


class Table(NamedTuple):
    columns: Sequence[str]  # a leading ">" aligns a column to the right, and keeps it unbroken
    rows: Iterable[Sequence[str | Sequence[str]]]  # a cell is a line, or several
    ruled: bool = False  # a line between rows


class TreeRow(NamedTuple):
    lead: str  # the connecting lines drawn before its first line of text
    indent: str  # those drawn before its other lines
    text: str
    value: str
    style: str = ""


class Tree(NamedTuple):
    rows: Iterable[TreeRow]


Block: TypeAlias = Text | Facts | Table | Tree


class View:
    """A result with a method for each format. Only the one that is asked for is worked out."""

    warnings: Sequence[Diagnostic] = ()
    bounds_subject = ""  # what a truncation's bounds are on, if not the measure as it is shown

    def blocks(self) -> Iterable[Block]:
        """The text and tables that people read."""
        raise NotImplementedError

    def data(self) -> dict[str, Any]:
        """The JSON object. A value that is an iterator is written as a list, item by item."""
        raise NotImplementedError

    def rows(self) -> Iterable[Sequence[Any]]:
        """The CSV rows, the header first."""
        raise NotImplementedError

    def lines(self) -> Iterable[str]:
        """The lines of `--format plain`. Users' text in them has been through `visible`."""
        raise NotImplementedError

    def special(self, form: str) -> Iterable[str]:
        """The lines of a format that only some commands have, such as LaTeX."""
        raise NotImplementedError

    def caveats(self) -> Sequence[str]:
        """Notes for stderr beside CSV or plain output: that it is a bound, or is cut short."""
        return ()
