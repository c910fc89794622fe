"""Builds the diagram of a circuit module by module. Here every module goes to the race."""

from __future__ import annotations

from typing import cast

from fta_cli.kernel import FALSE, TRUE, interface
from fta_cli.kernel.boolean_circuit import Circuit
from fta_cli.kernel.circuits import Race
from fta_cli.kernel.twin.diagram import Diagram
from fta_cli.kernel.twin.modules import find_modules


def solve_modules(
    circuit: Circuit, members: dict[int, list[int]], budget: int, race: Race
) -> tuple[interface.Diagram, list[int], list[int], int]:
    modules = find_modules(circuit)
    diagram, steps, edges = cast("interface.Diagram", Diagram(circuit.events + len(modules))), 0, []
    variable_of = {signal: signal - 1 for signal in range(1, circuit.events + 1)}
    solved = {0: TRUE}  # the edge of each signal that is a module or an output
    outputs = {output >> 1 for output in circuit.outputs}
    for variable, (root, leaves, signals) in enumerate(modules, circuit.events):
        # The module's own numbering. An inner module that proved constant is no input.
        local = {leaf: solved[leaf] for leaf in leaves if solved.get(leaf, 2) <= FALSE}
        inputs = [leaf for leaf in leaves if leaf not in local]
        local.update((signal, 2 * i) for i, signal in enumerate([*inputs, *signals], 1))
        gates = [
            [circuit.thresholds[gate], *[local[o >> 1] ^ (o & 1) for o in circuit.operands[gate]]]
            for gate in signals
        ]
        wanted = [s for s in local if s == root or (s in outputs and (s not in solved or not root))]
        variables = [variable_of[leaf] for leaf in inputs]
        builder = race(len(inputs), gates, [local[signal] for signal in wanted], variables)
        steps += builder.work()
        solved.update(zip(wanted, builder.finish(diagram, variables), strict=True))
        members[variable] = [variables[i] for i in builder.order()]
        if root:
            variable_of[root] = variable
            edges.append(solved[root])
            diagram.define(variable, solved[root])
    return diagram, [solved[o >> 1] ^ (o & 1) for o in circuit.outputs], edges, steps
