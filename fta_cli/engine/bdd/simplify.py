"""Rewrites that keep every output's function and make its decision diagram cheaper to build."""

from __future__ import annotations

from fta_cli import kernel
from fta_cli.kernel.boolean_circuit import Circuit


def simplify(circuit: Circuit) -> Circuit:
    return kernel.for_circuits().simplify(circuit)
