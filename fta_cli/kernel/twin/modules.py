"""Independent modules: gates that share no event with the rest (Dutuit and Rauzy, 1996)."""

from __future__ import annotations

from typing import TypeAlias

from fta_cli.kernel.boolean_circuit import Circuit
from fta_cli.kernel.twin.simplify import with_groups

Module: TypeAlias = tuple[int, list[int], list[int]]  # its root, leaves and gates


class _Dates:
    """When a depth-first walk reaches each signal. A module's signals all fall within its visit."""

    def __init__(self, circuit: Circuit) -> None:
        operands, count = circuit.operands, len(circuit.operands)
        self.enter, self.leave, last = [0] * count, [0] * count, [0] * count
        self.finished: list[int] = []
        self.roots: list[int] = []
        clock = 0
        # Outputs go from the top down; one that lies inside another starts no walk of its own.
        for root in sorted({output >> 1 for output in circuit.outputs} - {0}, reverse=True):
            if self.enter[root]:
                continue
            self.roots.append(root)
            stack = [root]
            while stack:
                signal = stack.pop()
                clock += 1
                if signal < 0:
                    self.leave[~signal] = last[~signal] = clock
                    self.finished.append(~signal)
                    continue
                last[signal] = clock
                if not self.enter[signal]:
                    self.enter[signal] = clock
                    if operands[signal]:
                        stack.append(~signal)
                        stack += [operand >> 1 for operand in operands[signal]]
        # The span of the dates of a signal and all below it.
        self.first, self.last = list(self.enter), last
        self.modules = set()
        for signal in self.finished:
            first = min([self.first[operand >> 1] for operand in operands[signal]])
            latest = max([last[operand >> 1] for operand in operands[signal]])
            if self.enter[signal] < first and latest < self.leave[signal]:
                self.modules.add(signal)
            self.first[signal] = min(first, self.enter[signal])
            last[signal] = max(latest, last[signal])


def isolate(circuit: Circuit) -> Circuit:
    """Make modules of those operands of an AND that are independent only as a group."""
    dates = _Dates(circuit)
    groups = {}
    for signal in dates.finished:
        operands = circuit.operands[signal]
        if len(operands) < 3 or not circuit.is_and(signal):
            continue
        clusters: list[list[int]] = []
        spans: list[list[int]] = []
        for first, last, operand in sorted(
            (dates.first[o >> 1], dates.last[o >> 1], o) for o in operands
        ):
            if not spans or first > spans[-1][1]:
                clusters.append([])
                spans.append([first, last])
            clusters[-1].append(operand)
            spans[-1][1] = max(spans[-1][1], last)
        inside = [
            cluster
            for cluster, (first, last) in zip(clusters, spans, strict=True)
            if dates.enter[signal] < first and last < dates.leave[signal]
        ]
        single = [cluster[0] for cluster in inside if len(cluster) == 1]
        found = [group for group in (*inside, single) if 1 < len(group) < len(operands)]
        if found:
            groups[signal] = found
    return with_groups(circuit, sorted(dates.finished), groups) if groups else circuit


def find_modules(circuit: Circuit) -> list[Module]:
    """Every module, inner ones first."""
    dates = _Dates(circuit)

    def module(root: int, starts: list[int]) -> Module:
        leaves, gates, seen = [], [], set()
        while starts:
            signal = starts.pop()
            if signal < 0:
                gates.append(~signal)
            elif signal not in seen:
                seen.add(signal)
                if signal <= circuit.events or (signal in dates.modules and signal != root):
                    leaves.append(signal)
                else:
                    starts.append(~signal)
                    starts += [operand >> 1 for operand in reversed(circuit.operands[signal])]
        return root, leaves, gates

    inner = [module(signal, [signal]) for signal in dates.finished if signal in dates.modules]
    return [*inner, module(0, list(dates.roots))]
