"""From BDDs to their minimal solutions or prime implicants, and back to a probability."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from itertools import islice
from typing import TypeVar

from fta_cli.kernel import EMPTY, FALSE, FROM_TRUE, PRIME, TRUE, UNIT
from fta_cli.kernel.interface import Doubles
from fta_cli.kernel.twin.bdd import Bdd
from fta_cli.kernel.twin.diagram import Diagram
from fta_cli.kernel.twin.listing import Listing, as_they_lie, best_first
from fta_cli.kernel.twin.lock import Lock, locked
from fta_cli.kernel.twin.recurrence import Recurrence
from fta_cli.kernel.twin.runtime import Recursion, Steps, ThreadMeter
from fta_cli.kernel.twin.zdd import Zdd

T = TypeVar("T")


class Families:
    def __init__(self, diagram: Diagram, order: Sequence[int], kind: int, monotone: bool) -> None:
        self.lock = Lock()
        diagram = diagram.snapshot()
        self._diagram, self._order, self._kind = diagram, list(order), kind
        self._position = {variable: i for i, variable in enumerate(order)}
        self._meter = ThreadMeter()
        self._own = threading.local()  # each thread's weights
        self._zdd, self._bdd = Zdd(self._meter), Bdd(self._meter)
        self._recur = Recursion(self._meter)
        self._prune = self._zdd.subtract if monotone else self._zdd.without
        self._rest = [kind == FROM_TRUE] * len(order)
        value = [True, False]
        for (_, low, high), variable in zip(diagram.nodes[1:], diagram.tested[1:], strict=True):
            if variable in diagram.definitions:
                self._rest[variable] = value[diagram.definitions[variable]]
            edge = high if self._rest[variable] else low
            value += (value[edge], value[edge ^ 1])

    @locked
    def allow(self, steps: int, /) -> None:
        self._meter.allow(steps)

    @locked
    def work(self) -> int:
        return self._meter.steps

    @locked
    def solutions(self, edge: int, /) -> int:
        return self._recur(self._solutions, edge)

    @locked
    def expand(self, family: int, /) -> int:
        return self._recur(self._substitute, family, UNIT, EMPTY)

    @locked
    def collect(self, sets: Sequence[Sequence[int]], /) -> int:
        parts = [EMPTY]
        for members in sets:
            parts.append(UNIT)
            for level in sorted(map(self._level, members), reverse=True):
                parts[-1] = self._zdd.make(level, EMPTY, parts[-1])
        for i in range(0, 2 * len(sets), 2):
            parts.append(self._recur(self._zdd.unite, parts[i], parts[i + 1]))
        return parts[-1]

    @locked
    def set_costs(
        self, sizes: Sequence[int], costs: Sequence[int], weights: Sequence[float], /
    ) -> None:
        self._costs = self._by_level(list(zip(sizes, costs, strict=True)))
        self._weights = self._by_level(weights)

    @locked
    def dropped(self, family: int, other: int, size: int, cost: int, /) -> list[float]:
        kept = self._recur(self._join, family, other, size, cost)
        return [
            self._recur(self._dropped, family, other, size, cost),
            self._recur(self._dropped, kept, UNIT, -1, -1),
        ]

    @locked
    def join(self, family: int, other: int, size: int, cost: int, /) -> int:
        return self._recur(self._join, family, other, size, cost)

    @locked
    def merge(self, family: int, other: int, /) -> int:
        return self._recur(self._zdd.merge, family, other)

    @locked
    def strike(self, family: int, sign: int, /) -> int:
        return self._recur(self._zdd.strike, family, sign)

    @locked
    def subtract(self, family: int, other: int, /) -> int:
        return self._recur(self._zdd.subtract, family, other)

    @locked
    def containing(self, family: int, literal: int, /) -> int:
        return self._recur(self._zdd.containing, family, self._level(literal))

    @locked
    def within(self, family: int, costs: Sequence[int], limit: int, /) -> int:
        return self._zdd.within(family, self._by_level(costs), limit)

    @locked
    def total(self, family: int, weights: Sequence[float], /) -> float:
        return self._zdd.total(family, self._by_level(weights))

    @locked
    def weigh(self, p: Sequence[float], q: Sequence[float], /) -> None:
        self._own.weights = [(p[variable], q[variable]) for variable in self._order], [1.0, 0.0]

    @locked
    def chance(self, family: int, edge: int, /) -> list[float]:
        root = self._bdd.both(self._recur(self._cover, family), self._recur(self._import, edge))
        probabilities, value = self._own.weights
        for level, low, high in self._bdd.nodes[len(value) // 2 :]:
            p, q = probabilities[level]
            value += [p * value[high ^ sign] + q * value[low ^ sign] for sign in (0, 1)]
        return [min(1.0, value[root]), min(1.0, value[root ^ 1])]

    @locked
    def chances(self, family: int, edge: int, p: Doubles, q: Doubles, /) -> Sequence[float]:
        holds, other = self._recur(self._cover, family), self._recur(self._import, edge)
        sums = self._recurrence()
        return sums.run(sums.recur(sums.without, holds, other ^ 1), p, q, p)

    @locked
    def entering(
        self, family: int, edge: int, p: Doubles, q: Doubles, w: Doubles, /
    ) -> Sequence[float]:
        holds, other = self._recur(self._cover, family), self._recur(self._import, edge)
        sums = self._recurrence()
        return sums.run(sums.recur(sums.entering, holds, other), p, q, w)

    @locked
    def totals(
        self, family: int, frequency: bool, p: Doubles, q: Doubles, w: Doubles, /
    ) -> Sequence[float]:
        sums = self._recurrence()
        return sums.run(sums.recur(sums.total, family, frequency), p, q, w)

    def _recurrence(self) -> Recurrence:
        return Recurrence(self._bdd, self._zdd, self._order, self._meter)

    @locked
    def export(self, family: int, into: Diagram, /) -> int:
        return into.append(self._bdd, [self._recur(self._cover, family)], self._order)[0]

    @locked
    def count(self, family: int, /) -> dict[int, int]:
        return self._zdd.count(family)

    @locked
    def listing(
        self, family: int, ranks: Sequence[int], costs: Sequence[int], limit: int, /
    ) -> Listing:
        if not costs:
            return Listing(as_they_lie(self._zdd, family, self._by_level(ranks)), self.lock)
        rows = best_first(self._zdd, family, self._by_level(ranks), self._by_level(costs))
        return Listing(islice(rows, None if limit < 0 else limit), self.lock)

    def _level(self, literal: int) -> int:
        return 2 * self._position[literal >> 1] + (literal & 1)

    def _by_level(self, values: Sequence[T]) -> list[T]:
        return [values[2 * variable + sign] for variable in self._order for sign in (0, 1)]

    def _solutions(self, edge: int) -> Steps[int]:
        if self._kind == PRIME:
            return int((yield self._primes, (yield self._import, edge)))
        return int((yield self._minimal, edge))

    def _minimal(self, f: int) -> Steps[int]:
        if f <= FALSE:
            return UNIT if f == TRUE else EMPTY
        (_, low, high), variable = self._diagram.nodes[f >> 1], self._diagram.tested[f >> 1]
        flip = self._rest[variable]
        rest = yield self._minimal, (high if flip else low) ^ (f & 1)
        if rest == UNIT:
            return UNIT
        changed = yield self._minimal, (low if flip else high) ^ (f & 1)
        changed = yield self._prune, changed, rest
        return self._zdd.make(self._level(2 * variable + flip), rest, changed)

    def _import(self, f: int) -> Steps[int]:
        if f <= FALSE:
            return f
        _, low, high = self._diagram.nodes[f >> 1]
        level = self._position[self._diagram.tested[f >> 1]]
        low, high = (yield self._import, low), (yield self._import, high)
        return self._bdd.make(level, low, high) ^ (f & 1)

    def _primes(self, f: int) -> Steps[int]:
        if f <= FALSE:
            return UNIT if f == TRUE else EMPTY
        zdd, top = self._zdd, self._bdd.level(f)
        f0, f1 = self._bdd.split(f, top)
        neither = yield self._primes, self._bdd.both(f0, f1)
        low = yield zdd.subtract, (yield self._primes, f0), neither
        high = yield zdd.subtract, (yield self._primes, f1), neither
        return zdd.make(2 * top, zdd.make(2 * top + 1, neither, low), high)

    def _substitute(self, f: int, tail: int, rest: int) -> Steps[int]:
        zdd = self._zdd
        if f <= UNIT:
            return rest if f == EMPTY else int((yield zdd.unite, tail, rest))
        level, low, high = zdd.nodes[f]
        high = yield self._substitute, high, tail, EMPTY
        low = yield self._substitute, low, tail, rest
        defined = self._diagram.definitions.get(self._order[level >> 1])
        if defined is None:
            return zdd.make(level, low, high)
        inner = yield self._solutions, defined ^ (level & 1)
        if self._kind != PRIME:
            return int((yield self._substitute, inner, high, low))
        return int((yield zdd.unite, (yield self._substitute, inner, high, EMPTY), low))

    def _join(self, f: int, g: int, size: int, cost: int) -> Steps[int]:
        if EMPTY in (f, g) or size < 0 or cost < 0:
            return EMPTY
        if f == g == UNIT:
            return UNIT
        zdd = self._zdd
        top = min(zdd.nodes[f][0], zdd.nodes[g][0])
        (f0, f1), (g0, g1) = zdd.split(f, top), zdd.split(g, top)
        left = (size - self._costs[top][0], cost - self._costs[top][1])
        low, high = (yield self._join, f0, g0, size, cost), EMPTY
        for pair in ((f1, g1), (f1, g0), (f0, g1)):
            high = yield zdd.merge, high, (yield self._join, *pair, *left)
        if not top & 1:
            high = zdd.split(high, top + 1)[0]
        return zdd.make(top, low, (yield zdd.without, high, low))

    def _dropped(self, f: int, g: int, size: int, cost: int) -> Steps[float]:
        if EMPTY in (f, g):
            return 0.0
        if f == g == UNIT:
            return float(size < 0)
        zdd, g = self._zdd, UNIT if f == g else g
        top = min(zdd.nodes[f][0], zdd.nodes[g][0])
        (f0, f1), (g0, g1) = zdd.split(f, top), zdd.split(g, top)
        left = (size - self._costs[top][0], cost - self._costs[top][1])
        total: float = yield self._dropped, f0, g0, size, cost
        for pair in ((f1, g1), (f1, g0), (f0, g1)):
            total += self._weights[top] * (
                yield self._dropped, *pair, *(left if min(left) >= 0 else (-1, -1))
            )
        return min(1.0, total)

    def _cover(self, f: int) -> Steps[int]:
        if f <= UNIT:
            return TRUE if f == UNIT else FALSE
        level, low, high = self._zdd.nodes[f]
        branches = list(self._bdd.split((yield self._cover, low), level >> 1))
        side = 1 - (level & 1)
        branches[side] = self._bdd.either(branches[side], (yield self._cover, high))
        return self._bdd.make(level >> 1, *branches)
