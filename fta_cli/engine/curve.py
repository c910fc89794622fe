"""The unavailability over a mission: its course, mean and maximum, the frequency and the MTTF."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fta_cli.engine import progress
from fta_cli.engine.batch import Batch, batch_size
from fta_cli.engine.caveats import constant_top, standing_of
from fta_cli.engine.probabilities import out_of_range, require_laws, timed
from fta_cli.engine.quadrature import PROMISE, Array, integrate
from fta_cli.engine.solution import solve
from fta_cli.engine.timeline import Timeline
from fta_cli.model.arguments import as_integer, as_list, as_model, as_number
from fta_cli.model.diagnostics import (
    Diagnostic,
    LimitError,
    Location,
    ModelError,
    UsageError,
    error,
    listed,
    warning,
)
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.tree import Model

DEFAULT_POINTS = 11
MOST_POINTS = 1_000_000
TRACED = 481  # evenly spaced times, for pictures


class Point(NamedTuple):
    time: float
    unavailability: float
    availability: float
    frequency: float | None


class Curve(NamedTuple):
    top: str
    time: float
    points: list[Point]
    mean: float
    max: float
    mean_frequency: float | None
    sil: int
    mttf: float | None
    warnings: tuple[Diagnostic, ...]
    trace: tuple[Array, Array]  # times and unavailabilities, on both sides of every jump
    exact: bool
    bound: str | None  # "upper", of each unavailability


class _Course:
    """The model as a function of time."""

    def __init__(self, model: Model) -> None:
        self.model, self.events = model, model.events_under()
        require_laws(model, self.events)
        self.solution = solve(model)
        self.timed = timed(model, self.events)
        self.peak = (0.0, 0.0)  # the highest unavailability seen, and when

    def at(self, times: Array, frequency: bool = False) -> Array:
        """Rows of unavailability, availability and frequency; the last is NaN unless asked for."""
        model, size, parts = self.model, batch_size(self.solution), []
        for start in range(0, len(times), size):
            some = times[start : start + size]
            evaluator = Evaluator(model.parameters, some, np)
            states = [evaluator.state(model.events[name].law or 0.0) for name in self.events]
            batch = Batch(self.solution, states, len(some))
            for i, case in np.argwhere(~((batch.p >= 0) & (batch.p <= 1)))[:1]:
                raise out_of_range(model, self.events[i], batch.p[i, case], some[case])
            wanted = frequency and self.solution.coherent and self.timed
            parts.append(
                np.vstack(
                    [
                        batch.top(True),
                        batch.top(False),
                        batch.top_frequency() if wanted else some * np.nan,
                    ]
                )
            )
        return np.hstack(parts)

    def watched(self, times: Array, frequency: bool = False) -> Array:
        values = self.at(times, frequency)
        best = int(values[0].argmax())
        self.peak = max(self.peak, (float(values[0, best]), float(times[best])))
        return values


def curve(model: Model, *, points: int | None = None, at: Sequence[float] = ()) -> Curve:
    """Over the mission time. `points` evenly spaced times are listed, and those in `at`."""
    model, at = as_model(model), [as_number("at", time) for time in as_list(at)]
    points = None if points is None else as_integer("points", points)
    end = max(at, default=None) if model.time is None else model.time
    if not end:
        advice = "give `--time T`, or `mission_time` in the model"
        raise ModelError(
            error("no-time", "a curve needs a mission time above 0", advice, Location(model.file))
        )
    count = points if points is not None else 0 if at else DEFAULT_POINTS
    if (count < 2 and points is not None) or not all(0 <= t < math.inf for t in at):
        raise UsageError("a curve needs at least 2 points, at times of 0 or more")
    if count > MOST_POINTS:
        raise LimitError(f"a curve lists at most {MOST_POINTS:,} points", "the mean needs none")
    with np.errstate(all="ignore"):
        return _curve(_Course(model), end, np.unique(np.r_[np.linspace(0, end, count), at]))


def _curve(course: _Course, end: float, times: Array) -> Curve:
    model, timeline = course.model, Timeline(course.model, course.events)
    progress.note("integrating over the mission")
    jumps = timeline.jumps(end)
    edges = timeline.edges(jumps)
    totals, errors = integrate(lambda t: course.watched(t, True)[[0, 2]], edges)
    traced = np.unique(
        np.r_[np.linspace(0, end, TRACED), jumps, jumps[:-1] + 1e-9 * np.diff(jumps)]
    )
    trace = course.watched(traced)[0]
    span = end / (TRACED - 1)
    for _ in range(6):  # a peak may also lie between the jumps
        course.watched(np.clip(course.peak[1] + np.linspace(-span, span, 33), 0, end))
        span /= 16
    varies = course.timed and course.solution.constant is None
    mean = min(float(totals[0]) / end, course.peak[0]) if varies else course.peak[0]
    frequency = float(totals[1]) / end if np.isfinite(totals[1]) else None

    notes = constant_top(course.solution) + _frequency_notes(course, frequency)
    mttf = None
    if course.solution.coherent and (lifetime := timeline.lifetime_edges()) is not None:
        life, life_error = integrate(lambda t: course.at(t)[1:2], lifetime)
        immortal = course.at(lifetime[-1:])[1, 0] > 0.5
        mttf = math.inf if immortal else float(life[0])
        totals, errors = np.r_[totals, life], np.r_[errors, life_error]
    for what, total, gap in zip(("mean", "mean frequency", "MTTF"), totals, errors, strict=False):
        if gap > PROMISE * total:
            notes.append(
                warning(
                    "approximate", f"the {what} is good only to about {gap / total:.0e} of itself"
                )
            )
    if timeline.has_hidden_jumps():
        message = "an expression of time may jump where fta cannot foresee it"
        notes.append(
            warning("approximate", message, "the mean and the maximum may miss a brief change")
        )
    rows = zip(times.tolist(), *course.at(times, True).tolist(), strict=True)
    listed_points = [Point(t, p, q, None if math.isnan(w) else w) for t, p, q, w in rows]
    found = (mean, course.peak[0], frequency, sil(mean), mttf)
    warnings, standing = (*model.warnings, *notes), standing_of(model)
    exactness = standing == "exact", "upper" if standing == "upper" else None
    return Curve(model.top, end, listed_points, *found, warnings, (traced, trace), *exactness)


def _frequency_notes(course: _Course, frequency: float | None) -> list[Diagnostic]:
    if frequency is None:
        reason = "a law does not give a rate of failure"
        if not course.timed or not course.solution.coherent:
            reason = "the tree has negation" if course.timed else "no event depends on time"
        return [warning("no-frequency", f"there is no failure frequency, as {reason}")]
    timed = set(course.timed)
    fixed = [name for name in course.events if name not in timed]
    message = f"the failure frequency leaves out failures of {listed(fixed)}"
    return [warning("fixed-events", message, "a fixed probability has no rate")] if fixed else []


def sil(mean: float) -> int:
    """The low-demand band of IEC 61508. A mean on a boundary, but for rounding, gets the lower."""
    return sum(mean * (1 + 1e-9) < limit for limit in (1e-1, 1e-2, 1e-3, 1e-4))
