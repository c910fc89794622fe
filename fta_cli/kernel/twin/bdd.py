"""Binary decision diagrams with complement edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from fta_cli.kernel import FALSE, TRUE
from fta_cli.kernel.twin.runtime import BOTTOM, Meter

Node: TypeAlias = tuple[int, int, int]  # level, low, high


def reach(nodes: Sequence[Node], edges: Iterable[int], shift: int = 1) -> list[int]:
    """The inner nodes that the edges reach, children first."""
    seen: set[int] = set()
    stack = [edge >> shift for edge in edges]
    while stack:
        index = stack.pop()
        level, low, high = nodes[index]
        if index not in seen and level != BOTTOM:
            seen.add(index)
            stack += (low >> shift, high >> shift)
    return sorted(seen)


def intern(nodes: list[Node], unique: dict[Node, int], node: Node) -> int:
    """The index of a node, which is added if it is new."""
    index = unique.get(node)
    if index is None:
        # In this order, an interrupt leaves at worst a node that nothing refers to.
        index = len(nodes)
        nodes.append(node)
        unique[node] = index
    return index


class Bdd:
    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.nodes: list[Node] = [(BOTTOM, 0, 0)]
        self.unique: dict[Node, int] = {}
        self.cache: dict[tuple[int, int], int] = {}

    def level(self, f: int) -> int:
        return self.nodes[f >> 1][0]

    def split(self, f: int, top: int) -> tuple[int, int]:
        level, low, high = self.nodes[f >> 1]
        return (low ^ (f & 1), high ^ (f & 1)) if level == top else (f, f)

    def make(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        sign = high & 1
        node = (level, low ^ sign, high ^ sign)
        return intern(self.nodes, self.unique, node) << 1 | sign

    def both(self, f: int, g: int) -> int:
        # The hot loop, so it has its own stack. A level in a task means "join the two results".
        tasks = [(f, g, -1)]
        results: list[int] = []
        while tasks:
            f, g, top = tasks.pop()
            if top >= 0:
                high = results.pop()
                results[-1] = self.cache[f, g] = self.make(top, results[-1], high)
                continue
            if f > g:
                f, g = g, f
            if f in (TRUE, g):
                results.append(g)
            elif f == FALSE or f ^ g == 1:
                results.append(FALSE)
            elif (known := self.cache.get((f, g))) is not None:
                results.append(known)
            else:
                self.meter.step()
                top = min(self.nodes[f >> 1][0], self.nodes[g >> 1][0])
                (f0, f1), (g0, g1) = self.split(f, top), self.split(g, top)
                tasks += ((f, g, top), (f1, g1, -1), (f0, g0, -1))
        return results[0]

    def either(self, f: int, g: int) -> int:
        return self.both(f ^ 1, g ^ 1) ^ 1

    def refill(self, nodes: Iterable[tuple[int, Node]], roots: list[list[int]]) -> None:
        """Keep just the numbered `nodes`, given children first, and update the edges in `roots`."""
        self.nodes, self.unique, self.cache = [(BOTTOM, 0, 0)], {}, {}
        moved = {0: TRUE}
        for index, (level, low, high) in nodes:
            moved[index] = self.make(level, moved[low >> 1] ^ (low & 1), moved[high >> 1])
        for edges in roots:
            edges[:] = [moved[edge >> 1] ^ (edge & 1) for edge in edges]

    def collect(self, roots: list[list[int]]) -> None:
        live = reach(self.nodes, (edge for edges in roots for edge in edges))
        self.refill([(index, self.nodes[index]) for index in live], roots)
