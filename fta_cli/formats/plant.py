"""Joins the logic, data and descriptions that SAPHIRE and CAFTA keep in separate files.

The files may come in any order. Their tables have rows for gates too, and those are no events.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.expression import Call
from fta_cli.model.tree import Event, Gate
from fta_cli.model.units import YEAR

NO_VALUE = -1  # as CAFTA writes it
ROUNDING = 1e-6  # CAFTA writes seven digits, and its files may differ in the last
_WORD = re.compile(r"\S+")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")


class Plant:
    def __init__(self) -> None:
        self.rows: dict[str, Event] = {}
        self.transfers: set[str] = set()  # gates that another tree must define
        self.labels: dict[str, str] = {}
        self.gate_labels: dict[str, str] = {}
        self._mentions: dict[str, int] = {}  # the place of each input in `draft.mentions`
        self._new_inputs: list[Reference] = []

    def add_gate(self, draft: Draft, gate: Gate, inputs: Sequence[Reference], sign: str) -> None:
        """An input that starts with `sign` is negated."""
        references = []
        for reference in inputs:
            name, where = reference
            if name.startswith(sign):
                reference = Reference(name[1:], where)
                if not reference.name or reference.name.startswith(sign):
                    draft.error("syntax", f"`{sign}` must stand just before a name", where)
                negation = Gate("", "not", (), location=where)
                references.append(draft.add_inline(gate.name, negation, [reference]))
            else:
                references.append(reference)
            self._new_inputs.append(reference)
        draft.add_gate(gate, references)

    def add_row(self, draft: Draft, event: Event) -> None:
        old = self.rows.setdefault(event.name, event)
        if old is not event and _agree(old, event):
            if event.house is not None:  # which FTREX's file gives as a probability of 0 or 1
                known = draft.events.get(event.name, event)
                draft.events[event.name] = known._replace(law=None, house=event.house)
            event = event._replace(law=None)
        draft.add_event(event)

    def describe(self, name: str, text: str, of_gate: bool = False) -> None:
        if label := " ".join(_CONTROL.sub(" ", text).split()):
            (self.gate_labels if of_gate else self.labels).setdefault(name, label)

    def join(self, draft: Draft) -> None:
        """Bring the draft up to date, after each file."""
        for name in self.rows.keys() & (draft.gates.keys() | self.transfers):
            row = draft.events.get(name)
            if row and row.location == self.rows[name].location:
                del draft.events[name]
                if row.house is not None:
                    message = f"`{name}` is a gate; its logic is used, not this house setting"
                    draft.warn("tree-as-event", message, row.location)
        spellings = {name.upper(): name for name in draft.gates} if self._new_inputs else {}
        for name, where in self._new_inputs:
            if not (name in draft.gates or name in self.transfers or name in self._mentions):
                self._mentions[name] = len(draft.mentions)
                draft.mentions.append(Event(name, location=where))
                if gate := spellings.get(name.upper()):
                    message = f"`{name}` is read as an event, and not as the gate `{gate}`"
                    draft.warn("name-case", message, where, "write both alike if they are one")
        self._new_inputs.clear()
        self._add_labels(draft)

    def _add_labels(self, draft: Draft) -> None:
        for name, gate in draft.gates.items():
            from_table = gate.label in ("", self.labels.get(name))
            label = self.gate_labels.get(name) or self.labels.get(name)
            if label and from_table:
                draft.gates[name] = gate._replace(label=label)
        for name, label in self.labels.items():
            if name in draft.events:
                event = draft.events[name]
                draft.events[name] = event._replace(label=event.label or label)
            elif name in self._mentions and name not in draft.gates:
                place = self._mentions[name]
                draft.mentions[place] = draft.mentions[place]._replace(label=label)


def plant_of(draft: Draft) -> Plant:
    if not isinstance(draft.plant, Plant):
        draft.plant = Plant()
    return draft.plant


def per_year(value: float, where: Location) -> Call:
    return Call("frequency", value / YEAR, location=where)


def offer_tops(draft: Draft, tops: Iterable[Reference]) -> None:
    """Where a file offers just one top, that is its top."""
    by_name = {top.name: top for top in tops}
    offered = set(draft.offered_tops)
    draft.offered_tops += [name for name in by_name if name not in offered]
    if len(by_name) == 1:
        (draft.top,) = by_name.values()


def lines_of_words(source: Source) -> Iterator[tuple[str, list[Reference]]]:
    """Each line that is not blank, with its located words."""
    for number, line in enumerate(source.text.split("\n"), 1):
        words = [
            Reference(word[0], Location(source.file, number, word.start() + 1))
            for word in _WORD.finditer(line)
        ]
        if words:
            yield line, words


def _agree(first: Event, second: Event) -> bool:
    """Whether two rows give the same fixed probability or frequency, but for rounding."""
    (kind, value), (other_kind, other) = _value(first), _value(second)
    return kind == other_kind and math.isclose(value, other, rel_tol=ROUNDING)


def _value(event: Event) -> tuple[str, float]:
    law = event.law if event.house is None else float(event.house)
    if isinstance(law, float):
        return "probability", law
    if law is not None and law.op == "frequency" and isinstance(law.args[0], float):
        return "frequency", law.args[0]
    return "", math.nan
