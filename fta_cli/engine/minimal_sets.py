"""Minimal cut sets and path sets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from fta_cli.engine.caveats import empty_set, lacking_data, non_coherent
from fta_cli.engine.family import Family, by_literal
from fta_cli.engine.found import Found, found_in
from fta_cli.engine.probabilities import weights_of, without_data
from fta_cli.engine.ranking import product
from fta_cli.engine.selection import Options, Selection
from fta_cli.engine.solution import solve
from fta_cli.kernel import UNIT
from fta_cli.model.arguments import as_model
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.tree import Model

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")


class MinimalSet(NamedTuple):
    events: tuple[str, ...]
    probability: float | None  # of a path set: that all its events are absent
    negated: tuple[str, ...] = ()  # of a prime implicant: the events in the opposite state

    @property
    def order(self) -> int:
        return len(self.events) + len(self.negated)


class MinimalSets:
    """The sets that pass the filters. Iterate over it for the sets themselves."""

    def __init__(self, model: Model, path: bool, selection: Selection, found: Found) -> None:
        self.model, self.path, self.selection, self.found = model, path, selection, found
        self.top = model.top
        notes = [] if found.coherent or selection.prime_implicants else [non_coherent(path)]
        missing = without_data(model, found.events)
        notes += lacking_data(model, found.events, "the sets are sorted by order")
        if found.partial:
            message = (
                "the tree is too hard to solve whole, so only sets within the limits were sought"
            )
            notes.append(warning("truncated", message, "how many lie beyond them is not known"))
        self.quantified = not missing
        self.names = by_literal(found.events, found.events)

        self.family = self._filtered(found.family)
        self.by_order: Mapping[int, int] = self.family.by_order()
        self.count = sum(self.by_order.values())
        self.listed = self.count if selection.limit is None else min(self.count, selection.limit)
        self.filtered = found.partial or self.family.root != found.family.root
        self.complete = not self.filtered and self.listed == self.count
        self.has_empty_set = found.constant is None and found.family.root == UNIT
        if self.has_empty_set:
            notes.append(empty_set(path))
        self.warnings: tuple[Diagnostic, ...] = (*model.warnings, *notes)

    def __reduce__(self) -> tuple[Any, ...]:
        """The kernel's diagram cannot travel, so another process finds the sets again."""
        return find_sets, (self.model, self.path, self.selection)

    @cached_property
    def weights(self) -> list[float]:
        return weights_of(self.model, self.found.events)

    def _filtered(self, family: Family) -> Family:
        for name in self.selection.containing:
            # A common cause fails the component too. A path set has all its causes, or none.
            causes = [name] if self.path else self.model.causes_of(name)
            others = family
            for literal in (self.names.index(cause) for cause in causes if cause in self.names):
                others = others.minus(others.containing(literal))
                others = others.minus(others.containing(literal + 1))
            family = family.minus(others)
        cutoff = self.selection.cutoff
        return family.truncated(self.selection.max_order, cutoff, self.weights if cutoff else ())

    def batches(self, labels: Sequence[T]) -> Iterator[list[tuple[T, ...]]]:
        """The listed sets in bulk, each as the labels of its literals."""
        weights = self.weights if self.quantified and self.listed else ()
        return self.family.batches(labels, self.selection.sort, self.selection.limit, weights)

    def __iter__(self) -> Iterator[MinimalSet]:
        if not self.listed:
            return
        name, weight = self.names.__getitem__, self.weights.__getitem__
        for batch in self.batches(range(len(self.names))):
            for literals in batch:
                known = self.quantified or not any(map(math.isnan, map(weight, literals)))
                probability = product(map(weight, literals)) if known else None
                if not self.selection.prime_implicants:
                    yield MinimalSet(tuple(map(name, literals)), probability)
                    continue
                events = tuple(name(i) for i in literals if i & 1 == self.path)
                negated = tuple(name(i) for i in literals if i & 1 != self.path)
                yield MinimalSet(events, probability, negated)


def cut_sets(model: Model, **options: Unpack[Options]) -> MinimalSets:
    """The least sets of events that together cause the top event."""
    return find_sets(model, False, Selection(**options))


def path_sets(model: Model, **options: Unpack[Options]) -> MinimalSets:
    """The least sets of events whose absence prevents the top event."""
    return find_sets(model, True, Selection(**options))


def find_sets(model: Model, path: bool, selection: Selection) -> MinimalSets:
    selection = selection.checked(as_model(model))
    if selection.limit != 0 or selection.cutoff:  # counting alone needs no probability
        weights_of(model, model.events_under())  # fail before the work, and before any output
    truncates = selection.max_order is not None or selection.cutoff
    if selection.algorithm == "bdd" and truncates and not selection.prime_implicants:
        from fta_cli.engine.truncated import truncated

        found = truncated(model, path, selection.max_order, selection.cutoff)
    elif selection.algorithm == "bdd":
        found = found_in(solve(model), path, selection.prime_implicants)
    else:
        from fta_cli.engine.by_hand import find_by_hand

        found = find_by_hand(model, path, selection.algorithm or "", selection.steps)
    return MinimalSets(model, path, selection, found)
