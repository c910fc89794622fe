"""`fta quantify`."""

from __future__ import annotations

from typing import Any

import click

import fta_cli
from fta_cli.cli.options import (
    CUTOFF,
    analysis,
    count_option,
    file_argument,
    measure_option,
    steps_option,
)
from fta_cli.cli.run import Run
from fta_cli.engine import quantify as engine
from fta_cli.engine.quantify import METHODS, NO_TRUNCATION, compare


@click.command()
@file_argument
@click.option(
    "--method",
    type=click.Choice([*METHODS, "all"], case_sensitive=False),
    default="exact",
    metavar="METHOD",
    help=f"{', '.join(METHODS)} or all.  [default: exact]",
)
@steps_option
@click.option("--gates", is_flag=True, help="Give the probability of every named gate too.")
@count_option("--max-order", "Use only the cut sets of at most N events.")
@click.option("--cutoff", type=CUTOFF, help="Use only the cut sets of probability P or more.")
@measure_option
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

    solved = run.solve(file)
    if method == "all":
        if (options.pop("max_order"), options.pop("cutoff")) != (None, None):
            raise fta_cli.UsageError(*NO_TRUNCATION)
        if options["gates"] and run.form in ("csv", "plain"):
            message = f"{run.form} output has no room for `--gates` with `--method all`"
            raise fta_cli.UsageError(message, "use table or json")
        run.show(ComparisonView(solved.model, compare(solved, **options)), solved)
    else:
        run.show(QuantifyView(solved.model, engine.quantify(solved, method, **options)), solved)
