"""Holds a model to its limits, and finds the cut sets that break them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.caveats import empty_set, non_coherent
from fta_cli.engine.excerpt import Excerpt, excerpt, failure_costs, single_points_first
from fta_cli.engine.family import Family
from fta_cli.engine.found import Found, found_in
from fta_cli.engine.probabilities import weights_of
from fta_cli.engine.quantify import quantify
from fta_cli.engine.solution import solve
from fta_cli.engine.truncated import truncated
from fta_cli.kernel import EMPTY, UNIT
from fta_cli.model.diagnostics import Diagnostic, Location, ModelError, error, listed, warning
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.numbers import complement
from fta_cli.model.tree import Check, Model, Waiver

MOST_NAMED = 10  # cut sets, for one failed check


class Outcome(NamedTuple):
    check: Check
    gate: str
    passed: bool
    limit: float
    actual: float | None  # None for an order that is only known to reach the limit
    exact: bool = True
    bound: str | None = None  # of `actual`
    culprits: Excerpt | None = None  # the sets that are too short, or else the likeliest
    waived: Sequence[Waiver] = ()
    warnings: Sequence[Diagnostic] = ()


def run_checks(model: Model, more: Sequence[Check] = ()) -> list[Outcome]:
    """The model's own checks, and then `more`."""
    if not (model.checks or more):
        advice = "add `checks:` to the model, or give `--max-probability P` or `--min-order N`"
        raise ModelError(
            error("no-checks", "there is nothing to check", advice, Location(model.file))
        )
    outcomes = []
    for check in (*model.checks, *more):
        part = model._replace(top=check.gate or model.top, warnings=())
        if part.top not in model.gates:
            message = f"gate `{part.top}` cannot be checked, as a name under it is not defined"
            raise ModelError(*model.warnings, error("unknown-name", message, "", check.location))
        if not check.location.file:
            check = check._replace(location=model.gates[part.top].location)
        judge = _order if check.kind == "min_order" else _probability
        outcomes.append(judge(part, check))
    return outcomes


def _idle(check: Check, why: str) -> Diagnostic:
    return warning(
        "idle-check", f"this `{check.kind}` guards nothing, as {why}", "", check.location
    )


def _probability(model: Model, check: Check) -> Outcome:
    limit = Evaluator(model.parameters, None).value(check.limit)
    result = quantify(model)
    actual, exact, bound = result.unavailability, result.exact, result.bound
    notes = list(result.warnings)
    if check.kind == "max_pfd_avg":
        from fta_cli.engine.curve import curve

        course = curve(model, points=2)
        actual, notes = course.mean, [w for w in course.warnings if w.code == "approximate"]
        exact, bound = (False, None) if notes else (exact, bound)
    passed = actual <= limit
    if check.kind == "min_availability":
        actual, bound = result.availability, bound and "lower"
        # Near 1 the digits are in the unavailability.
        passed = result.unavailability <= complement(limit) if limit > 0.5 else actual >= limit
    if result.constant is False:
        notes.append(_idle(check, f"`{model.top}` can never occur"))
    elif limit == (0 if check.kind == "min_availability" else 1):
        notes.append(_idle(check, "every probability keeps that limit"))
    culprits = None
    if not passed:
        found = found_in(solve(model), False)
        weights = weights_of(model, found.events)
        culprits = excerpt([found.family], found.events, weights, "probability", MOST_NAMED)
        if not found.coherent:
            notes.append(non_coherent(False))
        if found.constant is None and found.family.root == UNIT:
            notes.append(empty_set(False))
    return Outcome(check, model.top, passed, limit, actual, exact, bound, culprits, (), notes)


def _order(model: Model, check: Check) -> Outcome:
    assert isinstance(check.limit, int)
    limit, names = check.limit, model.events_under()
    conditions = [name for name in names if model.events[name].kind == "condition"]
    found = truncated(model, False, max(0, limit - 1) + len(conditions), None)
    costs = failure_costs(model, found.events)

    def below(family: Family, order: int) -> Family:
        fewer = min(order - 1, len(names))
        return family.within(costs, fewer) if order else family._replace(root=EMPTY)

    short = below(found.family, limit)
    covered = {waiver: _covered(model, waiver.name) & set(names) for waiver in check.waivers}
    allowed = set().union(*covered.values())
    # A set is waived if it has a failure, and each of its failures has a waiver.
    uncovered = [cost * (found.events[i >> 1] not in allowed) for i, cost in enumerate(costs)]
    waived = short.within(uncovered, 0).minus(below(short, 1))
    rest, culprits = found.family.minus(waived), short.minus(waived)
    passed = culprits.root == EMPTY

    actual: float | None = None
    if not (passed and found.partial):
        actual = min(rest.by_order(), default=math.inf)
        while conditions and 0 < actual < math.inf and below(rest, int(actual)).root != EMPTY:
            actual -= 1
    used = [
        waiver
        for waiver, events in covered.items()
        if any(_has(waived, found, name) for name in events.difference(conditions))
    ]
    notes = [] if found.coherent else [non_coherent(False)]
    if found.constant is None and found.family.root == UNIT:
        notes.append(empty_set(False))
    for waiver in (waiver for waiver in check.waivers if waiver not in used):
        message = f"the waiver of `{waiver.name}` excuses no cut set"
        advice = "" if covered[waiver] else f"`{model.top}` has no such event; "
        notes.append(warning("idle-waiver", message, advice + "remove it", waiver.location))
    if found.constant is False or not limit:
        notes.append(
            _idle(check, f"`{model.top}` can never occur" if limit else "any order will do")
        )
    elif passed:
        notes += _demands(model, found, rest, check, limit)
    named = None
    if not passed:
        parts, weights = single_points_first(culprits, costs), weights_of(model, found.events)
        named = excerpt(parts, found.events, weights, "order", MOST_NAMED)
    return Outcome(check, model.top, passed, limit, actual, True, None, named, used, notes)


def _has(family: Family, found: Found, name: str) -> bool:
    return family.containing(2 * found.events.index(name)).root != EMPTY


def _covered(model: Model, name: str) -> set[str]:
    """The event itself, or a group's common-cause events."""
    written = model.as_written()
    made = model.events.keys() - written.events.keys() if name in written.groups else ()
    return {name, *[event for event in made if event.startswith(f"{name}[")]}


def _demands(
    model: Model, found: Found, family: Family, check: Check, limit: int
) -> list[Diagnostic]:
    """An event that is no failure, but is not marked so, lets single points pass for pairs."""
    guards = [gate.inputs[-1] for gate in model.gates_under() if gate.kind == "inhibit"]
    gates = [name for name in guards if name in model.gates]
    suspects = {*guards, *(model.events_under(*gates) if gates else ())}
    if (size := family.size()) > 1:
        [first] = family.sets(range(2 * len(found.events)), 1)
        suspects.update(found.events[i >> 1] for i in first if family.containing(i).size() == size)
    costs = failure_costs(model, found.events)
    lighter = [cost * (found.events[i >> 1] not in suspects) for i, cost in enumerate(costs)]
    short = family.within(lighter, min(limit - 1, len(found.events)))
    unmarked = (n for n in found.events if n in suspects and model.events[n].kind != "condition")
    names = [name for name in unmarked if _has(short, found, name)]
    message = f"this `min_order` holds only by counting {listed(names)} among the failures"
    advice = "give a demand or a circumstance `kind: condition`"
    return [warning("demand", message, advice, check.location)] if names else []
