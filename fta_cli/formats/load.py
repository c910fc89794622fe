"""Reads a model in whichever format its content shows."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from fta_cli.formats.merge import read_files
from fta_cli.formats.source import composed, read_path, room_to_nest
from fta_cli.model.arguments import as_list, as_path, as_text, wrong_type
from fta_cli.model.tree import Model
from fta_cli.model.validate import validate

Path: TypeAlias = str | os.PathLike[str]


def load(
    path: Path,
    *,
    top: str | None = None,
    set: Mapping[str, object] | None = None,
    time: float | str | None = None,
    merge: Path | Iterable[Path] = (),
) -> Model:
    """Read and validate a model file. The keywords mean what the options do; `merge` is --with."""
    file = as_path("path", path)
    return loads(read_path(file), file=file, top=top, set=set, time=time, merge=merge)


def loads(
    text: str | bytes,
    *,
    file: str = "<text>",
    top: str | None = None,
    set: Mapping[str, object] | None = None,
    time: float | str | None = None,
    merge: Path | Iterable[Path] = (),
    on_read: Callable[[str], None] = lambda file: None,
    whole: bool = False,
) -> Model:
    """As `load`, for a file's content. `file` names it in messages.

    `on_read` and `whole` are internal.
    """
    if not isinstance(text, str | bytes | bytearray):
        raise wrong_type("text", "text or bytes", text)
    if set and not isinstance(set, Mapping):
        raise wrong_type("set", "a mapping of names to values", set)
    others = [as_path("merge", path) for path in as_list(merge)]
    settings = {composed(as_text("a name in set", name)): v for name, v in (set or {}).items()}
    top = None if top is None else composed(as_text("top", top))
    with room_to_nest():
        draft = read_files(text, as_path("file", file), others, on_read)
        return validate(draft, top, settings, time, whole)
