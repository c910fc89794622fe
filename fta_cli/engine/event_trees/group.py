"""The values of event trees that one initiator sets off, from one shared diagram."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.event_trees.frequencies import (
    Source,
    cut_set_sources,
    exact_sources,
    mean_frequencies,
)
from fta_cli.engine.event_trees.initiators import is_brief, sources_of, with_unit_frequencies
from fta_cli.engine.measures.measure import FREQUENCY, initiator_frequencies, initiators_among
from fta_cli.engine.messages.caveats import (
    EXACT,
    LOWER,
    UPPER,
    Standing,
    over_priority,
)
from fta_cli.engine.sets.limits import AUTO, Limits
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.model.diagnostics import Diagnostic, ModelError, UsageError, error, warning
from fta_cli.model.draft import INLINE
from fta_cli.model.event_tree import EventTree
from fta_cli.model.outcomes import overlap
from fta_cli.model.tree import Gate, Model

SHARED_STEPS = 20_000_000  # under a cutoff, after which each sequence is truncated alone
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
    roots[len(initiators) : len(initiators)] = sequences
    model = model._replace(gates={**model.gates, **gates}, top=top, measure=FREQUENCY)
    solved = SolvedModel(model, roots)
    names = list(dict.fromkeys(name for tree in trees for name in sources_of(model, tree)))
    brief = is_brief(model, initiators[0])
    if not by_cut_sets:
        values, notes = mean_frequencies(solved, exact_sources(solved, names, brief))
        standing = EXACT
    elif brief:
        values, standing, notes = _from_cut_sets(solved, len(initiators), names, method, limits)
        standing = standing.combined(UPPER if may_overlap else EXACT)  # the totals are sums
    else:
        message = f"only the exact method takes the initiator of `{trees[0].name}`"
        raise UsageError(message, "the others need one that has a `frequency`")
    if not all(map(math.isfinite, values)):
        message = f"a law under `{initiators[0]}` does not give a rate of failure"
        raise ModelError(error("no-frequency", message, "", trees[0].location))
    keys: list[str | Union] = [*initiators, *sequences, *joined]
    of = dict(zip(keys, values, strict=True))
    for union in unions:
        of.setdefault(union, math.fsum(of[gate] for gate in union))
    standing = standing.combined(over_priority(model).get(model.top, EXACT))
    return Values(of, not lacking, 0.0 if never else 1.0, standing, notes)


def _from_cut_sets(
    solved: SolvedModel, initiators: int, names: Sequence[str], method: str, limits: Limits
) -> tuple[list[float], Standing, list[Diagnostic]]:
    """The initiators, which are the first roots, stay exact: they are what probabilities are of."""
    if limits and not _is_easy(solved, limits):
        return _one_by_one(solved, initiators, names, method, limits)
    families = [solved.minimal_family(False, root=i).family for i in range(len(solved.tops))]
    kept = families
    if limits:
        from fta_cli.engine.measures.peaks import peaks

        weights, factor, _, _ = peaks(solved, FREQUENCY)
        kept = [family.at_least(weights, min(1.0, limits.number / factor)) for family in families]
    exact, standing = exact_sources(solved, names, True), EXACT
    is_whole = all(
        a.root == b.root for a, b in zip(kept[initiators:], families[initiators:], strict=True)
    )
    sources = exact
    if method != "exact" or not is_whole:
        by_sets = cut_set_sources(solved, names, kept[initiators:], method)
        sources = [_joined(*pair, initiators) for pair in zip(exact, by_sets, strict=True)]
        standing = EXACT if method == "exact" and solved.bdd.coherent else UPPER
    values, notes = mean_frequencies(solved, sources)
    if is_whole:
        return values, standing, notes
    return values, standing.combined(LOWER), [*notes, _truncated()]


def _truncated() -> Diagnostic:
    return warning("truncated", "the cutoff leaves out cut sets", "their frequency is not counted")


def _joined(exact: Source, by_sets: Source, count: int) -> Source:
    return by_sets._replace(rule=lambda p, q: [*exact.rule(p, q)[:count], *by_sets.rule(p, q)])


def _is_easy(solved: SolvedModel, limits: Limits) -> bool:
    try:
        return limits.cutoff != AUTO and bool(solved.bdd_within(SHARED_STEPS))
    except TooHard:
        return False


def _one_by_one(
    solved: SolvedModel, initiators: int, names: Sequence[str], method: str, limits: Limits
) -> tuple[list[float], Standing, list[Diagnostic]]:
    from fta_cli.engine.quantify import quantify
    from fta_cli.engine.truncated_model import truncate

    first = SolvedModel(solved.model, solved.tops[:initiators])
    values, notes = mean_frequencies(first, exact_sources(first, names, True))
    standing = EXACT
    for gate in solved.tops[initiators:]:
        part = truncate(SolvedModel(solved.model._replace(top=gate, warnings=())), limits)
        result = quantify(part, method)
        values.append(result.value)
        own = Standing(result.exact, result.bound)
        standing = standing.combined(own)
        notes += [note for note in result.warnings if note.code in ("unsettled", "approximate")]
        notes += [_truncated()] * part.partial
    return values, standing, notes
