"""The result of `fta validate`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fta_cli.model.diagnostics import Diagnostic, counted, listed
from fta_cli.model.event_tree import Path
from fta_cli.model.outcomes import gap
from fta_cli.model.tree import Model
from fta_cli.model.validation.tops import MAX_IN_SENTENCE, description_of, likely_tops
from fta_cli.output.renderers.data import diagnostic_data, tabbed
from fta_cli.output.view import Block, Table, Text, View


def _tops(model: Model) -> list[tuple[str, str]]:
    """The name and description of each likely top, if there are several."""
    if not model.tops:
        return []
    gates = model.as_written().gates
    offered = model.cache.draft.offered_tops if model.cache is not None else []
    names = likely_tops(gates, gates, model.tops, offered)
    return [(name, description_of(gates[name])) for name in names]


def _gaps(model: Model) -> Iterator[Diagnostic]:
    """No warnings, since many event trees list only the sequences that end badly."""
    for tree in model.as_written().event_trees.values():
        outcome = gap(tree) if tree.sequences else False
        message = f"The sequences of {tree.name} do not cover every outcome"
        if isinstance(outcome, Path):
            states = [(b, "works" if b in outcome.works else "fails") for b in tree.barriers]
            text = ", ".join(" ".join(s) for s in states if s[0] in outcome.works + outcome.fails)
            message += f", such as this one: {text}." if text else "."
        elif outcome:
            message = f"{tree.name} is too tangled to tell if its sequences cover every outcome."
        if outcome is not False:
            yield Diagnostic("note", "not-covered", message, "", tree.location)


class ValidationView(View):
    def __init__(
        self, valid: Sequence[Model], diagnostics: Sequence[Diagnostic], passed: bool
    ) -> None:
        self.valid, self.passed = valid, passed
        self.diagnostics = [*diagnostics, *[note for model in valid for note in _gaps(model)]]

    def blocks(self) -> Iterator[Block]:
        for model in self.valid:
            roots = [*(model.tops or [model.top]), *model.sequence_gates]
            own = [g for g in model.gates_under(*roots) if g.name not in model.sequence_gates]
            gates, events = sum(not gate.inline for gate in own), len(model.events_under(*roots))
            sizes = f"{counted(gates, 'gate')}, {counted(events, 'basic event')}"
            top = f"top event {model.top}"
            if model.tops:
                top = f"{len(model.tops):,} top events ({listed(model.tops).replace('`', '')})"
            if trees := model.event_trees.values():
                sequences = counted(sum(len(tree.sequences) for tree in trees), "sequence")
                start = "" if model.top_implied else f"{top}, "
                top = f"{start}{counted(len(trees), 'event tree')} with {sequences}"
            remark = f", {counted(len(model.warnings), 'warning')}" if model.warnings else ""
            yield Text(f"{model.file} is valid: {top}, {sizes}{remark}", "good")
            yield from (Text(note.message, "note") for note in _gaps(model))
            tops = _tops(model)
            if len(tops) > MAX_IN_SENTENCE or any(description for _, description in tops):
                yield Table(("Top event", "Description"), tops)

    def data(self) -> dict[str, Any]:
        items = [diagnostic_data(diagnostic) for diagnostic in self.diagnostics]
        warnings = [item for item in items if item["severity"] == "warning"]
        data: dict[str, Any] = {"valid": self.passed, "diagnostics": items, "warnings": warnings}
        tops = [
            {"file": model.file, "name": name, "description": description}
            for model in self.valid
            for name, description in _tops(model)
        ]
        if tops:
            data["tops"] = tops
        return data

    def rows(self) -> Iterator[Sequence[Any]]:
        yield ("severity", "code", "file", "line", "column", "message", "advice")
        yield from (list(diagnostic_data(diagnostic).values()) for diagnostic in self.diagnostics)

    def lines(self) -> Iterable[str]:
        return [tabbed(diagnostic_data(diagnostic).values()) for diagnostic in self.diagnostics]

    def special(self, form: str) -> Iterable[str]:
        from fta_cli.output.renderers.ci import annotated

        return annotated(self.diagnostics)
