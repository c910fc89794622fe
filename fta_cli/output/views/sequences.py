"""The ranking of accident sequences, and the totals of end states and event trees."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fta_cli.engine.sequences import Sequences, SequenceValue
from fta_cli.model.diagnostics import counted
from fta_cli.model.tree import NOTHING
from fta_cli.model.units import YEAR
from fta_cli.output.parts.measure import both_units
from fta_cli.output.parts.standing import marked_rows, rounded_as_bound, sign, standing
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import hours, labelled, number, percent, probability, what_if
from fta_cli.output.view import Block, Facts, Table, Text, View

SHOWN = 30  # sequences in a table, unless the user says otherwise
_COLUMNS = ("tree", "name", "end", "probability", "frequency")
_METHODS = {
    "mcub": "each sequence is the min-cut upper bound of its cut sets, with no success terms",
    "rare-event": "each sequence is the sum of its cut sets, with no success terms",
}
_TRUNCATED = "a sequence that loses cut sets is the union of the rest, with no success terms"


class SequencesView(View):
    def __init__(
        self, result: Sequences, limit: int | None = None, settings: Mapping[str, str] = NOTHING
    ) -> None:
        """`limit` shortens the list of sequences, and never the totals."""
        self.result, self.warnings, self.settings = result, result.warnings, settings
        self.listed = result.sequences[:limit]
        self.complete = len(self.listed) == len(result.sequences)

    def blocks(self) -> Iterator[Block]:
        result = self.result
        trees = result.trees
        what = counted(len(trees), "event tree")
        if len(trees) == 1:
            what = labelled(trees[0].name, trees[0].label)
        yield Text(f"Sequences of {what}{self._when()}", "title")
        yield self.sequence_table()
        yield from self.totals()
        if self.settings:
            yield Text(what_if(self.settings), "note")
        yield from map(Text, self.caveats())

    def _when(self) -> str:
        time = self.result.time
        if time == math.inf:
            return ", in the steady state"
        return "" if time is None else f", as means over {hours(time)}"

    def sequence_table(self) -> Table:
        several = len(self.result.trees) > 1
        columns = ["Sequence", "End state", ">Probability", ">Frequency (/y)", ">Share"]

        def cells(row: SequenceValue) -> list[str]:
            name = labelled(f"{row.tree}.{row.name}" if several else row.name, row.label)
            return [name, row.end or "-", self._chance(row.probability), *self._part(row.frequency)]

        return Table(columns, map(cells, self.listed))

    def totals(self) -> Iterator[Block]:
        result = self.result
        if result.ends and result.total is not None:
            rows = [[end, *self._part(frequency)] for end, frequency in result.ends.items()]
            yield Table(["End state", ">Frequency (/y)", ">Share"], rows)
        columns = ["Event tree", ">Initiator (/y)", ">Probability", ">Frequency (/y)", ">Share"]
        rows = [
            [
                labelled(tree.name, tree.label),
                _per_year(tree.initiator_frequency),
                self._chance(tree.probability),
                *self._part(tree.frequency),
            ]
            for tree in result.trees
        ]
        yield Table(columns, rows)
        if result.total is not None:
            total = sign(result) + both_units(result.total)
            yield Facts([("Total", total), ("Result", f"{standing(result)}{self._method()}")])
        yield Text("A probability is given the initiator, and a share is of the total.", "note")

    def _method(self) -> str:
        return "" if self.result.method == "exact" else f", by {self.result.method}"

    def _rounded(self, value: float) -> float:
        return rounded_as_bound(self.result, value)

    def _chance(self, value: float | None) -> str:
        return "-" if value is None else sign(self.result) + probability(self._rounded(value))

    def _part(self, frequency: float | None) -> list[str]:
        if frequency is None:
            return ["-", "-"]
        total = self.result.total
        return [
            sign(self.result) + number(self._rounded(frequency * YEAR)),
            percent(frequency / total) if total else "-",
        ]

    def caveats(self) -> Sequence[str]:
        result, notes = self.result, []
        if not self.complete:
            notes.append(
                f"Only the first {len(self.listed):,} of {len(result.sequences):,} sequences are "
                "listed; `--all` lists them all. The totals count every one."
            )
        if not result.exact:
            codes = {warning.code for warning in result.warnings}
            reasons = [_METHODS[result.method]] if result.method in _METHODS else []
            if "truncated" in codes:
                reasons.append("only some cut sets are used" if reasons else _TRUNCATED)
            reasons += ["a priority AND is analysed as AND"] if "priority-and" in codes else []
            why = ", and ".join(reasons) or "cut sets have no success terms"
            what = {"upper": "upper bounds", "lower": "lower bounds"}.get(result.bound or "")
            notes.append(f"This is not exact: {why}, so the values are {what or 'approximate'}.")
        return notes

    def data(self) -> dict[str, Any]:
        result = self.result
        return {
            "method": result.method,
            "time": result.time,
            "count": len(result.sequences),
            "complete": self.complete,
            "sequences": [row._asdict() for row in self.listed],
            "ends": result.ends,
            "trees": [tree._asdict() for tree in result.trees],
            "total": result.total,
            "exact": result.exact,
            "bound": result.bound,
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        rows = [(*row[: len(_COLUMNS)], self.complete) for row in self.listed]
        return marked_rows(self.result, [(*_COLUMNS, "complete"), *rows])

    def lines(self) -> Iterator[str]:
        return (tabbed(row[: len(_COLUMNS)]) for row in self.listed)


def _per_year(frequency: float | None) -> str:
    return number(None if frequency is None else frequency * YEAR)
