"""Blocks as GitHub's Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from fta_cli.output.text import visible
from fta_cli.output.view import Block, Facts, Table, Text

# An underscore within a word is plain text already.
_MARKUP = re.compile(r"[][\\`*<>|~&$]|(?<![^\W_])_|_(?![^\W_])")
_LINKS = re.compile(r"[@#](?=\w)|:(?=//|[\w+-]+:)|(?<=www)\.")  # mentions, addresses and emoji
_FORMS = {"title": "### {}", "heading": "#### {}", "bad": "**{}**"}


def escaped(text: str | Sequence[str]) -> str:
    if not isinstance(text, str):
        return "<br>".join(map(escaped, text))
    return _LINKS.sub(r"\g<0>&#8288;", _MARKUP.sub(r"\\\g<0>", visible(text)))


def markdown(blocks: Iterable[Block]) -> Iterator[str]:
    for i, block in enumerate(blocks):
        if i > 0:
            yield ""
        if isinstance(block, Table):
            rule = ["--:" if column.startswith(">") else ":--" for column in block.columns]
            yield _row(escaped(column.removeprefix(">")) for column in block.columns)
            yield _row(rule)
            yield from (_row(map(escaped, row)) for row in block.rows)
        elif isinstance(block, Facts):
            yield from (f"- **{escaped(name)}:** {escaped(value)}" for name, value in block.rows)
        elif isinstance(block, Text):
            yield _FORMS.get(block.style, "{}").format(escaped(block.text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"
