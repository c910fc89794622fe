"""A `.MARD` file, which lists the other flat files by their Windows paths."""

from __future__ import annotations

import os

from fta_cli.formats.files import beside
from fta_cli.formats.source import MAX_FILES, Source
from fta_cli.model.diagnostics import LimitError, Location, listed
from fta_cli.model.draft import Draft, Reference

READ = (".FTL", ".BEI", ".BED", ".GTD", ".FTD")
MAX_DEPTH = 8  # of folders between the list and a file


def read_file_list(source: Source, draft: Draft) -> None:
    lines = enumerate((line.strip(' \t"') for line in source.text.split("\n")), 1)
    paths = [(number, line) for number, line in lines if line and not line.startswith("*")]
    if len(paths) > MAX_FILES:
        message = f"this lists more than the limit of {MAX_FILES:,} files"
        raise LimitError(message, "", Location(source.file))
    others = set()
    for number, path in paths:
        where, ending = Location(source.file, number, 1), os.path.splitext(path)[1].upper()
        if ending in READ:
            found = _find(beside(source.file, ""), path)
            if not _is_blank(beside(source.file, found)):
                draft.includes.append(Reference(found, where))
        elif ending:
            others.add(ending)
        else:
            draft.error("syntax", f"expected a file's path, found `{path[:60]}`", where)
    if others:
        message = f"the files that end in {listed(sorted(others), most=12)} are not read"
        advice = "rules, flag sets and change sets in them have no effect on the result"
        draft.warn("unread-files", message, Location(source.file), advice)


def _is_blank(path: str) -> bool:
    """SAPHIRE lists a file even when it had nothing to write in it."""
    return os.path.isfile(path) and os.path.getsize(path) == 0


def _find(folder: str, path: str) -> str:
    """The longest end of the path that exists in the folder, in upper or lower case.

    The path is from the computer that made the export, so its start may mean nothing here.
    """
    parts = [part for part in path.replace("\\", "/").split("/") if part not in ("", ".")]
    for start in range(max(0, len(parts) - MAX_DEPTH), len(parts)):
        found = ""
        for part in parts[start:]:
            found = os.path.join(found, _spelling(os.path.join(folder, found), part))
        if os.path.isfile(os.path.join(folder, found)):
            return found
    return path


def _spelling(folder: str, name: str) -> str:
    try:
        entries = os.listdir(folder or ".")
    except OSError:
        return name
    matches = [entry for entry in entries if entry.lower() == name.lower()]
    return matches[0] if len(matches) == 1 else name
