"""Importance measures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.importance import Importance, Measures
from fta_cli.model.tree import Model
from fta_cli.output.parts.standing import marked_rows, not_exact, sign
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import at_time, named, number, one_line, probability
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
        self.listed = result.events[:limit]
        self.complete = len(self.listed) == len(result.events)

    def blocks(self) -> Iterator[Block]:
        model, result = self.model, self.result
        yield Text(f"Importance to {named(model, result.top)}{at_time(model)}", "title")
        value = (sign(result) or "= ") + probability(result.unavailability)
        yield Text(f"Q_s {value}; by {TITLES.get(self.sort, self.sort)}.")
        yield from self.tables()

    def tables(self) -> Iterator[Block]:
        """The measures in two tables, as nine columns do not fit a page."""
        first, second = [], []
        for row in self.listed:
            label = one_line(self.model.label_of(row.name))
            share = ("" if row.fussell_vesely_exact else "≤ ") + number(row.fussell_vesely, 4)
            name = f"{row.name}: {label}" if label else row.name
            first.append(
                [name, number(row.probability, 4), share, number(row.raw, 4), number(row.rrw, 4)]
            )
            others = (row.birnbaum, row.criticality, row.diagnostic, row.structural)
            second.append([row.name, *[number(value, 4) for value in others]])
        yield Table(["Event", ">Probability", ">Fussell-Vesely", ">RAW", ">RRW"], first)
        yield Table(["Event", ">Birnbaum", ">Criticality", ">Diagnostic", ">Structural"], second)
        if not all(row.fussell_vesely_exact for row in self.listed):
            yield Text("≤ marks a value that is approximated by an upper bound.", "note")
        yield from map(Text, self.caveats())

    def caveats(self) -> Sequence[str]:
        listed, count = len(self.listed), len(self.result.events)
        notes = not_exact(self.result, "The measures are approximate.")
        if not self.complete:
            notes.append(f"Only the first {listed:,} of {count:,} events are listed.")
        return notes

    def data(self) -> dict[str, Any]:
        keys = ("top", "time", "unavailability", "exact", "bound")
        data = {key: getattr(self.result, key) for key in keys}
        data.update(count=len(self.result.events), complete=self.complete)
        return {**data, "events": [row._asdict() for row in self.listed]}

    def rows(self) -> Iterator[Sequence[Any]]:
        rows = [(*row, self.complete) for row in self.listed]
        return marked_rows(
            self.result._replace(bound=None), [(*Measures._fields, "complete"), *rows]
        )

    def lines(self) -> Iterator[str]:
        for *values, exact in self.listed:
            yield tabbed(values if exact else [*values, "upper bound"])
