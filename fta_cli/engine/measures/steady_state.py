"""The long run: the frequency of failure, the MTBF and the mean down time."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fta_cli.engine.measures.frequency import mean_frequency
from fta_cli.engine.measures.mttf import mttf
from fta_cli.engine.measures.probabilities import timed
from fta_cli.model.diagnostics import Diagnostic, ModelError, listed, warning
from fta_cli.model.laws import is_enabler

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel


class SteadyState(NamedTuple):
    frequency: float | None = None
    mtbf: float | None = None
    mdt: float | None = None
    mttf: float | None = None  # of a system that is never repaired


def steady_state(solved: SolvedModel) -> tuple[SteadyState, list[Diagnostic]]:
    mission = solved.mission
    with np.errstate(all="ignore"):
        life = mttf(mission.course)
    if life:
        return SteadyState(mttf=life.value), life.warnings("MTTF")
    try:
        frequency, _, notes = mean_frequency(solved)
    except ModelError as problem:
        return SteadyState(), [d._replace(severity="warning") for d in problem.diagnostics]
    if any(
        is_enabler(solved.model.events[n].law or 0.0, solved.model.parameters)
        for n in solved.events
    ):
        message = (
            "failures of enablers are not counted, so the MTBF and the down time leave them out"
        )
        notes = [*notes, warning("enablers", message, "an outage is shorter than that down time")]
    if not frequency:
        return SteadyState(0.0, math.inf), list(notes)
    return SteadyState(frequency, 1 / frequency, mission.mean / frequency), list(notes)


def never_repaired(solved: SolvedModel) -> list[Diagnostic]:
    changing = set(timed(solved.model, solved.events))
    pairs = zip(solved.events, solved.probabilities.q, strict=True)
    failed = [name for name, works in pairs if name in changing and not works]
    if not failed:
        return []
    message = f"in the steady state all that is never repaired has failed: {listed(failed)}"
    return [warning("no-repair", message, "give each an `mttr`, or give a mission time")]
