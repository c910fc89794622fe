"""`fta validate`."""

from __future__ import annotations

import click

from fta_cli.cli.options import FORMATS, analysis, files_argument
from fta_cli.cli.run import Run
from fta_cli.cli.streams import complain
from fta_cli.model.diagnostics import Diagnostic, LimitError, ModelError


@click.command()
@files_argument
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@analysis(formats=(*FORMATS, "github"))
def validate(run: Run, files: tuple[str, ...], strict: bool) -> int:
    """Report every mistake in model files.

    \b
    Example:
      fta validate --strict trees/*.yaml
    """
    from fta_cli.output.views.validate import ValidationView

    valid, code = [], 0
    diagnostics: list[Diagnostic] = []
    for file in files or [None]:
        try:
            model = run.load(file, whole=True)
        except (ModelError, LimitError) as problem:
            diagnostics += problem.diagnostics
            code = max(code, 3 if isinstance(problem, LimitError) else 2)
            continue
        diagnostics += model.warnings
        if strict and model.warnings:
            code = max(code, 2)
        else:
            valid.append(model)
    if run.form == "table":
        run.watch.hide()
        complain(diagnostics, in_full=True)
    if valid or run.form != "table":
        run.show(ValidationView(valid, diagnostics, passed=not code))
    return code
