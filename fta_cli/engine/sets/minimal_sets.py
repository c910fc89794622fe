"""A list of minimal cut sets or path sets: found, filtered and sorted."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from fta_cli.engine.measures.measure import INSTANT, measured, takes_no_time
from fta_cli.engine.measures.probabilities import without_data
from fta_cli.engine.messages.caveats import empty_set, lacking_data, negation_in_sets
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.engine.sets.limits import AUTO, Limits
from fta_cli.engine.sets.minimal_family import MinimalFamily
from fta_cli.engine.sets.ranking import product
from fta_cli.engine.sets.selection import Selection
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, UsageError, warning

if TYPE_CHECKING:
    from fta_cli.engine.measures.set_values import SetValues

T = TypeVar("T")


class MinimalSet(NamedTuple):
    events: tuple[str, ...]
    probability: float | None  # of a path set: that all its events are absent
    negated: tuple[str, ...] = ()  # of a prime implicant: the events in the opposite state
    value: float | None = None  # by the measure: its probability, its mean or its frequency

    @property
    def order(self) -> int:
        return len(self.events) + len(self.negated)


class MinimalSets:
    """The sets that pass the filters. Iterate over it for the sets themselves."""

    def __init__(
        self, solved: SolvedModel, path: bool, selection: Selection, minimal: MinimalFamily
    ) -> None:
        self.solved, self.path, self.selection, self.minimal = solved, path, selection, minimal
        self.model, self.top = solved.model, solved.model.top
        self.quantified = not without_data(self.model, minimal.events)
        self.names = by_literal(minimal.events, minimal.events)

        self.measure = INSTANT if path else solved.measure
        self.values: SetValues | None = None  # for a measure other than the instant
        self._notes: Sequence[Diagnostic] = () if path else takes_no_time(solved)
        if self.measure != INSTANT:
            self._notes = ()
            if self.quantified and (selection.limit != 0 or selection.cutoff):
                self._notes = measured(solved, self.measure).warnings
                self.values = solved.set_values(self.measure)

        self.family = self._filtered(minimal.family)
        self.by_order: Mapping[int, int] = self.family.by_order()
        self.count = sum(self.by_order.values())
        self.listed = self.count if selection.limit is None else min(self.count, selection.limit)
        self.filtered = minimal.partial or self.family.root != minimal.family.root
        self.complete = not self.filtered and self.listed == self.count
        self.warnings: tuple[Diagnostic, ...] = (
            *self.model.warnings,
            *self._warnings(),
            *self._notes,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return find_sets, (self.solved, self.path, self.selection)

    def _warnings(self) -> Iterator[Diagnostic]:
        if not (self.minimal.coherent or self.selection.prime_implicants):
            yield negation_in_sets(self.model, self.path)
        yield from lacking_data(self.model, self.minimal.events, "the sets are sorted by order")
        if self.minimal.partial:
            message = "only the sets within the limits were sought"
            yield warning("truncated", message, "how many lie beyond them is not known")
        if self.minimal.has_empty_set:
            yield empty_set(self.path)

    @property
    def weights(self) -> list[float]:
        return self.solved.weights

    def _filtered(self, family: Family) -> Family:
        for name in self.selection.containing:
            # A common cause fails the component too. A path set has all its causes, or none.
            causes = [name] if self.path else self.model.causes_of(name)
            family = family.holding_any(i for i, other in enumerate(self.names) if other in causes)
        cutoff = float(self.selection.cutoff or 0)
        if cutoff and self.values:
            return self.values.at_least(
                family.truncated(self.selection.max_order, None, ()), cutoff
            )
        return family.truncated(self.selection.max_order, cutoff, self.weights if cutoff else ())

    def total(self) -> float:
        """The sum of the values of all sets that are known, of which each has its share."""
        whole = self.family if self.minimal.partial else self.minimal.family
        return self.values.total(whole) if self.values else whole.total(self.weights)

    def batches(self, labels: Sequence[T]) -> Iterator[list[tuple[T, ...]]]:
        """The listed sets in bulk, each as the labels of its literals."""
        sort, limit = self.selection.sort, self.selection.limit
        if self.values and sort != "none":
            ranked = self.values.ranked(self.family, sort, limit)
            return ([tuple(labels[i] for i in row)] for _, row in ranked)
        weights = self.weights if self.quantified and self.listed else ()
        return self.family.batches(labels, sort, limit, weights)

    def _rows(self) -> Iterator[tuple[float | None, tuple[int, ...]]]:
        if self.values:
            return self.values.ranked(self.family, self.selection.sort, self.selection.limit)
        return ((None, row) for batch in self.batches(range(len(self.names))) for row in batch)

    def __iter__(self) -> Iterator[MinimalSet]:
        if not self.listed:
            return
        name, weight = self.names.__getitem__, self.weights.__getitem__
        for value, literals in self._rows():
            known = self.quantified or not any(map(math.isnan, map(weight, literals)))
            probability = product(map(weight, literals)) if known else None
            if self.measure == INSTANT:
                value = probability
            if not self.selection.prime_implicants:
                yield MinimalSet(tuple(map(name, literals)), probability, (), value)
                continue
            events = tuple(name(i) for i in literals if i & 1 == self.path)
            negated = tuple(name(i) for i in literals if i & 1 != self.path)
            yield MinimalSet(events, probability, negated, value)


def find_sets(solved: SolvedModel, path: bool, selection: Selection) -> MinimalSets:
    selection = selection.checked(solved.model)
    if selection.limit != 0 or selection.cutoff:  # counting alone needs no probability
        _ = solved.weights  # a bad value is reported before the work, and before any output
    limits = Limits(selection.max_order, selection.cutoff)
    limits.check(INSTANT if path else solved.measure)
    plain = selection.algorithm == "bdd" and not selection.prime_implicants
    if selection.cutoff == AUTO and (path or not plain):
        raise UsageError(
            "`--cutoff auto` is for minimal cut sets by `--algorithm bdd`", "give a number"
        )
    if selection.algorithm != "bdd":
        from fta_cli.engine.textbook.by_hand import find_by_hand

        minimal = find_by_hand(solved, path, selection.algorithm or "", selection.steps)
    elif plain and (selection.max_order is not None or selection.cutoff):
        return _within(solved, path, selection, limits)
    else:
        minimal = solved.minimal_family(path, selection.prime_implicants)
    return MinimalSets(solved, path, selection, minimal)


def _within(solved: SolvedModel, path: bool, selection: Selection, limits: Limits) -> MinimalSets:
    from fta_cli.engine.sets.truncation import truncated

    by_probability = path or solved.measure == INSTANT or without_data(solved.model, solved.events)
    if by_probability and limits.cutoff != AUTO:
        minimal = truncated(solved, path, limits.max_order, limits.number)
        return MinimalSets(solved, path, selection, minimal)
    from fta_cli.engine.truncated_model import TruncatedModel, truncate

    part = truncate(solved, limits)
    assert isinstance(part, TruncatedModel)
    if solved.is_built and limits.cutoff != AUTO:
        return MinimalSets(solved, path, selection, solved.minimal_family(path))
    return MinimalSets(part, path, selection._replace(cutoff=part.limits.cutoff), part.kept)
