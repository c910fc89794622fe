"""The unavailability over time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.curve import Curve, Point
from fta_cli.model.tree import Model
from fta_cli.output.parts.chart import COLUMNS, chart
from fta_cli.output.parts.standing import marked_rows, not_exact, sign, standing
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import hours, named, number, probability
from fta_cli.output.view import Block, Facts, Table, Text, View


class CurveView(View):
    def __init__(self, model: Model, result: Curve) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings

    def facts(self) -> Facts:
        result = self.result
        rows = [
            ("Mean Q_s (PFDavg)", sign(result) + probability(result.mean)),
            ("Maximum Q_s", sign(result) + probability(result.max)),
            (
                "Low-demand band",
                f"SIL {result.sil}, by PFDavg alone" if result.sil else "below SIL 1",
            ),
        ]
        if result.mean_frequency is not None:
            rows.append(("Mean frequency (PFH)", f"{number(result.mean_frequency)} per hour"))
        if result.mttf is not None:
            rows.append(("MTTF", f"{number(result.mttf)} h"))
        if not result.exact:
            rows.append(("Result", f"{standing(result)}, as a priority AND is analysed as AND"))
        return Facts(rows)

    def blocks(self) -> Iterator[Block]:
        result = self.result
        yield Text(f"Top event {named(self.model, result.top)} over {hours(result.time)}", "title")
        yield self.facts()
        yield Text("Q_s(t), at its highest in each column", "heading")
        heights = [0.0] * COLUMNS
        for time, value in zip(*result.trace, strict=True):
            column = max(0, int(time / result.time * COLUMNS - 1e-12))
            heights[column] = max(heights[column], float(value))
        yield from chart(heights, number(result.max, 3), "0", hours(result.time))
        rows = (
            [hours(time)[:-2], probability(p, q), probability(q, p), number(frequency)]
            for time, p, q, frequency in result.points
        )
        yield Table([">Time (h)", ">Q_s", ">Availability", ">Frequency (/h)"], rows)
        yield from map(Text, self.caveats())

    def caveats(self) -> Sequence[str]:
        rest = "The availability and MTTF are lower bounds, and the frequency is approximate."
        return not_exact(self.result, rest)

    def data(self) -> dict[str, Any]:
        keys = ("top", "time", "mean", "max", "mean_frequency", "sil", "mttf", "exact", "bound")
        data = {key: getattr(self.result, key) for key in keys}
        return {**data, "points": [point._asdict() for point in self.result.points]}

    def rows(self) -> Iterator[Sequence[Any]]:
        return marked_rows(self.result, [Point._fields, *self.result.points])

    def lines(self) -> Iterator[str]:
        return map(tabbed, self.result.points)
