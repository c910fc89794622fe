"""The mean and the mean frequency of several gates, from one diagram."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.measures.frequency import with_rates
from fta_cli.engine.measures.mission import BRIEF
from fta_cli.model.tree import Model

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel


class GateValue(NamedTuple):
    mean: float
    mean_availability: float
    frequency: float | None  # None if it has none, or none was asked for


def above(model: Model, events: Collection[str]) -> set[str]:
    """The events, and the gates that they feed."""
    reached = set(events)
    for gate in model.gates.values():
        if not reached.isdisjoint(gate.inputs):
            reached.add(gate.name)
    return reached


def _frequency(solved: SolvedModel, root: int) -> float:
    bdd = solved.bdd
    return float(solved.mission.average(lambda batch: batch.frequency(bdd, bdd.roots[root])))


def gate_values(solved: SolvedModel, frequencies: Collection[str]) -> dict[str, GateValue]:
    """For each of `solved.tops`. Only the gates in `frequencies` get one."""
    model, mission, bdd = solved.model, solved.mission, solved.bdd
    edges = [root ^ sign for root in bdd.roots for sign in (0, 1)]
    means = mission.average(lambda batch: batch.probabilities(bdd, edges)).clip(0, 1).tolist()
    brief = mission.average(
        lambda b: mission.with_brief_initiators(b).probabilities(bdd, bdd.roots)
    )
    rated, initiated = above(model, with_rates(solved)), above(model, solved.initiators)
    negating = above(model, [gate.name for gate in model.gates.values() if not gate.logic.monotone])
    values = {}
    for i, name in enumerate(solved.tops):
        frequency = math.nan
        if name in frequencies and name in initiated and not means[2 * i]:
            frequency = float(brief[i]) / BRIEF
            if frequency < 1e6 * BRIEF:  # it may stem from sets with two initiators alone
                frequency = _frequency(solved, i)
        elif name in frequencies and name in rated and (bdd.coherent or name not in negating):
            frequency = _frequency(solved, i)
        known = frequency if math.isfinite(frequency) else None
        values[name] = GateValue(means[2 * i], means[2 * i + 1], known)
    return values
