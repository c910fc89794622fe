"""Builds the BDDs of a circuit gate by gate, in instalments."""

from __future__ import annotations

import functools
import math
from collections import Counter
from collections.abc import Callable, Sequence

from fta_cli.kernel import FALSE, TRUE
from fta_cli.kernel.twin.bdd import Bdd
from fta_cli.kernel.twin.diagram import Diagram
from fta_cli.kernel.twin.lock import Lock, locked, require_whole
from fta_cli.kernel.twin.runtime import Meter
from fta_cli.kernel.twin.sift import Sifter

FIRST_COLLECTION = 1 << 18
FIRST_SIFT = 2000
MAX_KEPT = 1 << 20  # nodes; beyond it, the work on an unfinished operand counts as garbage


class Builder:
    def __init__(
        self,
        order: Sequence[int],
        gates: Sequence[Sequence[int]],
        outputs: Sequence[int],
        sifts: bool,
    ) -> None:
        self.lock = Lock()
        self.broken = False  # stopped by anything but its budget, perhaps in the midst of sifting
        self.meter = Meter()
        self._bdd = Bdd(self.meter)
        self._set_order(list(order))
        self._gates, self._outputs, self._sifts = gates, outputs, sifts
        self._values = [TRUE] * (len(order) + 1)
        self._uses = Counter(operand >> 1 for gate in gates for operand in gate[1:])
        self._uses.update(output >> 1 for output in outputs)
        self._operands: list[int] = []
        self._partial: list[int] = []
        self._is_absorbing = False
        self._sifter: Sifter | None = None
        self._trail: list[int] = []
        self._sift_at = FIRST_SIFT
        self._collect_at = FIRST_SIFT if sifts else FIRST_COLLECTION

    @locked
    def trail(self) -> list[int]:
        require_whole(self.broken)
        return list(self._trail)

    @locked
    def size(self) -> int:
        require_whole(self.broken)
        return len(self._bdd.nodes)

    @locked
    def work(self) -> int:
        require_whole(self.broken)
        return self.meter.steps

    @locked
    def order(self) -> list[int]:
        require_whole(self.broken)
        return list(self._order)

    @locked
    def finish(self, into: Diagram, variables: Sequence[int], /) -> list[int]:
        require_whole(self.broken)
        roots = [self._value(output) for output in self._outputs]
        return into.append(self._bdd, roots, [variables[i] for i in self._order])

    def build(self, budget: int) -> bool:
        """Build for up to a budget of steps, and return whether the BDDs are finished."""
        self.meter.allow(budget)
        self.broken = True
        try:
            self._build()
            done = True
        except OverflowError:
            done = False
        self.broken = False
        return done

    def _build(self) -> None:
        for k, *operands in self._gates[len(self._values) - len(self._order) - 1 :]:
            if not self._partial:
                self._open(k, operands)
            while self._operands:
                if len(self._bdd.nodes) > MAX_KEPT:
                    self._is_absorbing = False
                if not self._is_absorbing:
                    self._tidy()
                self._is_absorbing = True
                self._absorb(k, len(operands))
                self._is_absorbing = False
                self._operands.pop()
                self._trail.append(self.meter.steps)
            self._values.append(self._partial[-1])
            self._partial = []

    def _set_order(self, order: list[int]) -> None:
        self._order = order
        self._levels = {signal + 1: level for level, signal in enumerate(order)}

    def _value(self, operand: int) -> int:
        level = self._levels.get(operand >> 1)
        edge = self._values[operand >> 1] if level is None else self._bdd.make(level, FALSE, TRUE)
        return edge ^ (operand & 1)

    def _open(self, k: int, operands: list[int]) -> None:
        self._operands = sorted(map(self._value, operands), key=self._bdd.level)
        for operand in operands:
            self._uses[operand >> 1] -= 1
            if not self._uses[operand >> 1]:
                self._values[operand >> 1] = TRUE
        self._partial = [FALSE] if k == 0 else [TRUE] + [FALSE] * (k % len(operands))

    def _absorb(self, k: int, n: int) -> None:
        bdd, f, left = self._bdd, self._operands[-1], len(self._operands) - 1
        partial = list(self._partial)  # a spent budget must leave the old one whole
        if k == n:
            partial[0] = bdd.both(partial[0], f)
        elif k == 0:
            partial[0] = bdd.either(bdd.both(partial[0], f ^ 1), bdd.both(partial[0] ^ 1, f))
        else:
            for count in range(min(k, n - left), max(0, k - left - 1), -1):
                partial[count] = bdd.either(partial[count], bdd.both(partial[count - 1], f))
        self._partial = partial

    def _tidy(self) -> None:
        roots = [self._values, self._operands, self._partial]
        if not self._sifter:
            if len(self._bdd.nodes) < self._collect_at:
                return
            self._bdd.collect(roots)
            if self._sifts and len(self._bdd.nodes) >= self._sift_at:
                self._sifter = Sifter(self._bdd, roots, len(self._order))
        if self._sifter:
            self._sifter.run()
            self._set_order([self._order[old] for old in self._sifter.finish(self._bdd, roots)])
            self._sifter = None
            self._sift_at = max(self._sift_at, 2 * len(self._bdd.nodes))
        self._collect_at = max(
            2 * len(self._bdd.nodes), self._sift_at if self._sifts else FIRST_COLLECTION
        )


def advance(builders: Sequence[Builder], budgets: Sequence[int], /) -> int:
    field = list(builders)
    race: Callable[[], int] = functools.partial(_race, field, budgets)
    # Always locked in the same order, so that two races never wait for each other.
    for builder in sorted(field, key=id):
        race = functools.partial(builder.lock.call, race)
    return race()


def _race(builders: list[Builder], budgets: Sequence[int]) -> int:
    require_whole(any(builder.broken for builder in builders))
    winner, best = -1, math.inf
    for i, (builder, budget) in enumerate(zip(builders, budgets, strict=True)):
        start = builder.meter.steps
        if not builder.build(int(budget * min(1, best))):
            continue
        share = (builder.meter.steps - start) / budget
        if share < best:
            winner, best = i, share
    return winner
