"""The mean time to failure of a system that is never repaired."""

from __future__ import annotations

import math

from fta_cli.engine.measures.time_course import AVAILABILITY, Integral, TimeCourse
from fta_cli.engine.numerics.quadrature import integrate


def mttf(course: TimeCourse) -> Integral | None:
    """The integral of 1 - Q to infinity; None with negation, repair or a fixed probability."""
    edges = course.timeline.lifetime_edges() if course.bdd.coherent else None
    if edges is None:
        return None
    if course.at(edges[-1:])[AVAILABILITY, 0] > 0.5:  # it works though all that can fail has
        return Integral(math.inf, 0.0)
    [value], [error], _ = integrate(lambda times: course.at(times)[[AVAILABILITY]], edges)
    return Integral(float(value), error)
