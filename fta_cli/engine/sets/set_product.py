"""Π (1 - P(set)) over a family of any size: the heart of the min-cut and path bounds."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fta_cli.engine.sets.family import Family

_LISTED_FROM = 0.1


def none_of(family: Family, weights: Sequence[float]) -> tuple[float, float]:
    """The product and its complement, each with all its digits.

    The few likely sets are listed. For the rest, Σ log(1 - P) = -Σk (Σ P^k) / k, and each inner sum
    is one pass over the diagram.
    """
    if family.total(weights) > 750:  # exp(-750) is 0, so at most 7,500 sets are ever listed
        return 0.0, 1.0
    likely = family.at_least(weights, _LISTED_FROM)
    logs = []
    for batch in likely.batches(range(len(weights)), "none"):
        for members in batch:
            holds, broken = 1.0, 0.0
            for literal in members:
                holds, broken = holds * weights[literal], broken + holds * weights[literal ^ 1]
            if not broken:
                return 0.0, 1.0
            logs.append(math.log(broken))
    rest = family.minus(likely)
    for k in range(1, 18):
        logs.append(-rest.total([weight**k for weight in weights]) / k)
        if not logs[-1]:
            break
    total = math.fsum(logs)
    return math.exp(total), 0.0 - math.expm1(total)
