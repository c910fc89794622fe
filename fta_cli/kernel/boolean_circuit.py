"""A Boolean circuit over integers, with equal gates merged and constants folded.

Signal 0 is true; then come the events, then the gates, each after its inputs. An operand is twice
a signal, plus one if negated. There is no OR: it is a negated AND of negated operands, so each
rule of simplification is written once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from fta_cli.kernel import FALSE, TRUE

ODD = 0  # as a threshold: an odd number of the operands hold
RISES, FALLS = 1, 2
_SWAPPED = (0, 2, 1, 3)  # of two bits


class Circuit:
    def __init__(self, events: int) -> None:
        self.events = events
        self.thresholds = [-1] * (events + 1)
        self.operands: list[tuple[int, ...]] = [()] * (events + 1)
        self.outputs: list[int] = []
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}

    def with_gates(
        self, thresholds: list[int], operands: list[tuple[int, ...]], outputs: list[int]
    ) -> Circuit:
        """Another circuit over the same events. Its gates must be distinct and folded already."""
        new = Circuit(self.events)
        new.thresholds += thresholds
        new.operands += operands
        new.outputs = outputs
        new._known = dict(zip(zip(thresholds, operands, strict=True), count(self.events + 1)))
        return new

    def is_and(self, signal: int) -> bool:
        return self.thresholds[signal] == len(self.operands[signal])

    def all_of(self, operands: Iterable[int]) -> int:
        kept: list[int] = []
        last = TRUE
        for operand in sorted(operands):
            if operand == last ^ 1:  # false itself, or a negation next to what it negates
                return FALSE
            if operand != last:
                kept.append(last := operand)
        return self._intern(len(kept), kept) if len(kept) > 1 else last

    def any_of(self, operands: Iterable[int]) -> int:
        return self.all_of([operand ^ 1 for operand in operands]) ^ 1

    def gate(self, k: int, operands: Sequence[int]) -> int:
        """At least k of the operands, or for ODD an odd number of them."""
        if k == len(operands):
            return self.all_of(operands)
        if k == ODD:
            sign = sum((operand & 1) ^ (operand < 2) for operand in operands) & 1
            counts = Counter(operand & ~1 for operand in operands if operand > FALSE)
            odd = [operand for operand, times in counts.items() if times & 1]
            return (self._intern(ODD, odd) if len(odd) > 1 else odd[0] if odd else FALSE) ^ sign
        k -= operands.count(TRUE)
        kept = [operand for operand in operands if operand > FALSE]
        if k <= 0 or k > len(kept):
            return TRUE if k <= 0 else FALSE
        if k == 1:
            return self.any_of(kept)
        return self.all_of(kept) if k == len(kept) else self._intern(k, kept)

    def _intern(self, k: int, operands: Iterable[int]) -> int:
        key = (k, tuple(sorted(operands)))
        signal = self._known.setdefault(key, len(self.operands))
        if signal == len(self.operands):
            self.thresholds.append(k)
            self.operands.append(key[1])
        return 2 * signal

    def uses(self) -> list[int]:
        """How often each signal is an output, or an operand of a gate that feeds one."""
        uses = [0] * len(self.operands)
        for output in self.outputs:
            uses[output >> 1] += 1
        for signal in range(len(uses) - 1, self.events, -1):
            if uses[signal]:
                for operand in self.operands[signal]:
                    uses[operand >> 1] += 1
        return uses

    def live(self, uses: Sequence[int]) -> list[int]:
        return [signal for signal in range(self.events + 1, len(uses)) if uses[signal]]

    def rebuilt(
        self, gates: Iterable[int], rule: Callable[[Circuit, int, list[int]], int]
    ) -> Circuit:
        """A new circuit. `rule(new, signal, image)` gives a gate's equal there, and `image` maps
        the operands done so far."""
        new = Circuit(self.events)
        image = list(range(2 * len(self.operands)))
        for signal in gates:
            result = rule(new, signal, image)
            image[2 * signal], image[2 * signal + 1] = result, result ^ 1
        new.outputs = [image[output] for output in self.outputs]
        return new

    def polarities(self) -> list[int]:
        """For each signal: bit 0 if it can cause an output, bit 1 if it can prevent one."""
        seen = [0] * len(self.operands)
        for output in self.outputs:
            seen[output >> 1] |= 1 << (output & 1)
        for signal in range(len(seen) - 1, self.events, -1):
            if same := seen[signal]:
                same = 3 if self.thresholds[signal] == ODD else same
                for operand in self.operands[signal]:
                    seen[operand >> 1] |= _SWAPPED[same] if operand & 1 else same
        return seen

    def trends(self) -> list[int]:
        """For each signal: RISES or FALLS as events occur, or both bits if it may do either."""
        trend = [0, *[RISES] * self.events]
        for k, operands in zip(
            self.thresholds[len(trend) :], self.operands[len(trend) :], strict=True
        ):
            trend.append(RISES | FALLS if k == ODD else 0)
            for operand in operands:
                trend[-1] |= _SWAPPED[trend[operand >> 1]] if operand & 1 else trend[operand >> 1]
        return trend

    def is_coherent(self) -> bool:
        """Whether no event stands under a negation."""
        return max(self.polarities()[1 : self.events + 1], default=0) < 2
