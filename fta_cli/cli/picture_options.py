"""What `fta show`, `fta draw` and `fta report` share."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from fta_cli.cli.options import count_option
from fta_cli.cli.run import Run
from fta_cli.cli.streams import remark
from fta_cli.model.diagnostics import ModelError, UsageError, counted, did_you_mean, listed
from fta_cli.output.renderers import console

if TYPE_CHECKING:
    from fta_cli.engine.event_tree_pictures import Pictures
    from fta_cli.model.tree import Model


depth_option = count_option("--depth", "Show N levels below the top.")
highlight_option = click.option(
    "--highlight",
    metavar="NAMES",
    multiple=True,
    help="Mark these events, such as a,b, and their way to the top. Repeatable.",
)
event_tree_option = click.option(
    "--event-tree", metavar="NAME", help="Show this event tree, in place of the fault tree."
)


def load_picture(run: Run, file: str | None, event_tree: str | None) -> Model:
    """The model. An event tree needs no top event to be chosen."""
    if event_tree is not None and run.top is not None:
        raise UsageError("`--event-tree` and `--top` each choose what to show", "give one")
    return run.load(file, whole=event_tree is not None)


def event_tree_pictures(
    run: Run, model: Model, name: str | None, depth: int | None, highlight: Sequence[str]
) -> Pictures | None:
    """The event trees to show, or None if the picture is of a fault tree."""
    trees = model.event_trees
    if name is None and not model.top_implied:
        if trees and run.top is None:
            count = counted(len(trees), "event tree")
            remark(f"the model also has {count}: see `--event-tree {next(iter(trees))}`")
        return None
    if model.event_tree_faults:
        raise ModelError(*model.event_tree_faults)
    if name is not None and name not in trees:
        advice = did_you_mean(name, trees) or f"it has {listed(trees) if trees else 'none'}"
        raise UsageError(f"the model has no event tree `{name}`", advice)
    refuse_for_event_trees(
        model,
        {
            "--depth": depth,
            "--highlight": highlight or None,
            "--measure": run.measure,
            "--max-order": run.limits.max_order,
        },
    )
    from fta_cli.engine.event_tree_pictures import Pictures

    return Pictures(model, [] if name is None else [name], run.limits)


def refuse_for_event_trees(model: Model, options: dict[str, object]) -> None:
    """Each of the options is None unless it was given."""
    if given := [name for name, value in options.items() if value is not None]:
        trees = model.event_trees.values()
        tops = [top for tree in trees for top in (*tree.ends, *tree.gates)]
        advice = "choose an end state or a sequence with `--top`, for its fault tree"
        example = f", such as `--top {tops[0]}`" if tops else ""
        raise UsageError(f"an event tree takes no {listed(given, 'or')}", advice + example)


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
