"""Reads a file, with those that it includes and those given beside it, into one draft."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from fta_cli.formats.detect import format_of
from fta_cli.formats.files import Files, beside
from fta_cli.formats.source import MAX_FILES, Source, read_path, room_to_nest
from fta_cli.model.diagnostics import FtaError, Location, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.expression import Expression

if TYPE_CHECKING:
    from fta_cli.formats.open_psa.elements import Element
    from fta_cli.formats.open_psa.includes import Documents


def read_files(
    content: bytes | str, file: str, others: Iterable[str], on_read: Callable[[str], None]
) -> Draft:
    draft = Draft(file)
    files = Files(draft, content, on_read, MAX_FILES)
    merger = _Merger(draft, files)
    taken: set[str] = set()
    queue: list[tuple[str, Location | None]] = [(path, None) for path in (file, *others)]
    for path, named_at in queue:
        source = files.read(path, named_at)
        if source.file in taken:  # so includes may meet, or even form a loop
            continue
        taken.add(source.file)
        merger.take(source)
        queue += [(beside(where.file, name), where) for name, where in draft.includes]
        draft.includes.clear()
    merger.finish()
    return draft


def gate_names(file: str) -> list[str]:
    """The named gates of a file that need not be valid."""
    try:
        with room_to_nest():
            gates = read_files(read_path(file), file, (), lambda file: None).gates
    except FtaError:
        return []
    return [name for name, gate in gates.items() if not gate.inline]


def _reader(form: str) -> Callable[[Source, Draft], None]:
    """`read_NAME` of `formats/NAME/read.py`, imported only when a file needs it."""
    folder = "table" if form == "csv" else form
    module = import_module(f"fta_cli.formats.{folder}.read")
    reader: Callable[[Source, Draft], None] = getattr(module, f"read_{folder}")
    return reader


class _Merger:
    """Definitions add up. What a file says of itself, such as its top, counts for the first."""

    def __init__(self, draft: Draft, files: Files) -> None:
        self.draft, self.files = draft, files
        self.documents: Documents | None = None
        self.xml: dict[str, Element] = {}  # read together, since their names see each other
        self.tops: dict[str, Reference] = {}
        self.missions: dict[str, Expression] = {}

    def take(self, source: Source) -> None:
        draft = self.draft
        form = "workbook" if source.workbook else format_of(source)
        if form == "open-psa":
            from fta_cli.formats.open_psa.includes import Documents

            self.documents = self.documents or Documents(draft, self.files.read)
            self.xml[source.file] = self.documents.root(source)
        else:
            _reader(form)(source, draft)
        self._set_aside(source.file)

    def _set_aside(self, file: str) -> None:
        draft = self.draft
        if draft.top:
            self.tops[file] = draft.top
        if draft.mission is not None:
            self.missions[file] = draft.mission
        draft.top = draft.mission = None

    def finish(self) -> None:
        draft = self.draft
        read_event_trees = None
        if self.documents:
            from fta_cli.formats.open_psa.read import read_open_psa

            read_event_trees = read_open_psa(self.xml, self.documents.roots.values(), draft)
            self._set_aside(next(iter(self.xml)))
        draft.top = self.tops.get(draft.file)
        self._settle_mission()
        if len(draft.sources) > 1:
            self._settle_tops()
        if read_event_trees:
            read_event_trees()

    def _settle_mission(self) -> None:
        draft = self.draft
        files = [file for file in draft.sources if file in self.missions]
        draft.mission = self.missions[files[0]] if files else None
        for file in (file for file in files if self.missions[file] != draft.mission):
            message = f"this file's mission time is not used, as `{files[0]}` has another"
            draft.warn("mission-time", message, Location(file))

    def _settle_tops(self) -> None:
        draft = self.draft
        with_gates = {gate.location.file for gate in draft.gates.values()}
        if len(with_gates) == 1:
            draft.top = draft.top or self.tops.get(min(with_gates))
        else:
            draft.diagram = None  # it no longer says all that the gates do
        # A part's checks stay on that part, and do not pass to the system that includes it.
        for i, check in enumerate(draft.checks):
            if check.gate is None and check.location.file != draft.file:
                tops = self._tops_of(check.location.file)
                draft.checks[i] = check._replace(gate=min(tops, default=None))
                if len(tops) > 1:
                    message = f"this check could be on {listed(sorted(tops), 'or')}"
                    draft.error("several-tops", message, check.location, "give it a `gate`")

    def _tops_of(self, file: str) -> set[str]:
        """What its top could be if it were read alone."""
        read_as = {os.path.realpath(path): path for path in self.draft.sources}
        files = [file]
        for path in files:
            included = self.files.includes.get(path, ())
            named = {read_as[os.path.realpath(other)] for other in included}
            files += named - {*files, self.draft.file}
        gates = [gate for gate in self.draft.gates.values() if gate.location.file in files]
        homes = {gate.location.file for gate in gates}
        if top := self.tops.get(file) or (len(homes) == 1 and self.tops.get(min(homes))):
            return {top.name}
        return {gate.name for gate in gates} - {name for gate in gates for name in gate.inputs}
