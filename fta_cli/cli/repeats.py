"""Warnings for an option that takes one value and is given several: only the last counts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from fta_cli.model.diagnostics import Diagnostic, warning

_KEY = "fta.repeats"


def note_repeats(ctx: click.Context, command: click.Command, args: Sequence[str]) -> None:
    """Find the values that `command` will drop from `args`, and keep them for `repeats`."""
    if sum(arg.startswith("-") for arg in args) < 2:
        return
    options = [p for p in command.params if isinstance(p, click.Option) and not p.is_flag]
    # click keeps only the last value, so parse once more with every option made repeatable.
    repeatable: list[click.Parameter] = [
        click.Option([*option.opts, str(option.name)], multiple=True) for option in options
    ]
    lenient = click.Command(None, params=repeatable, add_help_option=False).make_context(
        None, list(args), resilient_parsing=True, ignore_unknown_options=True
    )
    warnings = []
    for option in options:
        for *earlier, last in _competing_values(option, lenient.params[str(option.name)] or ()):
            flag, kept = option.opts[0], _parsed(option, last, ctx)
            for text in dict.fromkeys(earlier):
                if _parsed(option, text, ctx) != kept:
                    message = f"`{flag} {text}` is dropped, since `{flag} {last}` comes after it"
                    warnings.append(warning("repeated-option", message, "give only one of them"))
    ctx.meta[_KEY] = warnings


def repeats() -> Sequence[Diagnostic]:
    """The warnings for the command that is running."""
    warnings: Sequence[Diagnostic] = click.get_current_context().meta.get(_KEY, ())
    return warnings


def _competing_values(option: click.Option, texts: Sequence[str]) -> list[Sequence[str]]:
    """The groups of values that replace one another."""
    if option.name == "settings":
        by_name: dict[str, list[str]] = {}
        for text in texts:
            by_name.setdefault(text.rpartition("=")[0].strip(), []).append(text)
        return list(by_name.values())
    return [texts] if texts and not option.multiple else []


def _parsed(option: click.Option, text: str, ctx: click.Context) -> Any:
    """The parsed value, so that `--time 24` and `--time '1 d'` count as the same."""
    try:
        return option.type.convert(text, option, ctx)
    except click.BadParameter:
        return text
