"""How the measure depends on each event: what importance is made of."""

from __future__ import annotations

from typing import NamedTuple

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.fussell_vesely import CutSetUnions
from fta_cli.engine.measures.probabilities import Probabilities

# A value that is found by subtraction, and is below this share of the whole, has lost digits.
CANCELLED = 1e-3


class Sensitivity(NamedTuple):
    """Of one event. All but `probability` are values of the measure, or parts of it."""

    probability: float
    birnbaum: float
    failed: float | None  # Q1; None for an initiator, which cannot stay failed
    working: float  # Q0
    reduction: float  # Q - Q0
    occurred: float  # the part in which the event has occurred
    in_cut_set: float  # and in which one of its minimal cut sets has
    exact: bool  # whether `in_cut_set` is, or is an upper bound


def at_an_instant(bdd: TreeDiagram, given: Probabilities, top: float) -> list[Sensitivity]:
    root = bdd.roots[0]
    slopes = bdd.diagram.gradient(bdd.padded(given.p), bdd.padded(given.q), root)

    def supposing(i: int, failed: bool) -> float:
        value = top + (given.q[i] if failed else -given.p[i]) * slopes[i]
        if value >= CANCELLED * top:
            return min(1.0, value)
        p, q = list(given.p), list(given.q)  # few events come here
        p[i], q[i] = float(failed), float(not failed)
        return bdd.evaluate(p, q, [root])[0]

    rows = []
    for i, (union, exact) in enumerate(CutSetUnions(bdd, given, slopes).probabilities()):
        p, failed, working = given.p[i], supposing(i, True), supposing(i, False)
        rows.append(
            Sensitivity(p, slopes[i], failed, working, p * slopes[i], p * failed, union, exact)
        )
    return rows
