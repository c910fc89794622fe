"""What a change to a model does. Both versions are solved in one diagram, and compared there."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.bdd.circuit import ODD, Circuit, add_model
from fta_cli.engine.bdd.race import TooHard
from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, has_tests, measured, takes_no_time
from fta_cli.engine.measures.peaks import peaks
from fta_cli.engine.measures.probabilities import without_data
from fta_cli.engine.messages import progress
from fta_cli.engine.messages.caveats import (
    Standing,
    empty_set,
    lacking_data,
    negation_in_exact,
)
from fta_cli.engine.sets.bottom_up import BottomUp
from fta_cli.engine.sets.family import Family, by_literal
from fta_cli.engine.sets.top_sets import (
    TopSets,
    failure_costs,
    single_points,
    single_points_first,
    top_sets,
)
from fta_cli.engine.sets.truncation import TOO_HARD
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.engine.truncated_model import TruncatedModel
from fta_cli.formats.source import room_to_nest
from fta_cli.kernel import FROM_FALSE
from fta_cli.model.changes import Changes, check_changes, event_changes, gate_changes
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.tree import Model, in_natural_order

ROUNDING, INTEGRATION = 1e-13, 1e-7  # relative changes up to these may be noise


class Side(NamedTuple):
    model: Model
    unavailability: float | None
    availability: float | None
    standing: Standing
    mean: float | None  # over the mission, where proof tests make its end say little
    cut_sets: int
    single_points: int
    probabilities: dict[str, float]  # of the events; NaN where there is none
    value: float | None  # by the measure
    bounds: tuple[float, float] | None  # on that, if cut sets are left out


class Difference(NamedTuple):
    old: Side
    new: Side
    equivalent: bool | None  # None if truncation leaves it open
    added: TopSets
    removed: TopSets
    events: Changes
    gates: Changes
    checks: Changes
    warnings: list[Diagnostic]
    measure: str

    @property
    def trend(self) -> int | None:
        """Of the measure: 1 if it rises, -1 if it falls, and None if it is not known."""
        old, new = self.old, self.new
        if self.measure != INSTANT:
            return _trend(old.value, new.value, INTEGRATION)
        if old.unavailability is None or new.unavailability is None:
            return None
        if old.unavailability > 0.5:  # the digits are then in the availability
            return _trend(new.availability, old.availability, ROUNDING)
        return _trend(old.unavailability, new.unavailability, ROUNDING)

    @property
    def mean_trend(self) -> int | None:
        return _trend(self.old.mean, self.new.mean, INTEGRATION)

    @property
    def proven_rise(self) -> bool | None:
        """Whether the measure rises, going by its bounds; None if they overlap."""
        before, after = (
            side.bounds or (side.value or 0, side.value or 0) for side in (self.old, self.new)
        )
        return True if after[0] > before[1] else False if after[1] <= before[0] else None

    @property
    def increased(self) -> bool | None:
        old, new = self.old, self.new
        if self.trend is None or old.value is None or new.value is None:
            return None
        if old.bounds or new.bounds:
            if self.equivalent and not any(self.events) and old.model.time == new.model.time:
                return False
            if self.proven_rise is False and self.measure == INSTANT and new.mean is not None:
                return None  # the mean counts too, and the bounds are not on that
            return self.proven_rise
        return self.trend == 1 or (self.measure == INSTANT and self.mean_trend == 1)


def _trend(old: float | None, new: float | None, noise: float) -> int | None:
    if old is None or new is None:
        return None
    return 0 if math.isclose(old, new, rel_tol=noise) else 1 if new > old else -1


def difference(old: SolvedModel, new: SolvedModel, limit: int) -> Difference:
    """At most `limit` of the cut sets gained are listed, and as many of those lost."""
    models = (old.model, new.model)
    events = in_natural_order({*old.events, *new.events})
    weights = [_spread(solved, solved.weights, events) for solved in (old, new)]
    circuit = Circuit(len(events))
    for model in models:
        add_model(circuit, model, events, [model.top])
    coherent = circuit.is_coherent()
    bdd = None
    if isinstance(old, TruncatedModel) and isinstance(new, TruncatedModel):
        families, equivalent = _within_limits(old, new, circuit, events)
    else:
        bdd = TreeDiagram(circuit, events)
        families, equivalent = _whole(bdd, circuit)

    # Both are held to one measure, even if only one of them asks for it.
    measure = old.measure if new.measure == INSTANT else new.measure
    sides, only = [], []
    notes = [*old.warnings, *new.warnings, *_notes(*models, coherent)]
    with_mean = measure != FREQUENCY and any(has_tests(s.model, s.events) for s in (old, new))
    for i, solved in enumerate((old, new)):
        model, family, own = solved.model, families[i], weights[i]
        costs = failure_costs(model, events)
        fails = works = mean = value = values = None
        standing = solved.standing
        if not without_data(model, solved.events):
            if bdd:
                fails, works = bdd.evaluate(own[::2], own[1::2], [bdd.roots[i], bdd.roots[i] ^ 1])
            else:
                top = solved.bdd.roots[0]
                fails, works = solved.bdd.evaluate(*solved.probabilities, [top, top ^ 1])
            value, mean = fails, solved.mission.mean if with_mean else None
            if measure == INSTANT:
                notes += takes_no_time(solved)
            else:
                value, standing, more = measured(solved, measure)
                values = solved.set_values(measure, events)
                notes += more
        counts = family.size(), single_points(family, costs).size()
        probabilities = dict(zip(events, own[::2], strict=True))
        sides.append(
            Side(
                model,
                fails,
                works,
                standing,
                mean,
                *counts,
                probabilities,
                value,
                _bounds(solved, measure, value, standing),
            )
        )
        parts = single_points_first(family.minus(families[1 - i]), costs)
        only.append(top_sets(parts, events, own, "order", limit, values))
    with room_to_nest():
        changes = event_changes(*models), gate_changes(*models), check_changes(*models)
    notes = list(dict.fromkeys(notes))
    if not coherent and any(not cut.events for part in only for cut in part.sets):
        notes.append(empty_set(False))
    return Difference(sides[0], sides[1], equivalent, only[1], only[0], *changes, notes, measure)


def _whole(bdd: TreeDiagram, circuit: Circuit) -> tuple[list[Family], bool | None]:
    """Each model's cut sets in one store, and whether the two are the same function."""
    store = bdd.families(FROM_FALSE)
    families = [
        Family(store, store.expand(store.solutions(root)), bdd.order()) for root in bdd.roots
    ]
    equivalent = families[0].root == families[1].root
    if equivalent and not bdd.coherent and bdd.roots[0] != bdd.roots[1]:
        circuit.outputs = [circuit.gate(ODD, circuit.outputs)]  # cut sets say too little here
        equivalent = TreeDiagram(circuit, bdd.events).constant is False
    return families, equivalent


