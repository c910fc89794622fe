"""The 95% interval for a probability, from a count of hits."""

from __future__ import annotations

import math

TAIL = 0.025
Z = 1.959963984540054  # the normal distribution's quantile for that tail
MAX_EXACT = 1000  # hits or misses; above it the two intervals agree to three figures


def interval(hits: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's, which never claims too much, even at 0 hits; for many, Wilson's."""
    if 2 * hits > trials:
        low, high = interval(trials - hits, trials)
        return 1 - high, 1 - low
    if hits > MAX_EXACT:
        centre = (hits + Z * Z / 2) / (trials + Z * Z)
        half = (Z * math.sqrt(hits * (1 - hits / trials) + Z * Z / 4) + 0.5) / (trials + Z * Z)
        return centre - half, centre + half
    return _solve(hits - 1, trials, 1 - TAIL) if hits else 0.0, _solve(hits, trials, TAIL)


def _solve(hits: int, trials: int, level: float) -> float:
    """The probability at which at most that many hits have the given chance."""
    low, high = 0.0, min(1.0, 2 * (hits + 10) / trials)
    for _ in range(60):
        p = (low + high) / 2
        term, total = trials * math.log1p(-p), 0.0
        for k in range(hits + 1):
            total += math.exp(term)
            term += math.log((trials - k) / (k + 1) * p / (1 - p))
        low, high = (p, high) if total > level else (low, p)
    return (low + high) / 2
