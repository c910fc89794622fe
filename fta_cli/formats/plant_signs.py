"""Tells the files of SAPHIRE and CAFTA by their content."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import Location, ModelError, error

MAX_HEAD = 20_000  # characters in which a file must show what it is
MAX_TITLE_LINES = 20
_PARTS = {
    ".jsinp": "solver input",
    ".mard": "file list",
    ".ftl": "logic",
    **dict.fromkeys((".bei", ".bed", ".gtd", ".ftd"), "table"),
}
_OTHER_FLAT_FILES = {
    **dict.fromkeys((".etl", ".etg", ".etd", ".eta", ".etr", ".ett"), "event trees"),
    **dict.fromkeys((".sql", ".sqd", ".sqc", ".sqa", ".sqy"), "sequences"),
    **dict.fromkeys((".bea", ".bec", ".bet", ".beg"), "further facts about events"),
    **dict.fromkeys((".csd", ".csi", ".csa"), "change sets"),
    **dict.fromkeys((".fty", ".fay", ".fas"), "recovery rules"),
    **dict.fromkeys((".fta", ".ftt", ".gta"), "attributes or text"),
    ".ftc": "cut sets",
}
_TREE_HEADER = r"[^,:#=]*,[^,:=]+="
_GATE_ROW = r"(?i)\S+\s+(?:and|or|nand|nor|tran|[0-9]+/[0-9]+)(?:\s|$)"
_TABLE_HEADER = r"(?i)\*\s*name\s*,\s*(?:fdt|descriptions?)\s*(?:,|$)"
_LISTED_FILE = r'(?i)(?:"?[a-z]:)?[^:,#=]+\.(?:ftl|bei|bed|gtd|ftd)"?'


def plant_format(source: Source) -> str | None:
    if saphire_part(source):
        return "saphire"
    if cafta_header(source) or _is_ftrex_input(source):
        return "cafta"
    return None


def plant_format_by_ending(source: Source) -> str | None:
    """For a file whose content settles nothing, so that its own reader says what is wrong."""
    if saphire_part_by_ending(source):
        return "saphire"
    return "cafta" if source.file.lower().endswith((".ftp", ".ftap")) else None


def saphire_part(source: Source) -> str | None:
    """Which of SAPHIRE's files this is: `solver input`, `file list`, `logic` or `table`."""
    lines, ending = _first_lines(source), os.path.splitext(source.file)[1].lower()
    if not lines:
        return None
    if lines[0].startswith("{"):
        return "solver input" if _is_solver_input(source) else None
    rows = [line for line in lines if not line.startswith("*")] or [""]
    if ending in _OTHER_FLAT_FILES and rows[0].endswith("=") and not rows[0].startswith("#"):
        message = f"this is a SAPHIRE file of {_OTHER_FLAT_FILES[ending]}, which fta does not read"
        advice = "of SAPHIRE's flat files, it reads FTL, BEI, BED, GTD and FTD"
        raise ModelError(error("other-format", message, advice, Location(source.file)))
    if re.fullmatch(_TREE_HEADER, rows[0]) and any(re.match(_GATE_ROW, row) for row in rows):
        return "logic"
    if any(re.match(_TABLE_HEADER, line) for line in lines[:5]):
        has_project = "=" in rows[0] or lines[0].lower().startswith("*saphire")
        if has_project or "fdt" in lines[0].lower():
            return "table"
    if all(re.fullmatch(r'"?[^,#=]+\.\w{3,4}"?', row) for row in rows) and any(
        re.fullmatch(_LISTED_FILE, row) for row in rows
    ):
        return "file list"
    return None


def saphire_part_by_ending(source: Source) -> str | None:
    return _PARTS.get(os.path.splitext(source.file)[1].lower())


def _is_solver_input(source: Source) -> bool:
    return bool(re.match(r'\s*\{[^{]*"saphiresolveinput"\s*:', source.text))


def cafta_header(source: Source) -> tuple[int, str] | None:
    """The line, counted from 0, and the delimiter of the header of CAFTA's event table."""
    for number, line in enumerate(source.text[:MAX_HEAD].split("\n")[:MAX_TITLE_LINES]):
        for delimiter in ",;\t|":
            if is_cafta_header(title.strip('" ') for title in line.split(delimiter)):
                return number, delimiter
    return None


def is_cafta_header(cells: Iterable[str]) -> bool:
    titles = {cell.upper() for cell in cells}
    return {"NAME", "PROB", "FACTOR"} <= titles and not titles.isdisjoint(("C", "SYM"))


def _is_ftrex_input(source: Source) -> bool:
    lines = _first_lines(source)
    if lines and lines[0].startswith("**CHAR"):
        return True
    has_gate = any(re.match(r"\S+\s+[+*0-9]+(?:\s|$)", line) for line in lines)
    return has_gate and bool(re.search(r"(?im)^[ \t]{0,99}ENDTREE[ \t]*$", source.text))


def _first_lines(source: Source) -> list[str]:
    lines = source.text[:MAX_HEAD].split("\n")
    if len(source.text) > MAX_HEAD and len(lines) > 1:
        lines.pop()  # it may be cut short
    return [line.strip()[:1000] for line in lines if line.strip()][:100]
