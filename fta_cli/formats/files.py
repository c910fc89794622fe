"""The files of one model: each is read once, and their number is limited."""

from __future__ import annotations

import os
from collections.abc import Callable

from fta_cli.formats.source import Source, decode, is_special, read_path
from fta_cli.model.diagnostics import LimitError, Location, ModelError, error
from fta_cli.model.draft import Draft


class Files:
    def __init__(
        self, draft: Draft, content: bytes | str, on_read: Callable[[str], None], limit: int
    ) -> None:
        self.draft, self.first_content, self.on_read = draft, content, on_read
        self.limit = limit
        self.sources: dict[str, Source] = {}  # by real path
        self.includes: dict[str, list[str]] = {}

    def read(self, path: str, named_at: Location | None) -> Source:
        if named_at:
            self.includes.setdefault(named_at.file, []).append(path)
        key = os.path.realpath(path)
        if key not in self.sources:
            if len(self.sources) == self.limit:
                message = f"the model has more than the limit of {self.limit:,} files"
                raise LimitError(message, "", named_at or Location(path))
            self.on_read(path)
            content = _content(path, named_at) if self.sources else self.first_content
            self.draft.sources[path] = content
            self.sources[key] = decode(content, path)
            self.draft.diagnostics += self.sources[key].warnings
        return self.sources[key]


def beside(file: str, name: str) -> str:
    """The path of a file that another one names."""
    folder = "" if is_special(file) else os.path.dirname(file)
    return os.path.join(folder, name.replace("\\", "/"))


def _content(path: str, named_at: Location | None) -> bytes:
    if named_at and is_special(path):  # it might never end
        raise ModelError(error("unreadable", f"`{path}` is not an ordinary file", "", named_at))
    return read_path(path, named_at)
