"""What is wrong, where, and what to do about it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any, Literal, NamedTuple


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; 0 means unknown."""

    file: str = ""
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part)


NOWHERE = Location()
# `new_record(Location, (file, line, column))` needs every field, and takes half the time of
# `Location(...)`. It is for the loops that run once for each name in a file.
new_record = tuple.__new__


class Diagnostic(NamedTuple):
    severity: Literal["error", "warning", "note"]  # a note is only for `fta validate`
    code: str
    message: str
    advice: str = ""
    location: Location = NOWHERE

    def __str__(self) -> str:
        parts = (str(self.location), self.message + (f"; {self.advice}" if self.advice else ""))
        return ": ".join(part for part in parts if part)


def error(code: str, message: str, advice: str = "", location: Location = NOWHERE) -> Diagnostic:
    return Diagnostic("error", code, message, advice, location)


def warning(code: str, message: str, advice: str = "", location: Location = NOWHERE) -> Diagnostic:
    return Diagnostic("warning", code, message, advice, location)


class FtaError(Exception):
    """Anything that fta refuses. `diagnostics` says why."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__("\n".join(map(str, diagnostics)))
        self.diagnostics = diagnostics

    def __reduce__(self) -> tuple[Any, ...]:
        """So that an error reaches the parent of a worker process whole."""
        return _restored, (type(self), self.diagnostics)


def _restored(kind: type[FtaError], diagnostics: tuple[Diagnostic, ...]) -> FtaError:
    problem = kind.__new__(kind)
    FtaError.__init__(problem, *diagnostics)
    return problem


class ModelError(FtaError):
    """The model has mistakes, or lacks what the analysis needs."""


class UsageError(FtaError):
    """An argument makes no sense."""

    def __init__(self, message: str, advice: str = "") -> None:
        super().__init__(error("usage", message, advice))


class LimitError(FtaError):
    """A stated limit of size, memory or time was reached."""

    def __init__(self, message: str, advice: str = "", location: Location = NOWHERE) -> None:
        super().__init__(error("limit", message, advice, location))


def did_you_mean(name: str, known: Collection[str]) -> str:
    """Advice that names the likeliest intended word, or nothing."""
    import difflib
    import unicodedata

    def fold(text: str) -> str:
        return unicodedata.normalize("NFKC", text).casefold()

    wanted = fold(name)
    folded = {fold(other): other for other in known}
    close = [other for other in folded if other == wanted or other.endswith("." + wanted)]
    if not close and len(wanted) < 200:
        close = difflib.get_close_matches(wanted, folded, n=1, cutoff=0.7)
    close = close or [other for other in folded if sorted(other) == sorted(wanted)][:1]
    return f"did you mean {listed([folded[c] for c in close], 'or')}?" if close else ""


def listed(names: Iterable[str], joint: str = "and", most: int = 8) -> str:
    """`a`, `b` and `c`; a long list says how many it leaves out."""
    words = [f"`{name}`" for name in names]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
