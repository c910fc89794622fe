"""`fta convert`."""

from __future__ import annotations

import click

from fta_cli.cli.options import analysis, file_argument
from fta_cli.cli.run import Run
from fta_cli.model.diagnostics import UsageError

_ENDINGS = {
    **dict.fromkeys(("", ".yaml", ".yml"), "yaml"),
    ".json": "json",
    ".xml": "open-psa",
    ".dft": "galileo",
    ".galileo": "galileo",
    ".csv": "csv",
    ".xlsx": "xlsx",
}


@click.command()
@file_argument
@click.option(
    "--to",
    type=click.Choice(["yaml", "json", "open-psa", "galileo", "csv", "xlsx"], case_sensitive=False),
    help="[default: yaml, or as the ending of -o says]",
)
@click.option(
    "--form",
    "shape",
    type=click.Choice(["cut", "path", "success", "diagram"], case_sensitive=False),
    help="Write an equivalent model of this form.",
)
@analysis(formats=())
def convert(run: Run, file: str | None, to: str | None, shape: str | None) -> None:
    """Write the model in another format or an equivalent form.

    \b
    Examples:
      fta convert plant.xml --top pumps -o pumps.yaml
      fta convert tree.yaml --to open-psa
      fta convert tree.yaml -o tree.xlsx
      fta convert tree.yaml --form success
    """
    from fta_cli.engine.convert import equivalent, subsystem
    from fta_cli.formats.write import write_model, write_workbook

    if to is None and run.ending not in _ENDINGS:
        raise UsageError(f"the ending `{run.ending}` names no format of a model", "give `--to`")
    model = run.load(file, whole=not (shape or run.top)).as_written()
    if run.top:
        model = subsystem(model)
    if shape:
        model = equivalent(model, shape)
    target = to or _ENDINGS[run.ending]
    if target == "xlsx":
        data, warnings = write_workbook(model)
        run.write_workbook(data, [*model.warnings, *warnings])
        return
    text, warnings = write_model(model, target)
    with run.writing([*model.warnings, *warnings], encoding="utf-8", is_csv=target == "csv") as out:
        out.write(text)
