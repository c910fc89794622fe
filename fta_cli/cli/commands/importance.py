"""`fta importance`."""

from __future__ import annotations

import click

from fta_cli.cli.extras import plot_option
from fta_cli.cli.options import (
    Parsed,
    analysis,
    count_option,
    file_argument,
    measure_option,
    truncation_options,
)
from fta_cli.cli.run import Run

TABLE_ROWS = 50


@click.command()
@file_argument
@click.option(
    "--sort",
    type=Parsed("measure", lambda text: text.lower().replace("-", "_")),
    default="fussell_vesely",
    help="birnbaum, criticality, fussell_vesely (the default), diagnostic, raw, rrw, structural, "
    "probability or name.",
)
@count_option("--limit", f"List the first N events.  [default: {TABLE_ROWS} in a table, else all]")
@plot_option
@measure_option
@truncation_options
@analysis()
def importance(run: Run, file: str | None, sort: str, limit: int | None) -> None:
    """Rank the events by how much they matter.

    \b
    Example:
      fta importance tree.yaml --sort raw --limit 10
    """
    from fta_cli.engine import importance as engine
    from fta_cli.output.views.importance import ImportanceView

    solved = run.solve(file)
    model, result = solved.model, engine.importance(solved, sort)
    if run.plot:
        from fta_cli.output.plots import plot_importance

        run.draw(lambda axes: plot_importance(axes, model, result, sort, limit))
    limit = TABLE_ROWS if limit is None and run.form == "table" else limit
    run.show(ImportanceView(model, result, sort, limit), solved)
