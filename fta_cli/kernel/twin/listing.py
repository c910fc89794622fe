"""Lists the sets of a family: in the order of its diagram, or the best first."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from fta_cli.kernel import EMPTY, UNIT
from fta_cli.kernel.interface import Label
from fta_cli.kernel.twin.lock import Lock, locked, require_whole
from fta_cli.kernel.twin.zdd import Zdd

# The sort key of a set: its cost, its size, and minus a mask of its members (the lowest rank is
# the highest bit). All three add up along a path.
Key: TypeAlias = tuple[int, int, int]


class Listing:
    def __init__(self, rows: Iterator[list[int]], lock: Lock) -> None:
        self.lock = lock
        self._rows = rows
        self._broken = False

    @locked
    def take(self, budget: int, labels: tuple[Label, ...], /) -> list[tuple[Label, ...]]:
        require_whole(self._broken)
        # A failure loses rows, and what follows must not pass for the whole list.
        self._broken = True
        rows = []
        while budget > 0 and (row := next(self._rows, None)) is not None:
            rows.append(tuple(labels[rank] for rank in row))
            budget -= len(row) + 1
        self._broken = False
        return rows


def as_they_lie(zdd: Zdd, root: int, ranks: Sequence[int]) -> Iterator[list[int]]:
    stack = [(root, 0)] if root != EMPTY else []
    path: list[int] = []
    while stack:
        f, length = stack.pop()
        del path[length:]
        while f != UNIT:
            level, low, f = zdd.nodes[f]
            if low != EMPTY:
                stack.append((low, len(path)))
            path.append(ranks[level])
        yield sorted(path)


def best_first(
    zdd: Zdd, root: int, ranks: Sequence[int], costs: Sequence[int]
) -> Iterator[list[int]]:
    if root == EMPTY:
        return
    last = max(ranks)

    def taking(level: int, key: Key) -> Key:
        return key[0] + costs[level], key[1] + 1, key[2] - (1 << (last - ranks[level]))

    best: dict[int, Key] = {UNIT: (0, 0, 0)}
    for f in zdd.reach(root):
        level, low, high = zdd.nodes[f]
        key = taking(level, best[high])
        best[f] = min(key, best.get(low, key))

    def candidate(spent: Key, f: int) -> tuple[Key, Key, int]:
        rest = best[f]
        return (spent[0] + rest[0], spent[1] + rest[1], spent[2] + rest[2]), spent, f

    queue = [candidate((0, 0, 0), root)]
    while queue:
        key, spent, f = heapq.heappop(queue)
        bits = f"{-key[2]:0{last + 1}b}"
        yield [rank for rank, bit in enumerate(bits) if bit == "1"]
        while f != UNIT:
            level, low, high = zdd.nodes[f]
            ways = [(taking(level, spent), high), (spent, low)]
            if best[f] == best.get(low):
                ways.reverse()
            (spent, f), detour = ways
            if detour[1] != EMPTY:
                heapq.heappush(queue, candidate(*detour))
