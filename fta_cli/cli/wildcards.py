"""`*` and `?` in file names, which the shells of Windows leave to the program."""

from __future__ import annotations

import os
from collections.abc import Iterable


def is_pattern(name: str) -> bool:
    """Whether the name has wildcards, and no file has that very name."""
    return ("*" in name or "?" in name) and not os.path.lexists(name)


def matches(pattern: str) -> list[str]:
    """The files that fit, in order. Square brackets stand for themselves, as on Windows."""
    from glob import glob

    return sorted(filter(os.path.isfile, glob(pattern.replace("[", "[[]"), recursive=True)))


def expanded(names: Iterable[str]) -> tuple[str, ...]:
    """A pattern that fits nothing stays, to be reported like any file that cannot be read."""
    files = []
    for name in names:
        matched = matches(name) if is_pattern(name) else []
        files += matched or [name]
    return tuple(files)
