"""The minimal sets up to an order or down to a probability, without the tree's whole diagram.

Each gate's sets are made from those of its inputs, and a set that is already too large or too
unlikely is dropped at once, since it can only grow.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

from fta_cli.engine.bdd.circuit import ODD, Circuit
from fta_cli.engine.bdd.modules import isolate
from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.bdd.simplify import simplify
from fta_cli.engine.bdd.variable_orders import Netlist, static_orders
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import Family, free_store
from fta_cli.engine.sets.minimal_family import MinimalFamily
from fta_cli.engine.sets.order_limits import order_limits
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.kernel import EMPTY, MAX_ROOM, UNIT, UNLIMITED
from fta_cli.kernel.interface import Families

FIRST_TURN = 20_000_000  # steps
GRADES = 60  # the cutoff in whole units; rounding costs down keeps every set that passes it


def truncated(
    solved: SolvedModel, path: bool, max_order: int | None, cutoff: float | None
) -> MinimalFamily:
    """All the sets if the diagram comes easily, or else those within the limits.

    Either way may be the hopeless one, so they take turns under a growing budget.
    """
    circuit, events = solved.circuit, solved.events
    weights = solved.weights if cutoff else [1.0] * 2 * len(events)
    budget = FIRST_TURN
    while budget <= progress.step_budget.get():
        with suppress(TooHard):
            solved.bdd_within(budget)
            return solved.minimal_family(path)
        with suppress(OverflowError):
            family = bottom_up(circuit, path, max_order, cutoff, weights, budget)
            return MinimalFamily(family, events, circuit.is_coherent(), None, partial=True)
        budget *= 3
    advice = "lower `--max-order` or raise `--cutoff`; to keep trying, give `--timeout SECONDS`"
    raise TooHard("this tree is too hard even with that truncation", advice)


def bottom_up(
    circuit: Circuit,
    path: bool,
    max_order: int | None,
    cutoff: float | None,
    weights: Sequence[float],
    max_steps: int,
) -> Family:
    """At least the minimal sets within the limits, and no set that is not minimal."""
    circuit = isolate(simplify(circuit))
    gates = circuit.live(circuit.uses())
    local = {signal: signal for signal in range(circuit.events + 1)}
    local.update((signal, i) for i, signal in enumerate(gates, circuit.events + 1))
    net = Netlist(
        circuit.events,
        [[0, *[2 * local[o >> 1] for o in circuit.operands[signal]]] for signal in gates],
        [2 * local[circuit.outputs[0] >> 1]],
    )
    family = free_store([*next(static_orders(net)), circuit.events])
    store = family.store
    # A literal of the other sign only rules sets out, so it is free until it is struck at the end.
    counted = [literal & 1 == path for literal in range(2 * circuit.events)]
    costs = [_cost(w, cutoff) if cutoff and c else 0 for w, c in zip(weights, counted, strict=True)]
    ordered = max_order is not None and max_order <= MAX_ROOM
    sizes = [int(c and ordered) for c in counted]
    store.price([*sizes, 0, 0], [*costs, 0, 0])
    store.allow(max_steps)
    root = circuit.outputs[0] ^ path
    most_size = order_limits(circuit, root, sizes, (max_order or 0) if ordered else 0)
    most_cost = order_limits(circuit, root, costs, GRADES)

    sets = [UNIT, EMPTY, *[store.collect([[literal]]) for literal in range(2 * circuit.events)]]
    sets += [EMPTY] * (2 * len(circuit.operands) - len(sets))
    for done, signal in enumerate(gates):
        progress.note(f"finding the sets gate by gate: {100 * done // len(gates)}%")
        k, operands = circuit.thresholds[signal], circuit.operands[signal]
        for sign in (0, 1):
            room = most_size[2 * signal + sign], most_cost[2 * signal + sign]
            if min(room) < 0:
                continue
            if k == ODD:
                result = _parity(store, [(sets[o], sets[o ^ 1]) for o in operands], room)[sign]
            else:
                needed = len(operands) - k + 1 if sign else k
                result = _at_least(store, needed, [sets[o ^ sign] for o in operands], room)
            sets[2 * signal + sign] = result
    family = family._replace(root=store.strike(sets[root], not path))
    store.allow(UNLIMITED)
    return family


def _at_least(store: Families, k: int, inputs: list[int], room: tuple[int, int]) -> int:
    counts = {0: UNIT}  # at least j of the inputs so far
    for seen, f in enumerate(inputs, 1):
        for j in range(min(k, seen), max(0, k - len(inputs) + seen - 1), -1):
            counts[j] = store.merge(counts.get(j, EMPTY), store.join(counts[j - 1], f, *room))
    return counts[k]


def _parity(store: Families, inputs: list[tuple[int, int]], room: tuple[int, int]) -> list[int]:
    """The sets for an odd number of the inputs, and for an even one."""
    so_far = [EMPTY, UNIT]
    for yes, no in inputs:
        so_far = [
            store.merge(store.join(so_far[i], no, *room), store.join(so_far[1 - i], yes, *room))
            for i in (0, 1)
        ]
    return so_far


def _cost(p: float, cutoff: float) -> int:
    if p < cutoff * (1 - 1e-9):
        return GRADES + 1
    return int(GRADES * min(1, math.log(p) / math.log(cutoff)) * (1 - 1e-9)) if cutoff < 1 else 0
