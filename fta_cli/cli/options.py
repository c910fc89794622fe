"""The options that commands share, and the values that they take."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from fta_cli.cli.run import Run
from fta_cli.cli.streams import DEFAULT_FILE
from fta_cli.cli.wildcards import expanded
from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.sets.limits import AUTO, Rate
from fta_cli.model.numbers import BadValue, parse_number, parse_probability, parse_size
from fta_cli.model.tree import MEASURES
from fta_cli.model.units import parse_as, parse_quantity, parse_time

FORMATS = ("table", "json", "csv", "plain")
Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Parsed(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """An option's value, read by the same parser as in a model file."""

    def __init__(self, name: str, parser: Callable[[str], Any]) -> None:
        self.name, self.parser = name, parser

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self.parser(value) if isinstance(value, str) else value
        except BadValue as bad:
            self.fail("; ".join(filter(None, (bad.message, bad.advice))), param, ctx)


def _positive(text: str) -> float:
    value = parse_number(text)
    if value <= 0:
        raise BadValue(f"{text} is not above 0")
    return value


def _size(text: str) -> float:
    match = re.fullmatch(r"(.*?)\s*([KMGT]?)(?:I?B)?", text.strip().upper(), re.DOTALL)
    assert match
    size = _positive(match[1]) * 1024.0 ** " KMGT".index(match[2] or " ")
    if size < 2**20:
        raise BadValue(f"{text} is less than a megabyte", "give a unit, as in 500M or 4G")
    return size


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not (name and equals):
        raise BadValue(f"`{text}` is not NAME=VALUE")
    return name.strip(), value


def _frequency(text: str) -> float:
    """Per hour, and a `Rate` if it was given with a unit."""
    value = parse_as("rate", text)
    return Rate(value) if parse_quantity(text)[1] else value


def _cutoff(text: str) -> float | str:
    """A probability, `auto`, or for the measure `frequency` a rate."""
    if text.strip().lower() == AUTO:
        return AUTO
    if parse_quantity(text)[1] == "rate":
        return Rate(parse_as("rate", text))
    return parse_probability(text)


def _gate_names(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
    """The gate names that complete `--top`, even from a file that has mistakes."""
    from fta_cli.formats.merge import gate_names

    files = [ctx.params.get("file"), *(ctx.params.get("files") or ()), *ctx.args, DEFAULT_FILE]
    file = next((file for file in files if file and os.path.isfile(file)), None)
    names = gate_names(file) if file else []  # bash would insert a space or a quote unescaped
    return [name for name in names if name.startswith(start) and re.fullmatch(r"[\w.+-]+", name)]


TIME = Parsed("t", parse_time)
PROBABILITY = Parsed("p", parse_probability)
SETTING = Parsed("name=value", _setting)
FREQUENCY = Parsed("f", _frequency)
CUTOFF = Parsed("p", _cutoff)

files_argument = click.argument(
    "files",
    nargs=-1,
    metavar="[FILE]...",
    type=click.Path(allow_dash=True),
    callback=lambda ctx, param, names: expanded(names or ()),
)
file_argument = click.argument("file", required=False, type=click.Path(allow_dash=True))
output_option = click.option(
    "-o", "--output", type=click.Path(), metavar="FILE", help="Write the result to a file."
)
steps_option = click.option("--steps", is_flag=True, help="Show the working.")
measure_option = click.option(
    "--measure",
    type=click.Choice(MEASURES, case_sensitive=False),
    help="Q at the mission time, its mean (PFDavg) or the mean frequency (PFH).  "
    "[default: the model's]",
)
_SHARED = [
    output_option,
    click.option(
        "--top",
        metavar="NAME",
        shell_complete=_gate_names,
        help="Analyse this gate as the top event.",
    ),
    click.option(
        "--time", type=TIME, help="The mission time, such as 8760 or '1 y'.  [default: the model's]"
    ),
    click.option(
        "--set",
        "settings",
        type=SETTING,
        multiple=True,
        help="Set an event's probability, a house event or a parameter. Repeatable.",
    ),
    click.option(
        "--with",
        "merge",
        type=click.Path(),
        metavar="FILE",
        multiple=True,
        help="Merge another file: more of the tree, or event data in CSV or Excel. Repeatable.",
    ),
    click.option(
        "--max-memory",
        type=Parsed("size", _size),
        help="Stop at this much memory, such as 4G.  [default: 75% of the machine's]",
    ),
    click.option("--timeout", type=Parsed("seconds", _positive), help="Stop after this long."),
]


def count_option(name: str, help: str) -> Decorator:
    return click.option(name, type=Parsed("n", parse_size), help=help)


def truncation_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The `Run` takes these, and applies them in `solve`."""
    about = (
        "Use only the cut sets of probability P or more; `auto` lowers P until the result settles."
    )
    command = click.option("--cutoff", "kept_from", type=CUTOFF, help=about)(command)
    about = "Use only the cut sets of at most N events."
    return click.option("--max-order", "kept_order", type=Parsed("n", parse_size), help=about)(
        command
    )


def analysis(formats: Sequence[str] = FORMATS) -> Decorator:
    """Add the shared options. The command gets them as a `Run`, and runs under its limits."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def invoke(**options: Any) -> Any:
            run = Run(options, formats)
            with run.watch:
                try:
                    return command(run, **options)
                except TooHard as problem:
                    from fta_cli.cli.way_out import with_way_out

                    raise with_way_out(problem, run) from None

        choice = click.Choice(formats, case_sensitive=False)
        about = "[default: table, or as the ending of -o says]"
        own = (
            [click.option("--format", "output_format", type=choice, help=about)] if formats else []
        )
        decorated: Callable[..., Any] = invoke
        for option in reversed([*own, *_SHARED]):
            decorated = option(decorated)
        return decorated

    return decorate
