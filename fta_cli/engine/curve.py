"""The unavailability over a mission: its course, mean and maximum, the frequency and the MTTF."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fta_cli.engine.measures.frequency import fixed_events, uncounted_sets, with_rates
from fta_cli.engine.measures.gate_values import gate_values
from fta_cli.engine.measures.measure import FREQUENCY, MEAN, MOSTLY_UP, has_tests
from fta_cli.engine.measures.mttf import mttf
from fta_cli.engine.measures.pfd_avg import pfd_avg
from fta_cli.engine.measures.probabilities import timed
from fta_cli.engine.measures.sil import HIGH_DEMAND, sil
from fta_cli.engine.measures.time_course import UNAVAILABILITY, TimeCourse
from fta_cli.engine.messages.caveats import constant_top
from fta_cli.engine.numerics.quadrature import Array
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import (
    Diagnostic,
    LimitError,
    Location,
    ModelError,
    UsageError,
    error,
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
    time: float | None  # None, as are the means, if there is no mission and so only an MTTF
    points: list[Point]
    mean: float | None
    max: float
    mean_frequency: float | None
    sil: int | None
    mttf: float | None
    warnings: tuple[Diagnostic, ...]
    trace: tuple[Array, Array]  # times and unavailabilities, on both sides of every jump
    exact: bool
    bound: str | None  # of each unavailability
    sil_high_demand: int | None = None
    modes: tuple[str, ...] = ()  # `low` and `high`: the demand modes whose band means something
    frequency_trace: Array | None = None  # at the times of `trace`, if Q is 0 for its initiators
    gates: dict[str, float] | None = None  # each one's mean
    gate_frequencies: dict[str, float | None] | None = None


def curve(
    solved: SolvedModel, points: int | None = None, at: Sequence[float] = (), gates: bool = False
) -> Curve:
    """Over the mission time. `points` evenly spaced times are listed, and those in `at`."""
    model = solved.model
    count = points if points is not None else 0 if at else DEFAULT_POINTS
    if (count < 2 and points is not None) or not all(0 <= t < math.inf for t in at):
        raise UsageError("a curve needs at least 2 points, at times of 0 or more")
    if count > MAX_POINTS:
        raise LimitError(f"a curve lists at most {MAX_POINTS:,} points", "the mean needs none")
    end = max(at, default=None) if model.time in (None, math.inf) else model.time
    with np.errstate(all="ignore"):
        if not end:
            return _without_mission(solved, count, gates)
        result = _curve(solved, end, np.unique(np.r_[np.linspace(0, end, count), at]))
    return _with_gates(solved, result, end) if gates else result


def _curve(solved: SolvedModel, end: float, times: Array) -> Curve:
    model, course = solved.model, TimeCourse(solved)
    downtime, failures, _ = course.integrals(end)
    trace = _trace(course, end)
    mean, life = pfd_avg(course, downtime, end), mttf(course)
    frequency = failures.value / end if math.isfinite(failures.value) else None

    notes = constant_top(course.bdd) + _frequency_notes(solved, course, frequency)
    notes += downtime.warnings("mean") + failures.warnings("mean frequency")
    if life:
        notes += life.warnings("MTTF")
    is_pfh = frequency is not None and not solved.initiators and mean <= MOSTLY_UP
    tested, modes = has_tests(model, solved.events), []
    if (tested or model.measure == MEAN) and not solved.initiators:
        modes.append("low")
    if is_pfh and (tested or model.measure == FREQUENCY):
        modes.append("high")
    return Curve(
        top=model.top,
        time=end,
        points=_points(course, times),
        mean=mean,
        max=course.peak[0],
        mean_frequency=frequency,
        sil=None if solved.initiators else sil(mean),
        mttf=life.value if life else None,
        warnings=(*solved.warnings, *notes, *course.warnings()),
        trace=trace,
        exact=solved.standing.exact,
        bound=solved.standing.bound,
        sil_high_demand=sil(frequency, HIGH_DEMAND) if frequency is not None and is_pfh else None,
        modes=tuple(modes),
        frequency_trace=course.at(trace[0], True)[2] if solved.initiators and not mean else None,
    )


def _without_mission(solved: SolvedModel, count: int, gates: bool) -> Curve:
    """The MTTF, which needs no mission, and the curve up to three times that."""
    model, life = solved.model, None
    if model.time != 0 and not gates and timed(model, solved.events):
        course = TimeCourse(solved)
        life = mttf(course)
    if not life or not 0 < life.value < math.inf:
        message = "a curve needs a mission time above 0"
        advice = "give `--time T`, or `mission_time` in the model"
        if model.time == math.inf:
            message = "a curve needs a finite mission time"
            advice = "for the steady state, use `fta quantify --time inf`"
        raise ModelError(error("no-time", message, advice, Location(model.file)))
    end = float(f"{3 * life.value:.1e}")
    return Curve(
        top=model.top,
        time=None,
        points=_points(course, np.linspace(0, end, count)),
        trace=_trace(course, end),
        mean=None,
        max=course.peak[0],
        mean_frequency=None,
        sil=None,
        mttf=life.value,
        warnings=(*solved.warnings, *life.warnings("MTTF")),
        exact=solved.standing.exact,
        bound=solved.standing.bound,
    )


def _with_gates(solved: SolvedModel, result: Curve, end: float) -> Curve:
    model = solved.model._replace(time=end)
    names = model.named_gates()
    values = gate_values(solved.with_tops(names, model), names)
    return result._replace(
        gates={name: value.mean for name, value in values.items()},
        gate_frequencies={name: value.frequency for name, value in values.items()},
    )


def _points(course: TimeCourse, times: Array) -> list[Point]:
    rows = zip(times.tolist(), *course.at(times, True).tolist(), strict=True)
    return [Point(t, p, q, None if math.isnan(w) else w) for t, p, q, w in rows]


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


def _frequency_notes(
    solved: SolvedModel, course: TimeCourse, frequency: float | None
) -> list[Diagnostic]:
    if frequency is None:
        reason = "a law does not give a rate of failure"
        if not (course.timed or solved.initiators):
            reason = "no event depends on time"
        elif not course.bdd.coherent:
            reason = "the tree has negation"
        return [warning("no-frequency", f"there is no failure frequency, as {reason}")]
    notes = fixed_events(solved)
    if solved.initiators or len(with_rates(solved)) < len(course.timed):  # so there are enablers
        notes += uncounted_sets(solved)
    return notes
