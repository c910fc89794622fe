"""How the mean or the frequency depends on each event."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures import fussell_vesely
from fta_cli.engine.measures.mission import BRIEF, Mission
from fta_cli.engine.measures.probabilities import Probabilities
from fta_cli.engine.measures.sensitivity import CANCELLED, Sensitivity
from fta_cli.engine.messages import progress
from fta_cli.engine.numerics.batch import Batch
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.kernel import FROM_FALSE, UNLIMITED

NOISE = 1e-13  # what a subtraction may leave of a true 0


def of_mean(mission: Mission) -> list[Sensitivity]:
    return _of_probability(mission, lambda batch: batch, 1.0)


def of_frequency(mission: Mission) -> list[Sensitivity]:
    if mission.by_initiator:
        rows = _of_probability(mission, mission.with_brief_initiators, 1 / BRIEF)
    else:
        rows = _of_failure_frequency(mission)
    # An initiator's Birnbaum measure is the probability that it leads to the top event.
    critical = mission.average(lambda batch: batch.birnbaum(mission.bdd, mission.bdd.roots[0]))
    for i in mission.initiators:
        rows[i] = rows[i]._replace(probability=0.0, birnbaum=float(critical[i]), failed=None)
    return rows


def _supposing(mission: Mission, i: int, failed: bool, value: Callable[[Batch], Array]) -> float:
    """The measure, worked out anew with one event surely failed or surely working."""

    def changed(batch: Batch) -> Array:
        p, q, w = (rows.copy() for rows in batch)
        p[i], q[i], w[i] = failed, not failed, 0
        return value(Batch(p, q, w))

    return float(mission.average(changed))


def _of_probability(
    mission: Mission, prepare: Callable[[Batch], Batch], scale: float
) -> list[Sensitivity]:
    """For a measure that is the mean of Q, times `scale`, in the batches that `prepare` makes."""
    bdd = mission.bdd.with_monotone_modules
    root, count = bdd.roots[0], len(bdd.events)

    def terms(batch: Batch) -> Array:
        p, q, _ = batch = prepare(batch)
        slopes, top = batch.birnbaum(bdd, root), batch.probabilities(bdd, [root])
        return np.array([p, q, slopes, p * slopes, q * slopes, p * (top + q * slopes), 0 * p + top])

    p, q, slopes, reduction, increase, occurred, top = mission.average(terms)
    unions = fussell_vesely.CutSetUnions(
        bdd, Probabilities(p[:count].tolist(), q[:count].tolist()), slopes.tolist()
    )
    in_cut_set = mission.average(lambda batch: unions.over(prepare(batch)))

    def exactly(batch: Batch) -> Array:
        return batch.probabilities(bdd, [root])[0] if scale == 1 else batch.frequency(bdd, root)

    def supposing(i: int, failed: bool) -> float:
        value = float(top[i] + (increase[i] if failed else -reduction[i]))
        return (
            scale * value
            if value >= CANCELLED * top[i]
            else _supposing(mission, i, failed, exactly)
        )

    occurred[np.abs(occurred) < NOISE * p * top] = 0
    return [
        Sensitivity(
            probability=float(p[i]),
            birnbaum=scale * float(slopes[i]),
            failed=supposing(i, True),
            working=supposing(i, False),
            reduction=scale * float(reduction[i]),
            occurred=scale * float(occurred[i]),
            in_cut_set=scale * float(in_cut_set[i]),
            exact=exact,
        )
        for i, (_, exact) in enumerate(unions.probabilities())
    ]


def _of_failure_frequency(mission: Mission) -> list[Sensitivity]:
    """The frequency is p·W1 + q·W0 + w·B, where W1 and W0 are those with the event held still."""
    bdd, top = mission.bdd, mission.frequency
    root = bdd.roots[0]

    def terms(batch: Batch) -> Array:
        p, q, w = batch
        own = w * batch.birnbaum(bdd, root)
        slopes = np.asarray(bdd.diagram.frequency_gradient(p, q, w, root)).reshape(p.shape)
        failed = own.sum(axis=0) - own + q * slopes
        return np.array([p, slopes, failed, own + p * slopes, own + p * failed])

    p, slopes, failed, reduction, occurred = mission.average(terms).tolist()
    occurred = [0.0 if abs(part) < NOISE * p[i] * top else part for i, part in enumerate(occurred)]
    in_cut_set = _entering(mission, bdd.without_modules, occurred)

    def checked(value: float, i: int, has_failed: bool) -> float:
        if value >= CANCELLED * top:
            return value
        return _supposing(mission, i, has_failed, lambda batch: batch.frequency(bdd, root))

    return [
        Sensitivity(
            probability=p[i],
            birnbaum=slopes[i],
            failed=checked(failed[i], i, True),
            working=checked(top - reduction[i], i, False),
            reduction=reduction[i],
            occurred=occurred[i],
            in_cut_set=in_cut_set.get(i, occurred[i]),
            exact=i in in_cut_set,
        )
        for i in range(len(bdd.events))
    ]


def _entering(mission: Mission, bdd: TreeDiagram, urgency: list[float]) -> dict[int, float]:
    """How often the top event comes about by a cut set with each event, while the steps last."""
    store, root = bdd.families(FROM_FALSE), bdd.roots[0]
    values: dict[int, float] = {}
    cut_sets = store.solutions(root)
    store.allow(fussell_vesely.MAX_STEPS)
    try:
        for i in sorted(range(len(bdd.events)), key=lambda i: -urgency[i]):
            progress.note(
                f"finding the Fussell-Vesely measures: {len(bdd.events) - len(values)} to go"
            )
            sets = store.containing(cut_sets, 2 * i)
            values[i] = sum(
                float(np.dot(store.entering(sets, root, *b), w)) for b, w in mission.batches()
            )
    except OverflowError:
        store.allow(UNLIMITED)
    return values
