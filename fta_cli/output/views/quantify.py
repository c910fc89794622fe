"""The unavailability of the top event."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fta_cli.engine.quantify import Comparison, Quantification
from fta_cli.model.tree import Model
from fta_cli.output.parts.gates import kind_of
from fta_cli.output.parts.standing import standing
from fta_cli.output.renderers.data import as_data, tabbed
from fta_cli.output.text import at_time, constant_top, named, one_line, probability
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
}
_KEYS = ("top", "method", "time", "unavailability", "availability", "exact", "bound")


class QuantifyView(View):
    def __init__(self, model: Model, result: Quantification) -> None:
        self.model, self.result, self.warnings = model, result, result.warnings

    def blocks(self) -> Iterator[Block]:
        model, result = self.model, self.result
        fails, works = result.unavailability, result.availability
        yield from self.working()
        yield Text(f"Top event {named(model, result.top)}{at_time(model)}", "title")
        meaning = standing(result) + (" on Q_s" if result.bound else "")
        yield Facts(
            [
                ("Unavailability Q_s", probability(fails, works)),
                ("Availability", probability(works, fails)),
                ("Result", f"{meaning}, from {_METHOD_NAMES[result.method]}"),
            ]
        )
        if result.constant is not None:
            yield Text(constant_top(result.constant))
        yield from self.gates()

    def working(self) -> Iterator[Block]:
        if self.result.steps is not None:
            from fta_cli.output.parts.working import show_working

            yield Text(f"Working: {_METHOD_NAMES[self.result.method]}", "title")
            yield from show_working(self.result)

    def gates(self) -> Iterator[Block]:
        model, result = self.model, self.result
        if result.gates:
            labelled = any(model.gates[name].label for name in result.gates)
            rows = (
                [
                    name,
                    *([one_line(gate.label)] if labelled else []),
                    kind_of(gate),
                    probability(value),
                ]
                for name, value in result.gates.items()
                for gate in [model.gates[name]]
            )
            yield Table(["Gate", *(["Label"] if labelled else []), "Kind", ">Probability"], rows)

    def data(self) -> dict[str, Any]:
        data = {key: getattr(self.result, key) for key in (*_KEYS, "gates")}
        if self.result.steps is not None:
            data["steps"] = {key: as_data(value) for key, value in self.result.steps.items()}
        return data

    def rows(self) -> Iterator[Sequence[Any]]:
        result = self.result
        if result.gates:
            yield ("gate", "unavailability", "exact", "bound")
            yield from ((*pair, result.exact, result.bound) for pair in result.gates.items())
        else:
            yield _KEYS
            yield [getattr(result, key) for key in _KEYS]

    def lines(self) -> Iterator[str]:
        if self.result.gates:
            yield from map(tabbed, self.result.gates.items())
        else:
            yield repr(self.result.unavailability)

    def caveats(self) -> Sequence[str]:
        result = self.result
        notes = [] if result.constant is None else [constant_top(result.constant)]
        return notes if result.exact else [*notes, f"This is not exact: {standing(result)}."]


class ComparisonView(View):
    def __init__(self, model: Model, comparison: Comparison) -> None:
        self.model, (self.results, self.skipped) = model, comparison
        self.warnings = list(dict.fromkeys(w for result in self.results for w in result.warnings))
        self.views = [QuantifyView(model, result) for result in self.results]

    def _error(self, result: Quantification) -> float | None:
        """A method's relative error, against the decision diagram's unavailability."""
        reference = self.results[0]
        if reference.method != "exact" or not reference.unavailability:
            return None
        return result.unavailability / reference.unavailability - 1

    def blocks(self) -> Iterator[Block]:
        for view in self.views:
            yield from view.working()
        yield Text(
            f"Top event {named(self.model, self.model.top)}{at_time(self.model)}, by each method",
            "title",
        )
        rows = []
        for result in self.results:
            fails, works, error = result.unavailability, result.availability, self._error(result)
            off = "-" if error is None else "0" if abs(error) < 1e-12 else f"{100 * error:+.3g}%"
            numbers = probability(fails, works), probability(works, fails)
            rows.append([result.method, *numbers, standing(result), off])
        yield Table(["Method", ">Q_s", ">Availability", "Result", ">Error"], rows)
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
            "results": [{**view.data(), "error": self._error(view.result)} for view in self.views],
            "skipped": [{"method": name, "reason": why} for name, why in self.skipped.items()],
        }

    def rows(self) -> Iterator[Sequence[Any]]:
        yield (*_KEYS, "error")
        for result in self.results:
            yield [*[getattr(result, key) for key in _KEYS], self._error(result)]

    def lines(self) -> Iterator[str]:
        return (tabbed((r.method, r.unavailability, standing(r))) for r in self.results)
