"""`fta show`, `fta draw` and `fta report`."""

from __future__ import annotations

import shlex
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from fta_cli.cli.options import analysis, count_option, file_argument
from fta_cli.cli.run import Run
from fta_cli.cli.streams import STDIN, remark
from fta_cli.model.diagnostics import UsageError, counted, listed
from fta_cli.output import console

if TYPE_CHECKING:
    from fta_cli.model.tree import Model

_DRAWINGS = {".svg": "svg", ".dot": "dot", ".gv": "dot", ".mmd": "mermaid"}
LISTED = 20

depth_option = count_option("--depth", "Show N levels below the top.")
highlight_option = click.option(
    "--highlight",
    metavar="NAMES",
    multiple=True,
    help="Mark these events, such as a,b, and their way to the top. Repeatable.",
)


def _names(model: Model, given: Sequence[str]) -> list[str]:
    """A name may itself have a comma."""
    lists = ([text] if text in model.events else map(str.strip, text.split(",")) for text in given)
    names = list(dict.fromkeys(name for names in lists for name in names if name))
    if outside := {model.basic_event(name).name for name in names} - {*model.events_under()}:
        raise UsageError(f"`{model.top}` does not depend on {listed(sorted(outside))}")
    return names


def _need_a_file(run: Run, example: str) -> None:
    if run.output is None and console.is_terminal(sys.stdout):
        raise UsageError("the result is a file, not text to read", f"give `-o {example}`")


def _command_line(words: Sequence[str]) -> str:
    """The words, quoted for this system's shell."""
    from subprocess import list2cmdline

    return list2cmdline(words) if console.WINDOWS else shlex.join(words)


@click.command()
@file_argument
@depth_option
@highlight_option
@analysis(formats=("table", "json"))
def show(run: Run, file: str | None, depth: int | None, highlight: Sequence[str]) -> None:
    """Show the tree in the terminal, with its probabilities.

    \b
    Example:
      fta show tree.yaml --depth 2
    """
    from fta_cli.engine.outline import Outline
    from fta_cli.output.outline import OutlineView

    outline = Outline(run.load(file), depth)
    run.show(OutlineView(outline, outline.highlight(_names(outline.model, highlight))))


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
    from fta_cli.engine.outline import Outline
    from fta_cli.output.drawing.graph import Graph, as_dot, as_mermaid, mermaid_warnings

    if kind is None:
        _need_a_file(run, "tree.svg")
        if run.ending and run.ending not in _DRAWINGS:
            advice = f"use {listed(_DRAWINGS, 'or')}; for a PDF, print `fta report` from a browser"
            raise UsageError(f"a drawing cannot be a `{run.ending}` file", advice)
    kind = kind or _DRAWINGS.get(run.ending, "svg")
    model = run.load(file)
    outline = Outline(model, depth, as_diagram=bool(model.diagram))
    marked = outline.highlight(_names(model, highlight))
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


@click.command()
@file_argument
@depth_option
@highlight_option
@count_option("--limit", f"List N rows in each ranking.  [default: {LISTED}]")
@analysis(formats=())
def report(
    run: Run, file: str | None, depth: int | None, highlight: Sequence[str], limit: int | None
) -> None:
    """Write the whole study as one HTML file.

    \b
    Example:
      fta report tree.yaml -o report.html
    """
    from fta_cli.cli.extras import require

    require("`fta report`", "jinja2", "matplotlib")
    _need_a_file(run, "report.html")
    if run.ending not in ("", ".html", ".htm"):
        raise UsageError("a report is an `.html` file", "for a PDF, print it from a browser")
    from fta_cli.engine.dossier import Dossier
    from fta_cli.output.report.page import report_page

    model = run.load(file)
    names = _names(model, highlight)
    options = [
        *[("--top", run.top), ("--time", run.time), ("--depth", depth), ("--limit", limit)],
        *[("--set", f"{name}={value}") for name, value in run.settings.items()],
        *[("--with", other) for other in run.merge],
        *[("--highlight", text) for text in highlight],
    ]
    words = [str(word) for option in options if option[1] is not None for word in option]
    command = _command_line(["fta", "report", "-" if model.file == STDIN else model.file, *words])
    dossier = Dossier(model, LISTED if limit is None else limit)
    page = report_page(dossier, depth, names, command)
    with run.writing(dossier.warnings, encoding="utf-8") as out:
        out.write(page)
    if failed := sum(not outcome.passed for outcome in dossier.checks):
        remark(f"the report shows {counted(failed, 'failed check')}")
