"""`fta example`."""

from __future__ import annotations

import click

from fta_cli.cli.options import output_option
from fta_cli.cli.streams import opened
from fta_cli.model.diagnostics import UsageError, did_you_mean, listed


def _samples() -> dict[str, str]:
    from importlib.resources import files

    return {
        path.name.rpartition(".")[0]: path.read_text(encoding="utf-8")
        for path in sorted(files("fta_cli.samples").iterdir(), key=lambda path: path.name)
        if path.name.endswith((".yaml", ".csv"))
    }


def _complete(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
    return [name for name in _samples() if name.startswith(start)]


@click.command()
@click.argument("name", default="tail-gas", shell_complete=_complete)
@click.option("--list", "names_only", is_flag=True, help="List the samples.")
@output_option
def example(name: str, names_only: bool, output: str | None) -> None:
    """Print a sample model, to try or to start from.

    \b
    Examples:
      fta example > tree.yaml
      fta example two-of-three | fta quantify
    """
    samples, name = _samples(), name.removesuffix(".yaml").removesuffix(".csv")
    if name not in samples:
        advice = did_you_mean(name, samples) or f"there are {listed(samples, most=30)}"
        raise UsageError(f"there is no sample `{name}`", advice)
    if output and output.lower().endswith(".xlsx"):
        advice = f"`fta example {name} | fta convert -o FILE.xlsx` writes one"
        raise UsageError("a sample is text, not a workbook", advice)
    summaries = (f"{key:18}{text.splitlines()[0][2:]}\n" for key, text in samples.items())
    with opened(output) as out:
        out.write("".join(summaries) if names_only else samples[name])
