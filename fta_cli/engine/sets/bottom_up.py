"""The minimal sets up to an order or down to a probability, without the tree's whole diagram.

Each gate's sets are made from those of its inputs, and a set that is already too large or too
unlikely is dropped at once, since it can only grow. What is dropped is summed, for an upper bound.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.circuit import Circuit
from fta_cli.engine.bdd.modules import isolate
from fta_cli.engine.bdd.simplify import simplify
from fta_cli.engine.bdd.variable_orders import Netlist, static_orders
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import Family, free_store
from fta_cli.engine.sets.network import MAX_COMPARED, Network
from fta_cli.kernel import EMPTY, MAX_ROOM, UNIT, UNLIMITED

GRADES = 120  # the cutoff in whole units; rounding costs down keeps every set that passes it
Room = tuple[int, int]  # the size and the cost that a set may have


class Pruned(NamedTuple):
    """Of one output: at least its sets within the limits."""

    minimal: Family
    implicants: Family  # the same with their negated events, so that each implies the output
    dropped: float  # an upper bound on the probability of the output without any of those


class BottomUp:
    def __init__(self, circuit: Circuit, path: bool) -> None:
        circuit = isolate(simplify(circuit))
        self.path, self.events = path, circuit.events
        self.network = Network(circuit, [output ^ path for output in circuit.outputs])
        gates = circuit.live(circuit.uses())
        local = {signal: signal for signal in range(circuit.events + 1)}
        local.update((signal, i) for i, signal in enumerate(gates, circuit.events + 1))
        net = Netlist(
            circuit.events,
            [[0, *[2 * local[o >> 1] for o in circuit.operands[signal]]] for signal in gates],
            [2 * local[output >> 1] for output in circuit.outputs],
        )
        self.order = [*next(static_orders(net)), circuit.events]

    def _counted(self, literal: int) -> bool:
        """One of the other sign only rules sets out, so it is free, and struck at the end."""
        return literal & 1 == self.path

    def ceiling(self, weights: Sequence[float]) -> float:
        """An upper bound on the probability of any one set of the first output."""
        costs = [-math.log(w or 1e-300) if self._counted(i) else 0 for i, w in enumerate(weights)]
        return math.exp(-self.network.least_costs(costs)[self.network.roots[0]])

    def run(
        self,
        max_order: int | None,
        cutoff: float | None,
        weights: Sequence[float],
        max_steps: int,
        probabilities: Sequence[float] | None = None,
    ) -> list[Pruned]:
        """The cutoff is on `weights`. Without `probabilities`, what is dropped is not summed.

        Raises OverflowError after `max_steps`.
        """
        network, literals = self.network, range(2 * self.events)
        ordered = max_order is not None and max_order <= MAX_ROOM
        sizes = [int(ordered and self._counted(i)) for i in literals]
        costs = [_cost(weights[i], cutoff) if cutoff and self._counted(i) else 0 for i in literals]
        family = free_store(self.order)
        family.store.set_costs([*sizes, 0, 0], [*costs, 0, 0], [*(probabilities or weights), 0, 0])
        family.store.allow(max_steps)
        limits = (max_order or 0 if ordered else 0, GRADES if cutoff else 0)
        sets = _Sets(network, family, (sizes, costs), limits, probabilities)
        for done, node in enumerate(network.nodes):
            if not done % 64:
                progress.note(f"finding the sets gate by gate: {100 * done // len(network.nodes)}%")
            sets.add(node)
        results = []
        for root in network.roots:
            implicants = family._replace(root=sets.kept[root])
            minimal = family._replace(root=family.store.strike(implicants.root, not self.path))
            results.append(
                Pruned(minimal, implicants, sets.dropped[root] if probabilities else 1.0)
            )
        family.store.allow(UNLIMITED)
        return results


class _Sets:
    """For each node in turn: the sets that are kept, and two upper bounds.

    `upper` is on its probability, and `dropped` on that of its occurring without a kept set.
    """

    def __init__(
        self,
        network: Network,
        family: Family,
        costs: tuple[list[int], list[int]],
        limits: Room,
        probabilities: Sequence[float] | None,
    ) -> None:
        self.network, self.store, self.bounds = network, family.store, probabilities is not None
        count = len(network.inputs)
        self.least = [network.least_costs(c) if any(c) else [0] * count for c in costs]
        self.limits = [
            network.limits(least, limit) if any(own) else [0] * count
            for own, least, limit in zip(costs, self.least, limits, strict=True)
        ]
        self.kept = [UNIT, EMPTY, *[self.store.collect([[i]]) for i in range(network.first - 2)]]
        self.upper, self.dropped = [1.0, 0.0, *(probabilities or ())], [0.0] * network.first

    def add(self, node: int) -> None:
        room = int(self.limits[0][node]), int(self.limits[1][node])
        inputs, is_and = self.network.inputs[node], self.network.is_and[node]
        kept, lost = EMPTY, 1.0
        if min(room) >= 0:
            kept, lost = (self._product if is_and else self._union)(inputs, room)
        self.kept.append(kept)
        if self.bounds:
            upper = self._together(inputs, 0) if is_and else sum([self.upper[i] for i in inputs])
            if kept != EMPTY:
                upper = min(upper, lost + self.store.dropped(UNIT, kept, *room)[1])
            self.upper.append(min(1.0, upper if kept != EMPTY else min(upper, lost)))
            self.dropped.append(min(lost, self.upper[-1]))

    def _together(self, nodes: Sequence[int], taken: int) -> float:
        """An upper bound on all of them occurring, which holds whatever the events `taken` do."""
        rarest = sorted(nodes, key=self.upper.__getitem__)[:MAX_COMPARED]
        apart = math.prod([self.upper[i] for i in self.network.independent(rarest, taken)])
        return apart if taken or not rarest else min(apart, self.upper[rarest[0]])

    def _union(self, inputs: Sequence[int], room: Room) -> tuple[int, float]:
        kept, lost = EMPTY, 0.0
        for i in inputs:
            if self.kept[i] != EMPTY:
                kept = self.store.merge(kept, self.store.join(UNIT, self.kept[i], *room))
            if self.bounds:
                lost += self.dropped[i] + self.store.dropped(UNIT, self.kept[i], *room)[0]
        return kept, lost

    def _product(self, inputs: Sequence[int], room: Room) -> tuple[int, float]:
        network, (sizes, costs) = self.network, self.least
        inputs = sorted(inputs, key=lambda i: (self.kept[i] != EMPTY, -costs[i] - sizes[i]))
        kept, lost, support = UNIT, 0.0, 0
        for place, i in enumerate(inputs):
            if self.bounds and self.dropped[i]:
                others = (
                    inputs[max(0, place - MAX_COMPARED) : place]
                    + inputs[place + 1 : place + MAX_COMPARED]
                )
                lost += self.dropped[i] * self._together(others, network.support[i])
            if self.kept[i] == EMPTY:  # then the product occurs only where this input is dropped
                return EMPTY, lost
            support |= network.support[i]
            later = inputs[place + 1 : place + MAX_COMPARED]
            apart = network.independent(later, support)
            left = [
                int(r - sum([least[j] for j in apart]))
                for r, least in zip(room, self.least, strict=True)
            ]
            left = [max(0, value) for value in left]
            if self.bounds:
                lost += self.store.dropped(kept, self.kept[i], *left)[0] * self._together(
                    later, support
                )
            kept = self.store.join(kept, self.kept[i], *left)
            if kept == EMPTY:
                break
        return kept, lost


def _cost(p: float, cutoff: float) -> int:
    if p < cutoff * (1 - 1e-9):
        return GRADES + 1
    return int(GRADES * min(1, math.log(p) / math.log(cutoff)) * (1 - 1e-9)) if cutoff < 1 else 0
