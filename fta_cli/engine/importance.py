"""How much each event matters to the top event."""

from __future__ import annotations

import math
from typing import NamedTuple

from fta_cli.engine.caveats import constant_top, non_coherent, standing_of, underflow
from fta_cli.engine.circuit import circuit_of
from fta_cli.engine.fussell_vesely import cut_set_chances
from fta_cli.engine.probabilities import chances
from fta_cli.engine.solution import Solution
from fta_cli.model.arguments import as_model, as_text
from fta_cli.model.diagnostics import Diagnostic, UsageError, listed, warning
from fta_cli.model.tree import Model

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


def importance(model: Model, *, sort: str = "fussell_vesely") -> Importance:
    """Each measure of each event under the top, the most important first."""
    model = as_model(model)
    if as_text("sort", sort) not in SORTS:
        raise UsageError(f"cannot sort by `{sort}`", f"use {listed(SORTS, 'or', 10)}")
    circuit, events = circuit_of(model)
    given = chances(model, events)
    solution = Solution(circuit, events, monotone_modules=True)
    root, half = solution.roots[0], solution.padded([0.5] * len(events))
    fails, works = solution.chances(*given, [root, root ^ 1])
    slopes = solution.diagram.gradient(solution.padded(given.p), solution.padded(given.q), root)
    structural = solution.diagram.gradient(half, half, root)
    unions = cut_set_chances(solution, given, slopes)

    def supposing(i: int, failed: bool) -> float:
        value = fails + (given.q[i] if failed else -given.p[i]) * slopes[i]
        if value >= 1e-3 * fails:
            return min(1.0, value)
        # The subtraction has lost digits, and must not blur a true 0. Few events come here.
        p, q = list(given.p), list(given.q)
        p[i], q[i] = float(failed), float(not failed)
        return solution.chances(p, q, [root])[0]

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

    notes = constant_top(solution) + underflow(solution, given, fails, works)
    notes += [non_coherent(False)] * (not solution.coherent)
    if bounded := [row.name for row in found if not row.fussell_vesely_exact]:
        message = f"Fussell-Vesely is approximated by an upper bound for {listed(bounded)}"
        notes.append(warning("approximate", message, "the other measures are exact"))
    if not fails:
        notes.append(warning("undefined", "the unavailability is 0, so shares of it are undefined"))
    standing = standing_of(model)
    exactness = standing == "exact", "upper" if standing == "upper" else None
    return Importance(model.top, model.time, fails, found, (*model.warnings, *notes), *exactness)


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else math.inf if part else None
