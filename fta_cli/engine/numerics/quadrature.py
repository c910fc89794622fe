"""Adaptive Gauss-Legendre integration of several functions at once, many points at a time."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
TOLERANCE = 1e-9  # relative; well inside the 1e-6 that is promised
PROMISE = 1e-6
MAX_ROUNDS = 600
MAX_SPLITS = 200_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)


def integrate(function: Callable[[Array], Array], edges: Array) -> tuple[Array, Array]:
    """The integral of each row of `function`, and an estimate of its error.

    The functions must be smooth between the `edges`, and are never evaluated on one. A row with a
    NaN gives NaN, and does not hold up the others.
    """

    def panels(start: Array, end: Array) -> Array:
        half = (end - start) / 2
        times = (start + half)[:, None] + half[:, None] * _NODES
        values = function(times.ravel()).reshape(-1, len(start), len(_NODES))
        return np.asarray((values * _WEIGHTS).sum(axis=2) * half)

    start, end = edges[:-1], edges[1:]
    coarse = panels(start, end)
    total, error = np.zeros(len(coarse)), np.zeros(len(coarse))
    splits = 0
    for turn in range(MAX_ROUNDS):
        middle = start + (end - start) / 2
        left, right = np.split(panels(np.r_[start, middle], np.r_[middle, end]), 2, axis=1)
        fine, gap = left + right, np.abs(left + right - coarse)
        whole = (total + fine.sum(axis=1))[:, None]
        rough = (gap > TOLERANCE * np.maximum(fine, 1e-3 * whole / len(start))).any(axis=0)
        splits += int(rough.sum())
        stuck = rough & (
            (end - start < 1e-13 * end) | (splits > MAX_SPLITS or turn == MAX_ROUNDS - 1)
        )
        rough &= ~stuck
        total += fine[:, ~rough].sum(axis=1)
        error += gap[:, ~rough].sum(axis=1) + fine[:, stuck].sum(axis=1)
        if not rough.any():
            break
        start, end = np.r_[start[rough], middle[rough]], np.r_[middle[rough], end[rough]]
        coarse = np.c_[left[:, rough], right[:, rough]]
    return total, error
