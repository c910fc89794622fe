"""Units that stand in a comment or a note, beside a number that has none."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from fta_cli.formats.native.nodes import Scalar
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft
from fta_cli.model.numbers import NUMBER
from fta_cli.model.units import BARE_ARITHMETIC, parse_unit, unit_in_text

_COMMENT = re.compile(r"(?:^|[ \t])#+(.*)", re.MULTILINE)
# Searching a comment for units takes a large pattern, so most are ruled out first.
_MAY_HAVE_UNIT = re.compile(
    r"per\b|/|fit|fp[my]|-1|⁻|year|yr|annu|month|week|da[yi]|min|sec|%", re.I
)


def collect_remarks(source: Source, draft: Draft) -> None:
    if "#" not in source.text:
        return
    line, start = 1, 0
    for comment in _COMMENT.finditer(source.text):
        if _MAY_HAVE_UNIT.search(comment[1]):
            line, start = line + source.text.count("\n", start, comment.start()), comment.start()
            alone = not source.text[source.text.rfind("\n", 0, start) + 1 : start].strip()
            # One on a line of its own, or on a heading, may speak of anything below it.
            heading = alone or source.text[start - 1 : start] == ":"
            table = draft.headings if heading else draft.remarks
            table[Location(source.file, line, 1)] = comment[1].strip()


def with_remark(node: Scalar, meaning: str | None, draft: Draft) -> str:
    """The number's text. A comment that is just a unit, as in `1e-3  # per year`, is applied."""
    if meaning == "" or not BARE_ARITHMETIC.fullmatch(node.text):
        return node.text
    file, line, _ = node.location
    if remark := draft.remarks.get(Location(file, line, 1)):
        unit = parse_unit(remark) if NUMBER.fullmatch(node.text) else None
        # `# year` and `# yearly` describe 8760 hours as often as they give a unit.
        plain = unit and not remark.lower().endswith(("year", "day", "week", "month", "ly"))
        if unit and unit.converts and meaning in (None, unit.meaning):
            is_rate = unit.meaning == "rate" and not remark.lower().endswith("ly")
            if ((plain or is_rate) and not remark[0].isdigit()) or remark.startswith("1/"):
                message = f"the unit in the comment is applied, so this is {node.text} {remark}"
                draft.warn("unit-in-comment", message, node.location, "write it after the number")
                return f"{node.text} {remark}"
        if not re.search("[0-9]", remark.replace(node.text, "")):  # else it is a conversion
            _warn(remark, node.location, meaning, draft)
    if meaning is None:  # a parameter may be of any kind, so a heading says too little
        return node.text
    for place in [place for place in draft.headings if place.file == file and place.line < line]:
        if _warn(draft.headings[place], place, meaning, draft):
            del draft.headings[place]
    return node.text


def check_notes(notes: Mapping[str, Any], location: Location, draft: Draft) -> None:
    """A key of the user's own, such as `x-unit`, is carried along and never applied."""
    meta = notes.get("meta")
    for key, text in {**notes, **(meta if isinstance(meta, dict) else {})}.items():
        unit = parse_unit(text) if "unit" in key.lower() and isinstance(text, str) else None
        if unit and unit.converts:
            message = f"`{key}: {text}` is a note, and converts nothing"
            draft.warn("unit-in-comment", message, location, "write the unit after each number")


def _warn(remark: str, location: Location, meaning: str | None, draft: Draft) -> bool:
    words = unit_in_text(remark)
    unit = parse_unit(words or "")
    if not words or not unit or unit.meaning != (meaning or unit.meaning):
        return False
    message = f"the comment says `{words}`, but a bare rate is per hour and a bare time is in hours"
    draft.warn("unit-in-comment", message, location, "if it is meant, write it after the number")
    return True
