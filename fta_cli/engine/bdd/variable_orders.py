"""Static variable orders. Each serves another kind of tree, and none serves all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

MAX_REFINED = 30_000  # operands; a larger circuit gets only the orders that take linear time
MAX_COMPARED = 64  # operands of one gate, for the order that compares them again at each turn


class Netlist(NamedTuple):
    """As `Kernel.builder` takes it."""

    inputs: int
    gates: list[list[int]]
    outputs: list[int]


def static_orders(net: Netlist) -> Iterator[list[int]]:
    """The inputs from the top level down. The most widely useful order comes first."""
    graph = _Graph(net)
    heavy = graph.largest_first(1)
    yield graph.closed_up(heavy)
    yield heavy
    if sum(map(len, graph.below)) > MAX_REFINED:
        yield graph.largest_first(-1)
        return
    familiar = graph.most_familiar_first()
    yield familiar
    yield graph.balanced(heavy, rounds=30)
    yield graph.balanced(graph.closed_up(familiar), rounds=4)


class _Graph:
    def __init__(self, net: Netlist) -> None:
        self.inputs = net.inputs
        self.below: list[list[int]] = [[] for _ in range(net.inputs + 1)]
        self.below += [[operand >> 1 for operand in gate[1:]] for gate in net.gates]
        self.gates = range(net.inputs + 1, len(self.below))
        self.roots = sorted({output >> 1 for output in net.outputs}, reverse=True)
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
        """By the number of leaves that each operand would have in a tree."""
        weight = [1.0] * len(self.below)
        for gate in self.gates:
            weight[gate] = sum([weight[signal] for signal in self.below[gate]])
        key = [(-sign * w, -self.users[signal]) for signal, w in enumerate(weight)]
        return self._walk(lambda gate: iter(sorted(self.below[gate], key=key.__getitem__)))

    def most_familiar_first(self) -> list[int]:
        """Next comes the operand with the least share of inputs not yet placed."""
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

    def closed_up(self, order: list[int]) -> list[int]:
        """Move an input that one gate alone uses to where that gate's other operands end.

        The diagram then need not remember the gate's state until the input is reached. Plant
        trees, whose trains each add a few events to shared supports, gain a hundredfold.
        """
        place = {signal + 1: (level, 0) for level, signal in enumerate(order)} | {0: (0, 0)}
        for gate in self.gates:
            operands = self.below[gate]
            own = {s for s in operands if s <= self.inputs and self.users[s] == 1}
            others = [place[signal] for signal in operands if signal not in own]
            if others:
                place.update(dict.fromkeys(own, (max(others)[0], gate)))
            place[gate] = max([place[signal] for signal in operands])
        return self._sorted(place.__getitem__)

    def balanced(self, order: list[int], rounds: int) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah, 2003): each signal moves to its gates' mean centre."""
        place = [0.0] * len(self.below)
        for level, signal in enumerate(order):
            place[signal + 1] = level
        ties: list[list[int]] = [[] for _ in self.below]
        for gate in self.gates:
            place[gate] = sum([place[s] for s in self.below[gate]]) / len(self.below[gate])
            for signal in (gate, *self.below[gate]):
                ties[signal].append(gate)
        for _ in range(rounds):
            at = place.__getitem__
            centre = [
                sum(map(at, b), p) / (len(b) + 1) for b, p in zip(self.below, place, strict=True)
            ]
            pull = [sum(map(centre.__getitem__, gates)) / (len(gates) or 1) for gates in ties]
            for level, signal in enumerate(sorted(range(len(place)), key=pull.__getitem__)):
                place[signal] = level
        return self._sorted(place.__getitem__)
