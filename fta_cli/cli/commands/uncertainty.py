"""`fta uncertainty`."""

from __future__ import annotations

import click

from fta_cli.cli.extras import plot_option
from fta_cli.cli.options import (
    analysis,
    count_option,
    file_argument,
    measure_option,
    truncation_options,
)
from fta_cli.cli.run import Run


@click.command()
@file_argument
@count_option("--samples", "How many samples to draw.  [default: 10000]")
@click.option("--seed", type=click.IntRange(min=0), default=1, metavar="S", help="[default: 1]")
@plot_option
@measure_option
@truncation_options
@analysis()
def uncertainty(run: Run, file: str | None, samples: int | None, seed: int) -> None:
    """Sample the distributions of the data, for the spread of the result.

    \b
    Example:
      fta uncertainty tree.yaml --samples 100000 --seed 7
    """
    from fta_cli.engine import uncertainty as engine
    from fta_cli.output.views.uncertainty import UncertaintyView

    solved = run.solve(file)
    options = {} if samples is None else {"samples": samples}
    model, result = solved.model, engine.uncertainty(solved, seed=seed, **options)
    if run.plot:
        from fta_cli.output.plots import plot_uncertainty

        run.draw(lambda axes: plot_uncertainty(axes, model, result))
    run.show(UncertaintyView(model, result), solved)
