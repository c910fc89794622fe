"""Adaptive Gauss-Legendre integration of several functions at once, many points at a time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
TOLERANCE = 1e-9  # relative; well inside the 1e-6 that is promised
PROMISE = 1e-6
MAX_ROUNDS = 600
MAX_SPLITS = 200_000
NODES = 7
_rule = cache(np.polynomial.legendre.leggauss)
_NODES, _WEIGHTS = _rule(NODES)


class Grid(NamedTuple):
    """An integral as a weighted sum of values at these times."""

    times: Array
    weights: Array


def gauss_grid(start: Array, end: Array, nodes: int = NODES) -> Grid:
    points, weights = _rule(nodes)
    half = (end - start)[:, None] / 2
    return Grid((start[:, None] + half + half * points).ravel(), (half * weights).ravel())


def integrate(function: Callable[[Array], Array], edges: Array) -> tuple[Array, Array, Grid]:
    """The integral of each row of `function`, an estimate of its error, and the grid it took.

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
    splits, settled = 0, []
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
        settled += [gauss_grid(a[~rough], b[~rough]) for a, b in ((start, middle), (middle, end))]
        if not rough.any():
            break
        start, end = np.r_[start[rough], middle[rough]], np.r_[middle[rough], end[rough]]
        coarse = np.c_[left[:, rough], right[:, rough]]
    return total, error, Grid(*map(np.concatenate, zip(*settled, strict=True)))
