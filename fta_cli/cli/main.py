"""The `fta` command: finds the subcommand, and turns each way of ending into an exit code."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

import click

from fta_cli import __version__
from fta_cli.cli.repeats import note_repeats, repeats
from fta_cli.cli.streams import complain, is_closed_pipe, prepare_streams, silence
from fta_cli.cli.watch import Stopped
from fta_cli.model.diagnostics import FtaError, LimitError, did_you_mean, error

# Each is a file in `commands`, which is imported only when it runs.
COMMANDS = (
    *("cutsets", "pathsets", "quantify", "importance", "curve", "uncertainty", "sweep"),
    "sequences",
    *("structure", "classify", "truth-table", "show", "draw", "report"),
    *("check", "diff", "convert", "validate", "example", "schema", "completion"),
)


def file_of(command: str) -> str:
    """The name of a command's files, and of its function."""
    return command.replace("-", "_").replace("sets", "_sets")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing:
                return None
            ctx.fail(f"No such command {cmd_name!r}. {did_you_mean(cmd_name, COMMANDS)}".strip())
        module = import_module(f"fta_cli.cli.commands.{file_of(cmd_name)}")
        command: click.Command = getattr(module, file_of(cmd_name))
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            ctx.meta["fta.arguments"] = [name, *rest]  # for advice that repeats the command
            note_repeats(ctx, command, rest)
        return name, command, rest


def _show_version(ctx: click.Context, param: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        from fta_cli import kernel

        _, name, reason, remedy = kernel.choice()
        click.echo(f"fta {__version__} ({name} kernel)")
        if reason:
            click.echo(f"The slower kernel runs because {reason}. For speed, {remedy}.", err=True)
        ctx.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the kernel in use.",
)
def fta() -> None:
    """Exact fault tree analysis.

    \b
    Example:
      fta example > tree.yaml
      fta cutsets tree.yaml
      fta quantify tree.yaml
    """
    if dropped := repeats():
        complain(dropped, in_full=True)


def main(args: Sequence[str] | None = None) -> int:
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # counts are exact at any size
    prepare_streams()
    try:
        code = _run(list(sys.argv[1:] if args is None else args))
        sys.stdout.flush()
        return code
    except click.ClickException as problem:
        with suppress(OSError):
            problem.show()
        return 2
    except FtaError as problem:
        complain(problem.diagnostics)
        return 3 if isinstance(problem, LimitError) else 2
    except Stopped as stop:
        complain(stop.args)
        return 3
    except MemoryError:
        complain([error("limit", "the machine ran out of memory")])
        return 3
    except KeyboardInterrupt:
        return 130
    except Exception as problem:
        if is_closed_pipe(problem):  # as with `fta --help | head`
            silence(sys.stdout)
            return 0
        if os.environ.get("FTA_DEBUG"):
            raise
        advice = "please report it, with the model and the trace that FTA_DEBUG=1 gives"
        complain([error("internal", f"a fault in fta itself: {problem!r}", advice)])
        return 4


def _run(args: list[str]) -> int:
    # Not `fta.main()`: that turns a closed pipe into exit code 1, which here means a failed check.
    if "_FTA_COMPLETE" in os.environ:
        fta.main(args, prog_name="fta")
    try:
        with fta.make_context("fta", args) as ctx:
            return fta.invoke(ctx) or 0
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.NoSuchOption as problem:  # click offers `--max-probability` for `--min-...`
        from fta_cli.model.hints import is_typo

        typed = problem.option_name
        close = [option for option in problem.possibilities or () if is_typo(typed, option)]
        raise click.NoSuchOption(typed, possibilities=close, ctx=problem.ctx) from None
