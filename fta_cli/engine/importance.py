"""How much each event matters to the top event."""

from __future__ import annotations

import math
from typing import NamedTuple

from fta_cli.engine.measures.measure import (
    INSTANT,
    MEAN,
    Measured,
    initiator_frequencies,
    measured,
    takes_no_time,
)
from fta_cli.engine.measures.sensitivity import Sensitivity, at_an_instant
from fta_cli.engine.messages.caveats import constant_top, negation_in_exact, underflow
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
    bound: str | None  # of `value`; a ratio of two bounds is no bound
    measure: str
    value: float
    frequencies: dict[str, float]  # of the initiators
    parts: dict[str, dict[str, float]]  # of a component with several ways to fail: each one's mean


def importance(solved: SolvedModel, sort: str = "fussell_vesely") -> Importance:
    """Each measure of each event under the top, the most important first."""
    if sort not in SORTS:
        raise UsageError(f"cannot sort by `{sort}`", f"use {listed(SORTS, 'or', 10)}")
    model, given, measure = solved.model, solved.probabilities, solved.measure
    bdd = solved.bdd.with_monotone_modules
    root, half = bdd.roots[0], bdd.padded([0.5] * len(solved.events))
    fails, works = bdd.evaluate(*given, [root, root ^ 1])
    frequencies = initiator_frequencies(model, solved.initiators)
    parts: dict[str, dict[str, float]] = {}
    if measure == INSTANT:
        notes = underflow(bdd, given, fails, works) + takes_no_time(solved)
        top, sensitivities = (
            Measured(fails, solved.standing, notes),
            at_an_instant(bdd, given, fails),
        )
    else:
        from fta_cli.engine.measures.mission_sensitivity import of_frequency, of_mean

        top = measured(solved, measure)
        sensitivities = (of_mean if measure == MEAN else of_frequency)(solved.mission)
        parts = solved.mission.part_means()
    structural = bdd.diagram.gradient(half, half, root)
    rows = [
        _measures(name, sensitivities[i], top.value, structural[i])
        for i, name in enumerate(solved.events)
    ]
    if sort != "name":  # rounded, so that equal measures keep the order of their names
        rows.sort(key=lambda row: -float(f"{getattr(row, sort) or 0:.11e}"))
    warnings = (
        *solved.warnings,
        *constant_top(bdd),
        *top.warnings,
        *_notes(solved, rows, top.value),
    )
    return Importance(
        model.top,
        model.time,
        fails,
        rows,
        warnings,
        *top.standing,
        measure,
        top.value,
        frequencies,
        parts,
    )


def _measures(name: str, event: Sensitivity, top: float, structural: float) -> Measures:
    occurred = min(event.occurred, top)
    return Measures(
        name=name,
        probability=event.probability,
        birnbaum=event.birnbaum,
        criticality=_ratio(min(event.reduction, top), top),
        fussell_vesely=_ratio(min(event.in_cut_set, occurred), top),
        diagnostic=_ratio(occurred, top),
        raw=None if event.failed is None else _ratio(event.failed, top),
        rrw=_ratio(top, event.working),
        structural=structural,
        fussell_vesely_exact=event.exact,
    )


def _notes(solved: SolvedModel, rows: list[Measures], top: float) -> list[Diagnostic]:
    notes = [] if solved.bdd.coherent else negation_in_exact(solved.model)
    if bounded := [row.name for row in rows if not row.fussell_vesely_exact]:
        message = f"Fussell-Vesely is approximated by an upper bound for {listed(bounded)}"
        advice = "" if solved.partial else "the other measures are exact"
        notes.append(warning("approximate", message, advice))
    if solved.partial:
        message = (
            "an event counts only by the cut sets that are kept, "
            "so its RAW, RRW and structural importance may be far off"
        )
        notes.append(warning("truncated", message, "lower the cutoff to see whether they hold"))
    if not top:
        notes.append(
            warning("undefined", f"the {solved.measure} is 0, so shares of it are undefined")
        )
    return notes


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else math.inf if part else None
