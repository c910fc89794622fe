"""PFDavg, the mean unavailability over the mission, and its SIL band."""

from __future__ import annotations

from fta_cli.engine.measures.time_course import Integral, TimeCourse


def pfd_avg(course: TimeCourse, integral: Integral, end: float) -> float:
    """The integral of Q from 0 to `end`, over `end`. Rounding never takes it past the peak."""
    if course.timed and course.bdd.constant is None:
        return min(integral.value / end, course.peak[0])
    return course.peak[0]


def sil(mean: float) -> int:
    """The low-demand band of IEC 61508. A mean on a boundary, but for rounding, gets the lower."""
    return sum(mean * (1 + 1e-9) < limit for limit in (1e-1, 1e-2, 1e-3, 1e-4))
