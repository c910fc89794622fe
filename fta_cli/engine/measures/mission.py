"""The mission as a list of weighted times, so that any mean over it is a weighted sum."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fta_cli.engine.measures.pfd_avg import pfd_avg
from fta_cli.engine.measures.probabilities import require_data
from fta_cli.engine.measures.time_course import TimeCourse
from fta_cli.engine.numerics.batch import Batch, batch_size
from fta_cli.engine.numerics.quadrature import Array, Grid
from fta_cli.model.diagnostics import Diagnostic, LimitError
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.laws import parts_of

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

MAX_CELLS = 100_000_000  # events × times
# An initiator of frequency f is given the probability f × BRIEF. Q is then the frequency times
# BRIEF, to the last digit, since sets with two initiators fall 60 decades below the others.
BRIEF = 2.0**-200


class Mission:
    """`mean` is the top event's PFDavg, and `frequency` its mean frequency, or NaN."""

    def __init__(self, solved: SolvedModel) -> None:
        require_data(solved.model, solved.events)
        self.course = course = TimeCourse(solved)
        self.bdd, end = course.bdd, solved.model.time or 0.0
        initiators = set(solved.initiators)
        self.initiators = [i for i, name in enumerate(solved.events) if name in initiators]
        self.mean_warnings: list[Diagnostic] = []
        self.frequency_warnings: list[Diagnostic] = []
        with np.errstate(all="ignore"):
            if course.timed and 0 < end < math.inf:
                downtime, failures, grid = course.integrals(end)
                self.grid = Grid(grid.times, grid.weights / end)
                self.mean, self.frequency = pfd_avg(course, downtime, end), failures.value / end
                self.mean_warnings = downtime.warnings("mean") + course.warnings()
                self.frequency_warnings = failures.warnings("mean frequency") + course.warnings()
            else:  # nothing changes, or only the steady state counts
                self.grid = Grid(np.array([end]), np.ones(1))
                self.mean, _, self.frequency = course.at(self.grid.times, True)[:, 0].tolist()
        # Whether the top event takes an initiator, and so never lasts.
        self.by_initiator = bool(self.initiators) and self.mean == 0

    @cached_property
    def states(self) -> Batch:
        """Of the events, at each time of the grid."""
        if self.bdd.variables * len(self.grid.times) > MAX_CELLS:
            message = f"the events at every time of the mission are more than {MAX_CELLS:,} numbers"
            raise LimitError(message, "take a shorter time, or a smaller `--top`")
        with np.errstate(all="ignore"):
            return self.course.states(self.grid.times)

    def with_brief_initiators(self, batch: Batch) -> Batch:
        """The batch in which Q is the frequency times BRIEF, if `by_initiator` holds."""
        p = batch.p.copy()
        p[self.initiators] = batch.w[self.initiators] * BRIEF
        return batch._replace(p=p)

    def part_means(self) -> dict[str, dict[str, float]]:
        """For each component that fails in several ways, the mean probability of each way."""
        model, times = self.course.model, self.grid.times
        evaluator, means = Evaluator(model.parameters, times, np), {}
        for name in self.course.events:
            if parts := parts_of(model.events[name].law or 0.0, model.parameters):
                with np.errstate(all="ignore"):
                    values = {way: evaluator.state(law).p for way, law in parts.items()}
                means[name] = {
                    way: float((p * self.grid.weights).sum()) for way, p in values.items()
                }
        return means

    def batches(self) -> Iterator[tuple[Batch, Array]]:
        """Some of the times at once, with their weights."""
        for cases, batch in self.states.parts(batch_size(self.bdd)):
            yield batch, self.grid.weights[cases]

    def average(self, function: Callable[[Batch], Array | Sequence[float]]) -> Array:
        """The mean over the mission of each row of a function."""
        return np.asarray(sum(np.asarray(function(b)) @ weights for b, weights in self.batches()))
