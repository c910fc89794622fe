"""Errors and warnings for a terminal, each error with the line of the file that it is about."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TextIO

from fta_cli.model.diagnostics import Diagnostic
from fta_cli.output.renderers.terminal import Terminal


def show_diagnostics(
    diagnostics: Iterable[Diagnostic], out: TextIO, lines_of: Callable[[str], Sequence[str]]
) -> None:
    terminal = Terminal(out)
    for severity, code, message, advice, location in diagnostics:
        place = f"{terminal.clean(str(location))}: " if location.file else ""
        word = terminal.styled(severity, "bad" if severity == "error" else "warn")
        # Only the list of tops has lines of its own. In any other message, a break is a user's.
        parts = message.split("\n") if code == "several-tops" else [message]
        out.write(f"{place}{word}: " + "\n".join(map(terminal.clean, parts)) + "\n")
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
