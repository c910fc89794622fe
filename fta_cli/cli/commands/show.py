"""`fta show`."""

from __future__ import annotations

from collections.abc import Sequence

import click

from fta_cli.cli.options import analysis, file_argument, measure_option, truncation_options
from fta_cli.cli.picture_options import (
    depth_option,
    highlight_option,
    highlighted_events,
)
from fta_cli.cli.run import Run


@click.command()
@file_argument
@depth_option
@highlight_option
@measure_option
@truncation_options
@analysis(formats=("table", "json"))
def show(run: Run, file: str | None, depth: int | None, highlight: Sequence[str]) -> None:
    """Show the tree in the terminal, with its probabilities.

    \b
    Example:
      fta show tree.yaml --depth 2
    """
    from fta_cli.engine.show import Outline
    from fta_cli.output.views.show import OutlineView

    outline = Outline(run.solve(file), depth)
    run.show(OutlineView(outline, outline.highlight(highlighted_events(outline.model, highlight))))
