"""Importance measures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.importance import Importance, Measures
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT
from fta_cli.model.tree import Model
from fta_cli.model.units import YEAR
from fta_cli.output.parts.measure import Wording
from fta_cli.output.parts.standing import marked_rows, not_exact, rounded_as_bound, sign
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import named, number, one_line
from fta_cli.output.view import Block, Table, Text, View

TITLES = {
    "birnbaum": "Birnbaum",
    "criticality": "criticality",
    "fussell_vesely": "Fussell-Vesely",
    "diagnostic": "the diagnostic measure",
    "raw": "risk achievement worth",
    "rrw": "risk reduction worth",
    "structural": "structural importance",
}


class ImportanceView(View):
    def __init__(self, model: Model, result: Importance, sort: str, limit: int | None) -> None:
        self.model, self.result, self.sort, self.warnings = model, result, sort, result.warnings
        self.wording = Wording(model, result.measure)
        self.listed = result.events[:limit]
        self.complete = len(self.listed) == len(result.events)

    def blocks(self) -> Iterator[Block]:
        model, result = self.model, self.result
        yield Text(f"Importance to {named(model, result.top)}{self.wording.when}", "title")
        figure = self.wording.shown(rounded_as_bound(result, self.wording.scaled(result.value)))
        value = (sign(result) or "= ") + figure + self.wording.unit
        yield Text(f"{self.wording.symbol} {value}; by {TITLES.get(self.sort, self.sort)}.")
        yield from self.tables()

    def tables(self) -> Iterator[Block]:
        """The measures in two tables, as nine columns do not fit a page."""
        first, second = [], []
        for row in self.listed:
            label = one_line(self.model.label_of(row.name))
            share = ("" if row.fussell_vesely_exact else "≤ ") + number(row.fussell_vesely, 4)
            name = f"{row.name}: {label}" if label else row.name
            own = number(row.probability, 4)
            if row.name in self.result.frequencies:
                own = f"{number(self.result.frequencies[row.name] * YEAR, 4)}/y"
            first.append([name, own, share, number(row.raw, 4), number(row.rrw, 4)])
            birnbaum = row.birnbaum
            if row.name not in self.result.frequencies:
                birnbaum = self.wording.scaled(birnbaum)
            others = (birnbaum, row.criticality, row.diagnostic, row.structural)
            second.append([row.name, *[number(value, 4) for value in others]])
        own = ">Probability" if self.result.measure == INSTANT else ">Mean q"
        yield Table(["Event", own, ">Fussell-Vesely", ">RAW", ">RRW"], first)
        yield Table(["Event", ">Birnbaum", ">Criticality", ">Diagnostic", ">Structural"], second)
        yield from self._parts()
        if self.result.measure == FREQUENCY:
            yield Text(self._frequency_note(), "note")
        if not all(row.fussell_vesely_exact for row in self.listed):
            yield Text("≤ marks a value that is approximated by an upper bound.", "note")
        yield from map(Text, self.caveats())

    def _parts(self) -> Iterator[Block]:
        rows = [
            [row.name, way, number(mean, 4)]
            for row in self.listed
            for way, mean in self.result.parts.get(row.name, {}).items()
        ]
        if rows:
            yield Table(["Event", "Of which", ">Mean q"], rows)
            yield Text("An event's parts may overlap, so their sum can be a little more.", "note")

    def _frequency_note(self) -> str:
        note = (
            f"Birnbaum is the change in the frequency ({self.wording.unit}) from working to failed."
        )
        if self.result.frequencies:
            return f"{note} For an initiator it is the probability that the top event follows."
        return (
            f"{note} It is negative, and RAW below 1, where a system that is down cannot fail anew."
        )

    def caveats(self) -> Sequence[str]:
        listed, count = len(self.listed), len(self.result.events)
        notes = not_exact(self.result, "The measures are approximate.", self.wording.symbol)
        if not self.complete:
            notes.append(f"Only the first {listed:,} of {count:,} events are listed.")
        return notes

    def data(self) -> dict[str, Any]:
        keys = ("top", "time", "unavailability", "measure", "value", "exact", "bound")
        data = {key: getattr(self.result, key) for key in keys}
        data.update(count=len(self.result.events), complete=self.complete)
        events = [row._asdict() for row in self.listed]
        for event in events:
            for key, table in (
                ("frequency", self.result.frequencies),
                ("parts", self.result.parts),
            ):
                if event["name"] in table:
                    event[key] = table[event["name"]]
        return {**data, "events": events}

    def rows(self) -> Iterator[Sequence[Any]]:
        rows = [(*row, self.complete) for row in self.listed]
        return marked_rows(
            self.result._replace(bound=None), [(*Measures._fields, "complete"), *rows]
        )

    def lines(self) -> Iterator[str]:
        for *values, exact in self.listed:
            yield tabbed(values if exact else [*values, "upper bound"])
