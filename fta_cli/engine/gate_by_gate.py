"""Each gate's probability from those of its inputs, as if they were independent."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.circuit import ODD
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.tree import Model, in_natural_order

Pair = tuple[float, float]  # the probability that an event occurs, and that it does not


class GateStep(NamedTuple):
    gate: str
    kind: str
    k: int
    inputs: list[float]
    unavailability: float
    availability: float


def independent(k: int, inputs: Sequence[Pair]) -> Pair:
    """The probability that at least k independent inputs occur; an odd number if k is ODD.

    It never subtracts, so small probabilities keep their digits.
    """
    if k == ODD:
        odd, even = 0.0, 1.0
        for p, q in inputs:
            odd, even = odd * q + even * p, even * q + odd * p
        return odd, even
    if 2 * k > len(inputs) + 1:
        fewer, enough = independent(len(inputs) - k + 1, [(q, p) for p, q in inputs])
        return enough, fewer
    exactly, enough = [1.0] + [0.0] * (k - 1), 0.0
    for p, q in inputs:
        enough += exactly[-1] * p
        exactly = [now * q + less * p for now, less in zip(exactly, [0.0, *exactly], strict=False)]
    return min(1.0, enough), min(1.0, math.fsum(exactly))


def gate_by_gate(solved: SolvedModel) -> list[GateStep]:
    """A step for each gate, from the bottom up, so that the top event is last."""
    model = solved.model
    value = dict(zip(solved.events, zip(*solved.probabilities, strict=True), strict=True))
    for name, event in model.events.items():
        if event.house is not None:
            value[name] = (float(event.house), float(not event.house))
    steps = []
    for gate in model.gates_under():
        inputs = [value[name] for name in gate.inputs]
        p, q = independent(gate.threshold, inputs)
        value[gate.name] = (q, p) if gate.logic.negates else (p, q)
        given = [pair[0] for pair in inputs]
        steps.append(GateStep(gate.name, gate.kind, gate.threshold, given, *value[gate.name]))
    return steps


def repeats(model: Model) -> list[str]:
    """The events and gates that feed more than one place, constants aside."""
    uncertain = set(model.events_under())
    uses: Counter[str] = Counter()
    for gate in model.gates_under():
        uses.update(gate.inputs)
        if not uncertain.isdisjoint(gate.inputs):
            uncertain.add(gate.name)
    repeated = {name for name in uncertain if uses[name] > 1}
    # A gate with no name means nothing to the user, so its events stand for it.
    unnamed = {name for name in repeated if name in model.gates and model.gates[name].inline}
    return in_natural_order(
        repeated - unnamed | set(model.events_under(*unnamed) if unnamed else ())
    )
