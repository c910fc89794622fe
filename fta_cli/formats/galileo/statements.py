"""Galileo text to statements of located words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import Location, ModelError, error

_TOKEN = re.compile(
    r"""(?P<skip>^[ \t]*\#[^\n]*|\s*\n|\s+|//[^\n]*|/\*(?s:.*?)\*/)
    |"(?P<quoted>[^"\n]*)"
    |(?P<bare>[;=]|(?:[^\s;="/]|/(?![/*]))+)
    |(?P<open>.)""",
    re.VERBOSE | re.MULTILINE,
)


class Word(NamedTuple):
    text: str
    quoted: bool
    location: Location

    @property
    def keyword(self) -> str:
        return "" if self.quoted else self.text.lower()


def statements(source: Source, comments: list[Word]) -> Iterator[list[Word]]:
    """The comments are added to `comments` as they are met."""
    words: list[Word] = []
    line, line_start = 1, -1
    for match in _TOKEN.finditer(source.text):
        text, kind = match[0], match.lastgroup or ""
        where = Location(source.file, line, match.start() - line_start)
        if kind == "skip":
            if text.strip():
                comments.append(Word(text, False, where))
            if "\n" in text:
                line, line_start = line + text.count("\n"), match.start() + text.rfind("\n")
            continue
        if kind == "open":
            what = "quote" if text == '"' else "comment"
            raise ModelError(error("syntax", f"this {what} never closes", "", where))
        if kind == "bare" and text[0] in "“”„":
            raise ModelError(error("syntax", "this quote is curly", 'type a plain `"`', where))
        if text != ";":
            words.append(Word(match[kind], kind == "quoted", where))
        elif words:
            yield words
            words = []
    if words:
        message, advice = "this statement has no `;` at its end", "see that the file is whole"
        raise ModelError(error("syntax", message, advice, words[0].location))
