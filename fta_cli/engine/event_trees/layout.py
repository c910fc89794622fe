"""An event tree as a picture has it: a column a barrier, a row a path, and the forks between.

Paths run together for as long as they say the same of every column. So the way to a row states
that row's path and no more, even where the sequences form no proper tree.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from fta_cli.model.diagnostics import LimitError
from fta_cli.model.event_tree import AccidentSequence, EventTree, Path

MAX_CELLS = 1_000_000  # rows times columns
WORKS, EITHER, FAILS, BOTH = "works", "either", "fails", "both"
_DOWNWARDS = (WORKS, EITHER, FAILS, BOTH)


class Column(NamedTuple):
    barriers: tuple[str, ...]  # several, if they are variants that no path asks together
    label: str


class Step(NamedTuple):
    """What a path says of a column."""

    state: str = EITHER
    barrier: str = ""


_Fork: TypeAlias = list[tuple[range, Step | None]]


class Row(NamedTuple):
    sequence: AccidentSequence
    number: int = 1  # among the paths of its sequence, from the top


@dataclass(eq=False)
class Branch:
    """A line across one column. The root is in column -1, and a row's own end is past the last."""

    column: int
    rows: range
    step: Step | None = None  # None where the line only passes through the column
    children: list[Branch] = field(default_factory=list)

    @property
    def missing_side(self) -> str | None:
        """WORKS or FAILS, if the fork at its end has only the other side."""
        states = {child.step.state for child in self.children if child.step}
        if states == {FAILS}:
            return WORKS
        return FAILS if states == {WORKS} else None


@dataclass(eq=False)
class _Way:
    """A path while it is laid out, with the steps that no column has shown yet."""

    sequence: AccidentSequence
    steps: dict[Column, Step]


class Layout:
    """Columns keep the model's order, but one comes again where a branch asks it later."""

    def __init__(self, tree: EventTree, label_of: Callable[[str], str]) -> None:
        waiting = _columns(tree, label_of)
        homes = {name: column for column in waiting for name in column.barriers}
        ways = [_Way(s, _steps(path, homes)) for s in tree.sequences for path in s.paths]
        asked = {column for way in ways for column in way.steps}
        self.columns: list[Column] = []
        self.root = Branch(-1, range(len(ways)))
        self.branches = [self.root]  # each before its children
        tips = [self.root] if ways else []
        while waiting:
            if len(ways) * (len(self.columns) + len(waiting)) > MAX_CELLS:
                size = f"{len(ways):,} paths and {len(tree.barriers):,} barriers"
                message = f"`{tree.name}` is too large for a picture: it has {size}"
                raise LimitError(message, "`fta sequences` lists its sequences")
            column = waiting.pop(0)
            forks = [_fork(ways, tip.rows, column, waiting) for tip in tips]
            if column not in asked or any(step for fork in forks for _, step in fork):
                tips = self._grow(tips, forks)
                self.columns.append(column)
        self._grow(tips, [[(range(i, i + 1), None) for i in tip.rows] for tip in tips])
        self.rows, seen = [], Counter[str]()
        for way in ways:
            seen[way.sequence.name] += 1
            self.rows.append(Row(way.sequence, seen[way.sequence.name]))

    def _grow(self, tips: list[Branch], forks: list[_Fork]) -> list[Branch]:
        for tip, fork in zip(tips, forks, strict=True):
            tip.children = [Branch(len(self.columns), rows, step) for rows, step in fork]
        children = [child for tip in tips for child in tip.children]
        self.branches += children
        return children

    def has(self, state: str) -> bool:
        return any(branch.step and branch.step.state == state for branch in self.branches)


def _fork(ways: list[_Way], rows: range, column: Column, waiting: list[Column]) -> _Fork:
    """Sorts the ways in `rows` by what they say of the column, or puts the column off."""
    group = ways[rows.start : rows.stop]
    asking = sum(column in way.steps for way in group)
    if not asking:
        return [(rows, None)]
    if asking < len(group):
        for i, later in enumerate(waiting):
            steps = {way.steps.get(later) for way in group}
            if None not in steps and len(steps) > 1:  # the proper fork is there
                if column not in waiting[i:]:
                    waiting.insert(i + 1, column)
                return [(rows, None)]
    sides: dict[Step, list[_Way]] = {}
    for way in group:
        sides.setdefault(way.steps.pop(column, Step()), []).append(way)
    fork: _Fork = []
    start = rows.start
    for step in sorted(sides, key=lambda step: (_DOWNWARDS.index(step.state), step.barrier)):
        stop = start + len(sides[step])
        ways[start:stop] = sides[step]
        fork.append((range(start, stop), step))
        start = stop
    return fork


def _columns(tree: EventTree, label_of: Callable[[str], str]) -> list[Column]:
    asked = [{*path.works, *path.fails} for s in tree.sequences for path in s.paths]
    columns: list[Column] = []
    for barrier in dict.fromkeys(tree.barriers):
        label = label_of(barrier)
        if label and columns and columns[-1].label == label:
            others = columns[-1].barriers
            if all(names.isdisjoint(others) for names in asked if barrier in names):
                columns[-1] = Column((*others, barrier), label)
                continue
        columns.append(Column((barrier,), label))
    return columns


def _steps(path: Path, homes: dict[str, Column]) -> dict[Column, Step]:
    steps = {homes[name]: Step(WORKS, name) for name in path.works}
    return steps | {homes[n]: Step(BOTH if n in path.works else FAILS, n) for n in path.fails}
