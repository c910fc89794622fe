"""What a truncated result adds: its bounds, and the steps by which the cutoff was chosen."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fta_cli.engine.solved_model import SolvedModel
from fta_cli.output.parts.measure import Wording
from fta_cli.output.text import number, rounded_outward
from fta_cli.output.view import Block, Table, Text, View


def bounds_sentence(solved: SolvedModel, subject: str = "") -> list[str]:
    if not (solved.partial and solved.bounds):
        return []
    wording, (lower, upper) = Wording(solved.model, solved.measure), solved.bounds
    subject = subject or wording.symbol
    if math.isclose(lower, upper, rel_tol=1e-9):
        return [f"With no cut set left out, {subject} is {wording.amount(lower)}."]
    width = f", a width of {100 * (upper / lower - 1):.2g}%" if lower and upper < 2 * lower else ""
    text = f"{subject} is proven to lie {between(wording, lower, upper)}{width}."
    return [text[0].upper() + text[1:]]


def between(wording: Wording, lower: float, upper: float) -> str:
    low, high = _limit(wording, lower, False), _limit(wording, upper, True)
    return f"between {low}{wording.unit} and {high}{wording.unit}"


def _limit(wording: Wording, value: float, is_upper: bool) -> str:
    return number(rounded_outward(wording.scaled(value), 6, is_upper))


def truncation_blocks(solved: SolvedModel, subject: str = "") -> Iterator[Block]:
    if solved.convergence:
        wording, rows, before = Wording(solved.model, solved.measure), [], 0.0
        for cutoff, count, value, upper in solved.convergence:
            change = f"{100 * (value / before - 1):+.3g}%" if before else ""
            ceiling = number(None) if upper is None else _limit(wording, upper, True)
            rows.append([number(cutoff), f"{count:,}", wording.cell(value), change, ceiling])
            before = value
        yield Text("Convergence", "heading")
        cutoff_head = ">Cutoff (/h)" if wording.unit else ">Cutoff"
        yield Table(
            [cutoff_head, ">Cut sets", f">{wording.column}", ">Change", ">Upper bound"], rows
        )
    yield from map(Text, bounds_sentence(solved, subject))


class WithTruncation(View):
    """Another view, with these additions."""

    def __init__(self, view: View, solved: SolvedModel) -> None:
        self.view, self.solved, self.warnings = view, solved, view.warnings

    def blocks(self) -> Iterator[Block]:
        yield from self.view.blocks()
        yield from truncation_blocks(self.solved, self.view.bounds_subject)

    def data(self) -> dict[str, Any]:
        data = self.view.data()
        if self.solved.bounds:
            data["bounds"] = self.solved.bounds
        if self.solved.convergence:
            data["convergence"] = [
                {**step._asdict(), self.solved.measure: step.value}
                for step in self.solved.convergence
            ]
        return data

    def rows(self) -> Iterable[Sequence[Any]]:
        return self.view.rows()

    def lines(self) -> Iterable[str]:
        return self.view.lines()

    def caveats(self) -> Sequence[str]:
        return [*self.view.caveats(), *bounds_sentence(self.solved, self.view.bounds_subject)]
