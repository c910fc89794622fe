"""`fta completion`."""

from __future__ import annotations

import click


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"], case_sensitive=False))
@click.pass_context
def completion(ctx: click.Context, shell: str) -> None:
    """Print the script for tab completion in a shell.

    \b
    Examples, for the shell's start-up file:
      eval "$(fta completion bash)"
      autoload -U compinit; compinit; eval "$(fta completion zsh)"
      fta completion fish | source
    """
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer
    click.echo(completer(ctx.find_root().command, {}, "fta", "_FTA_COMPLETE").source())
