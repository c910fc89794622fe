"""The one place where bytes become text, and the limits that every reader keeps."""

from __future__ import annotations

import codecs
import os
import re
import sys
import threading
from contextlib import AbstractContextManager
from typing import BinaryIO, NamedTuple

from fta_cli.formats.known import known_format
from fta_cli.model.diagnostics import Diagnostic, LimitError, Location, ModelError, error, warning

MAX_BYTES = 100_000_000
MAX_FILES = 1000
MAX_NESTING = 1000
MAX_EXPANSION = 1_000_000  # nodes that YAML aliases may add

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source(NamedTuple):
    file: str
    text: str
    warnings: tuple[Diagnostic, ...] = ()
    workbook: bytes = b""  # the content of an `.xlsx` file, which has no `text`

    def at(self, offset: int) -> Location:
        line = self.text.count("\n", 0, offset) + 1
        return Location(self.file, line, offset - self.text.rfind("\n", 0, offset))


def is_special(path: str) -> bool:
    """Whether it exists and is no ordinary file, but such as a pipe or a device."""
    return os.path.exists(path) and not os.path.isfile(path)


def read_path(path: str, named_at: Location | None = None) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, path)
    except (OSError, ValueError) as problem:
        cause = (getattr(problem, "strerror", None) or str(problem)).lower()
        message = f"cannot read `{path}`: {cause}"
        raise ModelError(error("unreadable", message, "", named_at or Location(path))) from None


def read_stream(stream: BinaryIO, file: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        size += len(chunk)
        if size > MAX_BYTES:
            message = f"the file is larger than the limit of {MAX_BYTES // 10**6} MB"
            raise LimitError(message, "", Location(file))
    return b"".join(chunks)


def decode(data: bytes | str, file: str) -> Source:
    if not isinstance(data, str) and _is_workbook(data):
        return Source(file, "", workbook=bytes(data))
    text, warnings = (data, ()) if isinstance(data, str) else _decode(data, file)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    source = Source(file, composed(text), warnings)
    if "\0" in text:
        advice = "save the model as YAML, JSON or XML text"
        raise ModelError(error("encoding", "this is not a text file", advice, Location(file, 1, 1)))
    return source


def _is_workbook(data: bytes) -> bool:
    """A zip file lists the names of its parts unpacked."""
    return data.startswith(b"PK\x03\x04") and bool(re.search(rb"xl/workbook[0-9]*\.xml", data))


def composed(text: str) -> str:
    """An accented letter is the same letter, whether it was saved as one character or two."""
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFC", text)


def _decode(data: bytes, file: str) -> tuple[str, tuple[Diagnostic, ...]]:
    if refusal := known_format(data, file):
        raise ModelError(refusal)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        message = "this is a workbook or an archive, not a text file"
        raise ModelError(error("encoding", message, "save a sheet as CSV", Location(file)))
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), ()
    except (LookupError, UnicodeError) as problem:
        start = getattr(problem, "start", 0)
    where = Location(file, data.count(b"\n", 0, start) + 1, start - data.rfind(b"\n", 0, start))
    # Where some of it is sound UTF-8, reading all as Windows-1252 would split one name into two.
    mixed = not data.decode("utf-8", "ignore").isascii()
    if encoding is None and not mixed:
        message = "the file is not UTF-8, so it was read as Windows-1252"
        advice = "if accented letters look wrong, save it as UTF-8"
        return data.decode("cp1252", "replace"), (warning("encoding", message, advice, where),)
    message = f"the file is not valid {encoding or 'UTF-8'} text"
    raise ModelError(error("encoding", message, "save it as UTF-8", where))


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:64]
    if len(head) >= 4 and b"\0" in head:  # UTF-16 without its mark: every other byte is zero
        for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if zeros.count(0) > len(zeros) // 2:
                return encoding
    if head.startswith(b"<?xml"):
        declared = re.match(rb"<\?xml[^>]*encoding\s*=\s*[\"']([-\w]+)", data[:200])
        if declared and not declared[1].lower().startswith((b"utf", b"us-ascii")):
            return declared[1].decode()
    return None


def too_deep(location: Location) -> LimitError:
    message = f"the file is nested deeper than the limit of {MAX_NESTING:,} levels"
    return LimitError(message, "name the inner gates; named gates may go to any depth", location)


def empty(file: str) -> ModelError:
    advice = "`fta example` prints a model to start from"
    return ModelError(error("empty", "the file is empty", advice, Location(file, 1, 1)))


class _RecursionLimit:
    """All threads share the limit, so the first to enter raises it and the last restores it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._users = 0
        self._before = 0

    def __enter__(self) -> None:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._before = sys.getrecursionlimit()
                sys.setrecursionlimit(self._before + 5 * MAX_NESTING)

    def __exit__(self, *failure: object) -> None:
        with self._lock:
            self._users -= 1
            # A limit that the program has set in the meantime stays.
            if not self._users and sys.getrecursionlimit() == self._before + 5 * MAX_NESTING:
                sys.setrecursionlimit(self._before)


_RECURSION_LIMIT = _RecursionLimit()


def room_to_nest() -> AbstractContextManager[None]:
    """Let a reader or writer recurse as deep as a file may nest."""
    return _RECURSION_LIMIT
