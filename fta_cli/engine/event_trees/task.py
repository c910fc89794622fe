"""Solves sequences on one shared diagram, or on several where one would be too hard."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.event_trees.frequencies import (
    Source,
    cut_set_sources,
    exact_sources,
    mean_frequencies,
)
from fta_cli.engine.messages.caveats import EXACT, LOWER, UPPER, Standing
from fta_cli.engine.sets.limits import AUTO, NO_LIMITS, Limits
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.tree import Model

SHARED_STEPS = 20_000_000  # after which the sequences are split among smaller diagrams
PARTS = 4
_TRUNCATED = warning(
    "truncated", "the cutoff leaves out cut sets", "their frequency is not counted"
)


class Solution(NamedTuple):
    values: list[float]  # per hour: of the initiators, which are always exact, and then the gates
    standing: Standing
    warnings: list[Diagnostic]


class Task(NamedTuple):
    model: Model
    initiators: Sequence[str]  # gates
    sources: Sequence[str]  # the events that set them off
    brief: bool
    method: str
    limits: Limits

    def solve(self, gates: Sequence[str]) -> Solution:
        solved = SolvedModel(self.model, [*self.initiators, *gates])
        if (len(gates) == 1 and not self.limits) or self._is_easy(solved):
            # With the whole diagram at hand, `auto` has no reason to leave anything out.
            task = self._replace(limits=NO_LIMITS) if self.limits.cutoff == AUTO else self
            return task._from_diagram(solved)
        if self.limits:
            return self._one_by_one(gates)
        # Neighbours share the most logic.
        size = -(-len(gates) // PARTS)
        first, *others = [self.solve(gates[i : i + size]) for i in range(0, len(gates), size)]
        values, standing, notes = first
        for other in others:
            values = values + other.values[len(self.initiators) :]
            standing, notes = standing.combined(other.standing), notes + other.warnings
        return Solution(values, standing, notes)

    def _is_easy(self, solved: SolvedModel) -> bool:
        try:
            return bool(solved.bdd_within(SHARED_STEPS))
        except TooHard:
            return False

    def _from_diagram(self, solved: SolvedModel) -> Solution:
        sources, standing, is_whole = exact_sources(solved, self.sources, self.brief), EXACT, True
        if self.method != "exact" or self.limits:
            roots = range(len(self.initiators), len(solved.tops))
            kept = families = [solved.minimal_family(False, root=i).family for i in roots]
            if self.limits:
                from fta_cli.engine.measures.peaks import peaks

                weights, factor, _, _ = peaks(solved, solved.measure)
                cutoff = min(1.0, self.limits.number / factor)
                kept = [family.at_least(weights, cutoff) for family in families]
            whole = [a.root == b.root for a, b in zip(kept, families, strict=True)]
            is_whole = all(whole)
            if self.method != "exact" or not is_whole:
                by_sets = cut_set_sources(solved, self.sources, kept, self.method)
                stays_exact = [keeps_all and self.method == "exact" for keeps_all in whole]
                sources = [
                    self._joined(*pair, stays_exact) for pair in zip(sources, by_sets, strict=True)
                ]
                standing = EXACT if self.method == "exact" and solved.bdd.coherent else UPPER
        values, notes = mean_frequencies(solved, sources)
        if is_whole:
            return Solution(values, standing, notes)
        return Solution(values, standing.combined(LOWER), [*notes, _TRUNCATED])

    def _joined(self, exact: Source, by_sets: Source, stays_exact: Sequence[bool]) -> Source:
        """The initiators are exact, and so is each gate that `stays_exact` marks."""
        count = len(self.initiators)

        def rule(p: list[float], q: list[float]) -> list[float]:
            values = exact.rule(p, q)
            choices = zip(values[count:], by_sets.rule(p, q), stays_exact, strict=True)
            return [*values[:count], *[own if stays else other for own, other, stays in choices]]

        return by_sets._replace(rule=rule)

    def _one_by_one(self, gates: Sequence[str]) -> Solution:
        from fta_cli.engine.quantify import quantify
        from fta_cli.engine.truncated_model import truncate

        first = SolvedModel(self.model, self.initiators)
        values, notes = mean_frequencies(first, exact_sources(first, self.sources, True))
        standing = EXACT
        for gate in gates:
            whole = SolvedModel(self.model._replace(top=gate, warnings=()))
            part = truncate(whole, self.limits)
            result = quantify(part, self.method)
            values.append(result.value)
            standing = standing.combined(Standing(result.exact, result.bound))
            notes += [note for note in result.warnings if note.code in ("unsettled", "approximate")]
            if part.partial:
                notes.append(_TRUNCATED)
        return Solution(values, standing, notes)
