"""What the methods of quantification share, each part worked out at most once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from fta_cli.engine.probabilities import chances, weights_of
from fta_cli.engine.race import TooHard
from fta_cli.engine.solution import Solution, solve
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.tree import NOTHING, Model

if TYPE_CHECKING:
    from fta_cli.engine.found import Found


class Estimate(NamedTuple):
    fails: float
    works: float
    standing: str  # exact, upper, lower or approximate
    steps: Mapping[str, Any] = NOTHING
    notes: Sequence[Diagnostic] = ()
    gates: Mapping[str, float] | None = None  # where the method finds them on its way


class Study:
    def __init__(self, model: Model, steps: bool = False) -> None:
        self.model, self.steps = model, steps
        self.given = chances(model, model.events_under())
        self._sets: dict[bool, Found] = {}
        self._solutions: dict[tuple[str, ...], Solution | TooHard] = {}

    def solve(self, gates: Sequence[str] = ()) -> Solution:
        """The diagram of some gates, by default the top. A hopeless one is tried only once."""
        key = tuple(gates) or (self.model.top,)
        if key not in self._solutions:
            try:
                self._solutions[key] = solve(self.model, key)
            except TooHard as problem:
                self._solutions[key] = problem
                self._solutions.setdefault((self.model.top,), problem)
        found = self._solutions[key]
        if isinstance(found, TooHard):
            raise found
        return found

    @property
    def solution(self) -> Solution:
        return self.solve()

    @property
    def constant(self) -> bool | None:
        """Known only to the methods that need the diagram."""
        built = (found for found in self._solutions.values() if isinstance(found, Solution))
        return next((found.constant for found in built), None)

    def truncate(self, max_order: int | None, cutoff: float | None) -> bool:
        """From now on, use only the cut sets within these limits. True if some may be left out."""
        from fta_cli.engine.truncated import truncated

        found = truncated(self.model, False, max_order, cutoff)
        kept = found.family.truncated(max_order, cutoff, weights_of(self.model, found.events))
        partial = found.partial or kept.root != found.family.root
        self._sets[False] = found._replace(family=kept, partial=partial)
        return partial

    def sets(self, path: bool) -> Found:
        from fta_cli.engine.found import found_in

        if path not in self._sets:
            self._sets[path] = found_in(self.solution, path)
        return self._sets[path]
