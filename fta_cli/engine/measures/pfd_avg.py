"""PFDavg, the mean unavailability over the mission."""

from __future__ import annotations

from fta_cli.engine.measures.time_course import Integral, TimeCourse


def pfd_avg(course: TimeCourse, integral: Integral, end: float) -> float:
    """The integral of Q from 0 to `end`, over `end`. Rounding never takes it past the peak."""
    if course.timed and course.bdd.constant is None:
        return min(integral.value / end, course.peak[0])
    return course.peak[0]
