"""The unavailability over time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.curve import Curve, Point
from fta_cli.engine.measures.measure import FREQUENCY, MEAN
from fta_cli.model.tree import Model
from fta_cli.output.parts.chart import COLUMNS, chart
from fta_cli.output.parts.measure import ARCHITECTURE, Wording, band, both_units
from fta_cli.output.parts.standing import (
    band_bound,
    marked_rows,
    not_exact,
    rounded_as_bound,
    sign,
    standing,
)
from fta_cli.output.renderers.data import tabbed
from fta_cli.output.text import hours, named, number, percent, probability
from fta_cli.output.view import Block, Facts, Table, Text, View


class CurveView(View):
    def __init__(self, model: Model, result: Curve) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings

    def facts(self) -> Facts:
        result, rows = self.result, []
        hazard = Wording(self.model, FREQUENCY).per_year
        if result.mean is not None and result.frequency_trace is None:
            for title, value in (("Mean Q_s (PFDavg)", result.mean), ("Maximum Q_s", result.max)):
                figure = value and rounded_as_bound(result, value)
                rows.append((title, sign(result) + probability(figure)))
        if "low" in result.modes:
            rows.append(band(result.sil or 0, MEAN, band_bound(result)))
        if result.mean_frequency is not None and hazard:
            rows.append(("Mean frequency", both_units(result.mean_frequency)))
        elif result.mean_frequency is not None:
            rows.append(("Mean frequency (PFH)", f"{number(result.mean_frequency)} per hour"))
        if "high" in result.modes:
            rows.append(band(result.sil_high_demand or 0, FREQUENCY, band_bound(result)))
        if result.mttf is not None:
            rows.append(("MTTF", f"{number(result.mttf)} h"))
        if not result.exact:
            rows.append(("Result", standing(result)))
        return Facts(rows)

    def blocks(self) -> Iterator[Block]:
        result = self.result
        when = ", with no mission time" if result.time is None else f" over {hours(result.time)}"
        yield Text(f"Top event {named(self.model, result.top)}{when}", "title")
        yield self.facts()
        if result.modes:
            yield Text(ARCHITECTURE, "note")
        if result.max or not Wording(self.model, FREQUENCY).per_year:
            yield from self._chart()
        rows = (
            [hours(time)[:-2], probability(p, q), probability(q, p), number(frequency)]
            for time, p, q, frequency in result.points
        )
        yield Table([">Time (h)", ">Q_s", ">Availability", ">Frequency (/h)"], rows)
        yield from self._gates()
        yield from map(Text, self.caveats())

    def _chart(self) -> Iterator[Block]:
        times, values = self.result.trace
        yield Text("Q_s(t), at its highest in each column", "heading")
        heights = [0.0] * COLUMNS
        for time, value in zip(times, values, strict=True):
            column = max(0, int(time / times[-1] * COLUMNS - 1e-12))
            heights[column] = max(heights[column], float(value))
        yield from chart(heights, number(self.result.max, 3), "0", hours(times[-1]))

    def _gate_rows(self) -> list[tuple[str, float, float | None, float | None]]:
        """Each gate's name, its mean, its share of the top's value, and its frequency."""
        result, frequencies = self.result, self.result.gate_frequencies or {}
        parts, whole = (
            (result.gates, result.mean) if result.mean else (frequencies, result.mean_frequency)
        )
        return [
            (name, mean, part / whole if whole and part is not None else None, frequencies[name])
            for name, mean in (result.gates or {}).items()
            for part in [(parts or {})[name]]
        ]

    def _gates(self) -> Iterator[Block]:
        rows = [
            [
                named(self.model, name),
                probability(mean),
                "-" if share is None else percent(share),
                number(w),
            ]
            for name, mean, share, w in self._gate_rows()
        ]
        if rows:
            yield Table(["Gate", ">Mean Q", ">Share", ">Frequency (/h)"], rows)
            note = (
                "Share is a gate's value over the top's. Those of subsystems in series add up to "
                "about 100%; that of a redundant channel is more."
            )
            yield Text(note, "note")

    def caveats(self) -> Sequence[str]:
        other = "upper" if self.result.bound == "lower" else "lower"
        rest = f"The availability and MTTF are {other} bounds, and the frequency is approximate."
        return not_exact(self.result, rest)

    def data(self) -> dict[str, Any]:
        keys = ("top", "time", "mean", "max", "mean_frequency", "sil", "sil_high_demand", "mttf")
        data = {key: getattr(self.result, key) for key in (*keys, "exact", "bound")}
        if self.result.gates:
            data["gates"], data["gate_frequencies"] = (
                self.result.gates,
                self.result.gate_frequencies,
            )
            data["gate_shares"] = {name: share for name, _, share, _ in self._gate_rows()}
        return {**data, "points": [point._asdict() for point in self.result.points]}

    def rows(self) -> Iterator[Sequence[Any]]:
        if self.result.gates:
            return marked_rows(
                self.result, [("gate", "mean", "share", "mean_frequency"), *self._gate_rows()]
            )
        return marked_rows(self.result, [Point._fields, *self.result.points])

    def lines(self) -> Iterator[str]:
        return map(tabbed, self._gate_rows() or self.result.points)
