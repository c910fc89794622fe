"""Errors and warnings for people, and the result of `fta validate`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TextIO

from fta_cli.model.diagnostics import Diagnostic, counted, listed
from fta_cli.model.tree import Model
from fta_cli.output.renderers.data import diagnostic_data, tabbed
from fta_cli.output.renderers.terminal import Terminal
from fta_cli.output.view import Block, Text, View


def show_diagnostics(
    diagnostics: Iterable[Diagnostic], out: TextIO, lines_of: Callable[[str], Sequence[str]]
) -> None:
    terminal = Terminal(out)
    for severity, _, message, advice, location in diagnostics:
        place = f"{terminal.clean(str(location))}: " if location.file else ""
        word = terminal.styled(severity, "bad" if severity == "error" else "warn")
        out.write(f"{place}{word}: {terminal.clean(message)}\n")
        lines = lines_of(location.file) if severity == "error" and location.line else ()
        if 0 < location.line <= len(lines) and lines[location.line - 1].strip():
            line, column = lines[location.line - 1], location.column - 1
            start = max(0, column - 50)
            before, after = (
                terminal.clean(part) for part in (line[start:column], line[column:][:70])
            )
            lead = "..." if start else ""
            out.write(f"  | {lead}{before}{after}\n  | {' ' * len(lead + before)}^\n")
        if advice:
            out.write(f"  help: {terminal.clean(advice)}\n")


class ValidationView(View):
    def __init__(self, valid: Sequence[Model], found: Sequence[Diagnostic], passed: bool) -> None:
        self.valid, self.found, self.passed = valid, found, passed

    def blocks(self) -> Iterator[Block]:
        for model in self.valid:
            gates = sum(not gate.inline for gate in model.gates_under(*model.tops))
            events = len(model.events_under(*model.tops))
            sizes = f"{counted(gates, 'gate')}, {counted(events, 'basic event')}"
            top = f"top event {model.top}"
            if model.tops:
                top = f"{len(model.tops):,} top events ({listed(model.tops).replace('`', '')})"
            remark = f", {counted(len(model.warnings), 'warning')}" if model.warnings else ""
            yield Text(f"{model.file} is valid: {top}, {sizes}{remark}", "good")

    def data(self) -> dict[str, Any]:
        found = [diagnostic_data(diagnostic) for diagnostic in self.found]
        warnings = [item for item in found if item["severity"] == "warning"]
        return {"valid": self.passed, "diagnostics": found, "warnings": warnings}

    def rows(self) -> Iterator[Sequence[Any]]:
        yield ("severity", "code", "file", "line", "column", "message", "advice")
        yield from (list(diagnostic_data(diagnostic).values()) for diagnostic in self.found)

    def lines(self) -> Iterable[str]:
        return [tabbed(diagnostic_data(diagnostic).values()) for diagnostic in self.found]

    def special(self, form: str) -> Iterable[str]:
        from fta_cli.output.renderers.ci import annotated

        return annotated(self.found)
