"""Holds a model to its limits, and finds the cut sets that break them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from fta_cli.engine.measures.measure import FREQUENCY, INSTANT, MEAN, within_limit
from fta_cli.engine.measures.probabilities import timed
from fta_cli.engine.messages.caveats import empty_set, negation_in_exact
from fta_cli.engine.quantify import Quantification, quantify
from fta_cli.engine.sets.family import Family
from fta_cli.engine.sets.limits import NO_LIMITS, Limits, Rate
from fta_cli.engine.sets.minimal_family import MinimalFamily
from fta_cli.engine.sets.top_sets import TopSets, failure_costs, single_points_first, top_sets
from fta_cli.engine.sets.truncation import truncated
from fta_cli.engine.solved_model import SolvedModel, solve
from fta_cli.engine.truncated_model import truncate
from fta_cli.kernel import EMPTY
from fta_cli.model.diagnostics import Diagnostic, Location, ModelError, error, listed, warning
from fta_cli.model.evaluate import Evaluator
from fta_cli.model.numbers import complement
from fta_cli.model.tree import Check, Model, Waiver
from fta_cli.model.units import YEAR

MAX_NAMED = 10  # cut sets, for one failed check
_MEASURES = {
    "max_probability": INSTANT,
    "min_availability": INSTANT,
    "max_pfd_avg": MEAN,
    "max_frequency": FREQUENCY,
}


class Outcome(NamedTuple):
    check: Check
    gate: str
    passed: bool
    limit: float
    actual: float | None  # None for an order that is only known to reach the limit
    exact: bool = True
    bound: str | None = None  # of `actual`
    culprits: TopSets | None = None  # the sets that are too short, or else the likeliest
    waived: Sequence[Waiver] = ()
    warnings: Sequence[Diagnostic] = ()
    of_hazard: bool = False  # a frequency from initiators, which people give per year
    decided: bool = True  # False if the limit lies between the bounds; `passed` is then False too
    bounds: tuple[float, float] | None = None


def run_checks(
    model: Model, more: Sequence[Check] = (), limits: Limits = NO_LIMITS
) -> list[Outcome]:
    """The model's own checks, and then `more`. A check on the order needs no `limits`."""
    if not (model.checks or more):
        advice = "add `checks:` to the model, or give `--max-probability P` or `--min-order N`"
        raise ModelError(
            error("no-checks", "there is nothing to check", advice, Location(model.file))
        )
    checks = [_placed(model, check) for check in (*model.checks, *more)]
    outcomes = {}
    # A check on the order goes last, since it can use a diagram but need not build one.
    for i in sorted(range(len(checks)), key=lambda i: checks[i].kind == "min_order"):
        measure = _MEASURES.get(checks[i].kind, INSTANT)
        part = solve(model._replace(top=checks[i].gate or model.top, warnings=(), measure=measure))
        if checks[i].kind == "min_order":
            outcomes[i] = _order(part, checks[i])
        else:
            outcomes[i] = _probability(part, checks[i], limits)
        if i >= len(model.checks):
            outcomes[i] = _with_unit_warning(outcomes[i])
    return [outcomes[i] for i in range(len(checks))]


def _with_unit_warning(outcome: Outcome) -> Outcome:
    """For a limit given as an option: a bare number is per hour, and hazards go per year."""
    if not (outcome.of_hazard and outcome.limit) or isinstance(outcome.check.limit, Rate):
        return outcome
    limit = f"{outcome.limit:g}"
    message = (
        f"`--max-frequency {limit}` has no unit, so it is per hour: {outcome.limit * YEAR:g}/y"
    )
    note = warning("no-unit", message, f"write `{limit}/y` or `{limit}/h`")
    return outcome._replace(warnings=[*outcome.warnings, note])


def _placed(model: Model, check: Check) -> Check:
    """A check that was given as an option gets the location of its gate."""
    gate = check.gate or model.top
    if not gate:
        solve(model)  # says that a top must be chosen
    if gate not in model.gates:
        message = f"gate `{gate}` cannot be checked, as a name under it is not defined"
        raise ModelError(*model.warnings, error("unknown-name", message, "", check.location))
    return check if check.location.file else check._replace(location=model.gates[gate].location)


def _idle(check: Check, why: str) -> Diagnostic:
    return warning(
        "idle-check", f"this `{check.kind}` guards nothing, as {why}", "", check.location
    )


def _probability(solved: SolvedModel, check: Check, limits: Limits) -> Outcome:
    model, measure = solved.model, solved.measure
    if solved.initiators and measure != FREQUENCY:
        message = f"`{check.kind}` cannot judge `{model.top}`, as initiators take no time"
        advice = "use `max_frequency`, or put the check on a barrier's gate"
        raise ModelError(error("idle-check", message, advice, check.location))
    if measure == MEAN and not model.time and timed(model, solved.events):
        message = "`max_pfd_avg` needs a mission time above 0"
        raise ModelError(
            error(
                "no-time",
                message,
                "give `--time T`, or `mission_time` in the model",
                check.location,
            )
        )
    limit = Evaluator(model.parameters, None).value(check.limit)
    solved = truncate(solved, limits)
    result = quantify(solved)
    actual, exact, bound, notes = result.value, result.exact, result.bound, list(result.warnings)
    if any(note.code == "approximate" for note in notes):
        exact, bound = False, None
    passed = actual <= limit
    if check.kind == "min_availability":
        actual, bound = result.availability, bound and "lower"
        # Near 1 the digits are in the unavailability.
        passed = result.unavailability <= complement(limit) if limit > 0.5 else actual >= limit
    decided = True
    if solved.partial:
        verdict, actual, bound = _by_bounds(result, check.kind == "min_availability", limit)
        passed, decided = verdict is True, verdict is not None
    if result.constant is False:
        notes.append(_idle(check, f"`{model.top}` can never occur"))
    elif measure != FREQUENCY and limit == (0 if check.kind == "min_availability" else 1):
        notes.append(_idle(check, "every probability keeps that limit"))
    culprits = None
    if decided and not passed:
        minimal, values = solved.minimal_family(False), solved.set_values(measure)
        culprits = top_sets(
            [minimal.family], solved.events, solved.weights, "probability", MAX_NAMED, values
        )
        notes += _negation_notes(model, minimal)
    outcome = Outcome(check, model.top, passed, limit, actual, exact, bound, culprits, (), notes)
    return outcome._replace(
        of_hazard=bool(solved.initiators), decided=decided, bounds=result.bounds
    )


