"""The unavailability of the top event."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN
from fta_cli.engine.quantify import Comparison, Quantification
from fta_cli.model.tree import Model
from fta_cli.output.parts.gates import kind_of
from fta_cli.output.parts.measure import ARCHITECTURE, Wording, band, both_units
from fta_cli.output.parts.standing import band_bound, standing
from fta_cli.output.renderers.data import as_data, tabbed
from fta_cli.output.text import constant_top, named, number, one_line, probability, rounded_outward
from fta_cli.output.view import Block, Facts, Table, Text, View

_METHOD_NAMES = {
    "exact": "the decision diagram",
    "cut": "the minimal cut representation",
    "path": "the minimal path representation",
    "truth-table": "the truth table",
    "gate": "gate-by-gate calculation",
    "inclusion-exclusion": "inclusion-exclusion",
    "pivotal": "pivotal decomposition",
    "rare-event": "the rare-event approximation",
    "mcub": "the min-cut upper bound",
    "path-bound": "the min-path lower bound",
    "simulation": "simulation",
}
_KEYS = ("top", "method", "time", "unavailability", "availability", "exact", "bound")
_STEADY_KEYS = ("frequency", "mtbf", "mdt", "mttf")


class QuantifyView(View):
    def __init__(self, model: Model, result: Quantification) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings
        self.wording = Wording(model, result.measure)
        self.keys = [*_KEYS]  # of a row of CSV
        if result.measure != INSTANT:
            self.keys += ["measure", "value"]
        if result.interval:
            self.keys += ["samples", "seed"]
        if result.time == math.inf:
            self.keys += _STEADY_KEYS

    def blocks(self) -> Iterator[Block]:
        model, result = self.model, self.result
        yield from self.working()
        yield Text(f"Top event {named(model, result.top)}{self.wording.when}", "title")
        yield Facts(list(self._facts()))
        if result.sil is not None:
            yield Text(ARCHITECTURE, "note")
        if result.constant is not None:
            yield Text(constant_top(result.constant))
        yield from self.gates()

    def _facts(self) -> Iterator[tuple[str, str]]:
        result, wording = self.result, self.wording
        fails, works = result.unavailability, result.availability
        if result.measure == INSTANT:
            yield "Unavailability Q_s", probability(fails, works)
            yield "Availability", probability(works, fails)
        else:
            is_mean = result.measure == MEAN
            yield wording.title, probability(result.value) if is_mean else both_units(result.value)
        if result.sil is not None:
            yield band(result.sil, result.measure, band_bound(result))
        if result.frequency is not None and result.measure != FREQUENCY:
            yield "Failure frequency", both_units(result.frequency)
        for title, time in (
            ("MTBF", result.mtbf),
            ("Mean down time", result.mdt),
            ("MTTF", result.mttf),
        ):
            if time is not None:
                yield title, f"{number(time)} h"
        if result.interval:
            yield "95% interval", self._interval()
        meaning = standing(result) + (f" on {wording.symbol}" if result.bound else "")
        yield "Result", f"{meaning}, from {_METHOD_NAMES[result.method]}"

    def _interval(self) -> str:
        result = self.result
        assert result.interval
        low, high = (
            rounded_outward(v, 4, up) for v, up in zip(result.interval, (False, True), strict=True)
        )
        trials = f"{result.samples:,} trials with seed {result.seed}"
        return f"{number(low)} to {number(high)}, from {trials}"

    def working(self) -> Iterator[Block]:
        if self.result.steps is not None:
            from fta_cli.output.parts.working import show_working

            yield Text(f"Working: {_METHOD_NAMES[self.result.method]}", "title")
            yield from show_working(self.result)

    def gates(self) -> Iterator[Block]:
        model, result = self.model, self.result
        if not result.gates:
            return
        labelled, means = any(model.gates[name].label for name in result.gates), result.gate_means
        rows = (
            [
                name,
                *([one_line(model.gates[name].label)] if labelled else []),
                kind_of(model.gates[name]),
                self.wording.cell(value),
                *([probability(means[name])] if means else []),
            ]
            for name, value in result.gates.items()
        )
        columns = ["Gate", *(["Label"] if labelled else []), "Kind", f">{self.wording.column}"]
        yield Table([*columns, ">Mean Q"] if means else columns, rows)

    def data(self) -> dict[str, Any]:
        result = self.result
        data = {key: getattr(result, key) for key in (*self.keys, "measure", "value", "gates")}
        if result.interval:
            data["interval"] = result.interval
        if result.gate_means:
            data["gate_means"] = result.gate_means
        if result.sil is not None:
            data["sil" if result.measure == MEAN else "sil_high_demand"] = result.sil
        if result.steps is not None:
            data["steps"] = {key: as_data(value) for key, value in result.steps.items()}
        return data

    def rows(self) -> Iterator[Sequence[Any]]:
        result = self.result
        if result.gates:
            yield ("gate", result.measure, "exact", "bound")
            yield from ((*pair, result.exact, result.bound) for pair in result.gates.items())
        else:
            pair = result.interval or result.bounds or ()
            names = ("interval_low", "interval_high") if result.interval else ("lower", "upper")
            yield [*self.keys, *names[: len(pair)]]
            yield [*[getattr(result, key) for key in self.keys], *pair]

    def lines(self) -> Iterator[str]:
        if self.result.gates:
            yield from map(tabbed, self.result.gates.items())
        else:
            yield repr(self.result.value)

    def caveats(self) -> Sequence[str]:
        result = self.result
        notes = [] if result.constant is None else [constant_top(result.constant)]
        if result.interval:
            notes.append(f"The 95% interval is {self._interval()}.")
        return notes if result.exact else [*notes, f"This is not exact: {standing(result)}."]


class ComparisonView(View):
    def __init__(self, model: Model, comparison: Comparison) -> None:
        self.model, (self.results, self.skipped) = model, comparison
        self.warnings = list(dict.fromkeys(w for result in self.results for w in result.warnings))
        self.views = [QuantifyView(model, result) for result in self.results]

    def _error(self, result: Quantification) -> float | None:
        """A method's relative error, against the decision diagram's value."""
        reference = self.results[0]
        if reference.method != "exact" or not reference.value:
            return None
        return result.value / reference.value - 1

    def blocks(self) -> Iterator[Block]:
        for view in self.views:
            yield from view.working()
        wording, rows = self.views[0].wording, []
        instant = wording.measure == INSTANT
        yield Text(
            f"Top event {named(self.model, self.model.top)}{wording.when}, by each method", "title"
        )
        for result in self.results:
            fails, works, error = result.unavailability, result.availability, self._error(result)
            off = "-" if error is None else "0" if abs(error) < 1e-12 else f"{100 * error:+.3g}%"
            numbers = [probability(fails, works), probability(works, fails)]
            rows.append(
                [
                    result.method,
                    *(numbers if instant else [wording.cell(result.value)]),
                    standing(result),
                    off,
                ]
            )
        columns = [">Q_s", ">Availability"] if instant else [f">{wording.column}"]
        yield Table(["Method", *columns, "Result", ">Error"], rows)
        yield from map(Text, self.caveats())
        yield from self.views[0].gates()

    def caveats(self) -> Sequence[str]:
        constant = self.results[0].constant
        skipped = [f"Skipped {method}: {reason}." for method, reason in self.skipped.items()]
        return skipped + ([] if constant is None else [constant_top(constant)])

    def data(self) -> dict[str, Any]:
        return {
            "top": self.model.top,
            "method": "all",
            "measure": self.results[0].measure,
            "results": [{**view.data(), "error": self._error(view.result)} for view in self.views],
            "skipped": [{"method": name, "reason": why} for name, why in self.skipped.items()],
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        keys = self.views[0].keys
        yield (*keys, "error")
        for result in self.results:
            yield [*[getattr(result, key) for key in keys], self._error(result)]

    def lines(self) -> Iterator[str]:
        return (tabbed((r.method, r.value, standing(r))) for r in self.results)
