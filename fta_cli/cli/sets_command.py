"""The options and the flow that `fta cutsets` and `fta pathsets` share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

import fta_cli
from fta_cli.cli.options import CUTOFF, analysis, count_option, file_argument, steps_option
from fta_cli.cli.run import Run
from fta_cli.engine.sets.minimal_sets import MinimalSets

TABLE_ROWS = 50
MAX_LISTED_BY_DEFAULT = 10_000_000
MAX_SORTED = 200_000_000


def sets_command(name: str, summary: str, find: Callable[..., MinimalSets]) -> click.Command:
    @click.command(name)
    @file_argument
    @click.option("--count", is_flag=True, help="Count the sets, and list none.")
    @count_option("--limit", f"List the first N.  [default: {TABLE_ROWS} in a table, else all]")
    @click.option("--all", "everything", is_flag=True, help="List every set, however many.")
    @count_option("--max-order", "Keep the sets of at most N events.")
    @click.option(
        "--cutoff",
        type=CUTOFF,
        help="Keep the sets of probability P or more. Cut sets take `auto`.",
    )
    @click.option(
        "--containing", metavar="NAME", multiple=True, help="Keep the sets with it. Repeatable."
    )
    @click.option(
        "--sort",
        type=click.Choice(["probability", "order", "none"], case_sensitive=False),
        default="probability",
        help="[default: probability]; none needs the least time and memory.",
    )
    @click.option(
        "--algorithm",
        type=click.Choice(["bdd", "mocus", "micsup"], case_sensitive=False),
        help="[default: bdd, or mocus with --steps]",
    )
    @steps_option
    @click.option("--prime-implicants", is_flag=True, help="Keep the negated events of each set.")
    @analysis()
    def command(
        run: Run, file: str | None, count: bool, limit: int | None, everything: bool, **options: Any
    ) -> None:
        from fta_cli.output.views.cut_sets import CutSetsView
        from fta_cli.output.views.path_sets import PathSetsView

        limit = run.limit_of(limit, everything, TABLE_ROWS)
        if count:
            limit = 0
        sets = find(run.solve(file), limit=limit, **options)
        if limit is None and not everything and sets.count > MAX_LISTED_BY_DEFAULT:
            advice = "ask for `--limit N`, `--count`, or `--all` (best with `--sort none`)"
            raise fta_cli.LimitError(f"there are {sets.count:,} sets to list", advice)
        if sets.listed > MAX_SORTED and options["sort"] != "none":
            message = f"{sets.listed:,} sets are more than the {MAX_SORTED:,} that can be sorted"
            raise fta_cli.LimitError(message, "use `--sort none`, or a smaller `--limit`")
        if sets.path:
            run.show(PathSetsView(sets))
        else:
            run.show(
                CutSetsView(sets), sets.solved if sets.listed or sets.solved.convergence else None
            )

    command.help = (
        f"{summary}\n\n\b\nExamples:\n  fta {name} tree.yaml\n"
        f"  fta {name} plant.xml --max-order 3 --format csv"
    )
    return command
