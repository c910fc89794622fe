"""Independent modules: gates that share no event with the rest (Dutuit and Rauzy, 1996)."""

from __future__ import annotations

from typing import NamedTuple

from fta_cli import kernel
from fta_cli.kernel.boolean_circuit import Circuit


class Module(NamedTuple):
    """A part of the circuit to solve on its own."""

    root: int  # a signal; 0 for the part that holds all the others
    leaves: list[int]  # events and inner modules
    gates: list[int]  # inputs first


def isolate(circuit: Circuit) -> Circuit:
    """Make modules of those operands of an AND that are independent only as a group."""
    return kernel.for_circuits().isolate(circuit)


def find_modules(circuit: Circuit) -> list[Module]:
    """Every module, inner ones first."""
    return list(map(Module._make, kernel.for_circuits().find_modules(circuit)))
