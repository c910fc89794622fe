"""Lays a network out with right angles: a junction is an upright bar, and a link a level wire.

Links are stacked in depth-first order, which draws a planar network such as the bridge or a grid
with no crossings. Where bars would overlap they get lanes of their own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.model.tree import Link

SWEEPS = 200


class Grid(NamedTuple):
    ranks: dict[str, int]  # the column of each junction
    lanes: dict[str, int]  # and its place within that column
    spans: dict[str, tuple[int, int]]  # its first and last row
    ends: list[tuple[str, str]]  # of each link, left and right
    rows: list[int]  # of each link


def _junction_order(links: Sequence[Link], source: str, target: str) -> list[str]:
    """The junctions from left to right.

    They go by the voltage that each would have if the links were resistors, but with one-way
    links pointing right where they can.
    """
    neighbours, before = defaultdict(list), defaultdict(set)
    for link in links:
        neighbours[link.start].append(link.end)
        neighbours[link.end].append(link.start)
        if link.one_way:
            before[link.end].add(link.start)
    inner = [name for name in neighbours if name not in (source, target)]
    voltage = {**dict.fromkeys(inner, 0.5), source: 0.0, target: 1.0}
    for name in inner * SWEEPS:
        voltage[name] = sum(map(voltage.__getitem__, neighbours[name])) / len(neighbours[name])
    left = dict.fromkeys(sorted(inner, key=lambda name: round(voltage[name], 4)))
    order = [source]
    while left:
        order.append(next((n for n in left if before[n].isdisjoint(left)), next(iter(left))))
        del left[order[-1]]
    return [*order, target]


def lay_out(links: Sequence[Link], source: str, target: str) -> Grid:
    order = {name: i for i, name in enumerate(_junction_order(links, source, target))}
    ends = [(a, b) if order[a] < order[b] else (b, a) for _, a, b, _ in links]
    leaving: dict[str, list[int]] = {name: [] for name in order}
    for i, (left, _) in enumerate(ends):
        leaving[left].append(i)
    ranks = {name: int(name != source) for name in order}
    for name in order:
        for i in leaving[name]:
            ranks[ends[i][1]] = max(ranks[ends[i][1]], ranks[name] + 1)
    ranks[target] = max(rank for name, rank in ranks.items() if name != target) + 1

    rows = _rows(ends, leaving, ranks)
    touching = defaultdict(list)
    for row, pair in zip(rows, ends, strict=True):
        for name in pair:
            touching[name].append(row)
    spans = {name: (min(used), max(used)) for name, used in touching.items()}
    lanes: dict[str, int] = {}
    bottoms: dict[tuple[int, int], int] = {}  # of each lane so far
    for name in sorted(spans, key=spans.__getitem__):
        lane = 0
        while bottoms.get((ranks[name], lane), -1) >= spans[name][0]:
            lane += 1
        lanes[name], bottoms[ranks[name], lane] = lane, spans[name][1]
    return Grid(ranks, lanes, spans, ends, rows)


def _rows(
    ends: list[tuple[str, str]], leaving: dict[str, list[int]], ranks: dict[str, int]
) -> list[int]:
    rows, skyline = [0] * len(ends), [0] * max(ranks.values())
    floors = [(-1, "")] * (len(skyline) + 1)  # at each rank, the lowest row taken, and by whom
    reached: set[str] = set()
    stack = list(reversed(leaving))
    while stack:
        if not leaving[stack[-1]]:
            stack.pop()
            continue
        # A junction that is drawn already lies above, so a link to it goes first.
        i = min(leaving[stack[-1]], key=lambda i: ends[i][1] not in reached)
        leaving[stack[-1]].remove(i)
        left, right = ends[i]
        first, last = ranks[left], ranks[right]
        passed = {**dict.fromkeys(range(first, last), ""), first: left, last: right}
        clear = [floors[rank][0] + (floors[rank][1] != name) for rank, name in passed.items()]
        row = max(*skyline[first:last], *clear)
        skyline[first:last] = [row + 1] * (last - first)
        floors[first : last + 1] = [(row, name) for name in passed.values()]
        reached.add(right)
        rows[i] = row
        stack.append(right)
    return rows
