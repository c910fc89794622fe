"""Writes a view in a format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, TextIO, runtime_checkable

from fta_cli.model.diagnostics import Diagnostic
from fta_cli.output.view import View


@runtime_checkable
class Lossy(Protocol):
    def losses(self, form: str) -> Sequence[Diagnostic]:
        """Warnings of what a format cannot hold of this view."""


def warnings_of(view: View, form: str) -> Sequence[Diagnostic]:
    return [*view.warnings, *view.losses(form)] if isinstance(view, Lossy) else view.warnings


def write_view(view: View, form: str, out: TextIO, run_warnings: Sequence[Diagnostic] = ()) -> None:
    """Write the view to `out`. JSON lists `run_warnings` before the view's own."""
    if form == "table":
        from fta_cli.output.renderers.terminal import Terminal

        Terminal(out).show(view.blocks())
    elif form == "json":
        from fta_cli.output.renderers.data import diagnostic_data, write_json

        data = view.data()
        data.setdefault("warnings", [diagnostic_data(warning) for warning in view.warnings])
        data["warnings"] = [*map(diagnostic_data, run_warnings), *data["warnings"]]
        write_json(data, out)
    elif form == "csv":
        from fta_cli.output.renderers.data import write_csv

        write_csv(view.rows(), out)
    else:
        for line in view.lines() if form == "plain" else view.special(form):
            out.write(line + "\n")
