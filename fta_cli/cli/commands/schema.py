"""`fta schema`."""

from __future__ import annotations

import click

from fta_cli.cli.options import output_option
from fta_cli.cli.streams import opened


@click.command()
@output_option
def schema(output: str | None) -> None:
    """Print the JSON Schema of a model file, for editors.

    \b
    Example:
      fta schema -o fta.schema.json
    and start a model with this line:
      # yaml-language-server: $schema=fta.schema.json
    """
    import json

    from fta_cli.formats.native.schema import json_schema

    with opened(output) as out:
        out.write(json.dumps(json_schema(), indent=2) + "\n")
