"""`fta diff`."""

from __future__ import annotations

import os

import click

from fta_cli.cli.options import FORMATS, analysis, count_option, measure_option, truncation_options
from fta_cli.cli.run import Run
from fta_cli.cli.streams import remark
from fta_cli.model.diagnostics import Diagnostic, UsageError, listed, warning
from fta_cli.model.tree import Model

TABLE_ROWS, DATA_ROWS = 20, 10_000


@click.command()
@click.argument("old", type=click.Path(allow_dash=True))
@click.argument("new", type=click.Path(allow_dash=True))
@click.option("--fail-on-increase", is_flag=True, help="Exit 1 if the measure rises.")
@count_option(
    "--limit", f"List N cut sets each way.  [default: {TABLE_ROWS}, or {DATA_ROWS} as data]"
)
@measure_option
@truncation_options
@analysis(formats=(*FORMATS, "markdown"))
def diff(run: Run, old: str, new: str, fail_on_increase: bool, limit: int | None) -> int:
    """Show what a change does to the risk.

    \b
    Examples:
      fta diff old.yaml new.yaml --format markdown
      git show HEAD~:tree.yaml | fta diff - tree.yaml --fail-on-increase
    """
    from fta_cli.engine.diff import difference
    from fta_cli.engine.measures.probabilities import require_data
    from fta_cli.output.views.diff import DifferenceView

    if old == new == "-":
        raise UsageError("only one of the two models can come from standard input")
    before, after = run.solve(old), run.solve(new)
    models = before.model, after.model
    if fail_on_increase:  # without data, the test could never fail
        for model in models:
            require_data(model, model.events_under())
    if limit is None:
        limit = TABLE_ROWS if run.form in ("table", "markdown") else DATA_ROWS
    result = difference(before, after, limit)
    result.warnings.extend(_shared_files(*models))
    run.show(DifferenceView(result, limit))
    if fail_on_increase and result.increased:
        remark(f"the {result.measure} rises, so --fail-on-increase gives exit code 1")
        return 1
    if fail_on_increase and result.increased is None:
        remark("--fail-on-increase is undecided, which gives exit code 3; keep more cut sets")
        return 3
    return 0


def _shared_files(old: Model, new: Model) -> list[Diagnostic]:
    """A warning if both models include the same file, as an old version piped from git does."""
    read = set(map(os.path.realpath, list(old.sources)[1:]))
    both = [file for file in list(new.sources)[1:] if os.path.realpath(file) in read]
    message = f"both models read the same {listed(both)}, so changes there do not show"
    advice = "compare two whole checkouts, as `git worktree add` makes them"
    return [warning("same-file", message, advice)] if both else []
