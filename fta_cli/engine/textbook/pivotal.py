"""Pivotal decomposition: Q = q·Q(pivot failed) + (1 - q)·Q(pivot works), until nothing repeats."""

from __future__ import annotations

from typing import NamedTuple

from fta_cli.engine.bdd.circuit import Circuit
from fta_cli.engine.gate_by_gate import Pair, independent
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.kernel import FALSE, TRUE
from fta_cli.model.diagnostics import LimitError

MAX_REPEATED = 24
MAX_GATES = 300_000  # evaluated, over all branches
_ADVICE = "`--method exact` will work"


class Branch(NamedTuple):
    unavailability: float
    availability: float
    pivot: str | None = None  # None where the rest goes gate by gate
    probability: float | None = None  # of the pivot
    failed: Branch | None = None
    working: Branch | None = None


def pivotal(solved: SolvedModel) -> Branch:
    circuit, events = solved.circuit, solved.events
    given = list(zip(*solved.probabilities, strict=True))
    repeated = sum(count > 1 for count in _routes(circuit))
    if repeated > MAX_REPEATED:
        message = (
            f"pivoting takes at most {MAX_REPEATED} repeated events, and there are {repeated:,}"
        )
        raise LimitError(message, _ADVICE)
    spent = 0

    def decompose(circuit: Circuit, first: bool = False) -> Branch:
        nonlocal spent
        spent += len(circuit.operands) - circuit.events
        if spent > MAX_GATES:
            raise LimitError(f"pivoting needs more than its limit of {MAX_GATES:,} gates", _ADVICE)
        routes = _routes(circuit)
        # One pivot is taken even where none is needed, since that is the method asked for.
        if max(routes, default=0) <= (0 if first else 1):
            return Branch(*_evaluate(circuit, given))
        pivot = routes.index(max(routes))
        failed, working = (decompose(_given(circuit, pivot, value)) for value in (TRUE, FALSE))
        p, q = given[pivot]
        fails = p * failed.unavailability + q * working.unavailability
        works = p * failed.availability + q * working.availability
        return Branch(min(1.0, fails), min(1.0, works), events[pivot], p, failed, working)

    return decompose(circuit, first=True)


def _routes(circuit: Circuit) -> list[int]:
    """For each event, the number of ways by which it feeds the top."""
    routes = [0] * len(circuit.operands)
    routes[circuit.outputs[0] >> 1] = 1
    for signal in range(len(routes) - 1, circuit.events, -1):
        for operand in circuit.operands[signal]:
            routes[operand >> 1] += routes[signal]
    return routes[1 : circuit.events + 1]


def _given(circuit: Circuit, event: int, value: int) -> Circuit:
    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        if signal == event + 1:
            return value
        return new.gate(circuit.thresholds[signal], [image[o] for o in circuit.operands[signal]])

    return circuit.rebuilt([event + 1, *circuit.live(circuit.uses())], rule)


def _evaluate(circuit: Circuit, given: list[Pair]) -> Pair:
    value = [1.0, 0.0, *[side for pair in given for side in pair]]
    for signal in range(circuit.events + 1, len(circuit.operands)):
        inputs = [(value[operand], value[operand ^ 1]) for operand in circuit.operands[signal]]
        value += independent(circuit.thresholds[signal], inputs)
    return value[circuit.outputs[0]], value[circuit.outputs[0] ^ 1]
