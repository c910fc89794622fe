"""`fta draw`."""

from __future__ import annotations

from collections.abc import Sequence

import click

from fta_cli.cli.options import analysis, file_argument, measure_option, truncation_options
from fta_cli.cli.picture_options import (
    depth_option,
    highlight_option,
    highlighted_events,
    require_file,
)
from fta_cli.cli.run import Run
from fta_cli.cli.streams import remark
from fta_cli.model.diagnostics import UsageError, listed

_DRAWINGS = {".svg": "svg", ".dot": "dot", ".gv": "dot", ".mmd": "mermaid"}


@click.command()
@file_argument
@depth_option
@highlight_option
@click.option(
    "--format",
    "kind",
    type=click.Choice(["svg", "dot", "mermaid"], case_sensitive=False),
    help="[default: svg, or as the ending of -o says]",
)
@measure_option
@truncation_options
@analysis(formats=())
def draw(
    run: Run, file: str | None, depth: int | None, highlight: Sequence[str], kind: str | None
) -> None:
    """Draw the tree or the block diagram.

    \b
    Examples:
      fta draw tree.yaml -o tree.svg --highlight pump_a,pump_b
      fta draw tree.yaml -o tree.mmd
    """
    from fta_cli.cli.page_files import write_pages
    from fta_cli.engine.show import Outline
    from fta_cli.output.drawing.graph import Graph, as_dot, as_mermaid, mermaid_warnings

    if kind is None:
        require_file(run, "tree.svg")
        if run.ending and run.ending not in _DRAWINGS:
            advice = f"use {listed(_DRAWINGS, 'or')}; for a PDF, print `fta report` from a browser"
            raise UsageError(f"a drawing cannot be a `{run.ending}` file", advice)
    kind = kind or _DRAWINGS.get(run.ending, "svg")
    solved = run.solve(file)
    model = solved.model
    outline = Outline(solved, depth, as_diagram=bool(model.diagram))
    marked = outline.highlight(highlighted_events(model, highlight))
    if marked.events and not marked.causes_top:
        remark("the highlighted events are not a cut set")
    if kind == "svg":
        write_pages(run, outline, marked)
        return
    graph = Graph(outline, marked)
    text = "\n".join(as_dot(graph) if kind == "dot" else as_mermaid(graph)) + "\n"
    too_large = mermaid_warnings(graph, text) if kind == "mermaid" else []
    with run.writing([*outline.warnings, *too_large], encoding="utf-8") as out:
        out.write(text)
