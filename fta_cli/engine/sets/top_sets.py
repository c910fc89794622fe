"""The first few sets of a family that may have billions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.measures.measure import INSTANT
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.engine.sets.minimal_sets import MinimalSet
from fta_cli.engine.sets.ranking import product
from fta_cli.model.tree import Model

if TYPE_CHECKING:
    from fta_cli.engine.measures.set_values import SetValues


class TopSets(NamedTuple):
    count: int  # type: ignore[assignment]
    sets: list[MinimalSet]
    measure: str = INSTANT

    @property
    def complete(self) -> bool:
        return len(self.sets) == self.count


def failure_costs(model: Model, events: Sequence[str]) -> list[int]:
    """By literal, what it adds to the number of failures in a set: a condition adds none."""
    counts = [int(n not in model.events or model.events[n].kind != "condition") for n in events]
    return by_literal(counts, counts)


def top_sets(
    parts: Sequence[Family],
    events: Sequence[str],
    weights: Sequence[float],
    sort: str,
    limit: int,
    values: SetValues | None = None,
) -> TopSets:
    """From each part in turn, by `values` or else by probability. An unknown weight is NaN."""
    ranking = () if any(map(math.isnan, weights)) else weights
    sets: list[MinimalSet] = []
    for part in parts:
        rows: Iterable[tuple[float | None, tuple[int, ...]]]
        if values:
            rows = values.ranked(part, sort, limit - len(sets))
        else:
            batches = part.batches(range(2 * len(events)), sort, limit - len(sets), ranking)
            rows = ((None, row) for batch in batches for row in batch)
        for value, literals in rows:
            factors = [weights[literal] for literal in literals]
            probability = None if any(map(math.isnan, factors)) else product(factors)
            names = tuple(events[i >> 1] for i in literals)
            sets.append(MinimalSet(names, probability, (), value if values else probability))
    return TopSets(sum(part.size() for part in parts), sets, values.measure if values else INSTANT)


def single_points(family: Family, costs: Sequence[int]) -> Family:
    return family.within(costs, 1).minus(family.within(costs, 0))


def single_points_first(family: Family, costs: Sequence[int]) -> list[Family]:
    singles = family.within(costs, 1)
    return [singles, family.minus(singles)]
