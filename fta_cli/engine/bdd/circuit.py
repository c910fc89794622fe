"""A fault tree as a Boolean circuit over integers."""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.kernel import FALSE, TRUE
from fta_cli.kernel.boolean_circuit import FALLS, ODD, RISES, Circuit
from fta_cli.model.tree import Model

__all__ = ["FALLS", "ODD", "RISES", "Circuit", "add_model", "circuit_of"]


def add_model(circuit: Circuit, model: Model, events: Sequence[str], tops: Sequence[str]) -> None:
    """Make the gates `tops` further outputs. `events` names the circuit's events in turn."""
    operand = {name: 2 * signal for signal, name in enumerate(events, 1)}
    for event in model.events.values():
        if event.house is not None:
            operand[event.name] = TRUE if event.house else FALSE
    for gate in model.gates_under(*tops):
        operands = [operand[name] for name in gate.inputs]
        if gate.kind == "and":
            operand[gate.name] = circuit.all_of(operands)
        elif gate.kind == "or":
            operand[gate.name] = circuit.any_of(operands)
        else:
            operand[gate.name] = circuit.gate(gate.threshold, operands) ^ gate.logic.negates
    circuit.outputs += [operand[name] for name in tops]


def circuit_of(model: Model, tops: Sequence[str] = ()) -> tuple[Circuit, list[str]]:
    """The circuit of some gates (by default the top), and the names of its events."""
    tops = tops or [model.top]
    events = model.events_under(*tops)
    circuit = Circuit(len(events))
    add_model(circuit, model, events, tops)
    return circuit, events
