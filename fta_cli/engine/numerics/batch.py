"""The diagram under many sets of probabilities at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.model.laws import State

MAX_CELLS = 4_000_000  # variables × cases in one batch
MAX_SUMS = 100_000_000  # nodes × cases, so that an interruption never waits long


def batch_size(bdd: TreeDiagram) -> int:
    return max(16, min(8192, MAX_CELLS // bdd.variables, MAX_SUMS // bdd.diagram.size()))


class Batch(NamedTuple):
    """The probability, its complement and the frequency: a row a variable, and a column a case."""

    p: Array
    q: Array
    w: Array

    @classmethod
    def of(cls, states: Sequence[State], variables: int, shape: tuple[int, ...]) -> Batch:
        """Each state is broadcast to `shape`, whose cells become the cases."""
        p, q, w = cells = np.zeros((3, variables, *shape))
        for i, state in enumerate(states):
            p[i], q[i], w[i] = state
        return cls(*cells.reshape(3, variables, -1))

    def columns(self, cases: slice) -> Batch:
        return Batch(*[np.ascontiguousarray(rows[:, cases]) for rows in self])

    def parts(self, size: int) -> Iterator[tuple[slice, Batch]]:
        for start in range(0, self.p.shape[1], size):
            cases = slice(start, start + size)
            yield cases, self.columns(cases)

    def probabilities(self, bdd: TreeDiagram, edges: Sequence[int]) -> Array:
        """A row for each edge."""
        values = np.asarray(bdd.diagram.evaluate(self.p, self.q, edges))
        return values.reshape(len(edges), self.p.shape[1])

    def birnbaum(self, bdd: TreeDiagram, edge: int) -> Array:
        """For each variable, the probability that the system is critical for it."""
        return np.asarray(bdd.diagram.gradient(self.p, self.q, edge)).reshape(self.p.shape)

    def frequency(self, bdd: TreeDiagram, edge: int) -> Array:
        return np.asarray((self.birnbaum(bdd, edge) * self.w).sum(axis=0))
