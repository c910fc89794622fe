"""Passes each of SAPHIRE's files to its reader."""

from __future__ import annotations

from fta_cli.formats.plant import plant_of
from fta_cli.formats.plant_signs import saphire_part, saphire_part_by_ending
from fta_cli.formats.source import Source
from fta_cli.model.draft import Draft


def read_saphire(source: Source, draft: Draft) -> None:
    part = saphire_part(source) or saphire_part_by_ending(source)
    if part == "solver input":
        from fta_cli.formats.saphire.sequences import read_event_tree
        from fta_cli.formats.saphire.solver_input import SolverInput

        file = SolverInput(source, draft)
        file.read_fault_trees()
        read_event_tree(file)
    elif part == "file list":
        from fta_cli.formats.saphire.file_list import read_file_list

        read_file_list(source, draft)
    elif part == "logic":
        from fta_cli.formats.saphire.logic import read_logic

        read_logic(source, draft)
    else:
        from fta_cli.formats.saphire.tables import read_table

        read_table(source, draft)
    plant_of(draft).join(draft)
