"""Truth tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from fta_cli.engine.messages.caveats import lacking_data
from fta_cli.engine.truth_table import State, TruthTable
from fta_cli.model.tree import Model
from fta_cli.output.parts.standing import marked_rows, not_exact
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import at_time, named, number, probability
from fta_cli.output.view import Block, Facts, Table, Text, View


class TruthTableView(View):
    def __init__(self, model: Model, table: TruthTable, only: str | None) -> None:
        self.model, self.table, self.only = model, table, only
        self.warnings = [
            *model.warnings,
            *lacking_data(model, table.events, "the states have none"),
            *table.warnings,
        ]

    def _states(self) -> Iterator[State]:
        unwanted = {"failed": 0, "working": 1}.get(self.only or "")
        return (state for state in self.table.states() if state.top != unwanted)

    def blocks(self) -> Iterator[Block]:
        table, numbers = self.table, self.table.probabilities is not None
        yield Text(
            f"Truth table of {named(self.model, self.model.top)}{at_time(self.model)}", "title"
        )
        yield Text("1 means that an event has occurred.", "note")
        rows = (
            [*map(str, state), str(top), *([number(p)] if numbers else [])]
            for state, top, p in self._states()
        )
        yield Table(
            [
                *[f">{name}" for name in table.events],
                ">Top",
                *([">Probability"] if numbers else []),
            ],
            rows,
        )
        failed, fails, works = sum(table.tops), table.total(1), table.total(0)
        facts = [("Failed states", f"{failed:,} of {len(table.tops):,}")]
        if numbers:
            facts.append(("Unavailability Q_s", probability(fails, works)))
            facts.append(("Availability", probability(works, fails)))
        yield Facts(facts)
        yield from map(Text, self.caveats())

    def caveats(self) -> Sequence[str]:
        notes = [f"Only the {self.only} states are listed."] if self.only else []
        return notes + not_exact(self.table)

    def data(self) -> dict[str, Any]:
        return {
            "top": self.model.top,
            "events": self.table.events,
            "only": self.only,
            "rows": (state._asdict() for state in self._states()),
            "unavailability": self.table.total(1),
            "availability": self.table.total(0),
            "exact": self.table.exact,
            "bound": self.table.bound,
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        header = (*self.table.events, "top", "probability")
        rows = ((*state, top, p) for state, top, p in self._states())
        return marked_rows(self.table, chain([header], rows))

    def lines(self) -> Iterator[str]:
        return (tabbed((*state, top, p)).rstrip() for state, top, p in self._states())
