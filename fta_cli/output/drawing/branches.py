"""Lays a part of a tree out on a grid: subtrees are pushed together until their contours meet."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from fta_cli.model.tree import Model

MIN_STACKED = 4  # inputs; fewer always stand side by side


class Spot(NamedTuple):
    """The place of one box on the grid."""

    name: str
    x: float  # in columns
    row: int
    role: str  # open, closed, or more: the rest of a wide gate's inputs
    owner: str = ""  # the gate that it feeds
    joint: str = ""  # to its owner: bus, spine (down the side of a stack), or side
    start: int = 0  # for a gate too wide for a page, the first input of the piece that is meant


class Shape(NamedTuple):
    spots: list[Spot]  # the root first

    def moved(self, x: float, rows: int = 0) -> Shape:
        return Shape([Spot(s.name, s.x + x, s.row + rows, *s[3:]) for s in self.spots])

    @property
    def columns(self) -> float:
        return max(spot.x for spot in self.spots) - min(spot.x for spot in self.spots) + 1

    @property
    def rows(self) -> int:
        return max(spot.row for spot in self.spots) + 1


def inputs_of(model: Model, name: str) -> tuple[Sequence[str], Sequence[str]]:
    """The inputs that are drawn below a gate, and the condition that is drawn beside it."""
    gate = model.gates[name]
    below = gate.inputs[:-1] if gate.logic.has_condition else gate.inputs
    return list(dict.fromkeys(below)), gate.inputs[len(below) :]


class Branch(NamedTuple):
    model: Model
    root: str
    inputs: Sequence[str]  # those of the root that belong here
    start: int  # the place of the first among all of its inputs
    continues: bool
    homes: Mapping[str, str]  # for each open gate, the owner under which it is drawn

    def fitted(self, columns: int, rows: int) -> Shape | None:
        """The layout with the shortest stacks of inputs that fits, or None if none does."""
        for stack in range(1, rows):
            shape = self._shape(self.root, rows - 1, stack)
            if shape.rows <= rows and shape.columns <= columns:
                return shape.moved(-min(spot.x for spot in shape.spots))
        return None

    def _shape(self, name: str, rows_below: int, stack: int) -> Shape:
        below, beside = inputs_of(self.model, name)
        spots = [
            Spot(other, 0, 0, "open" if self.homes.get(other) == name else "closed", name, "bus")
            for other in (self.inputs if name == self.root else below)
        ]
        if name == self.root and self.continues:
            spots.append(Spot(name, 0, 0, "more", name, "bus", self.start + len(self.inputs)))
        closed = sum(spot.role != "open" for spot in spots)
        tall = max(1, min(stack, rows_below)) if closed >= MIN_STACKED else 1
        if tall > 1 and not self.model.gates[name].logic.sequential:
            spots.sort(key=lambda spot: spot.role != "open")
        parts = []
        for is_open, run in groupby(spots, lambda spot: spot.role == "open"):
            if not is_open:
                parts += _stacks(list(run), tall)
                continue
            for spot in run:
                parts.append(
                    Shape([spot, *self._shape(spot.name, rows_below - 1, stack).spots[1:]])
                )
        own = [
            Spot(name, 0, 0, "open", start=self.start if name == self.root else 0),
            *[Spot(other, 1, 0, "closed", name, "side") for other in beside],
        ]
        return Shape(own + _side_by_side(parts).spots)


def _stacks(spots: list[Spot], tall: int) -> list[Shape]:
    tall = math.ceil(len(spots) / math.ceil(len(spots) / tall))
    return [
        Shape(
            [
                s._replace(row=j, joint="spine" if j else "bus")
                for j, s in enumerate(spots[i : i + tall])
            ]
        )
        for i in range(0, len(spots), tall)
    ]


def _side_by_side(parts: list[Shape]) -> Shape:
    """The shapes side by side, centred one row below their gate."""
    right: dict[int, float] = {}
    spots: list[Spot] = []
    x = 0.0
    for part in parts:
        x = max((right[s.row] + 1 - s.x for s in part.spots if s.row in right), default=0)
        placed = part.moved(x).spots
        spots += placed
        for spot in placed:
            right[spot.row] = max(right.get(spot.row, spot.x), spot.x)
    return Shape(spots).moved(-x / 2, 1)
