"""The result for each of a list of values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.sweep import Row, Sweep
from fta_cli.model.numbers import NUMBER
from fta_cli.model.tree import Model
from fta_cli.output.parts.measure import ARCHITECTURE, Wording
from fta_cli.output.parts.standing import band_bound, marked_rows, not_exact, rounded_as_bound, sign
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import named, number
from fta_cli.output.view import Block, Table, Text, View


class SweepView(View):
    def __init__(self, model: Model, result: Sweep) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings
        self.wording, self.names = Wording(model, result.measure), list(result.rows[0].set)

    def blocks(self) -> Iterator[Block]:
        result, wording, first = self.result, self.wording, self.result.rows[0]
        yield Text(f"{wording.title} of {named(self.model, result.top)}{wording.when}", "title")
        columns = [*[f">{name}" for name in self.names], f">{wording.column}"]
        if first.sil is not None:
            columns.append("Band")
        if result.limit is not None:
            columns.append(f"At most {wording.amount(result.limit)}")
        yield Table(columns, map(self._cells, result.rows))
        if first.sil is not None:
            yield Text(ARCHITECTURE, "note")
        yield from map(Text, self.caveats())

    def _cells(self, row: Row) -> list[str]:
        value = self.wording.shown(rounded_as_bound(self.result, self.wording.scaled(row.value)))
        cells = [*map(_shortened, row.texts.values()), sign(self.result) + value]
        if row.sil is not None:
            best = "at best " if band_bound(self.result) == "lower" else ""
            cells.append(f"{best}SIL {row.sil}" if row.sil else "below SIL 1")
        if self.result.limit is not None:
            cells.append({True: "yes", False: "NO", None: "not known"}[row.passed])
        return cells

    def caveats(self) -> Sequence[str]:
        return not_exact(self.result, subject="each value")

    def data(self) -> dict[str, Any]:
        keys = ("top", "time", "measure", "exact", "bound", "limit")
        rows = [
            {"set": r.set, "value": r.value, "sil": r.sil, "passed": r.passed}
            for r in self.result.rows
        ]
        return {**{key: getattr(self.result, key) for key in keys}, "rows": rows}

    def _numbers(self) -> list[list[float]]:
        return [[*row.set.values(), row.value] for row in self.result.rows]

    def rows(self) -> Iterator[Sequence[Any]]:
        return marked_rows(self.result, [[*self.names, "value"], *self._numbers()])

    def lines(self) -> Iterator[str]:
        return map(tabbed, self._numbers())


def _shortened(text: str) -> str:
    """A value from a range has more figures than anyone wants to read."""
    found = NUMBER.match(text)
    if found and len(found[0]) > 12:
        return number(float(found[0])) + text[found.end() :]
    return text
