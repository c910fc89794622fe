"""The structure function multiplied out, with Y·Y = Y."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from fta_cli.engine.bdd.circuit import ODD
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import LimitError

MAX_TERMS = 20_000
MAX_PRODUCTS = 2_000_000
Polynomial = dict[int, int]  # the coefficient of each mask of events


class Term(NamedTuple):
    coefficient: int
    events: tuple[int, ...]


class Algebra:
    def __init__(self) -> None:
        self._products = 0

    def times(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self._products += len(a) * len(b)
        result: Polynomial = defaultdict(int)
        for left, x in a.items():
            if self._products > MAX_PRODUCTS or len(result) > MAX_TERMS:
                limit = f"{MAX_TERMS:,} terms and {MAX_PRODUCTS:,} products"
                advice = "try `--form tree` or `cut`; for the number, `fta quantify` will work"
                raise LimitError(f"the expansion needs more than its limit of {limit}", advice)
            for right, y in b.items():
                result[left | right] += x * y
        return {mask: c for mask, c in result.items() if c}

    def plus(self, a: Polynomial, b: Polynomial, factor: int = 1) -> Polynomial:
        result = dict(a)
        for mask, c in b.items():
            result[mask] = result.get(mask, 0) + factor * c
        return {mask: c for mask, c in result.items() if c}

    def complement(self, a: Polynomial) -> Polynomial:
        return self.plus({0: 1}, a, -1)

    def gate(self, k: int, inputs: list[Polynomial]) -> Polynomial:
        result: Polynomial = {} if k == ODD else {0: 1}
        if k in (ODD, len(inputs)):
            for x in inputs:
                both = self.times(result, x)
                result = both if k else self.plus(self.plus(result, x), both, -2)
            return result
        at_least = [result] + [{}] * k
        for x in inputs:
            for j in range(k, 0, -1):
                one_short = self.plus(at_least[j - 1], at_least[j], -1)
                at_least[j] = self.plus(at_least[j], self.times(one_short, x))
        return at_least[k]


def terms_of(polynomial: Polynomial) -> list[Term]:
    terms = [
        Term(c, tuple(i for i in range(mask.bit_length()) if mask >> i & 1))
        for mask, c in polynomial.items()
    ]
    return sorted(terms, key=lambda term: (len(term.events), term.events))


def expansion(solved: SolvedModel, success: bool) -> list[Term]:
    """The terms of the structure function in Y or, with `success`, of its dual in X = 1 - Y."""
    circuit, events = solved.circuit, solved.events
    algebra = Algebra()
    value = {0: {0: 1}} | {2 * i + 2 + success: {1 << i: 1} for i in range(len(events))}

    def of(operand: int) -> Polynomial:
        return value[operand] if operand in value else algebra.complement(value[operand ^ 1])

    for signal in circuit.live(circuit.uses()):
        inputs = [of(operand) for operand in circuit.operands[signal]]
        value[2 * signal] = algebra.gate(circuit.thresholds[signal], inputs)
    return terms_of(of(circuit.outputs[0] ^ success))
