"""Every state of the events. A column of the table is one integer, with a bit for each state."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce
from itertools import compress, product
from operator import xor
from typing import NamedTuple

from fta_cli.engine.measures.measure import takes_no_time
from fta_cli.engine.measures.probabilities import without_data
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, LimitError

MAX_EVENTS = 20


class State(NamedTuple):
    state: tuple[int, ...]
    top: int
    probability: float | None


class TruthTable(NamedTuple):
    events: list[str]
    tops: list[int]  # state by state, counting in binary with the first event highest
    probabilities: list[float] | None
    exact: bool
    bound: str | None
    warnings: list[Diagnostic]

    def total(self, top: int) -> float | None:
        if self.probabilities is None:
            return None
        return min(1.0, math.fsum(compress(self.probabilities, (t == top for t in self.tops))))

    def states(self) -> Iterator[State]:
        for i, state in enumerate(product((0, 1), repeat=len(self.events))):
            yield State(state, self.tops[i], self.probabilities[i] if self.probabilities else None)


def truth_table(solved: SolvedModel) -> TruthTable:
    model, events = solved.model, solved.events
    if len(events) > MAX_EVENTS:
        message = f"a truth table takes at most {MAX_EVENTS} events, and there are {len(events):,}"
        raise LimitError(message, "`fta quantify --method exact` will work")
    size = 1 << len(events)
    ones = (1 << size) - 1
    column = {
        name: ones if e.house else 0 for name, e in model.events.items() if e.house is not None
    }
    for i, name in enumerate(reversed(events)):
        column[name] = int(("1" * (1 << i) + "0" * (1 << i)) * (size >> i + 1), 2)
    for gate in model.gates_under():
        inputs = [column[name] for name in gate.inputs]
        at_least = [ones] + [0] * gate.threshold
        for value in inputs:
            for j in range(gate.threshold, 0, -1):
                at_least[j] |= at_least[j - 1] & value
        result = reduce(xor, inputs) if gate.logic.needs == "odd" else at_least[-1]
        column[gate.name] = result ^ ones if gate.logic.negates else result
    tops = list(map(int, f"{column[model.top]:0{size}b}"[::-1]))
    if without_data(model, events):
        return TruthTable(events, tops, None, *solved.standing, takes_no_time(solved))
    probabilities = [1.0]
    for p, q in zip(*solved.probabilities, strict=True):
        probabilities = [so_far * factor for so_far in probabilities for factor in (q, p)]
    return TruthTable(events, tops, probabilities, *solved.standing, takes_no_time(solved))
