"""Each cut set's own mean or frequency, and the sets that lead by it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from fta_cli.engine.measures.measure import FREQUENCY
from fta_cli.engine.numerics.batch import Batch
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.engine.sets.set_product import none_of
from fta_cli.model.diagnostics import LimitError

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

MAX_RANKED = 5_000_000  # sets whose values are held at once
CELLS = 2_000_000  # sets × times in one step
Row = tuple[int, ...]  # literals


class SetValues:
    def __init__(self, solved: SolvedModel, measure: str, events: Sequence[str]) -> None:
        """`events` names the families' variables. One of another model never occurs."""
        self.mission, self.frequency = solved.mission, measure == FREQUENCY
        self.measure, self.weights = measure, self.mission.grid.weights
        index = {name: i for i, name in enumerate(solved.events)}
        known = [i for i, name in enumerate(events) if name in index]
        own = [index[events[i]] for i in known]
        self.states = Batch(*np.zeros((3, len(events), len(self.weights))))
        self.states.q[:] = 1
        for rows, source in zip(self.states, self.mission.states, strict=True):
            rows[known] = source[own]
        initiators = set(solved.initiators)
        self.initiators = [i for i, name in enumerate(events) if name in initiators]

    def of(self, rows: Sequence[Row]) -> list[float]:
        values: list[float] = []
        step = max(1, CELLS // len(self.weights))
        for _, alike in groupby(rows, len):
            literals = np.array(list(alike), dtype=np.intp)
            for start in range(0, len(literals), step):
                values += self._of_one_order(literals[start : start + step]).tolist()
        return values

    def _of_one_order(self, literals: np.ndarray) -> Array:
        p, q, w = self.states
        holds = np.ones((len(literals), len(self.weights)))
        frequency = np.zeros_like(holds)
        for column in literals.T:
            negated = (column & 1 == 1)[:, None]
            factor = np.where(negated, q[column >> 1], p[column >> 1])
            if self.frequency:
                frequency = frequency * factor + holds * np.where(negated, 0, w[column >> 1])
            holds *= factor
        # Not `@`, whose last digit depends on the other rows.
        return np.asarray(((frequency if self.frequency else holds) * self.weights).sum(axis=1))

    def total(self, family: Family) -> float:
        """The sum of the values of all its sets."""
        spare = ((0, family.variables - len(self.states.p)), (0, 0))
        batch = Batch(*[np.pad(rows, spare) for rows in self.states])
        return float(np.dot(family.store.totals(family.root, self.frequency, *batch), self.weights))

    def min_cut_bound(self, family: Family) -> float:
        """The mean of 1 - Π(1 - P). For a frequency, each initiator's times that of its sets."""

        def bound(sets: Family, p: Array) -> Array:
            cases = zip(p.T.tolist(), self.states.q.T.tolist(), strict=True)
            return np.array([none_of(sets, by_literal(*case))[1] for case in cases])

        if not self.frequency:
            return float(bound(family, self.states.p) @ self.weights)
        total = 0.0
        for i in self.initiators:
            p = self.states.p.copy()
            p[i], self.states.q[i] = 1, 0
            total += float((self.states.w[i] * bound(family.containing(2 * i), p)) @ self.weights)
            self.states.q[i] = 1
        return total

    def _ceilings(self, order: int) -> tuple[list[float], float]:
        """Weights by literal and a factor, whose product no value of that order exceeds."""
        p, q, w = self.states
        factor = 1.0
        if self.frequency and not self.mission.by_initiator:
            hours = min(float(self.mission.grid.times.max()) or 1.0, 1 / (w.max() or 1.0))
            peaks = np.maximum(p.max(axis=1), hours * w.max(axis=1))
            ratios = np.sort(w.max(axis=1) / np.where(peaks > 0, peaks, 1))
            return by_literal(peaks.tolist(), q.max(axis=1).tolist()), ratios[::-1][:order].sum()
        if self.frequency:  # the initiator's frequency is one more factor
            p, factor = p.copy(), max(1.0, float(w[self.initiators].max(initial=0)))
            p[self.initiators] = w[self.initiators] / factor

        def norm(rows: Array) -> list[float]:
            """By Hölder's inequality, the mean of a product is at most the product of these."""
            peaks = rows.max(axis=1, initial=0)
            shapes = rows / np.where(peaks > 0, peaks, 1)[:, None]
            powers = np.minimum(1, shapes ** max(1, order) @ self.weights)
            return list((peaks * powers ** (1 / max(1, order))).tolist())

        return by_literal(norm(p), norm(q)), factor

    def _rows(
        self, family: Family, sort: str, limit: int | None, weights: Sequence[float]
    ) -> list[Row]:
        if min(family.size(), limit or MAX_RANKED + 1) > MAX_RANKED:
            message = f"ranking by this measure needs more than the limit of {MAX_RANKED:,} sets"
            raise LimitError(message, "use `--max-order`, a smaller `--limit`, or `--sort none`")
        labels = range(2 * len(self.states.p))
        return [row for batch in family.batches(labels, sort, limit, weights) for row in batch]

    def _best(self, family: Family, order: int, limit: int | None) -> list[tuple[float, Row]]:
        """Takes sets by falling ceiling, until no other can beat the best `limit` so far."""
        size, (weights, factor) = family.size(), self._ceilings(order)
        taken = size if limit is None else min(size, max(256, 2 * limit))
        while True:
            rows = self._rows(family, "probability" if taken < size else "none", taken, weights)
            best = sorted(zip(self.of(rows), rows, strict=True), key=_rank)[:limit]
            ceiling = factor * np.prod([weights[literal] for literal in rows[-1]])
            if taken >= size or ceiling <= best[-1][0] * (1 + 1e-12):
                return best
            taken = min(size, 4 * taken)

    def ranked(self, family: Family, sort: str, limit: int | None) -> Iterator[tuple[float, Row]]:
        """The first `limit` sets with their values: by value, by order first, or unsorted."""
        if sort == "none":
            for rows in family.batches(range(2 * len(self.states.p)), sort, limit):
                yield from zip(self.of(rows), rows, strict=True)
            return
        best: list[tuple[float, Row]] = []
        for order, part in family.by_orders() if limit != 0 else ():
            if sort == "order" and limit is not None and len(best) >= limit:
                break
            best += self._best(part, order, limit)
        yield from (best if sort == "order" else sorted(best, key=_rank))[:limit]

    def at_least(self, family: Family, cutoff: float) -> Family:
        kept: list[Row] = []
        for order, part in family.by_orders():
            weights, factor = self._ceilings(order)
            if cutoff * (1 - 1e-9) <= factor:
                rows = self._rows(
                    part.at_least(weights, cutoff / factor * (1 - 1e-9)), "none", None, ()
                )
                values = self.of(rows)
                kept += [r for r, v in zip(rows, values, strict=True) if v >= cutoff * (1 - 1e-12)]
        return family._replace(root=family.store.collect(kept))


def _rank(pair: tuple[float, Row]) -> tuple[float, int, Row]:
    """Rounded, so that equal values go by order and names."""
    value, row = pair
    return -float(f"{value:.11e}"), len(row), row
