"""The listing that cut sets and path sets share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT
from fta_cli.engine.sets.minimal_sets import MinimalSet, MinimalSets
from fta_cli.model.diagnostics import counted, listed
from fta_cli.model.tree import Model
from fta_cli.output.parts.measure import Wording
from fta_cli.output.renderers.data import as_data, joined
from fta_cli.output.text import (
    constant_top,
    named,
    one_line,
    percent,
    visible,
)
from fta_cli.output.view import Block, Table, Text, View

SINGLE_POINT = "●"
SINGLE_POINT_KEY = f"{SINGLE_POINT} A single point of failure."


class MinimalSetsView(View):
    kind: str  # "cut" or "path"
    empty_set_note: str

    def __init__(self, sets: MinimalSets) -> None:
        self.sets, self.model, self.warnings = sets, sets.model, sets.warnings
        self.wording = Wording(sets.model, sets.measure)
        self.primes = sets.selection.prime_implicants
        self.noun = "prime implicant" if self.primes else f"minimal {self.kind} set"

    def probability_note(self) -> str:
        """The footnote that explains the table's numbers."""
        raise NotImplementedError

    def blocks(self) -> Iterator[Block]:
        sets = self.sets
        if sets.minimal.working:
            from fta_cli.output.parts.hand_steps import show_hand_steps

            yield from show_hand_steps(sets.minimal.working, sets.path)
        subject = named(self.model, sets.top)
        if self.primes and sets.path:
            subject = f"the absence of {subject}"
        yield Text(f"{self.noun.capitalize()}s of {subject}{self.wording.when}", "title")
        yield from self.listing(self._omissions())

    def listing(self, omissions: Sequence[str]) -> Iterator[Block]:
        sets = self.sets
        if sets.minimal.constant is not None:
            yield Text(constant_top(sets.minimal.constant))
        marked: list[MinimalSet] = []
        if sets.listed:
            yield self._table(marked)
        summary = counted(sets.count, self.noun) + self._filters()
        orders = [f"{count:,} of order {order}" for order, count in sets.by_order.items()]
        if 0 < len(orders) <= 12:
            summary += ": " + ", ".join(orders)
        elif orders:
            summary += f", of orders {min(sets.by_order)} to {max(sets.by_order)}"
        yield Text(summary + ".")
        if sets.minimal.has_empty_set:
            yield Text(self.empty_set_note)
        yield from map(Text, omissions)
        if marked:
            yield Text(SINGLE_POINT_KEY, "note")
        if sets.listed and sets.quantified:
            yield Text(self.probability_note(), "note")

    def _table(self, marked: list[MinimalSet]) -> Table:
        """The table of sets. As its rows are read, the first single point is put in `marked`."""
        sets, events = self.sets, self.model.events
        labelled = not sets.path and any(events[name].label for name in sets.minimal.events)
        labelled |= max(sets.by_order) <= 6 and any(events[n].label for n in sets.minimal.events)
        numbers = not all(map(math.isnan, sets.weights))
        if sets.measure != INSTANT:
            numbers = sets.quantified
        total = sets.total() if sets.quantified and not sets.path else 0
        shares = 0 < total < math.inf

        def row(index: int, minimal_set: MinimalSet) -> list[str | list[str]]:
            single = not sets.path and is_single_point(self.model, minimal_set)
            if single and not marked:
                marked.append(minimal_set)
            members = [("", name) for name in minimal_set.events] + [
                ("¬", n) for n in minimal_set.negated
            ]
            names: str | list[str] = ", ".join(map("".join, members)) or "(the empty set)"
            if labelled and members:
                names = [
                    f"{sign}{name}: {one_line(events[name].label)}".removesuffix(": ")
                    for sign, name in members
                ]
            order = f"{SINGLE_POINT} {minimal_set.order}" if single else str(minimal_set.order)
            cells = [f"{index:,}", names, order]
            if numbers:
                cells.append(self.wording.cell(minimal_set.value))
            return [*cells, percent((minimal_set.value or 0) / total)] if shares else cells

        columns = [">#", "Events", ">Order"]
        if numbers:
            columns.append(f">{self.wording.column}")
        if shares:
            columns.append(">Share")
        rows = (row(index, minimal_set) for index, minimal_set in enumerate(sets, 1))
        return Table(columns, rows, ruled=labelled and max(sets.by_order) > 1)

    def _filters(self) -> str:
        selection = self.sets.selection
        max_order, cutoff, containing = selection.max_order, selection.cutoff, selection.containing
        parts = [f"with {listed(containing)}"] if containing else []
        if max_order is not None:
            parts.append(f"up to order {max_order}")
        if cutoff is not None:
            what = "probability" if self.sets.measure == INSTANT else self.sets.measure
            parts.append(
                f"of {what} {self.wording.scaled(float(cutoff)):g}{self.wording.unit} or more"
            )
        return " " + ", ".join(parts) if parts else ""

    def _omissions(self) -> Sequence[str]:
        sets, notes = self.sets, []
        if sets.listed < sets.count and sets.selection.limit:
            ranked = sets.quantified and sets.selection.sort == "probability"
            best = "most frequent" if sets.measure == FREQUENCY else "most probable"
            which = f"{sets.listed:,} {best}" if ranked else f"first {sets.listed:,}"
            notes.append(f"Only the {which} of {sets.count:,} are listed; see --limit and --all.")
        members = [n for n in sets.selection.containing if len(self.model.causes_of(n)) > 1]
        if members and not sets.path:
            notes.append(f"A common cause that fails {listed(members, 'or')} counts as that event.")
        if sets.minimal.partial:
            notes.append(f"Only sets{self._filters()} were sought; any others are left out.")
        elif sets.filtered:
            whole = sets.minimal.family.size()
            notes.append(
                f"The filters leave out {whole - sets.count:,} of {counted(whole, self.noun)}."
            )
        return notes

    def data(self) -> dict[str, Any]:
        sets = self.sets
        return {
            "top": sets.top,
            **({} if sets.path else {"measure": sets.measure}),
            "count": sets.count,
            "by_order": {str(order): count for order, count in sets.by_order.items()},
            "complete": sets.complete,
            "sets": (set_data(minimal_set, self.primes, not sets.path) for minimal_set in sets),
            **({"steps": as_data(sets.minimal.working)} if sets.minimal.working else {}),
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        sets = self.sets
        if sets.selection.limit == 0:
            yield ("order", "count", "filtered")
            yield from ((order, count, sets.filtered) for order, count in sets.by_order.items())
            return
        values = [] if sets.measure == INSTANT else ["value"]
        yield (
            "events",
            *(["negated"] if self.primes else []),
            "order",
            "probability",
            "complete",
            *values,
        )
        for minimal_set in sets:
            yield (
                joined(minimal_set.events),
                *([joined(minimal_set.negated)] if self.primes else []),
                minimal_set.order,
                minimal_set.probability,
                sets.complete,
                *([minimal_set.value] if values else []),
            )

    def lines(self) -> Iterator[str]:
        if self.sets.selection.limit == 0:
            yield str(self.sets.count)
        labels = [
            visible(name) if literal & 1 == self.sets.path else "~" + visible(name)
            for literal, name in enumerate(self.sets.names)
        ]
        for batch in self.sets.batches(labels):
            yield "\n".join(map("\t".join, batch))

    def caveats(self) -> Sequence[str]:
        constant = self.sets.minimal.constant
        return [*([] if constant is None else [constant_top(constant)]), *self._omissions()]


def is_single_point(model: Model, minimal_set: MinimalSet) -> bool:
    return sum(model.events[name].kind != "condition" for name in minimal_set.events) == 1


def set_data(minimal_set: MinimalSet, primes: bool = False, valued: bool = True) -> dict[str, Any]:
    data = {
        "events": minimal_set.events,
        "order": minimal_set.order,
        "probability": minimal_set.probability,
    }
    if valued:
        data["value"] = minimal_set.value
    return {**data, "negated": minimal_set.negated} if primes else data
