"""Static variable orders. Each serves another kind of tree, and none serves all."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from fta_cli import kernel

MAX_REFINED = 30_000  # operands; a larger circuit gets only the orders that take linear time


class Netlist(NamedTuple):
    """As `Kernel.builder` takes it."""

    inputs: int
    gates: list[list[int]]
    outputs: list[int]


def static_orders(net: Netlist) -> Iterator[list[int]]:
    """The inputs from the top level down. The most widely useful order comes first."""
    core = kernel.for_circuits()
    heavy = core.largest_first(net, 1)
    yield core.closed_up(net, heavy)  # `solve_modules` in the kernel starts with this one too
    yield heavy
    if sum(len(gate) - 1 for gate in net.gates) > MAX_REFINED:
        yield core.largest_first(net, -1)
        return
    familiar = core.most_familiar_first(net)
    yield familiar
    yield core.balanced(net, heavy, 30)
    yield core.balanced(net, core.closed_up(net, familiar), 4)
