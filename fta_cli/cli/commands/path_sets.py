"""`fta pathsets`."""

from fta_cli.cli.sets_command import sets_command
from fta_cli.engine import path_sets as engine

path_sets = sets_command(
    "pathsets", "List the minimal path sets: the ways in which the system works.", engine.path_sets
)
