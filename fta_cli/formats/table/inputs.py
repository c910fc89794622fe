"""Parts a cell into the names that it lists."""

from __future__ import annotations

import re
from collections.abc import Iterable

from fta_cli.formats.native.nodes import Scalar
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import NUMBER

_SEPARATORS = "\n|;,"  # the likelier a name is to hold one, the later it comes
_OPERATOR = re.compile(r"[-+*&/^·∧∨()]+|and|or|not|xor", re.IGNORECASE)
_NEGATED = re.compile(r"[~!¬/\\-]|NOT |(?i:not) ?\(")
_NOTHING = ("none", "null", "nan", "na", "[]", "()", "{}")  # as scripts write an empty cell
MAX_WORDS = 30  # of a name that stands among others with only spaces between


class Names:
    """The names that a file defines. A name may hold spaces, so they settle where one ends."""

    def __init__(self, known: set[str], draft: Draft) -> None:
        self.known, self.draft = known, draft
        self.have_spaces = any(" " in name for name in known)

    def has_separators(self, cells: Iterable[Scalar]) -> bool:
        texts = (cell.text for cell in cells if cell.text not in self.known)
        return any(mark in text for text in texts for mark in _SEPARATORS)

    def is_nothing(self, cell: Scalar) -> bool:
        return cell.text.casefold() in _NOTHING and cell.text not in self.known

    def one(self, cell: Scalar) -> list[Reference]:
        words = [] if cell.text in self.known else re.split(r"[\s,;|]+", cell.text)
        if len(words) > 1 and self.known.issuperset(words):
            message = f"`{cell.text[:60]}` lists inputs, in a table that gives each a cell"
            advice = "use one way throughout, and give any other column a title"
            self.draft.error("wrong-shape", message, cell.location, advice)
            self.draft.broken.add(cell.text)
        return self._checked([cell.text], cell)

    def several(self, cell: Scalar, by_spaces: bool) -> list[Reference]:
        """`by_spaces` is for a column in which no other mark parts the names."""
        text = cell.text
        if text not in self.known and text[0] + text[-1] in ("[]", "{}", "()"):
            text = text[1:-1]
        names = []
        for piece in self._pieces(text, _SEPARATORS):
            words = [piece] if piece in self.known else self._words(piece)
            unknown = [word for word in words if word not in self.known]
            if unknown and not by_spaces:
                words = [piece]
            elif unknown and len(words) > 1 and self.have_spaces:
                message = f"`{piece[:60]}` may be one name or several"
                advice = "put commas or bars between the inputs, or give each event a row"
                self.draft.error("wrong-shape", message, cell.location, advice)
                self.draft.broken.update(unknown)
            names += words
        return self._checked(names, cell)

    def _pieces(self, text: str, marks: str) -> list[str]:
        text = text.strip()
        if text not in self.known and re.fullmatch(r"'[^']*'|\"[^\"]*\"", text):
            return [text[1:-1]] if text[1:-1].strip() else []
        if text in self.known or not marks:
            return [text] if text else []
        return [name for part in text.split(marks[0]) for name in self._pieces(part, marks[1:])]

    def _words(self, text: str) -> list[str]:
        """The words, with those that make up a known name joined. The longest name wins."""
        words, names, start = text.split(), [], 0
        while start < len(words):
            longest = min(len(words), start + MAX_WORDS) if self.have_spaces else start
            ends = range(longest, start + 1, -1)
            end = next((e for e in ends if " ".join(words[start:e]) in self.known), start + 1)
            names.append(" ".join(words[start:end]))
            start = end
        return names

    def _whole(self, name: str) -> str:
        whole = name.removesuffix(".0")
        return whole if name not in self.known and whole.isdigit() and whole in self.known else name

    def _checked(self, names: list[str], cell: Scalar) -> list[Reference]:
        """In a tree with no data any word can be an event, so refuse what is plainly not one."""
        # pandas writes 1 as `1.0` in a column that has an empty cell.
        names = [self._whole(name) for name in names]
        for name in names:
            if name in self.known:
                continue
            if _OPERATOR.fullmatch(name) or _NEGATED.match(name):
                message = f"`{cell.text[:60]}` looks like a formula, and inputs are only names"
                advice = "give each operation, such as a `not`, a row of its own"
            elif NUMBER.fullmatch(name) and re.fullmatch(r"0?\.[0-9]+|.*[eE]-[0-9]+", name):
                message = f"`{name}` is a number, where an input should be"
                advice = "add a header that says what each column holds"
            else:
                continue
            self.draft.error("wrong-shape", message, cell.location, advice)
            self.draft.broken.add(name)
        return [Reference(name, cell.location) for name in names]
