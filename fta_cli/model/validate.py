"""From a draft to a model, or to all of its mistakes at once."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.model.diagnostics import Diagnostic, ModelError
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Call
from fta_cli.model.read_only import ReadOnly
from fta_cli.model.tree import SYSTEM, Cache, Model
from fta_cli.model.validation.gates import check_gates, check_inputs, order_gates
from fta_cli.model.validation.names import settle_names, warn_of_undeclared
from fta_cli.model.validation.scope import (
    excuse_unused_rows,
    names_under,
    summarise_outside,
    warn_of_event_notes,
)
from fta_cli.model.validation.tops import choose_top, place_checks, require_gates_of_checks, roots
from fta_cli.model.validation.unused import (
    check_junctions,
    check_unused,
    check_unused_parameters,
)


def validate(
    draft: Draft,
    top: str | None = None,
    settings: Mapping[str, object] | None = None,
    time: object = None,
    whole: bool = False,
) -> Model:
    """The model, or a `ModelError`.

    With `whole`, a file with several tops needs none chosen, and no message is held back.
    """
    if draft.event_trees or draft.event_tree_faults:
        from fta_cli.model.validation import event_trees

        event_trees.add_sequence_gates(draft, top)
    implied = top is None and draft.top is None and bool(draft.sequence_gates)
    undeclared = settle_names(draft)
    check_gates(draft)
    order = order_gates(draft)
    used = {name for gate in draft.gates.values() for name in gate.inputs}
    used.update(draft.sequence_gates, *[tree.names for tree in draft.event_trees.values()])
    chosen: str | None
    if implied:
        event_trees.check_idle_gates(draft, roots(draft, used))
        tops, several, whole, chosen = [], True, True, event_trees.implied_top(draft)
    else:
        tops = roots(draft, used) if whole and top is None and draft.top is None else []
        several = len(tops) > 1
        chosen = tops[0] if several else choose_top(draft, top, used, order)
    dropped = check_inputs(draft, None if several else chosen, order)
    if draft.event_trees:
        event_trees.drop_broken_trees(draft, dropped)
        event_trees.place_checks(draft)
    place_checks(draft, chosen, used)
    wanted = tops if several or chosen is None else [chosen]
    inside = names_under(draft, [*wanted, *(draft.sequence_gates if whole else ())])
    warn_of_undeclared(draft, undeclared, None if whole else inside)
    if several and not implied:
        require_gates_of_checks(draft, tops)
    used.update(check.gate for check in draft.checks if check.gate)
    used.update(member for group in draft.groups.values() for member in group.members)
    check_junctions(draft, used)
    check_unused(draft, chosen, used, told=several or top is not None)
    if draft.formulas:
        from fta_cli.model.validation.formulas import read_formulas

        read_formulas(draft)
    if settings or time is not None:
        from fta_cli.model.settings import apply_settings

        apply_settings(draft, settings or {}, time)
    check_unused_parameters(draft)
    cache = Cache(draft.numbers())
    _apply_enablers(draft)
    mission_time = _check_numbers(draft)
    warn_of_event_notes(draft, inside)
    if chosen is not None and not whole:
        if excused := excuse_unused_rows(draft, inside):
            _drop_data(draft, excused)
            _drop_data(cache.draft, excused)
            mission_time = _check_numbers(draft)  # a faulty table had kept groups from their checks
        summarise_outside(draft, chosen, inside)
    elif chosen is None and any(d.code == "several-tops" for d in draft.diagnostics) and not whole:
        summarise_outside(draft, None, set())

    diagnostics = sorted(dict.fromkeys(draft.diagnostics), key=lambda d: d.location)
    if draft.has_errors():
        raise ModelError(*diagnostics)
    assert chosen is not None
    # The file's measure is for its own top. A sequence takes no time, so only its frequency counts.
    is_other_top = chosen in draft.sequence_gates and draft.top and draft.top.name != chosen
    model = Model(
        top=chosen,
        gates=ReadOnly({name: draft.gates[name] for name in order if name not in dropped}),
        events=ReadOnly(draft.events),
        name=draft.name,
        label=draft.label,
        notes=draft.notes,
        warnings=tuple(diagnostics),
        file=draft.file,
        diagram=draft.diagram if chosen == SYSTEM else None,
        parameters=ReadOnly(draft.parameters),
        mission=draft.mission,
        time=mission_time,
        groups=ReadOnly(draft.groups),
        checks=tuple(draft.checks),
        settings={name: str(value) for name, value in (settings or {}).items()},
        unkept=tuple(draft.unkept),
        sources=ReadOnly(draft.sources),
        tops=tuple(tops) if several else (),
        cache=cache,
        measure=None if is_other_top else draft.measure,
        event_trees=ReadOnly(draft.event_trees),
        sequence_gates=frozenset(draft.sequence_gates),
        top_implied=implied,
        event_tree_faults=tuple(draft.event_tree_faults),
    )
    if draft.bare_frequencies:
        from fta_cli.model.validation.frequencies import bare_frequencies

        model = model._replace(warnings=(*model.warnings, *bare_frequencies(draft, model)))
    return _finished(draft, model)


def with_settings(model: Model, settings: Mapping[str, str]) -> Model:
    """The model as if it had been read with these settings too. Its warnings are those they add."""
    from fta_cli.model.settings import apply_settings

    assert model.cache is not None
    draft = model.cache.draft.numbers()
    apply_settings(draft, settings, None)
    _apply_enablers(draft)
    time = _check_numbers(draft)
    if draft.has_errors():
        raise ModelError(*draft.diagnostics)
    events, parameters = ReadOnly(draft.events), ReadOnly(draft.parameters)
    changed = model.as_written()._replace(events=events, parameters=parameters, time=time)
    notes = tuple(draft.diagnostics)
    return _finished(
        draft, changed._replace(settings=settings, measure=model.measure, warnings=notes)
    )


def _drop_data(draft: Draft, names: set[str]) -> None:
    draft.faulty.clear()
    rows = {draft.events[name].location[:2] for name in names}
    rows.update(place[:2] for name, place in draft.repeats if name in names)
    draft.parameter_uses = [use for use in draft.parameter_uses if use[0].location[:2] not in rows]
    draft.formulas = [f for f in draft.formulas if f.call.location[:2] not in rows]
    for name in names:
        draft.events[name] = draft.events[name]._replace(law=None, house=None)


def _finished(draft: Draft, model: Model) -> Model:
    if warnings := _late_warnings(draft, model):
        model = model._replace(warnings=(*model.warnings, *warnings))
    if not model.groups:
        return model
    from fta_cli.model.common_cause import expanded

    return expanded(model)


def _apply_enablers(draft: Draft) -> None:
    """Put `enabler: true` into each such event's law, wherever that came from."""
    for name, event in draft.events.items():
        if not event.enabler or event.law is None:
            continue
        if isinstance(event.law, Call) and event.law.op == "frequency":
            message = f"`{name}` has both `frequency` and `enabler`"
            draft.error("conflict", message, event.location, "an initiator is no enabler; keep one")
        else:
            draft.events[name] = event._replace(law=Call("enabler", event.law))


def _late_warnings(draft: Draft, model: Model) -> list[Diagnostic]:
    """Warnings that need the finished model: likely slips, and settings with no effect."""
    warnings = []
    if model.settings:
        from fta_cli.model.settings import idle_settings

        warnings += idle_settings(draft, model)
    if any(isinstance(event.law, Call) for event in model.events.values()):
        from fta_cli.model.validation.slips import likely_slips

        warnings += likely_slips(model)
    return warnings


def _check_numbers(draft: Draft) -> float | None:
    """Check the numbers, and return the mission time. Fixed probabilities need no imports."""
    if draft.groups:
        from fta_cli.model.common_cause import check_groups

        check_groups(draft)
    if draft.event_trees:
        from fta_cli.model.validation.event_trees import check_initiators

        check_initiators(draft)
    values = [draft.mission, *[event.law for event in draft.events.values()]]
    values += [check.limit for check in draft.checks]
    if draft.groups or draft.parameters or draft.parameter_uses or Call in map(type, values):
        from fta_cli.model.validation.values import check_values

        return check_values(draft)
    assert not isinstance(draft.mission, Call)
    return draft.mission
