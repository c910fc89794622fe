"""The events at their highest over the mission, to choose cut sets without the tree's diagram."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT
from fta_cli.engine.measures.probabilities import require_data, timed
from fta_cli.engine.sets.family import by_literal
from fta_cli.model.units import YEAR

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel


class Peaks(NamedTuple):
    """Lists go by literal."""

    weights: list[float]  # no set's value is above the product of its weights, times `factor`
    factor: float
    probabilities: list[float]  # under which a bound on Q, times `scale`, bounds the measure
    scale: float


def peaks(solved: SolvedModel, measure: str) -> Peaks:
    model, events = solved.model, solved.events
    require_data(model, events)
    if measure == INSTANT:
        return Peaks(solved.weights, 1.0, solved.weights, 1.0)
    import numpy as np

    from fta_cli.engine.measures.mission import BRIEF
    from fta_cli.engine.numerics.quadrature import gauss_grid
    from fta_cli.engine.numerics.timeline import Timeline
    from fta_cli.model.evaluate import Evaluator

    times = np.array([end := model.time or 0.0])
    if timed(model, events) and 0 < end < math.inf:
        timeline = Timeline(model, events)
        edges = timeline.edges(timeline.jumps(end))
        times = np.r_[edges[1:], gauss_grid(edges[:-1], edges[1:]).times]
    evaluator = Evaluator(model.parameters, times, np)
    with np.errstate(all="ignore"):
        states = [evaluator.state(model.events[name].law or 0.0) for name in events]
    p, q, w = (
        np.nan_to_num([[np.max(values) for values in state] for state in states]).reshape(-1, 3).T
    )
    absent = q.tolist() if len(times) == 1 else [1.0] * len(events)
    if measure != FREQUENCY:
        weights = by_literal(p.tolist(), absent)
        return Peaks(weights, 1.0, weights, 1.0)
    is_initiator = np.isin(events, solved.initiators)
    probabilities = by_literal(np.where(is_initiator, BRIEF * w, p).tolist(), absent)
    hours = min(end if 0 < end < math.inf else YEAR, 1 / (w.max(initial=0) or 1.0))
    weights_of_events = np.maximum(p, hours * w)
    ratios = w / np.where(weights_of_events > 0, weights_of_events, 1)
    # Of the initiators in a set, only one counts.
    factor = ratios[~is_initiator].sum() + ratios[is_initiator].max(initial=0)
    return Peaks(
        by_literal(weights_of_events.tolist(), absent),
        float(factor) or 1.0,
        probabilities,
        1 / BRIEF,
    )
