"""Tells a file's format by its content. The ending only settles a doubt."""

from __future__ import annotations

import os
import re

from fta_cli.formats.known import known_ending, known_text_format
from fta_cli.formats.source import Source, empty
from fta_cli.model.diagnostics import ModelError

ENDINGS = {".csv": "csv", ".tsv": "csv", ".dft": "galileo", ".galileo": "galileo"}
_SECTIONS = "gates|top|diagram|events|checks|include|parameters|event_trees"
_NATIVE = rf"""\A\s*\{{|^[ \t]*["']?({_SECTIONS})["']? *:"""
_QUOTED_CELL = r'(?:^|[,;\t|]) {0,9}"[^"]*(?:""[^"]*)*"(?=[,;\t|]|$)'
_FLAGS = re.MULTILINE | re.IGNORECASE
_GALILEO = (
    r"(?:^|;|\*/)[ \t]{0,99}(?:toplevel\b[^;:=]{1,999};"
    r"""|(?:"[^"\n]{1,999}"|[^\s"#;:,]{1,999})\s{1,99}"""
    r"(?:(?:lambda|prob) ?=|(?:and|or|\d+of\d+|vot\d+)\s[^\n:,;]{1,9999};[ \t]*$))"
)


def format_of(source: Source) -> str:
    """`open-psa`, `galileo`, `csv`, `saphire`, `cafta`, or `native` for YAML and JSON."""
    start = source.text.lstrip()[:2]
    if not start:
        raise empty(source.file)
    if plant := _foreign_format(source):
        return plant
    if start[0] == "<" and start != "<<":
        return "open-psa"
    named = ENDINGS.get(os.path.splitext(source.file)[1].lower())
    for form in dict.fromkeys([named or "native", "native", "csv", "galileo"]):
        if _looks_like(form, source):
            return form
    return named or _format_by_ending(source) or "native"


def _foreign_format(source: Source) -> str | None:
    """`saphire` or `cafta`, or an error for a format that we know and do not read."""
    head = source.text[:4096]
    if '"saphire' not in head and _looks_like("native", source._replace(text=head)):
        return None
    if refusal := known_text_format(head, source.file):
        raise ModelError(refusal)
    if head.lstrip().startswith("<"):
        return None
    from fta_cli.formats.plant_signs import plant_format

    return plant_format(source)


def _format_by_ending(source: Source) -> str | None:
    from fta_cli.formats.plant_signs import plant_format_by_ending

    if refusal := known_ending(source.file):
        raise ModelError(refusal)
    return plant_format_by_ending(source)


def _looks_like(form: str, source: Source) -> bool:
    if form == "csv":
        from fta_cli.formats.table.text import find_header

        return find_header(source) is not None
    if form == "galileo":
        return bool(re.search(_GALILEO, source.text, _FLAGS))
    section = re.search(_NATIVE, source.text, _FLAGS)
    if section and source.text.count('"', 0, section.start()) % 2:
        # A line such as `top: ...` may be part of a table's quoted cell.
        outside_cells = re.sub(_QUOTED_CELL, "", source.text, flags=_FLAGS)
        return bool(re.search(_NATIVE, outside_cells, _FLAGS)) or not _looks_like("csv", source)
    return bool(section)
