"""`fta structure`."""

from __future__ import annotations

import click

from fta_cli.cli.options import FORMATS, analysis, file_argument
from fta_cli.cli.run import Run
from fta_cli.model.diagnostics import LimitError

_FORMS = ("tree", "cut", "path", "expanded")


@click.command()
@file_argument
@click.option(
    "--form",
    "shape",
    type=click.Choice(_FORMS, case_sensitive=False),
    help="[default: all four in a table, else tree]",
)
@click.option("--success", is_flag=True, help="Give the working function, in X = 1 - Y.")
@analysis((*FORMATS, "latex"))
def structure(run: Run, file: str | None, shape: str | None, success: bool) -> None:
    """Write out the structure function.

    \b
    Examples:
      fta structure tree.yaml
      fta structure tree.yaml --form cut --format latex
    """
    from fta_cli.engine import structure as engine
    from fta_cli.output.views.structure import StructureView

    solved = run.solve(file)
    results, limits = [], {}
    default = _FORMS if run.form == "table" else ("tree",)
    for form in (shape,) if shape else default:
        try:
            results.append(engine.structure(solved, form, success))
        except LimitError as limit:
            limits[form] = limit
    if not results:
        raise next(iter(limits.values()))
    skipped = {form: limit.diagnostics[0].message for form, limit in limits.items()}
    run.show(StructureView(solved.model, results, skipped))
