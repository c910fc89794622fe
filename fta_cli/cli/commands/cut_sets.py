"""`fta cutsets`."""

from fta_cli.cli.options import measure_option
from fta_cli.cli.sets_command import sets_command
from fta_cli.engine import cut_sets as engine

cut_sets = sets_command(
    "cutsets", "List the minimal cut sets: the ways in which the system fails.", engine.cut_sets
)
measure_option(cut_sets)
