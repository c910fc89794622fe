"""Checks that the `report` extra is installed, before any work is done; and `--plot`."""

from __future__ import annotations

import os
from importlib.util import find_spec

import click

from fta_cli.model.diagnostics import UsageError, listed

PLOT_FORMATS = (".png", ".svg", ".pdf")


def require(what: str, *modules: str) -> None:
    if lacking := [module for module in modules if not find_spec(module)]:
        advice = "install fta with its `report` extra, or run `pip install matplotlib jinja2`"
        raise UsageError(f"{what} needs {listed(lacking)}, which fta cannot find", advice)


def _check_plot(ctx: click.Context, param: click.Parameter, file: str | None) -> str | None:
    if file is not None and not ctx.resilient_parsing:
        if os.path.splitext(file)[1].lower() not in PLOT_FORMATS:
            raise click.BadParameter(f"its name must end in {listed(PLOT_FORMATS, 'or')}")
        require("`--plot`", "matplotlib")
    return file


plot_option = click.option(
    "--plot",
    type=click.Path(),
    metavar="FILE",
    callback=_check_plot,
    help="Also write a plot: .png, .svg or .pdf.",
)
