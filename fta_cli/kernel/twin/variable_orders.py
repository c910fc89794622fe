"""Static variable orders. ../circuits.py says what each is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import add

from fta_cli.kernel.circuits import Net

MAX_COMPARED = 64  # operands of one gate, for the order that compares them again at each turn


def largest_first(net: Net, sign: int) -> list[int]:
    return _Graph(*net).largest_first(sign)


def most_familiar_first(net: Net) -> list[int]:
    return _Graph(*net).most_familiar_first()


def closed_up(net: Net, order: Sequence[int]) -> list[int]:
    return _Graph(*net).closed_up(order)


def balanced(net: Net, order: Sequence[int], rounds: int) -> list[int]:
    return _Graph(*net).balanced(order, rounds)


def _sum(values: Iterable[float], start: float = 0.0) -> float:
    """Rounds as the compiled kernel does, which `sum` does not from Python 3.12 on."""
    return reduce(add, values, start)


class _Graph:
    def __init__(self, inputs: int, gates: list[list[int]], outputs: list[int]) -> None:
        self.inputs = inputs
        self.below: list[list[int]] = [[] for _ in range(inputs + 1)]
        self.below += [[operand >> 1 for operand in gate[1:]] for gate in gates]
        self.gates = range(inputs + 1, len(self.below))
        self.roots = sorted({output >> 1 for output in outputs}, reverse=True)
        self.users = Counter(signal for signals in self.below for signal in signals)

    def _sorted(self, place: Callable[[int], float | tuple[int, int]]) -> list[int]:
        return [signal - 1 for signal in sorted(range(1, self.inputs + 1), key=place)]

    def _walk(self, turns: Callable[[int], Iterator[int]]) -> list[int]:
        """The inputs as a depth-first walk meets them. `turns` gives a signal's operands."""
        seen: dict[int, int] = {}
        stack = [iter(self.roots)]
        while stack:
            for signal in stack[-1]:
                if signal not in seen:
                    seen[signal] = len(seen)
                    stack.append(turns(signal))
                    break
            else:
                stack.pop()
        return self._sorted(lambda signal: seen.get(signal, len(seen)))

    def largest_first(self, sign: int) -> list[int]:
        weight = [1.0] * len(self.below)
        for gate in self.gates:
            weight[gate] = _sum([weight[signal] for signal in self.below[gate]])
        key = [(-sign * w, -self.users[signal]) for signal, w in enumerate(weight)]
        return self._walk(lambda gate: iter(sorted(self.below[gate], key=key.__getitem__)))

    def most_familiar_first(self) -> list[int]:
        support = [1 << signal for signal in range(self.inputs + 1)]
        for gate in self.gates:
            support.append(0)
            for signal in self.below[gate]:
                support[gate] |= support[signal]
        size, unplaced = [mask.bit_count() for mask in support], -1

        def novelty(signal: int) -> tuple[float, int]:
            return (support[signal] & unplaced).bit_count() / size[signal], size[signal]

        def turns(signal: int) -> Iterator[int]:
            nonlocal unplaced
            left = list(self.below[signal])
            if not left:
                unplaced &= ~support[signal]
            while left:
                left.sort(key=novelty)
                count = 1 + len(left) // MAX_COMPARED * 8
                yield from left[:count]
                del left[:count]

        return self._walk(turns)

    def closed_up(self, order: Sequence[int]) -> list[int]:
        place = {signal + 1: (level, 0) for level, signal in enumerate(order)} | {0: (0, 0)}
        for gate in self.gates:
            operands = self.below[gate]
            own = {s for s in operands if s <= self.inputs and self.users[s] == 1}
            others = [place[signal] for signal in operands if signal not in own]
            if others:
                place.update(dict.fromkeys(own, (max(others)[0], gate)))
            place[gate] = max([place[signal] for signal in operands])
        return self._sorted(place.__getitem__)

    def balanced(self, order: Sequence[int], rounds: int) -> list[int]:
        place = [0.0] * len(self.below)
        for level, signal in enumerate(order):
            place[signal + 1] = level
        ties: list[list[int]] = [[] for _ in self.below]
        for gate in self.gates:
            place[gate] = _sum([place[s] for s in self.below[gate]]) / len(self.below[gate])
            for signal in (gate, *self.below[gate]):
                ties[signal].append(gate)
        for _ in range(rounds):
            at = place.__getitem__
            centre = [
                _sum(map(at, b), p) / (len(b) + 1) for b, p in zip(self.below, place, strict=True)
            ]
            pull = [_sum(map(centre.__getitem__, gates)) / (len(gates) or 1) for gates in ties]
            for level, signal in enumerate(sorted(range(len(place)), key=pull.__getitem__)):
                place[signal] = level
        return self._sorted(place.__getitem__)
