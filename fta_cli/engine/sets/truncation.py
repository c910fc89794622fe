"""Finds the minimal sets within limits, by the whole diagram if that comes easily."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.bottom_up import BottomUp, Pruned
from fta_cli.engine.sets.minimal_family import MinimalFamily

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

FIRST_GLANCE = 400_000  # steps for the whole diagram, before truncation has had a turn
FIRST_TURN = 20_000_000
TOO_HARD = (
    "this tree is too hard even with that truncation",
    "lower `--max-order` or raise `--cutoff`; to keep trying, give `--timeout SECONDS`",
)


class Candidates(NamedTuple):
    minimal: MinimalFamily  # at least the sets within the limits
    pruned: Pruned | None = None  # None if it has every set


class Search:
    """Either way may be the hopeless one, so they take turns under a growing budget."""

    def __init__(self, solved: SolvedModel, path: bool = False) -> None:
        self.solved, self.path = solved, path

    @cached_property
    def bottom_up(self) -> BottomUp:
        return BottomUp(self.solved.circuit, self.path)

    def whole(self, max_steps: int) -> Candidates | None:
        with suppress(TooHard):
            self.solved.bdd_within(max_steps)
            return Candidates(self.solved.minimal_family(self.path))
        return None

    def within(
        self,
        max_order: int | None,
        cutoff: float | None,
        weights: Sequence[float],
        probabilities: Sequence[float] | None = None,
        max_steps: int | None = None,
    ) -> Candidates:
        """The cutoff is on `weights`. With `probabilities`, what is dropped gets a bound."""
        solved, budget = self.solved, FIRST_TURN
        if candidates := self.whole(min(FIRST_GLANCE, FIRST_TURN)):
            return candidates
        while budget <= (max_steps or progress.step_budget.get()):
            with suppress(OverflowError):
                [pruned] = self.bottom_up.run(max_order, cutoff, weights, budget, probabilities)
                coherent = solved.circuit.is_coherent()
                minimal = MinimalFamily(pruned.minimal, solved.events, coherent, None, partial=True)
                return Candidates(minimal, pruned)
            if candidates := self.whole(budget):
                return candidates
            budget *= 3
        raise TooHard(*TOO_HARD)


def truncated(
    solved: SolvedModel, path: bool, max_order: int | None, cutoff: float | None
) -> MinimalFamily:
    """All the sets if the diagram comes easily, or else at least those within the limits."""
    weights = solved.weights if cutoff else [1.0] * 2 * len(solved.events)
    return Search(solved, path).within(max_order, cutoff, weights).minimal
