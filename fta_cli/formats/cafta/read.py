"""Passes each of CAFTA's files to its reader. Its `.FTL` export is SAPHIRE's format."""

from __future__ import annotations

from fta_cli.formats.cafta.events import read_events
from fta_cli.formats.cafta.logic import read_logic
from fta_cli.formats.plant import plant_of
from fta_cli.formats.plant_signs import cafta_header
from fta_cli.formats.source import Source
from fta_cli.model.draft import Draft


def read_cafta(source: Source, draft: Draft) -> None:
    if header := cafta_header(source):
        read_events(source, header, draft)
    else:
        read_logic(source, draft)
    plant_of(draft).join(draft)