def _by_bounds(
    result: Quantification, availability: bool, limit: float
) -> tuple[bool | None, float, str | None]:
    """The verdict on a truncated result, the figure behind it, and which bound that is."""
    lower, upper = result.bounds or (result.value if result.bound == "lower" else 0.0, math.inf)
    verdict = within_limit((lower, upper), complement(limit) if availability else limit)
    value, bound = (upper, "upper") if verdict else (lower, "lower")
    if not availability:
        return verdict, value, bound
    return verdict, 1 - value, "lower" if verdict else "upper"


def _negation_notes(model: Model, minimal: MinimalFamily) -> list[Diagnostic]:
    notes = [] if minimal.coherent else negation_in_exact(model)
    return [*notes, empty_set(False)] if minimal.has_empty_set else notes


def _order(solved: SolvedModel, check: Check) -> Outcome:
    assert isinstance(check.limit, int)
    model, limit, names = solved.model, check.limit, solved.events
    conditions = [name for name in names if model.events[name].kind == "condition"]
    minimal = truncated(solved, False, max(0, limit - 1) + len(conditions), None)
    costs = failure_costs(model, minimal.events)

    def below(family: Family, order: int) -> Family:
        fewer = min(order - 1, len(names))
        return family.within(costs, fewer) if order else family._replace(root=EMPTY)

    short = below(minimal.family, limit)
    covered = {waiver: _covered(model, waiver.name) & set(names) for waiver in check.waivers}
    allowed = set().union(*covered.values())
    # A set is waived if it has a failure, and each of its failures has a waiver.
    uncovered = [0 if names[i >> 1] in allowed else cost for i, cost in enumerate(costs)]
    waived = short.within(uncovered, 0).minus(below(short, 1))
    rest, culprits = minimal.family.minus(waived), short.minus(waived)
    passed = culprits.root == EMPTY

    actual: float | None = None
    if not (passed and minimal.partial):
        actual = min(rest.by_order(), default=math.inf)
        while conditions and 0 < actual < math.inf and below(rest, int(actual)).root != EMPTY:
            actual -= 1
    used = [
        waiver
        for waiver, events in covered.items()
        if any(_has(waived, minimal, name) for name in events.difference(conditions))
    ]
    notes = _negation_notes(model, minimal)
    for waiver in (waiver for waiver in check.waivers if waiver not in used):
        message = f"the waiver of `{waiver.name}` excuses no cut set"
        advice = "" if covered[waiver] else f"`{model.top}` has no such event; "
        notes.append(warning("idle-waiver", message, advice + "remove it", waiver.location))
    if minimal.constant is False or not limit:
        notes.append(
            _idle(check, f"`{model.top}` can never occur" if limit else "any order will do")
        )
    elif passed:
        notes += _demands(model, minimal, rest, check, limit)
    named = None
    if not passed:
        parts, weights = single_points_first(culprits, costs), solved.weights
        named = top_sets(parts, minimal.events, weights, "order", MAX_NAMED)
    return Outcome(check, model.top, passed, limit, actual, True, None, named, used, notes)


def _has(family: Family, minimal: MinimalFamily, name: str) -> bool:
    return family.containing(2 * minimal.events.index(name)).root != EMPTY


def _covered(model: Model, name: str) -> set[str]:
    """The event itself, or a group's common-cause events."""
    written = model.as_written()
    made = model.events.keys() - written.events.keys() if name in written.groups else ()
    return {name, *[event for event in made if event.startswith(f"{name}[")]}


def _demands(
    model: Model, minimal: MinimalFamily, family: Family, check: Check, limit: int
) -> list[Diagnostic]:
    """A warning if the check passes only because a likely demand counts as a failure."""
    guards = [gate.inputs[-1] for gate in model.gates_under() if gate.logic.has_condition]
    gates = [name for name in guards if name in model.gates]
    suspects = {*guards, *(model.events_under(*gates) if gates else ())}
    if (size := family.size()) > 1:
        [first] = family.sets(range(2 * len(minimal.events)), 1)
        suspects.update(
            minimal.events[i >> 1] for i in first if family.containing(i).size() == size
        )
    costs = failure_costs(model, minimal.events)
    lighter = [0 if minimal.events[i >> 1] in suspects else cost for i, cost in enumerate(costs)]
    short = family.within(lighter, min(limit - 1, len(minimal.events)))
    unmarked = (n for n in minimal.events if n in suspects and model.events[n].kind != "condition")
    names = [name for name in unmarked if _has(short, minimal, name)]
    message = f"this `min_order` holds only by counting {listed(names)} among the failures"
    advice = "give a demand or a circumstance `kind: condition`"
    return [warning("demand", message, advice, check.location)] if names else []
