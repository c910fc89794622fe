"""Writes a view in a format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO

from fta_cli.model.diagnostics import Diagnostic
from fta_cli.output.view import View


def write_view(view: View, form: str, out: TextIO, more: Sequence[Diagnostic] = ()) -> None:
    """`more` has warnings about the run itself, which JSON lists before those of the view."""
    if form == "table":
        from fta_cli.output.terminal import Terminal

        Terminal(out).show(view.blocks())
    elif form == "json":
        from fta_cli.output.data import diagnostic_data, write_json

        data = view.data()
        data.setdefault("warnings", [diagnostic_data(warning) for warning in view.warnings])
        data["warnings"] = [*map(diagnostic_data, more), *data["warnings"]]
        write_json(data, out)
    elif form == "csv":
        from fta_cli.output.data import write_csv

        write_csv(view.rows(), out)
    else:
        for line in view.lines() if form == "plain" else view.special(form):
            out.write(line + "\n")
