"""The diagram under many sets of probabilities at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.model.laws import State

MAX_CELLS = 4_000_000  # variables × cases in one batch
MAX_SUMS = 100_000_000  # nodes × cases, so that an interruption never waits long


def batch_size(bdd: TreeDiagram) -> int:
    return max(16, min(8192, MAX_CELLS // bdd.variables, MAX_SUMS // bdd.diagram.size()))


class Batch:
    """`p`, `q` and `frequency` have a row for each variable, and a column for each case."""

    def __init__(self, bdd: TreeDiagram, states: Sequence[State], cases: int) -> None:
        self.bdd = bdd
        self.p, self.q, self.frequency = np.zeros((3, bdd.variables, cases))
        for i, state in enumerate(states):
            self.p[i], self.q[i], self.frequency[i] = state

    def top(self, occurs: bool) -> Array:
        """The unavailability, or else the availability."""
        edge = self.bdd.roots[0] ^ (not occurs)
        return np.asarray(self.bdd.diagram.evaluate(self.p, self.q, [edge]))

    def top_frequency(self) -> Array:
        """Each event's frequency, times the probability that the system is critical for it."""
        slopes = np.asarray(self.bdd.diagram.gradient(self.p, self.q, self.bdd.roots[0]))
        return np.asarray((slopes.reshape(self.p.shape) * self.frequency).sum(axis=0))
