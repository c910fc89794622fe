"""A family of sets of events in the kernel: filtered, counted and summed without listing it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from fta_cli import kernel
from fta_cli.engine.sets.ranking import Costs
from fta_cli.kernel import EMPTY
from fta_cli.kernel.interface import Families

T = TypeVar("T")
BATCH = 50_000  # members taken from the kernel at a time


class Family(NamedTuple):
    """Lists of values go by literal: 2i for event i having occurred, 2i + 1 for its absence."""

    store: Families
    root: int
    order: Sequence[int]  # the store's variables, from the top down

    @property
    def variables(self) -> int:
        return len(self.order)

    def _padded(self, values: Sequence[T], filler: T) -> list[T]:
        return [*values, *[filler] * (2 * self.variables - len(values))]

    def by_order(self) -> dict[int, int]:
        return self.store.count(self.root)

    def size(self) -> int:
        return sum(self.by_order().values())

    def within(self, costs: Sequence[int], limit: int) -> Family:
        return self._replace(root=self.store.within(self.root, self._padded(costs, 0), limit))

    def up_to_order(self, order: int) -> Family:
        return self.within([1] * 2 * self.variables, min(order, self.variables))

    def by_orders(self) -> Iterator[tuple[int, Family]]:
        """Each order that it has, from the lowest, with the sets of that order."""
        rest = self
        for order in sorted(self.by_order()):
            part = rest.up_to_order(order)
            rest = rest.minus(part)
            yield order, part

    def possible(self, weights: Sequence[float]) -> Family:
        """The sets whose probability is not 0."""
        return self.within([int(not weight) for weight in weights], 0)

    def at_least(self, weights: Sequence[float], cutoff: float) -> Family:
        if not cutoff:
            return self
        costs = Costs(weights)
        return self.possible(weights).within(costs.values, costs.of(cutoff))

    def truncated(
        self, max_order: int | None, cutoff: float | None, weights: Sequence[float]
    ) -> Family:
        family = self if max_order is None else self.up_to_order(max_order)
        return family.at_least(weights, cutoff or 0)

    def containing(self, literal: int) -> Family:
        return self._replace(root=self.store.containing(self.root, literal))

    def minus(self, other: Family) -> Family:
        return self._replace(root=self.store.subtract(self.root, other.root))

    def holding_any(self, literals: Iterable[int]) -> Family:
        others = self
        for literal in literals:
            others = others.minus(others.containing(literal))
        return self.minus(others)

    def total(self, weights: Sequence[float]) -> float:
        return self.store.total(self.root, self._padded(weights, 0.0))

    def probability(self, p: Sequence[float], q: Sequence[float]) -> list[float]:
        """That some set holds, and that none does. Here the values go by event."""
        spare = [0.0] * (self.variables - len(p))
        self.store.weigh([*p, *spare], [*q, *spare])
        return self.store.chance(self.root, kernel.TRUE)

    def batches(
        self,
        labels: Sequence[T],
        sort: str = "order",
        limit: int | None = None,
        weights: Sequence[float] = (),
    ) -> Iterator[list[tuple[T, ...]]]:
        """The first `limit` sets, as their literals' labels, by probability, order or none."""
        left = None if limit is None or limit >= self.size() else limit
        if left == 0:
            return
        ranks = list(range(2 * self.variables))
        names = tuple(labels)
        for part, costs in self._parts(sort, weights):
            if part.root == EMPTY:
                continue
            listing = self.store.listing(part.root, ranks, costs, -1 if left is None else left)
            while left != 0 and (batch := listing.take(BATCH, names)[:left]):
                if left is not None:
                    left -= len(batch)
                yield batch
            if left == 0:
                return

    def _parts(self, sort: str, weights: Sequence[float]) -> Iterator[tuple[Family, list[int]]]:
        free = self._padded([], 0)
        if sort == "none" or not weights:
            yield self, [] if sort == "none" else free
            return
        costs = self._padded(Costs(weights).values, 0)
        for _, part in self.by_orders() if sort == "order" else [(0, self)]:
            # No finite cost stands for probability 0, so those sets follow on their own.
            possible = part.possible(weights)
            yield possible, costs
            yield part.minus(possible), free

    def sets(self, labels: Sequence[T], limit: int | None = None) -> list[tuple[T, ...]]:
        """By order, then names."""
        return [row for batch in self.batches(labels, "order", limit) for row in batch]


def by_literal(present: Sequence[T], absent: Sequence[T]) -> list[T]:
    return [value for pair in zip(present, absent, strict=True) for value in pair]


def free_store(order: Sequence[int]) -> Family:
    """The empty family of a store that has no BDD behind it."""
    core = kernel.choice().kernel
    store = core.families(core.diagram(len(order)), order, kernel.FROM_FALSE, False)
    return Family(store, EMPTY, order)
