"""The top event as a function of time, and its integrals over the mission."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fta_cli.engine.measures.probabilities import out_of_range, require_laws, timed
from fta_cli.engine.messages import progress
from fta_cli.engine.numerics.batch import Batch, batch_size
from fta_cli.engine.numerics.quadrature import PROMISE, Array, Grid, integrate
from fta_cli.engine.numerics.timeline import Timeline
from fta_cli.model.diagnostics import Diagnostic, warning
from fta_cli.model.evaluate import Evaluator

if TYPE_CHECKING:
    from fta_cli.engine.solved_model import SolvedModel

UNAVAILABILITY, AVAILABILITY, FREQUENCY = range(3)  # the rows of `TimeCourse.at`


class Integral(NamedTuple):
    value: float
    error: float

    def warnings(self, what: str) -> list[Diagnostic]:
        if not self.error > PROMISE * self.value:
            return []
        message = f"the {what} is good only to about {self.error / self.value:.0e} of itself"
        return [warning("approximate", message)]


class TimeCourse:
    def __init__(self, solved: SolvedModel) -> None:
        self.model, self.events = solved.model, solved.events
        require_laws(self.model, self.events)
        self.bdd = solved.bdd
        self.timed = timed(self.model, self.events)
        self.initiators = solved.initiators
        self.timeline = Timeline(self.model, self.events)
        self.peak = (0.0, 0.0)  # the highest unavailability that `tracked` has seen, and when

    def states(self, times: Array) -> Batch:
        model, evaluator = self.model, Evaluator(self.model.parameters, times, np)
        states = [evaluator.state(model.events[name].law or 0.0) for name in self.events]
        batch = Batch.of(states, self.bdd.variables, times.shape)
        for i, case in np.argwhere(~((batch.p >= 0) & (batch.p <= 1)))[:1]:
            raise out_of_range(model, self.events[i], batch.p[i, case], times[case])
        return batch

    def at(self, times: Array, frequency: bool = False) -> Array:
        """Rows of unavailability, availability and frequency; the last is NaN unless asked for."""
        bdd, size, parts = self.bdd, batch_size(self.bdd), []
        for start in range(0, len(times), size):
            batch, top = self.states(times[start : start + size]), bdd.roots[0]
            fails, works = batch.probabilities(bdd, [top, top ^ 1])
            # With negation a repair may cause the top event, unless that takes an initiator too.
            defined = bool(self.timed and bdd.coherent) or (
                self.initiators and (bdd.coherent or not fails.any())
            )
            frequencies = batch.frequency(bdd, top) if frequency and defined else fails * np.nan
            parts.append(np.vstack([fails, works, frequencies]))
        return np.hstack(parts)

    def warnings(self) -> list[Diagnostic]:
        if not self.timeline.has_hidden_jumps():
            return []
        message = "an expression of time may jump where fta cannot foresee it"
        return [warning("approximate", message, "the mean and the maximum may miss a brief change")]

    def tracked(self, times: Array, frequency: bool = False) -> Array:
        """As `at`, and keeps `peak` up to date."""
        values = self.at(times, frequency)
        best = int(values[UNAVAILABILITY].argmax())
        self.peak = max(self.peak, (float(values[UNAVAILABILITY, best]), float(times[best])))
        return values

    def integrals(self, end: float) -> tuple[Integral, Integral, Grid]:
        """Of the unavailability and of the frequency, from 0 to `end`, and the grid they took."""
        progress.note("integrating over the mission")
        edges = self.timeline.edges(self.timeline.jumps(end))
        rows = [UNAVAILABILITY, FREQUENCY]
        values, errors, grid = integrate(lambda times: self.tracked(times, True)[rows], edges)
        return Integral(float(values[0]), errors[0]), Integral(float(values[1]), errors[1]), grid
