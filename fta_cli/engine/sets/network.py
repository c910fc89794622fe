"""A circuit in AND and OR alone, and how large a set of each node can be and still matter.

Under an AND, the inputs that share no event with one input must add their own events to each of
its sets, so it needs that much less than the whole limit.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fta_cli.engine.bdd.circuit import ODD, Circuit
from fta_cli.kernel import FALSE, TRUE

MAX_EVENTS = 20_000  # above this, the supports take more memory than they save
MAX_COMPARED = 32  # inputs of one node


class Network:
    """Nodes below `first` are the circuit's own constants and literals. Inputs come first."""

    def __init__(self, circuit: Circuit, roots: Sequence[int]) -> None:
        """`roots` are operands of the circuit."""
        self.first = 2 * circuit.events + 2
        self.is_and = [False] * self.first
        self.inputs: list[Sequence[int]] = [()] * self.first
        tracked = circuit.events <= MAX_EVENTS
        self.support = [1 << (node >> 1) if tracked else -1 for node in range(self.first)]
        needed = set(roots)
        gates = circuit.live(circuit.uses())
        for signal in reversed(gates):
            for sign in (0, 1):
                if 2 * signal + sign in needed:
                    for way in (0, 1) if circuit.thresholds[signal] == ODD else (sign,):
                        needed.update([operand ^ way for operand in circuit.operands[signal]])
        node = {operand: operand for operand in range(self.first)}
        for signal in gates:
            k, operands = circuit.thresholds[signal], circuit.operands[signal]
            for sign in (0, 1):
                if 2 * signal + sign not in needed:
                    continue
                if k == ODD:
                    result = self._parity([(node[o], node[o ^ 1]) for o in operands])[sign]
                else:
                    count = len(operands) - k + 1 if sign else k
                    result = self._at_least(count, [node[o ^ sign] for o in operands])
                node[2 * signal + sign] = result
        self.roots = [node[root] for root in roots]
        self.nodes = range(self.first, len(self.inputs))

    def _add(self, is_and: bool, inputs: Sequence[int]) -> int:
        if (FALSE if is_and else TRUE) in inputs:
            return FALSE if is_and else TRUE
        inputs = [node for node in inputs if node > FALSE]
        if len(inputs) < 2:
            return inputs[0] if inputs else TRUE if is_and else FALSE
        support = 0
        for node in inputs:
            support |= self.support[node]
        self.is_and.append(is_and)
        self.inputs.append(inputs)
        self.support.append(support)
        return len(self.inputs) - 1

    def _at_least(self, k: int, inputs: list[int]) -> int:
        if k in (1, len(inputs)):
            return self._add(k > 1, inputs)
        counts = {0: TRUE}  # at least j of the inputs so far
        inputs.sort(key=lambda node: -self.support[node].bit_count())
        for seen, node in enumerate(inputs, 1):
            for j in range(min(k, seen), max(0, k - len(inputs) + seen - 1), -1):
                counts[j] = self._add(
                    False, [counts.get(j, FALSE), self._add(True, [counts[j - 1], node])]
                )
        return counts[k]

    def _parity(self, inputs: list[tuple[int, int]]) -> list[int]:
        """The nodes for an odd number of the inputs, and for an even one."""
        so_far = [FALSE, TRUE]
        for yes, no in inputs:
            so_far = [
                self._add(
                    False, [self._add(True, [so_far[i], no]), self._add(True, [so_far[1 - i], yes])]
                )
                for i in (0, 1)
            ]
        return so_far

    def independent(self, nodes: Iterable[int], taken: int = 0) -> list[int]:
        """Those that share no event with an earlier one, or with the support `taken`."""
        kept = []
        for node in nodes:
            if not self.support[node] & taken:
                kept.append(node)
                taken |= self.support[node]
        return kept

    def least_costs(self, costs: Sequence[float]) -> list[float]:
        """For each node, a lower bound on the cost of any of its sets. `costs` go by literal."""
        least = [0, 0, *costs]
        for node in self.nodes:
            if self.is_and[node]:
                costliest = sorted(self.inputs[node], key=least.__getitem__, reverse=True)
                apart = self.independent(costliest[:MAX_COMPARED])
                least.append(max(least[costliest[0]], sum([least[i] for i in apart])))
            else:
                least.append(min([least[i] for i in self.inputs[node]]))
        return least

    def limits(self, least: Sequence[float], limit: int) -> list[float]:
        """For each node the limit on the cost of its sets; below 0 if none is needed."""
        limits: list[float] = [-1] * len(self.inputs)
        for root in self.roots:
            limits[root] = limit
        for node in reversed(self.nodes):
            room, inputs = limits[node], self.inputs[node]
            if room < least[node]:
                limits[node] = -1
                continue
            costliest = []
            if self.is_and[node]:
                costliest = sorted(inputs, key=least.__getitem__, reverse=True)[:MAX_COMPARED]
            for i in inputs:
                left = room
                if costliest and i >= self.first:
                    left -= sum([least[j] for j in self.independent(costliest, self.support[i])])
                limits[i] = max(limits[i], left)
        return limits
