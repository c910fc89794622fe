"""The frequency of each accident sequence, end state and event tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from fta_cli.engine.event_trees.group import Union, group_values
from fta_cli.engine.event_trees.initiators import events_of, is_brief, sources_of
from fta_cli.engine.measures.measure import initiators_among
from fta_cli.engine.measures.probabilities import timed, without_law
from fta_cli.engine.messages.caveats import EXACT, Standing
from fta_cli.engine.sets.limits import NO_LIMITS, Limits
from fta_cli.model.diagnostics import (
    Diagnostic,
    Location,
    ModelError,
    UsageError,
    error,
    listed,
    warning,
)
from fta_cli.model.event_tree import EventTree, lookalike_ends
from fta_cli.model.tree import Model

METHODS = ("exact", "mcub", "rare-event")


class SequenceValue(NamedTuple):
    tree: str
    name: str
    end: str | None
    probability: float | None  # given the initiator; None if that never occurs
    frequency: float | None  # per hour; None if the initiator has none
    label: str = ""
    file: str = ""


class TreeValue(NamedTuple):
    name: str
    initiator: str
    initiator_frequency: float | None
    probability: float | None  # of any of its sequences
    frequency: float | None
    label: str = ""
    file: str = ""


class Sequences(NamedTuple):
    """Each part has its largest first."""

    sequences: list[SequenceValue]
    ends: dict[str, float | None]
    trees: list[TreeValue]
    total: float | None
    method: str
    exact: bool
    bound: str | None
    warnings: tuple[Diagnostic, ...]
    time: float | None = None  # of the mission, where the frequencies depend on it


def sequences(model: Model, method: str = "exact", limits: Limits = NO_LIMITS) -> Sequences:
    if method not in METHODS:
        raise UsageError(f"there is no method `{method}`", f"use {listed(METHODS, 'or')}")
    if model.event_tree_faults:
        raise ModelError(*model.event_tree_faults)
    if not model.event_trees:
        advice = "`fta example shared-power` prints one; for a fault tree, use `fta quantify`"
        raise ModelError(
            error("no-event-trees", "the model has no event tree", advice, Location(model.file))
        )
    # That a setting leaves the file's own top alone says nothing of the sequences.
    notes = tuple(note for note in model.warnings if note.code != "idle-setting")
    groups = _groups(model)
    parts = [_of_group(model, trees, method, limits) for trees in groups]
    notes += (*_barriers_that_never_fail(model), *_shared_causes(model, groups))
    return combined([Sequences([], {}, [], 0.0, method, *EXACT, notes), *parts])


def names_in_use(model: Model) -> set[str]:
    """The events and parameters that the sequences depend on."""
    part = model.as_written().over_sequences()._replace(checks=()).subtree()
    return {*part.events, *part.parameters}


def _barriers_that_never_fail(model: Model) -> Iterator[Diagnostic]:
    """An event with a `frequency` is never in a failed state when another initiator occurs."""
    trees = model.event_trees.values()
    initiating = set(events_of(model, [tree.initiator for tree in trees]))
    barriers = events_of(model, [barrier for tree in trees for barrier in tree.barriers])
    for name in initiators_among(model, barriers):
        if name not in initiating:
            message = f"`{name}` has a `frequency` and takes no time, so it never fails a barrier"
            advice = "give it a probability, or a `rate` and `mttr`"
            yield warning("initiator", message, advice, model.events[name].location)


def _shared_causes(model: Model, groups: list[list[EventTree]]) -> Iterator[Diagnostic]:
    """Different initiators that last are solved apart, even if one failure can cause both."""
    owners: dict[str, str] = {}
    for trees in groups:
        causes = {name: tree for tree in trees for name in sources_of(model, tree)}
        for name, tree in causes.items():
            if (other := owners.setdefault(name, tree.name)) != tree.name:
                message = f"`{name}` can set off both `{other}` and `{tree.name}`"
                advice = "where it does so at once, the totals count that twice"
                yield warning("overlap", message, advice, tree.location)
                break


def _groups(model: Model) -> list[list[EventTree]]:
    """Trees that one event sets off belong together, since their outcomes can coincide."""
    groups: list[tuple[set[str], list[EventTree]]] = []
    for tree in (tree for tree in model.event_trees.values() if tree.sequences):
        events = events_of(model, [tree.initiator]) if is_brief(model, tree.initiator) else []
        keys = {tree.initiator, *initiators_among(model, events), *without_law(model, events)}
        met = [group for group in groups if not keys.isdisjoint(group[0])]
        groups = [group for group in groups if keys.isdisjoint(group[0])]
        trees = [other for _, others in met for other in others]
        groups.append((keys.union(*[other for other, _ in met]), [*trees, tree]))
    return [trees for _, trees in groups]


def _of_group(model: Model, trees: list[EventTree], method: str, limits: Limits) -> Sequences:
    gates_by_end: dict[str, list[str]] = {}
    for tree in trees:
        for sequence in (sequence for sequence in tree.sequences if sequence.end):
            gates_by_end.setdefault(sequence.end, []).append(tree.gate_of(sequence))
    ends = {end: tuple(gates) for end, gates in gates_by_end.items()}
    everything = tuple(gate for tree in trees for gate in tree.gates)
    unions = [everything, *ends.values(), *[tuple(tree.gates) for tree in trees]]
    values = group_values(model, trees, unions, method, limits)

    def frequency(key: str | Union) -> float | None:
        return values.of[key] * values.scale if values.known else None

    def both(tree: EventTree, key: str | Union) -> tuple[float | None, float | None]:
        given = values.of[tree.initiator]
        share = values.of[key] / given if given else None
        return share and (min(share, 1.0) if values.standing.exact else share), frequency(key)

    rows, totals, notes = [], [], list(values.warnings)
    for tree in trees:
        initiator = model.as_written().event_trees[tree.name].initiator
        rows += [
            SequenceValue(tree.name, s.name, s.end or None, *both(tree, gate), s.label, model.file)
            for s, gate in zip(tree.sequences, tree.gates, strict=True)
        ]
        numbers = frequency(tree.initiator), *both(tree, tuple(tree.gates))
        totals.append(TreeValue(tree.name, initiator, *numbers, tree.label, model.file))
        if not values.known:
            message = (
                f"the initiator `{initiator}` has no frequency, so there are only probabilities"
            )
            advice = f"give it one in the model, or with `--set {initiator}=0.1/y`"
            notes.append(warning("no-frequency", message, advice, tree.location))
    time = model.time if timed(model, model.events_under(*everything)) else None
    by_end = {end: frequency(union) for end, union in ends.items()}
    total = frequency(everything)
    return Sequences(rows, by_end, totals, total, method, *values.standing, tuple(notes), time)


def combined(parts: Sequence[Sequences]) -> Sequences:
    """Of parts whose frequencies add up: other initiators, or other sequences of one tree."""
    ends: dict[str, list[float | None]] = {}
    for part in parts:
        for end, frequency in part.ends.items():
            ends.setdefault(end, []).append(frequency)
    totals = [(end, _sum(values)) for end, values in ends.items()]
    standing = reduce(Standing.combined, [Standing(p.exact, p.bound) for p in parts], EXACT)
    notes = [note for part in parts for note in part.warnings]
    times = {part.time for part in parts} - {None}
    if len(times) > 1:
        notes.append(warning("mission-time", "each file's frequencies are over its own mission"))
    rows = [row for part in parts for row in part.sequences]
    if not any(note.code == "similar-ends" for note in notes):  # as when they are in two files
        notes += lookalike_ends({row.end: Location(row.file) for row in rows if row.end})
    return Sequences(
        sorted(rows, key=_largest_first),
        dict(sorted(totals, key=lambda pair: -(pair[1] or 0))),
        sorted(_whole_trees(tree for part in parts for tree in part.trees), key=_largest_first),
        _sum(part.total for part in parts),
        parts[0].method,
        *standing,
        tuple(dict.fromkeys([*notes, *_repeats(rows)])),
        times.pop() if len(times) == 1 else None,
    )


def _whole_trees(parts: Iterable[TreeValue]) -> list[TreeValue]:
    """SAPHIRE spreads one tree's sequences over a file for each set of house events."""
    alike: dict[tuple[str, str, float | None], list[TreeValue]] = {}
    for part in parts:
        alike.setdefault((part.name, part.initiator, part.initiator_frequency), []).append(part)
    return [
        same[0]._replace(
            probability=_sum(part.probability for part in same),
            frequency=_sum(part.frequency for part in same),
        )
        for same in alike.values()
    ]


def _repeats(rows: Iterable[SequenceValue]) -> list[Diagnostic]:
    homes: dict[tuple[str, str], str] = {}
    notes: dict[tuple[str, str], Diagnostic] = {}
    for row in rows:
        if (home := homes.setdefault((row.tree, row.name), row.file)) != row.file:
            message = f"`{home}` also has the sequence `{row.tree}.{row.name}`"
            note = warning("same-sequence", message, "the totals count both", Location(row.file))
            notes.setdefault((row.file, row.tree), note)
    return list(notes.values())


def _sum(values: Iterable[float | None]) -> float | None:
    """Unknown if any part is."""
    parts = list(values)
    return None if None in parts else math.fsum(filter(None, parts))


def _largest_first(row: SequenceValue | TreeValue) -> tuple[float, float]:
    return -(row.frequency or 0), -(row.probability or 0)
