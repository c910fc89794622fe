"""The failure of a network, as gates.

Junctions are eliminated one by one, as in Gaussian elimination: when one goes, each pair of its
neighbours gains a link through it. That takes a polynomial number of gates, where listing the
routes would take an exponential one.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from fta_cli.model.diagnostics import LimitError

T = TypeVar("T")
MAX_DETOURS = 200_000


def reachable(arcs: Iterable[tuple[str, str]], start: str) -> set[str]:
    following = defaultdict(list)
    for tail, head in arcs:
        following[tail].append(head)
    reached, stack = {start}, [start]
    while stack:
        fresh = set(following[stack.pop()]) - reached
        reached |= fresh
        stack += fresh
    return reached


def disconnection(
    arcs: Sequence[tuple[str, str, T]], source: str, target: str, gate: Callable[[str, T, T], T]
) -> T:
    """That no route is left, from the failure of each arc. `gate` makes an `and` or an `or`."""
    leaving: defaultdict[str, dict[str, T]] = defaultdict(dict)
    entering: defaultdict[str, dict[str, T]] = defaultdict(dict)

    def wanted(tail: str, head: str) -> bool:
        return tail != head and head != source and tail != target

    def connect(tail: str, head: str, failure: T) -> None:
        if head in leaving[tail]:
            failure = gate("and", leaving[tail][head], failure)
        leaving[tail][head] = entering[head][tail] = failure

    def cost(junction: str) -> int:
        return len(entering[junction]) * len(leaving[junction])

    for tail, head, failure in arcs:
        if wanted(tail, head):
            connect(tail, head, failure)
    left = {junction for arc in arcs for junction in arc[:2]} - {source, target}
    queue = sorted((cost(junction), junction) for junction in left)
    detours = 0
    while queue:
        price, junction = heapq.heappop(queue)
        if junction not in left or price != cost(junction):
            continue
        left.remove(junction)
        detours += price
        if detours > MAX_DETOURS:
            raise LimitError(f"the network needs more than the limit of {MAX_DETOURS:,} detours")
        before, after = entering.pop(junction), leaving.pop(junction)
        for head in after:
            del entering[head][junction]
        for tail, first in before.items():
            del leaving[tail][junction]
            for head, second in after.items():
                if wanted(tail, head):
                    connect(tail, head, gate("or", first, second))
        for neighbour in (before.keys() | after.keys()) & left:
            heapq.heappush(queue, (cost(neighbour), neighbour))
    return leaving[source][target]
