"""How much each event matters to the top event."""

from __future__ import annotations

import math
from typing import NamedTuple

from fta_cli.engine.measures.fussell_vesely import cut_set_probabilities
from fta_cli.engine.messages.caveats import constant_top, non_coherent, standing_of, underflow
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, UsageError, listed, warning

MEASURES = ("birnbaum", "criticality", "fussell_vesely", "diagnostic", "raw", "rrw", "structural")
SORTS = (*MEASURES, "probability", "name")


class Measures(NamedTuple):
    """A measure is None where it would be 0 / 0."""

    name: str
    probability: float
    birnbaum: float
    criticality: float | None
    fussell_vesely: float | None
    diagnostic: float | None
    raw: float | None
    rrw: float | None
    structural: float
    fussell_vesely_exact: bool


class Importance(NamedTuple):
    top: str
    time: float | None
    unavailability: float
    events: list[Measures]
    warnings: tuple[Diagnostic, ...]
    exact: bool
    bound: str | None  # of the unavailability; a ratio of two bounds is no bound


def importance(solved: SolvedModel, sort: str = "fussell_vesely") -> Importance:
    """Each measure of each event under the top, the most important first."""
    if sort not in SORTS:
        raise UsageError(f"cannot sort by `{sort}`", f"use {listed(SORTS, 'or', 10)}")
    model, events, given = solved.model, solved.events, solved.probabilities
    bdd = solved.bdd.with_monotone_modules
    root, half = bdd.roots[0], bdd.padded([0.5] * len(events))
    fails, works = bdd.evaluate(*given, [root, root ^ 1])
    slopes = bdd.diagram.gradient(bdd.padded(given.p), bdd.padded(given.q), root)
    structural = bdd.diagram.gradient(half, half, root)
    unions = cut_set_probabilities(bdd, given, slopes)

    def supposing(i: int, failed: bool) -> float:
        value = fails + (given.q[i] if failed else -given.p[i]) * slopes[i]
        if value >= 1e-3 * fails:
            return min(1.0, value)
        # The subtraction has lost digits, and must not blur a true 0. Few events come here.
        p, q = list(given.p), list(given.q)
        p[i], q[i] = float(failed), float(not failed)
        return bdd.evaluate(p, q, [root])[0]

    found = []
    for i, (name, p, (union, exact)) in enumerate(zip(events, given.p, unions, strict=True)):
        failed, working = supposing(i, True), supposing(i, False)
        found.append(
            Measures(
                name=name,
                probability=p,
                birnbaum=slopes[i],
                criticality=_ratio(min(p * slopes[i], fails), fails),
                fussell_vesely=_ratio(min(union, p * failed, fails), fails),
                diagnostic=_ratio(min(p * failed, fails), fails),
                raw=_ratio(failed, fails),
                rrw=_ratio(fails, working),
                structural=structural[i],
                fussell_vesely_exact=exact,
            )
        )
    if sort != "name":  # rounded, so that equal measures keep the order of their names
        found.sort(key=lambda row: -float(f"{getattr(row, sort) or 0:.11e}"))

    notes = constant_top(bdd) + underflow(bdd, given, fails, works)
    if not bdd.coherent:
        notes.append(non_coherent(False))
    if bounded := [row.name for row in found if not row.fussell_vesely_exact]:
        message = f"Fussell-Vesely is approximated by an upper bound for {listed(bounded)}"
        notes.append(warning("approximate", message, "the other measures are exact"))
    if not fails:
        notes.append(warning("undefined", "the unavailability is 0, so shares of it are undefined"))
    return Importance(
        model.top, model.time, fails, found, (*model.warnings, *notes), *standing_of(model)
    )


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else math.inf if part else None
