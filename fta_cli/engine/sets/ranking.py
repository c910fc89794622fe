"""Probabilities of sets as integer costs, so that equal products tie exactly.

In floating point 0.1 × 0.1 is more than 0.01, and a product depends on the order of its factors.
Here a cost is -log p, made up from the rounded logarithms of the prime factors of p's decimal
digits. Equal products of typed decimals then have equal costs, however they are made up.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from fta_cli.model.numbers import digits

_PRIMES = [n for n in range(2, 100) if all(n % d for d in range(2, n))]


class Costs:
    def __init__(self, probabilities: Sequence[float]) -> None:
        total = 750 - sum(math.log(p) for p in probabilities if p)
        self._scale = 2.0 ** (61 - math.ceil(math.log2(total)))
        known = {p: self.of(p) if p else 0 for p in set(probabilities)}
        self.values = [known[p] for p in probabilities]  # 0 also where p is 0

    def of(self, p: float) -> int:
        m, e = digits(float.__repr__(p))
        if m >= 10**9:
            return -self._log(p)
        cost = -e * (self._log(2) + self._log(5))
        for prime in _PRIMES:
            while m % prime == 0:
                m //= prime
                cost -= self._log(prime)
        return cost - self._log(m)

    def _log(self, x: float) -> int:
        return round(math.log(x) * self._scale)


def product(probabilities: Iterable[float]) -> float:
    """The product of the decimals, rounded once."""
    return _product(tuple(sorted(probabilities)))


@lru_cache(maxsize=4096)
def _product(factors: tuple[float, ...]) -> float:
    if len(factors) > 100:
        return math.prod(factors)
    mantissa, exponent = 1, 0
    for m, e in map(_digits, factors):
        mantissa, exponent = mantissa * m, exponent + e
    scale: int = 10**-exponent
    return mantissa / scale


@lru_cache(maxsize=1 << 16)
def _digits(p: float) -> tuple[int, int]:
    return digits(float.__repr__(p))
