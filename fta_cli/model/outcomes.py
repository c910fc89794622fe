"""Whether an event tree's sequences exclude each other, and whether they cover every outcome.

Both go by the states of the barriers alone, and not by the logic under them.
"""

from __future__ import annotations

from collections import Counter
from typing import TypeAlias

from fta_cli.model.event_tree import EventTree, Path

MAX_STEPS = 2_000_000  # paths looked at in search of an outcome that none covers
_Row: TypeAlias = tuple[str, dict[str, bool]]  # a sequence, and whether each barrier fails


def _rows(tree: EventTree) -> list[_Row]:
    return [
        (sequence.name, {**dict.fromkeys(path.works, False), **dict.fromkeys(path.fails, True)})
        for sequence in tree.sequences
        for path in sequence.paths
        if set(path.works).isdisjoint(path.fails)
    ]


def _most_asked(rows: list[_Row], settled: dict[str, bool]) -> tuple[str, int] | None:
    asked = Counter(barrier for _, states in rows for barrier in states if barrier not in settled)
    return asked.most_common(1)[0] if asked else None


def _split(rows: list[_Row], barrier: str, fails: bool) -> list[_Row]:
    return [row for row in rows if row[1].get(barrier, fails) == fails]


def overlap(tree: EventTree) -> tuple[str, str] | None:
    """Two sequences that can both occur."""
    groups: list[tuple[list[_Row], dict[str, bool]]] = [(_rows(tree), {})]
    while groups:
        rows, settled = groups.pop()
        if len(rows) < 2:
            continue
        barrier, count = _most_asked(rows, settled) or ("", 0)
        if count == len(rows):  # a proper fork, so the two sides cannot meet
            groups += [(_split(rows, barrier, s), {**settled, barrier: s}) for s in (True, False)]
            continue
        for i, (name, states) in enumerate(rows):
            for other, others in rows[i + 1 :]:
                if other != name and all(others.get(b, s) == s for b, s in states.items()):
                    return name, other
    return None


def gap(tree: EventTree) -> Path | bool:
    """An outcome in no sequence; False if there is none, and True if the search was given up."""
    groups: list[tuple[list[_Row], dict[str, bool]]] = [(_rows(tree), {})]
    steps = 0
    while groups and steps < MAX_STEPS:
        rows, settled = groups.pop()
        steps += len(rows)
        if not rows:
            named = [barrier for barrier in tree.barriers if barrier in settled]
            works = tuple(barrier for barrier in named if not settled[barrier])
            return Path(works, tuple(barrier for barrier in named if settled[barrier]))
        if any(states.keys() <= settled.keys() for _, states in rows):
            continue
        barrier, _ = _most_asked(rows, settled) or ("", 0)
        groups += [(_split(rows, barrier, s), {**settled, barrier: s}) for s in (True, False)]
    return bool(groups)
