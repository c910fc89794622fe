"""What `fta show`, `fta draw` and `fta report` share."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from fta_cli.cli.options import count_option
from fta_cli.cli.run import Run
from fta_cli.model.diagnostics import UsageError, listed
from fta_cli.output.renderers import console

if TYPE_CHECKING:
    from fta_cli.model.tree import Model


depth_option = count_option("--depth", "Show N levels below the top.")
highlight_option = click.option(
    "--highlight",
    metavar="NAMES",
    multiple=True,
    help="Mark these events, such as a,b, and their way to the top. Repeatable.",
)


def highlighted_events(model: Model, given: Sequence[str]) -> list[str]:
    """The events that `--highlight` names. A name may itself have a comma."""
    lists = ([text] if text in model.events else map(str.strip, text.split(",")) for text in given)
    names = list(dict.fromkeys(name for names in lists for name in names if name))
    if outside := {model.basic_event(name).name for name in names} - {*model.events_under()}:
        raise UsageError(f"`{model.top}` does not depend on {listed(sorted(outside))}")
    return names


def require_file(run: Run, example: str) -> None:
    if run.output is None and console.is_terminal(sys.stdout):
        raise UsageError("the result is a file, not text to read", f"give `-o {example}`")
