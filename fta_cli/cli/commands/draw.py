"""`fta draw`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import click

from fta_cli.cli.options import analysis, file_argument, measure_option, truncation_options
from fta_cli.cli.picture_options import (
    depth_option,
    event_tree_option,
    event_tree_pictures,
    highlight_option,
    highlighted_events,
    load_picture,
    require_file,
)
from fta_cli.cli.run import Run
from fta_cli.cli.streams import remark
from fta_cli.model.diagnostics import Diagnostic, UsageError, listed

if TYPE_CHECKING:
    from fta_cli.engine.event_tree_pictures import Pictures
    from fta_cli.engine.solved_model import SolvedModel
    from fta_cli.output.drawing.graph import Graph

_DRAWINGS = {".svg": "svg", ".dot": "dot", ".gv": "dot", ".mmd": "mermaid"}


@click.command()
@file_argument
@event_tree_option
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
    run: Run,
    file: str | None,
    event_tree: str | None,
    depth: int | None,
    highlight: Sequence[str],
    kind: str | None,
) -> None:
    """Draw the fault tree, the block diagram or the event tree.

    \b
    Examples:
      fta draw tree.yaml -o tree.svg --highlight pump_a,pump_b
      fta draw tree.yaml -o tree.mmd
    """
    if kind is None:
        require_file(run, "tree.svg")
        if run.ending and run.ending not in _DRAWINGS:
            advice = f"use {listed(_DRAWINGS, 'or')}; for a PDF, print `fta report` from a browser"
            raise UsageError(f"a drawing cannot be a `{run.ending}` file", advice)
    kind = kind or _DRAWINGS.get(run.ending, "svg")
    model = load_picture(run, file, event_tree)
    if pictures := event_tree_pictures(run, model, event_tree, depth, highlight):
        _draw_event_trees(run, pictures, kind)
    else:
        _draw_tree(run, run.solve_model(model), depth, highlight, kind)


def _draw_tree(
    run: Run, solved: SolvedModel, depth: int | None, highlight: Sequence[str], kind: str
) -> None:
    from fta_cli.cli.page_files import write_pages
    from fta_cli.engine.show import Outline
    from fta_cli.output.drawing.graph import TreeGraph
    from fta_cli.output.drawing.pen import Pen
    from fta_cli.output.drawing.svg import pages_of

    model = solved.model
    outline = Outline(solved, depth, as_diagram=bool(model.diagram))
    marked = outline.highlight(highlighted_events(model, highlight))
    if marked.events and not marked.causes_top:
        remark("the highlighted events are not a cut set")
    if kind == "svg":
        title = model.name or model.top
        write_pages(run, title, lambda to: pages_of(Pen(outline, marked, to)), outline.warnings)
    else:
        _write_graph(run, TreeGraph(outline, marked), kind, outline.warnings)


def _draw_event_trees(run: Run, pictures: Pictures, kind: str) -> None:
    from fta_cli.cli.page_files import write_pages
    from fta_cli.output.drawing.event_tree import EVENT_TREE_STYLE, event_tree_pages
    from fta_cli.output.drawing.event_tree_graph import EventTreeGraph
    from fta_cli.output.drawing.pen import STYLE

    trees, warnings = pictures.trees, pictures.warnings
    if kind == "svg":
        title = pictures.model.name or ", ".join(picture.tree.name for picture in trees)
        write_pages(
            run, title, partial(event_tree_pages, trees), warnings, STYLE + EVENT_TREE_STYLE
        )
    else:
        _write_graph(run, EventTreeGraph(trees), kind, warnings)


def _write_graph(run: Run, graph: Graph, kind: str, warnings: Sequence[Diagnostic]) -> None:
    from fta_cli.output.drawing.graph import as_dot, as_mermaid, mermaid_warnings

    text = "\n".join(as_dot(graph) if kind == "dot" else as_mermaid(graph)) + "\n"
    too_large = mermaid_warnings(graph, text) if kind == "mermaid" else []
    with run.writing([*warnings, *too_large], encoding="utf-8") as out:
        out.write(text)
