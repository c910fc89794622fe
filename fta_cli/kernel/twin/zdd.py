"""Families of sets as zero-suppressed diagrams. Recursive operations yield their calls."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from fta_cli.kernel import EMPTY, UNIT
from fta_cli.kernel.twin.bdd import Node, intern, reach
from fta_cli.kernel.twin.runtime import BOTTOM, Meter, Recursion, Steps


class Zdd:
    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.nodes: list[Node] = [(BOTTOM, 0, 0), (BOTTOM, 0, 0)]
        self.unique: dict[Node, int] = {}

    def make(self, level: int, low: int, high: int) -> int:
        if high == EMPTY:
            return low
        return intern(self.nodes, self.unique, (level, low, high))

    def split(self, f: int, top: int) -> tuple[int, int]:
        level, low, high = self.nodes[f]
        return (low, high) if level == top else (f, EMPTY)

    def reach(self, f: int) -> list[int]:
        return reach(self.nodes, [f], shift=0)

    def _skip_to(self, g: int, level: int) -> int:
        while self.nodes[g][0] < level:
            g = self.nodes[g][1]
        return g

    def unite(self, f: int, g: int) -> Steps[int]:
        if EMPTY in (f, g) or f == g:
            return f or g
        top = min(self.nodes[f][0], self.nodes[g][0])
        (f0, f1), (g0, g1) = self.split(f, top), self.split(g, top)
        return self.make(top, (yield self.unite, f0, g0), (yield self.unite, f1, g1))

    def subtract(self, f: int, g: int) -> Steps[int]:
        top, f0, f1 = self.nodes[f]
        if f == EMPTY or f == (g := self._skip_to(g, top)):
            return EMPTY
        if g == EMPTY:
            return f
        g0, g1 = self.split(g, top)
        return self.make(top, (yield self.subtract, f0, g0), (yield self.subtract, f1, g1))

    def without(self, f: int, g: int) -> Steps[int]:
        top, f0, f1 = self.nodes[f]
        if f == EMPTY or (g := self._skip_to(g, top)) in (f, UNIT):
            return EMPTY
        if g == EMPTY:
            return f
        g0, g1 = self.split(g, top)
        high = yield self.without, (yield self.without, f1, g1), g0
        return self.make(top, (yield self.without, f0, g0), high)

    def merge(self, f: int, g: int) -> Steps[int]:
        if EMPTY in (f, g) or f == g:
            return f or g
        if UNIT in (f, g):
            return UNIT
        top = min(self.nodes[f][0], self.nodes[g][0])
        (f0, f1), (g0, g1) = self.split(f, top), self.split(g, top)
        high = yield self.merge, (yield self.without, f1, g0), (yield self.without, g1, f0)
        return self.make(top, (yield self.merge, f0, g0), high)

    def strike(self, f: int, sign: int) -> Steps[int]:
        if f <= UNIT:
            return f
        level, low, high = self.nodes[f]
        low, high = (yield self.strike, low, sign), (yield self.strike, high, sign)
        if level & 1 == sign:
            return int((yield self.merge, low, high))
        return self.make(level, low, (yield self.without, high, low))

    def containing(self, f: int, level: int) -> Steps[int]:
        top, low, high = self.nodes[f]
        if top >= level:
            return self.make(level, EMPTY, high) if top == level else EMPTY
        low = yield self.containing, low, level
        return self.make(top, low, (yield self.containing, high, level))

    def within(self, root: int, costs: Sequence[int], limit: int) -> int:
        min_cost, max_cost = {UNIT: 0}, {UNIT: 0}
        for f in self.reach(root):
            level, low, high = self.nodes[f]
            min_cost[f], max_cost[f] = min_cost[high] + costs[level], max_cost[high] + costs[level]
            if low != EMPTY:
                min_cost[f], max_cost[f] = (
                    min(min_cost[f], min_cost[low]),
                    max(max_cost[f], max_cost[low]),
                )

        def keep(f: int, left: int) -> Steps[int]:
            if f == EMPTY or left < min_cost[f]:
                return EMPTY
            if left >= max_cost[f]:
                return f
            level, low, high = self.nodes[f]
            low = yield keep, low, left
            return self.make(level, low, (yield keep, high, left - costs[level]))

        return Recursion(self.meter)(keep, root, limit)

    def total(self, root: int, weights: Sequence[float]) -> float:
        sums = {EMPTY: 0.0, UNIT: 1.0}
        for f in self.reach(root):
            level, low, high = self.nodes[f]
            sums[f] = sums[low] + (weights[level] and weights[level] * sums[high])
        return sums[root]

    def count(self, root: int) -> dict[int, int]:
        paths = {root: Counter({0: 1})}
        for f in reversed(self.reach(root)):
            _, low, high = self.nodes[f]
            sizes = paths.pop(f)
            if low != EMPTY:
                paths.setdefault(low, Counter()).update(sizes)
            paths.setdefault(high, Counter()).update({s + 1: n for s, n in sizes.items()})
        return dict(sorted(paths.get(UNIT, Counter()).items()))
