"""`fta quantify`."""

from __future__ import annotations

from typing import Any

import click

import fta_cli
from fta_cli.cli.options import (
    analysis,
    count_option,
    file_argument,
    measure_option,
    steps_option,
    truncation_options,
)
from fta_cli.cli.run import Run
from fta_cli.engine import quantify as engine
from fta_cli.engine.quantify import METHODS, SIMULATION, check_truncation, compare


@click.command()
@file_argument
@click.option(
    "--method",
    type=click.Choice([*METHODS, SIMULATION, "all"], case_sensitive=False),
    default="exact",
    metavar="METHOD",
    help=f"{', '.join(METHODS)}, simulation or all.  [default: exact]",
)
@steps_option
@click.option("--gates", is_flag=True, help="Give the probability of every named gate too.")
@count_option("--samples", "The trials of a simulation.  [default: 1000000]")
@click.option(
    "--seed", type=click.IntRange(min=0), metavar="S", help="Of a simulation.  [default: 1]"
)
@measure_option
@truncation_options
@analysis()
def quantify(run: Run, file: str | None, method: str, **options: Any) -> None:
    """Compute the unavailability and the availability.

    \b
    Examples:
      fta quantify tree.yaml
      fta quantify tree.yaml --set pump=0.02 --format plain
      fta quantify tree.yaml --method pivotal --steps
    """
    from fta_cli.output.views.quantify import ComparisonView, QuantifyView

    if run.limits:
        check_truncation(method, options["gates"])
    solved = run.solve(file)
    if method == "all":
        if (options.pop("samples"), options.pop("seed")) != (None, None):
            raise fta_cli.UsageError("`--samples` and `--seed` are for `--method simulation`")
        if options["gates"] and run.form in ("csv", "plain"):
            message = f"{run.form} output has no room for `--gates` with `--method all`"
            raise fta_cli.UsageError(message, "use table or json")
        run.show(ComparisonView(solved.model, compare(solved, **options)), solved)
    else:
        run.show(
            QuantifyView(solved.model, engine.quantify(solved, method, **options)),
            solved,
            method in ("exact", "cut") or run.limits.cutoff == "auto",
        )
