"""`fta curve`."""

from __future__ import annotations

import click

from fta_cli.cli.extras import plot_option
from fta_cli.cli.options import TIME, analysis, count_option, file_argument, truncation_options
from fta_cli.cli.run import Run


@click.command()
@file_argument
@count_option("--points", "List N evenly spaced times.  [default: 11, or none with --at]")
@click.option("--at", type=TIME, multiple=True, help="List this time. Repeatable.")
@click.option(
    "--gates", is_flag=True, help="Give each named gate's mean, and its share of the top's."
)
@plot_option
@truncation_options
@analysis()
def curve(
    run: Run, file: str | None, points: int | None, at: tuple[float, ...], gates: bool
) -> None:
    """Follow the unavailability over time: PFDavg, PFH, SIL and MTTF.

    \b
    Example:
      fta curve tree.yaml --time '5 y' --points 21 --plot pfd.png
    """
    from fta_cli.engine import curve as engine
    from fta_cli.output.views.curve import CurveView

    solved = run.solve(file, over_time=True)
    model, result = solved.model, engine.curve(solved, points, at, gates)
    if run.plot:
        from fta_cli.output.plots import plot_curve

        run.draw(lambda axes: plot_curve(axes, model, result))
    run.show(CurveView(model, result))
