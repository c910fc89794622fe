"""`fta show`."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import click

from fta_cli.cli.options import analysis, file_argument, measure_option, truncation_options
from fta_cli.cli.picture_options import (
    depth_option,
    event_tree_option,
    event_tree_pictures,
    highlight_option,
    highlighted_events,
    load_picture,
)
from fta_cli.cli.run import Run


@click.command()
@file_argument
@event_tree_option
@depth_option
@highlight_option
@measure_option
@truncation_options
@analysis(formats=("table", "json"))
def show(
    run: Run, file: str | None, event_tree: str | None, depth: int | None, highlight: Sequence[str]
) -> None:
    """Show the fault tree or event tree in the terminal, with its numbers.

    \b
    Example:
      fta show tree.yaml --depth 2
    """
    from fta_cli.engine.show import Outline
    from fta_cli.output.renderers.terminal import width_of
    from fta_cli.output.views.show import EventTreeView, OutlineView

    model = load_picture(run, file, event_tree)
    if pictures := event_tree_pictures(run, model, event_tree, depth, highlight):
        run.show(
            EventTreeView(pictures, width_of(sys.stdout if run.output in (None, "-") else None))
        )
        return
    outline = Outline(run.solve_model(model), depth)
    run.show(OutlineView(outline, outline.highlight(highlighted_events(outline.model, highlight))))
