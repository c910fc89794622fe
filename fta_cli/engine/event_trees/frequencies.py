"""The mean frequency of several gates that share one diagram, exactly or from their cut sets."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fta_cli.engine.measures.probabilities import probabilities_of, require_data, timed
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.engine.sets.minimal_family import step_limit
from fta_cli.engine.sets.set_product import none_of
from fta_cli.model.diagnostics import Diagnostic

if TYPE_CHECKING:
    from fta_cli.engine.numerics.quadrature import Array
    from fta_cli.engine.solved_model import SolvedModel

# From the probabilities of the events and their complements, that of each gate.
Rule = Callable[[list[float], list[float]], Sequence[float]]


class Source(NamedTuple):
    """An event that can be the last to occur in an initiator."""

    index: int  # type: ignore[assignment]
    rule: Rule  # for the moment in which it occurs
    before: Rule | None = None  # for the moment before, if the initiator may already be present


def exact_sources(solved: SolvedModel, names: Sequence[str], brief: bool) -> list[Source]:
    bdd = solved.bdd

    def rule(p: list[float], q: list[float]) -> list[float]:
        return bdd.evaluate(p, q, bdd.roots)

    return [Source(solved.events.index(name), rule, None if brief else rule) for name in names]


def cut_set_sources(
    solved: SolvedModel, names: Sequence[str], families: Sequence[Family], method: str
) -> list[Source]:
    """Each initiator is given, and its cut sets are combined by the method."""

    def source(index: int) -> Source:
        own = [family.containing(2 * index) for family in families]
        return Source(index, lambda p, q: [_combined(family, p, q, method) for family in own])

    return [source(solved.events.index(name)) for name in names]


def _combined(family: Family, p: list[float], q: list[float], method: str) -> float:
    if method == "mcub":
        return none_of(family, by_literal(p, q))[1]
    if method == "rare-event":
        return family.total(by_literal(p, q))
    with step_limit(
        family, "the union of the cut sets", "raise `--cutoff`, or use `--method mcub`"
    ):
        return family.probability(p, q)[0]


def mean_frequencies(
    solved: SolvedModel, sources: Sequence[Source]
) -> tuple[list[float], list[Diagnostic]]:
    """Per hour, for each of `solved.tops`."""
    model, events = solved.model, solved.events
    require_data(model, events)
    if timed(model, events) and 0 < (model.time or 0) < math.inf:
        return _over_mission(solved, sources)
    from fta_cli.model.evaluate import Evaluator

    state = Evaluator(model.parameters, model.time).state
    rates = [float(state(model.events[events[s.index]].law or 0.0).frequency) for s in sources]
    return _at_one_time(len(solved.tops), sources, *probabilities_of(model, events), rates), []


def _at_one_time(
    count: int, sources: Sequence[Source], p: list[float], q: list[float], rates: Sequence[float]
) -> list[float]:
    totals = [0.0] * count
    for (i, rule, before), rate in zip(sources, rates, strict=True):
        own = p[i], q[i]
        p[i], q[i] = 1.0, 0.0
        chances = rule(p, q)
        if before:
            p[i], q[i] = 0.0, 1.0
            chances = [max(0.0, a - b) for a, b in zip(chances, before(p, q), strict=True)]
        p[i], q[i] = own
        totals = [total + rate * chance for total, chance in zip(totals, chances, strict=True)]
    return totals


def _over_mission(
    solved: SolvedModel, sources: Sequence[Source]
) -> tuple[list[float], list[Diagnostic]]:
    import numpy as np

    from fta_cli.engine.measures.time_course import Integral, TimeCourse
    from fta_cli.engine.numerics.batch import batch_size
    from fta_cli.engine.numerics.quadrature import integrate

    course, end, size = TimeCourse(solved), solved.model.time or 0.0, batch_size(solved.bdd)
    events, indices = len(solved.events), [source.index for source in sources]

    def frequencies(times: Array) -> Array:
        columns = []
        for start in range(0, len(times), size):
            p, q, w = course.states(times[start : start + size])
            for case in zip(
                *[r.T.tolist() for r in (p[:events], q[:events], w[indices])], strict=True
            ):
                columns.append(_at_one_time(len(solved.tops), sources, *case))
        return np.array(columns).T

    progress.note("integrating over the mission")
    with np.errstate(all="ignore"):
        values, errors, _ = integrate(
            frequencies, course.timeline.edges(course.timeline.jumps(end))
        )
    worst = max(map(Integral, values, errors), key=lambda i: i.error / (i.value or math.inf))
    return (values / end).tolist(), worst.warnings("mean frequency") + course.warnings()
