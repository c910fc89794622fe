"""The unavailability over a mission: its course, mean and maximum, the frequency and the MTTF."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fta_cli.engine.measures.mttf import mttf
from fta_cli.engine.measures.pfd_avg import pfd_avg, sil
from fta_cli.engine.measures.time_course import UNAVAILABILITY, TimeCourse
from fta_cli.engine.messages.caveats import constant_top, standing_of
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.solved_model import SolvedModel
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

DEFAULT_POINTS = 11
MAX_POINTS = 1_000_000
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


def curve(solved: SolvedModel, points: int | None = None, at: Sequence[float] = ()) -> Curve:
    """Over the mission time. `points` evenly spaced times are listed, and those in `at`."""
    model = solved.model
    end = max(at, default=None) if model.time is None else model.time
    if not end:
        advice = "give `--time T`, or `mission_time` in the model"
        raise ModelError(
            error("no-time", "a curve needs a mission time above 0", advice, Location(model.file))
        )
    count = points if points is not None else 0 if at else DEFAULT_POINTS
    if (count < 2 and points is not None) or not all(0 <= t < math.inf for t in at):
        raise UsageError("a curve needs at least 2 points, at times of 0 or more")
    if count > MAX_POINTS:
        raise LimitError(f"a curve lists at most {MAX_POINTS:,} points", "the mean needs none")
    with np.errstate(all="ignore"):
        return _curve(TimeCourse(solved), end, np.unique(np.r_[np.linspace(0, end, count), at]))


def _curve(course: TimeCourse, end: float, times: Array) -> Curve:
    model = course.model
    downtime, failures = course.integrals(end)
    trace = _trace(course, end)
    mean, life = pfd_avg(course, downtime, end), mttf(course)
    frequency = failures.value / end if math.isfinite(failures.value) else None

    notes = constant_top(course.bdd) + _frequency_notes(course, frequency)
    notes += downtime.warnings("mean") + failures.warnings("mean frequency")
    if life:
        notes += life.warnings("MTTF")
    if course.timeline.has_hidden_jumps():
        message = "an expression of time may jump where fta cannot foresee it"
        advice = "the mean and the maximum may miss a brief change"
        notes.append(warning("approximate", message, advice))
    rows = zip(times.tolist(), *course.at(times, True).tolist(), strict=True)
    standing = standing_of(model)
    return Curve(
        top=model.top,
        time=end,
        points=[Point(t, p, q, None if math.isnan(w) else w) for t, p, q, w in rows],
        mean=mean,
        max=course.peak[0],
        mean_frequency=frequency,
        sil=sil(mean),
        mttf=life.value if life else None,
        warnings=(*model.warnings, *notes),
        trace=trace,
        exact=standing.exact,
        bound=standing.bound,
    )


def _trace(course: TimeCourse, end: float) -> tuple[Array, Array]:
    """Times and unavailabilities for a picture. It also finds the peak."""
    jumps = course.timeline.jumps(end)
    just_after = jumps[:-1] + 1e-9 * np.diff(jumps)
    times = np.unique(np.r_[np.linspace(0, end, TRACED), jumps, just_after])
    values = course.tracked(times)[UNAVAILABILITY]
    span = end / (TRACED - 1)
    for _ in range(6):  # a peak may also lie between the jumps
        course.tracked(np.clip(course.peak[1] + np.linspace(-span, span, 33), 0, end))
        span /= 16
    return times, values


def _frequency_notes(course: TimeCourse, frequency: float | None) -> list[Diagnostic]:
    if frequency is None:
        reason = "a law does not give a rate of failure"
        if not course.timed or not course.bdd.coherent:
            reason = "the tree has negation" if course.timed else "no event depends on time"
        return [warning("no-frequency", f"there is no failure frequency, as {reason}")]
    timed = set(course.timed)
    fixed = [name for name in course.events if name not in timed]
    message = f"the failure frequency leaves out failures of {listed(fixed)}"
    return [warning("fixed-events", message, "a fixed probability has no rate")] if fixed else []
