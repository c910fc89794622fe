"""Sums over a diagram, written down once as a list of steps and then run for many cases."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from fta_cli.kernel import FALSE, TRUE, UNIT
from fta_cli.kernel.interface import Doubles
from fta_cli.kernel.twin.bdd import Bdd
from fta_cli.kernel.twin.runtime import Meter, Recursion, Steps
from fta_cli.kernel.twin.zdd import Zdd

ZERO, ONE = 0, 1  # the values that come before those of the steps
P, Q, ALWAYS = range(3)  # factors


class Recurrence:
    def __init__(self, bdd: Bdd, zdd: Zdd, order: Sequence[int], meter: Meter) -> None:
        self._bdd, self._zdd, self._order, self._meter = bdd, zdd, order, meter
        self.recur = Recursion(meter)
        self._steps: list[tuple[int, ...]] = []

    def _add(self, level: int, yes: int, no: int, high: int, low: int, across: int = ZERO) -> int:
        """The value yes * high + no * low + w * across."""
        self._steps.append((self._order[level], yes, no, high, low, across))
        return len(self._steps) + 1

    def _split(self, f: int, g: int) -> tuple[int, ...]:
        top = min(self._bdd.level(f), self._bdd.level(g))
        return top, *self._bdd.split(f, top), *self._bdd.split(g, top)

    def without(self, f: int, g: int) -> Steps[int]:
        """That `f` holds and `g` does not."""
        if f in (FALSE, g) or g == TRUE:
            return ZERO
        if (f, g) == (TRUE, FALSE):
            return ONE
        top, f0, f1, g0, g1 = self._split(f, g)
        return self._add(top, P, Q, (yield self.without, f1, g1), (yield self.without, f0, g0))

    def entering(self, f: int, g: int) -> Steps[int]:
        """How often one failure leads from a state without `g` into one with `f`."""
        if f == FALSE or g == TRUE or (f, g) == (TRUE, FALSE):
            return ZERO
        top, f0, f1, g0, g1 = self._split(f, g)
        high, low = (yield self.entering, f1, g1), (yield self.entering, f0, g0)
        return self._add(top, P, Q, high, low, (yield self.without, f1, g0))

    def total(self, f: int, frequency: bool) -> Steps[int]:
        """The sum over a family's sets of their probabilities, or of their frequencies."""
        if f <= UNIT:
            return ONE if f == UNIT and not frequency else ZERO
        level, low, high = self._zdd.nodes[f]
        across = (yield self.total, high, False) if frequency and not level & 1 else ZERO
        high, low = (yield self.total, high, frequency), (yield self.total, low, frequency)
        return self._add(level >> 1, Q if level & 1 else P, ALWAYS, high, low, across)

    def run(self, result: int, p: Doubles, q: Doubles, w: Doubles) -> Sequence[float]:
        p, q, w = (array("d", bytes(memoryview(values))) for values in (p, q, w))
        cases, results = len(p) // len(self._order), array("d")
        self._meter.step(len(self._steps) * cases // 128)
        for case in range(cases):
            value = [0.0, 1.0]
            for variable, yes, no, high, low, across in self._steps:
                at = variable * cases + case
                factors = p[at], q[at], 1.0
                total = factors[yes] * value[high] + factors[no] * value[low]
                value.append(total + w[at] * value[across] if across else total)
            results.append(value[result])
        return results
