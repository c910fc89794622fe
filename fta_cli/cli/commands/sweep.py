"""`fta sweep`."""

from __future__ import annotations

import click

from fta_cli.cli.extras import plot_option
from fta_cli.cli.options import (
    SETTING,
    analysis,
    count_option,
    file_argument,
    measure_option,
    truncation_options,
)
from fta_cli.cli.run import Run
from fta_cli.model.diagnostics import UsageError


@click.command()
@file_argument
@click.option(
    "--vary",
    type=SETTING,
    metavar="NAME=VALUES",
    multiple=True,
    help="A list, such as tau=6mo,1y,2y, or a range, such as rate=1e-6..1e-4. Repeatable.",
)
@count_option("--points", "Take N values from a range.  [default: 11]")
@measure_option
@plot_option
@truncation_options
@analysis()
def sweep(
    run: Run, file: str | None, vary: tuple[tuple[str, str], ...], points: int | None
) -> None:
    """Give the result for each of several values of a parameter or an event.

    \b
    Example:
      fta sweep tree.yaml --measure mean --vary tau=6mo,1y,2y --plot tau.png
    """
    from fta_cli.engine import sweep as engine
    from fta_cli.output.views.sweep import SweepView

    names = [*run.settings, *[name for name, _ in vary]]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise UsageError(f"`{twice}` is set or varied twice", "give all its values in one `--vary`")
    solved = run.solve(file)
    model, result = solved.model, engine.sweep(solved, dict(vary), points)
    if run.plot:
        from fta_cli.output.plots import plot_sweep

        run.draw(lambda axes: plot_sweep(axes, model, result))
    run.show(SweepView(model, result), solved, additions=False)
