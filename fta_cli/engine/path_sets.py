"""The minimal path sets: the ways in which the system works."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fta_cli.engine.sets.minimal_sets import MinimalSets, find_sets
from fta_cli.engine.sets.selection import Options, Selection
from fta_cli.engine.solved_model import SolvedModel

if TYPE_CHECKING:
    from typing_extensions import Unpack


def path_sets(solved: SolvedModel, **options: Unpack[Options]) -> MinimalSets:
    """The smallest sets of events whose absence prevents the top event."""
    return find_sets(solved, path=True, selection=Selection(**options))
