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
    probabilities = list(zip(*solved.probabilities, strict=True))
    repeated = sum(count > 1 for count in _path_counts(circuit))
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
        paths = _path_counts(circuit)
        # One pivot is taken even where none is needed, since that is the method asked for.
        if max(paths, default=0) <= (0 if first else 1):
            return Branch(*_evaluate(circuit, probabilities))
        pivot = paths.index(max(paths))
        failed, working = (
            decompose(_conditioned(circuit, pivot, value)) for value in (TRUE, FALSE)
        )
        p, q = probabilities[pivot]
        fails = p * failed.unavailability + q * working.unavailability
        works = p * failed.availability + q * working.availability
        return Branch(min(1.0, fails), min(1.0, works), events[pivot], p, failed, working)

    return decompose(circuit, first=True)


def _path_counts(circuit: Circuit) -> list[int]:
    """For each event, the number of paths from it to the top."""
    paths = [0] * len(circuit.operands)
    paths[circuit.outputs[0] >> 1] = 1
    for signal in range(len(paths) - 1, circuit.events, -1):
        for operand in circuit.operands[signal]:
            paths[operand >> 1] += paths[signal]
    return paths[1 : circuit.events + 1]


def _conditioned(circuit: Circuit, event: int, value: int) -> Circuit:
    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        if signal == event + 1:
            return value
        return new.gate(circuit.thresholds[signal], [image[o] for o in circuit.operands[signal]])

    return circuit.rebuilt([event + 1, *circuit.live(circuit.uses())], rule)


def _evaluate(circuit: Circuit, probabilities: list[Pair]) -> Pair:
    value = [1.0, 0.0, *[side for pair in probabilities for side in pair]]
    for signal in range(circuit.events + 1, len(circuit.operands)):
        inputs = [(value[operand], value[operand ^ 1]) for operand in circuit.operands[signal]]
        value += independent(circuit.thresholds[signal], inputs)
    return value[circuit.outputs[0]], value[circuit.outputs[0] ^ 1]
