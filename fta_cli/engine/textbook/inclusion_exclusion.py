"""Q = S1 - S2 + S3 - ..., where Sk sums the probability of every k cut sets occurring together."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

MAX_SETS = 20


class Term(NamedTuple):
    k: int
    combinations: int
    term: float
    partial_sum: float  # too high for odd k, too low for even (Bonferroni)
    lower: float  # the best bounds so far
    upper: float


def inclusion_exclusion(
    sets: Sequence[Sequence[int]], p: Sequence[float]
) -> tuple[Fraction, list[Term]]:
    """The probability that any of `sets` occurs, and each term. Sets hold indices into `p`.

    It works in whole numbers, since the terms nearly cancel.
    """
    exact = {i: Fraction(repr(p[i])) for members in sets for i in members}
    scale = math.prod(value.denominator for value in exact.values())
    scaled = {0: scale}  # the probability of each union of sets, which is a mask of events
    unions: list[Counter[int]] = [Counter({0: 1})]
    for members in sets:
        mask = sum(1 << i for i in members)
        factors: dict[int, tuple[int, int]] = {}
        for union in [union for union in scaled if union | mask not in scaled]:
            if mask & ~union not in factors:
                added = math.prod(
                    (exact[i] for i in members if not union >> i & 1), start=Fraction(1)
                )
                factors[mask & ~union] = added.as_integer_ratio()
            numerator, denominator = factors[mask & ~union]
            scaled[union | mask] = scaled[union] * numerator // denominator
        unions.append(Counter())
        for k in range(len(unions) - 1, 0, -1):
            for union, count in unions[k - 1].items():
                unions[k][union | mask] += count
    total, lower, upper, terms = Fraction(0), 0.0, 1.0, []
    for k in range(1, len(unions)):
        term = Fraction(sum(scaled[union] * count for union, count in unions[k].items()), scale)
        total += term if k % 2 else -term
        if k % 2 or k == len(sets):
            upper = min(upper, float(total))
        if not k % 2 or k == len(sets):
            lower = max(lower, float(total))
        terms.append(Term(k, math.comb(len(sets), k), float(term), float(total), lower, upper))
    return total, terms
