"""SAPHIRE's tables: event data (`.BEI`) and descriptions (`.BED`, `.GTD`, `.FTD`)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fta_cli.formats.plant import plant_of
from fta_cli.formats.saphire.events import Row, read_events
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import Location, ModelError, error
from fta_cli.model.draft import Draft

_HEADER = re.compile(r"^[^\S\n]*\*[^\S\n]*name[^\S\n]*,.*", re.IGNORECASE | re.MULTILINE)
_PROJECT = re.compile(r"[^,=]*=[^,]*[, \t]*")
_CELL = re.compile(r'(?:^|,)(?:[ \t]*"((?:[^"]|"")*)"[ \t]*(?=,|$)|([^,]*))')


def read_table(source: Source, draft: Draft) -> None:
    header = _HEADER.search(source.text)
    titles = header[0].split(",") if header else []
    columns = [re.sub(r"[^a-z0-9]", "", title.lower()) for title in titles]
    while columns and not columns[-1]:
        columns.pop()
    if "fdt" in columns:
        read_events(_event_rows(source, columns, draft), draft)
    elif columns[1:2] in (["description"], ["descriptions"]):
        _read_descriptions(source, len(columns) - 2, draft)
    elif not header and source.file.lower().endswith((".bed", ".gtd", ".ftd")):
        _read_descriptions(source, 0, draft)
    else:
        message = "this SAPHIRE table has no header `* Name, FdT, ...` or `* Name, Description`"
        advice = "of SAPHIRE's flat files, fta reads FTL, BEI, BED, GTD and FTD"
        where = source.at(header.start() if header else 0)
        raise ModelError(error("other-format", message, advice, where))


def _rows(source: Source) -> Iterator[tuple[list[str], Location]]:
    for number, line in enumerate(source.text.split("\n"), 1):
        if line.lstrip().startswith(("*", "^")) or _PROJECT.fullmatch(line):
            continue
        if '"' in line:
            cells = [quoted.replace('""', '"') or bare for quoted, bare in _CELL.findall(line)]
        else:
            cells = line.split(",")
        if any(map(str.strip, cells)):
            yield cells, Location(source.file, number, 1)


def _event_rows(source: Source, columns: list[str], draft: Draft) -> Iterator[Row]:
    # The columns after `Calc. Prob` hold no numbers, and scripts leave some of them out.
    needed = columns.index("calcprob") + 1 if "calcprob" in columns else len(columns)
    for cells, where in _rows(source):
        if len(cells) < needed or any(map(str.strip, cells[len(columns) :])):
            message = f"this row has {len(cells)} cells, and the header has {len(columns)}"
            draft.error("syntax", message, where, "only commas that part cells may stand in it")
        elif not cells[0].strip():
            draft.error("syntax", "this row has no name", where)
        else:
            yield Row(dict(zip(columns, map(str.strip, cells), strict=False)), where)


def _read_descriptions(source: Source, later_columns: int, draft: Draft) -> None:
    plant, of_gates = plant_of(draft), source.file.lower().endswith((".gtd", ".ftd"))
    for (name, *cells), _ in _rows(source):
        # A description may hold commas with no quotes around it.
        text = ",".join(cells[: max(1, len(cells) - later_columns)])
        plant.describe(name.strip(), text.strip(", \t"), of_gates)