def _within_limits(
    old: TruncatedModel, new: TruncatedModel, circuit: Circuit, events: Sequence[str]
) -> tuple[list[Family], bool | None]:
    """The sets that pass under either model's data, so that new data gain or lose none."""
    peak = [peaks(side, side.measure) for side in (old, new)]
    pairs = zip(
        *[_spread(side, own.weights, events) for side, own in zip((old, new), peak, strict=True)],
        strict=True,
    )
    weights, max_order = [max(pair) for pair in pairs], old.limits.max_order
    cutoff = min(1.0, old.limits.number / peak[0].factor, new.limits.number / peak[1].factor)
    try:
        pruned = BottomUp(circuit, False).run(
            max_order, cutoff, weights, progress.step_budget.get()
        )
    except OverflowError:
        raise TooHard(*TOO_HARD) from None
    families = [part.minimal.truncated(max_order, cutoff, weights) for part in pruned]
    if families[0].root != families[1].root:
        return families, False
    return families, True if circuit.outputs[0] == circuit.outputs[1] else None


def _bounds(
    solved: SolvedModel, measure: str, value: float | None, standing: Standing
) -> tuple[float, float] | None:
    if not solved.partial or value is None:
        return None
    proven = solved.bounds if solved.measure == measure else None
    return proven or (value if standing.bound == "lower" else 0.0, math.inf)


def _spread(solved: SolvedModel, weights: Sequence[float], events: Sequence[str]) -> list[float]:
    """Its weights by literal, over the events of both. One that it lacks never occurs in it."""
    p, q = (dict(zip(solved.events, weights[sign::2], strict=True)) for sign in (0, 1))
    return by_literal([p.get(name, 0.0) for name in events], [q.get(name, 1.0) for name in events])


def _notes(old: Model, new: Model, coherent: bool) -> list[Diagnostic]:
    notes = [] if coherent else negation_in_exact(old) or negation_in_exact(new)
    for model in (old, new):
        effect = f"only the logic of `{model.file}` is compared"
        notes += lacking_data(model, model.events_under(), effect)
    return notes
