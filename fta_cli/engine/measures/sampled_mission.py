"""The mean or the frequency over the mission, for each sample of the data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fta_cli.engine.measures.mission import BRIEF
from fta_cli.engine.numerics.batch import Batch
from fta_cli.engine.numerics.quadrature import Array, Grid, gauss_grid
from fta_cli.engine.numerics.sampling import Sampler
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.expression import Expression
from fta_cli.model.laws import Number, State

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

CASES = 30_000  # samples × times in one step, few enough to stay in the processor's cache
MAX_CELLS = 4_000_000  # the same × variables
TOLERANCE = 1e-5  # of each sample's integral; far below the error of sampling
TRIAL_SAMPLES = 32


class Recorder(Sampler):
    """Keeps its draws, in the order that they were made."""

    @cached_property
    def draws(self) -> list[Array]:
        return []

    def deviate(self, op: str, args: list[Number]) -> Number:
        self.draws.append(super().deviate(op, args))
        return self.draws[-1]


class _Replay(Sampler):
    """Uses recorded draws, a sample a row, against times that go by column."""

    def __init__(
        self, parameters: Mapping[str, Expression], times: Array, draws: Iterator[Array]
    ) -> None:
        super().__init__(parameters, times, np.random.default_rng(0), 0)
        self._draws = draws

    def deviate(self, op: str, args: list[Number]) -> Number:
        return next(self._draws)[:, None]


class SampledMission:
    def __init__(
        self,
        solved: SolvedModel,
        frequency: bool,
        parameters: Mapping[str, Expression],
        turns: Sequence[str],
    ) -> None:
        """`turns` has the events in the order in which their numbers were drawn."""
        self._solved, self._mission, self._frequency = solved, solved.mission, frequency
        self._parameters, self._turns = parameters, turns
        self._grid = self._mission.grid
        self.warnings: list[Diagnostic] = []

    def choose_grid(self, draws: Sequence[Array], count: int) -> None:
        """Takes the fewest times that give a trial of the samples as the full grid does."""
        full, timeline, end = (
            self._mission.grid,
            self._mission.course.timeline,
            self._solved.model.time,
        )
        if len(full.times) == 1 or not end:
            return
        extremes = {int(i) for draw in draws[:50] for i in (draw.argmin(), draw.argmax())}
        trial = sorted({*range(min(count, TRIAL_SAMPLES)), *extremes})
        draws = [draw[trial] for draw in draws]
        truth = self._values(draws, len(trial), full)
        jumps = timeline.jumps(end)
        grids = [
            gauss_grid(edges[:-1], edges[1:], nodes)
            for edges in (jumps, timeline.edges(jumps))
            for nodes in (2, 3, 4, 5, 7)
        ]
        for times, weights in sorted(grids, key=lambda grid: len(grid.times)):
            values = self._values(draws, len(trial), Grid(times, weights / end))
            error = float(np.max(np.abs(values - truth) / np.where(truth > 0, truth, 1)))
            if error <= TOLERANCE:
                self._grid = Grid(times, weights / end)
                return
        if error > 100 * TOLERANCE:  # as when a test interval is itself uncertain
            message = (
                f"each sample's mean over the mission is good only to about {error:.0e} of itself"
            )
            self.warnings.append(warning("approximate", message, "a test's time should be certain"))

    def values(self, draws: Sequence[Array], count: int) -> Array:
        return self._values(draws, count, self._grid)

    def _values(self, draws: Sequence[Array], count: int, grid: Grid) -> Array:
        bdd, values = self._mission.bdd, np.zeros(count)
        cases = max(1, min(CASES, MAX_CELLS // bdd.variables))
        rows = max(1, cases // len(grid.times))
        for low in range(0, count, rows):
            high = min(count, low + rows)
            for first in range(0, len(grid.times), cases):
                times, weights = (column[first : first + cases] for column in grid)
                states = self._states([draw[low:high] for draw in draws], times)
                batch = Batch.of(states, bdd.variables, (high - low, len(times)))
                values[low:high] += self._measure(batch).reshape(high - low, -1) @ weights
        return values

    def _states(self, draws: Sequence[Array], times: Array) -> list[State]:
        model, replay = self._solved.model, _Replay(self._parameters, times, iter(draws))
        with np.errstate(all="ignore"):
            states = {name: replay.state(model.events[name].law or 0.0) for name in self._turns}
        return [states[name] for name in self._solved.events]

    def _measure(self, batch: Batch) -> Array:
        mission, bdd = self._mission, self._mission.bdd
        for rows in (batch.p, batch.q):
            np.clip(rows, 0, 1, out=rows)
        if not self._frequency:
            return np.asarray(batch.probabilities(bdd, bdd.roots[:1])[0])
        if not mission.by_initiator:
            return batch.frequency(bdd, bdd.roots[0])
        return np.asarray(
            mission.with_brief_initiators(batch).probabilities(bdd, bdd.roots[:1])[0] / BRIEF
        )
