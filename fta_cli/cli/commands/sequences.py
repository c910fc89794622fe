"""`fta sequences`."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import fta_cli
from fta_cli.cli.options import CUTOFF, analysis, count_option, files_argument
from fta_cli.cli.run import Run
from fta_cli.cli.streams import protect, read_input
from fta_cli.engine.sets.limits import Limits
from fta_cli.model.diagnostics import FtaError, LimitError, Location, UsageError

if TYPE_CHECKING:
    from fta_cli.engine.sequences import Sequences


@click.command()
@files_argument
@click.option(
    "--method",
    type=click.Choice(["exact", "mcub", "rare-event"], case_sensitive=False),
    default="exact",
    help="[default: exact]; mcub gives the conventional figure, with no success terms.",
)
@click.option(
    "--cutoff",
    "kept_from",
    type=CUTOFF,
    help="Use only the cut sets of this frequency or more, such as 1e-12/y; or `auto`.",
)
@count_option("--limit", "List the first N.  [default: 30 in a table, else all]")
@click.option("--all", "everything", is_flag=True, help="List every sequence.")
@analysis()
def sequences(
    run: Run, files: tuple[str, ...], method: str, limit: int | None, everything: bool
) -> None:
    """The frequency of each sequence and end state of event trees.

    Each file is solved alone, and the totals are over them all.

    \b
    Examples:
      fta example shared-power | fta sequences
      fta sequences plant/*.JSInp --method mcub
    """
    from fta_cli.cli.workers import for_each_file
    from fta_cli.engine.sequences import combined
    from fta_cli.output.views.sequences import SHOWN, SequencesView

    if run.top is not None:
        advice = f"for one sequence or end state, use `fta quantify --top {run.top}`"
        raise UsageError("`fta sequences` takes no `--top`", advice)
    if everything and limit is not None:
        raise UsageError("`--all` and `--limit` contradict each other", "give one")
    if limit is None and not everything and run.form == "table":
        limit = SHOWN
    reading = {"set": run.settings, "time": run.time, "merge": run.merge}
    job = partial(_of_file, reading, run.output, method, run.limits)
    distinct = list({os.path.realpath(file): file for file in files}.values())
    parts = for_each_file(job, distinct, run.watch) if files else [job(None)]
    # A total that lacked one file would look right, so any failure is the whole run's.
    if failures := [part for part in parts if isinstance(part, FtaError)]:
        worst = max(failures, key=lambda failure: isinstance(failure, LimitError))
        worst.diagnostics = tuple(dict.fromkeys(d for f in failures for d in f.diagnostics))
        raise worst
    result = combined([part for part in parts if not isinstance(part, FtaError)])
    run.show(SequencesView(result, limit, run.settings))


def _of_file(
    reading: dict[str, Any], output: str | None, method: str, limits: Limits, file: str | None
) -> Sequences | FtaError:
    from fta_cli.engine.sequences import sequences

    name = file or ""
    try:
        data, name = read_input(file)
        model = fta_cli.loads(
            data, file=name, on_read=lambda path: protect(path, [output]), whole=True, **reading
        )
        return sequences(model, method, limits)
    except FtaError as problem:
        problem.diagnostics = tuple(
            d if d.location.file else d._replace(location=Location(name))
            for d in problem.diagnostics
        )
        return problem.with_traceback(None)
