"""The values of event trees that one initiator sets off, with the totals of their sequences."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.event_trees.initiators import is_brief, sources_of, with_unit_frequencies
from fta_cli.engine.event_trees.task import Task
from fta_cli.engine.measures.measure import FREQUENCY, initiator_frequencies, initiators_among
from fta_cli.engine.messages.caveats import (
    EXACT,
    UPPER,
    Standing,
    over_priority,
)
from fta_cli.engine.sets.limits import Limits
from fta_cli.model.diagnostics import Diagnostic, ModelError, UsageError, error
from fta_cli.model.draft import INLINE
from fta_cli.model.event_tree import EventTree
from fta_cli.model.outcomes import overlap
from fta_cli.model.tree import Gate, Model

Union = tuple[str, ...]  # gates of sequences


class Values(NamedTuple):
    """Per hour, by a gate's name or a union. If not `known`, they are for an initiator of 1."""

    of: dict[str | Union, float]
    known: bool
    scale: float  # from these values to frequencies: 0 for an initiator that never occurs
    standing: Standing
    warnings: Sequence[Diagnostic]


def group_values(
    model: Model, trees: Sequence[EventTree], unions: Sequence[Union], method: str, limits: Limits
) -> Values:
    """For each initiator, each sequence, and each union of sequences."""
    initiators = list(dict.fromkeys(tree.initiator for tree in trees))
    lacking = [n for n in initiators if n in model.events and model.events[n].law is None]
    rates = initiator_frequencies(model, initiators_among(model, [*{*initiators} - {*model.gates}]))
    never = initiators if len(initiators) == 1 and rates.get(initiators[0]) == 0 else []
    model = with_unit_frequencies(model, lacking + never)
    sequences = [gate for tree in trees for gate in tree.gates]
    by_cut_sets = method != "exact" or bool(limits)
    may_overlap = len(trees) > 1 or overlap(trees[0]) is not None
    joined = [u for u in dict.fromkeys(unions) if len(u) > 1 and may_overlap and not by_cut_sets]
    # Gates of our own, under names that no user's can have. The first is the model's top.
    inputs = [tuple(sequences), *[(name,) for name in initiators], *joined]
    gates = {f"{INLINE}{i}": Gate(f"{INLINE}{i}", "or", names) for i, names in enumerate(inputs)}
    top, *roots = gates
    model = model._replace(gates={**model.gates, **gates}, top=top, measure=FREQUENCY)
    names = list(dict.fromkeys(name for tree in trees for name in sources_of(model, tree)))
    brief = is_brief(model, initiators[0])
    if by_cut_sets and not brief:
        message = f"only the exact method takes the initiator of `{trees[0].name}`"
        raise UsageError(message, "the others need one that has a `frequency`")
    task = Task(model, roots[: len(initiators)], names, brief, method, limits)
    values, standing, notes = task.solve([*sequences, *roots[len(initiators) :]])
    if by_cut_sets and may_overlap:  # the totals are then sums
        standing = standing.combined(UPPER)
    if not all(map(math.isfinite, values)):
        message = f"a law under `{initiators[0]}` does not give a rate of failure"
        raise ModelError(error("no-frequency", message, "", trees[0].location))
    keys: list[str | Union] = [*initiators, *sequences, *joined]
    of = dict(zip(keys, values, strict=True))
    for union in unions:
        of.setdefault(union, math.fsum(of[gate] for gate in union))
    standing = standing.combined(over_priority(model).get(model.top, EXACT))
    return Values(of, not lacking, 0.0 if never else 1.0, standing, notes)
