"""`fta classify`."""

from __future__ import annotations

import click

from fta_cli.cli.options import analysis
from fta_cli.cli.run import Run


@click.command()
@click.argument("file", type=click.Path(allow_dash=True))
@click.argument("events", nargs=-1, required=True, metavar="EVENT...")
@click.option("--path", is_flag=True, help="Ask about path sets.")
@analysis()
def classify(run: Run, file: str, events: tuple[str, ...], path: bool) -> None:
    """Say whether some events are a cut set, and a minimal one.

    \b
    Example:
      fta classify tree.yaml A B C
    """
    from fta_cli.engine import classify as engine
    from fta_cli.output.views.classify import ClassifyView

    run.show(ClassifyView(engine.classify(run.solve(file), events, path)))
