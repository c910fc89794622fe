"""`fta check`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from fta_cli.cli.options import (
    FORMATS,
    FREQUENCY,
    PROBABILITY,
    analysis,
    count_option,
    files_argument,
    truncation_options,
)
from fta_cli.cli.run import Run
from fta_cli.cli.streams import STDIN, complain
from fta_cli.model.diagnostics import Diagnostic, LimitError, ModelError
from fta_cli.model.tree import Check


@click.command()
@files_argument
@click.option("--max-probability", type=PROBABILITY, help="The unavailability is at most P.")
@click.option("--min-availability", type=PROBABILITY, help="The availability is at least P.")
@click.option("--max-pfd-avg", type=PROBABILITY, help="The mean unavailability is at most P.")
@click.option(
    "--max-frequency", type=FREQUENCY, help="The mean frequency is at most F, such as 1e-5/y."
)
@count_option("--min-order", "No cut set has fewer than N failures; 2 bars single points.")
@truncation_options
@analysis(formats=(*FORMATS, "junit", "github"))
def check(run: Run, files: tuple[str, ...], **limits: Any) -> int:
    """Hold models to their limits; exit 1 if one fails, and 3 if one is undecided.

    The options add to the `checks:` of each file.

    \b
    Examples:
      fta check tree.yaml --max-probability 1e-4 --min-order 2
      fta check trees/*.yaml --format junit -o checks.xml
    """
    from fta_cli.cli.way_out import with_way_out
    from fta_cli.engine.bdd.race import TooHard
    from fta_cli.engine.check import run_checks
    from fta_cli.engine.solved_model import solve
    from fta_cli.output.views.check import ChecksView

    more = [Check(kind, limit) for kind, limit in limits.items() if limit is not None]
    checked, code = [], 0
    broken: dict[str, Sequence[Diagnostic]] = {}
    for file in dict.fromkeys(files) or [None]:
        try:
            model = run.load(file)
            run.solved = solve(model) if model.top else None
            # Without its cache, so that the diagrams of many files do not pile up.
            checked.append((model._replace(cache=None), run_checks(model, more, run.limits)))
        except (ModelError, LimitError) as problem:
            explained = with_way_out(problem, run) if isinstance(problem, TooHard) else problem
            broken[file or STDIN] = explained.diagnostics
            code = max(code, 3 if isinstance(problem, LimitError) else 2)
    view = ChecksView(checked, broken)
    run.watch.hide()
    complain(view.errors)
    if checked or run.form in ("junit", "github"):
        run.show(view)
    return code or (1 if view.failed else 3 if view.undecided else 0)
