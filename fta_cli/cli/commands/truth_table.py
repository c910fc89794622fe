"""`fta truth-table`."""

from __future__ import annotations

import click

from fta_cli.cli.options import analysis, file_argument
from fta_cli.cli.run import Run


@click.command("truth-table")
@file_argument
@click.option("--only", type=click.Choice(["failed", "working"]), help="List just these states.")
@analysis()
def truth_table(run: Run, file: str | None, only: str | None) -> None:
    """List every state of the events, with its probability.

    \b
    Example:
      fta truth-table tree.yaml --only failed
    """
    from fta_cli.engine import truth_table as engine
    from fta_cli.output.views.truth_table import TruthTableView

    solved = run.solve(file)
    run.show(TruthTableView(solved.model, engine.truth_table(solved), only))
