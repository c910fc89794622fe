"""Equations and a legend as `align*` rows that fit the page of LaTeX's `article` class."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fta_cli.output.renderers.latex_text import glyphs

LINE_WIDTH = 26.0  # ems right of the sign; a 12 pt article has 33 in all
MAX_UNBROKEN_ROWS = 10  # a longer block may break across pages
MAX_BLOCK_ROWS = 200  # TeX holds a whole block in its fixed memory

_TIMES = r"\,"
_TOKEN = re.compile(r"\s*(?:\\mathrm\{\w+\}|\\?[A-Za-z]+(?:_\{\d+\})?|\\,|\d+|\S)")
_OPERATORS = ("+", "-", r"\lor", r"\land", r"\oplus")
_WIDTHS = {**dict.fromkeys(_OPERATORS, 1.25), _TIMES: 0.17, "(": 0.4, ")": 0.4, r"\lnot": 0.7}


class Row(NamedTuple):
    source: str
    comment: str = ""


def equation(left: str, right: str) -> Iterator[Row]:
    tokens = _TOKEN.findall(right)
    start, lead = 0, f"{left} &= "
    while start < len(tokens):
        end = _line_end(tokens, start)
        line = "".join(tokens[start:end]).strip()
        if line.startswith(_TIMES):  # a space alone would not show that the product goes on
            line = r"\times" + line.removeprefix(_TIMES)
        yield Row(lead + line)
        start, lead = end, r"  &\quad "


def _line_end(tokens: Sequence[str], start: int) -> int:
    """The index of the token that starts the next line. It prefers a break outside brackets."""
    width, depth = 0.0, 0
    breaks = []
    for i in range(start, len(tokens)):
        token = tokens[i].strip()
        if width > LINE_WIDTH / 3 and (token in (*_OPERATORS, _TIMES) or tokens[i - 1] == ","):
            breaks.append((-depth, token != _TIMES, i))
        width += _token_width(token)
        if width > LINE_WIDTH and i > start:
            return max(breaks)[-1] if breaks else i
        depth += (token == "(") - (token == ")")
    return len(tokens)


def _token_width(token: str) -> float:
    if token in _WIDTHS:
        return _WIDTHS[token]
    if "_" in token:
        letter = 0.9 if token.startswith("X") else 0.65
        return letter + 0.4 * sum(map(str.isdigit, token))
    return 0.5 * len(token.removeprefix(r"\mathrm"))


def is_faithful(text: str) -> bool:
    """Whether every character can be set as itself."""
    return all(glyph.faithful for glyph in glyphs(text))


def legend(symbol: str, text: str) -> Iterator[Row]:
    """The rows that explain a symbol. Text that pdflatex cannot set is kept in a comment."""
    letters = glyphs(text)
    start, lead, comment = 0, f"{symbol} &: ", "" if is_faithful(text) else text
    while start < len(text):
        end, width = start, 0.0
        while end < len(text) and (end == start or width + letters[end].width <= LINE_WIDTH):
            width += letters[end].width
            end += 1
        if end < len(text):
            end = text.rfind(" ", start + 1, end) + 1 or end
        line = "".join(glyph.source for glyph in letters[start:end]).strip()
        yield Row(rf"{lead}\text{{{line}}}", comment)
        start, lead, comment = end, r"  &\quad ", ""


def aligned(rows: Sequence[Row]) -> Iterator[str]:
    row_end = r" \displaybreak[0]\\" if len(rows) > MAX_UNBROKEN_ROWS else r" \\"
    for start in range(0, len(rows), MAX_BLOCK_ROWS):
        block = rows[start : start + MAX_BLOCK_ROWS]
        yield r"\begin{align*}"
        for number, (source, comment) in enumerate(block, 1):
            yield from (f"% {line}" for line in textwrap.wrap(comment, 98))
            yield source + row_end if number < len(block) else source
        yield r"\end{align*}"
