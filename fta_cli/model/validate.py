"""From a draft to a model, or to all of its mistakes at once."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.model.diagnostics import Diagnostic, Location, ModelError, listed
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.expression import Call, calls
from fta_cli.model.graph import dependency_order, show_loop
from fta_cli.model.read_only import ReadOnly
from fta_cli.model.settings import apply_settings, idle_settings
from fta_cli.model.tree import SYSTEM, Cache, Event, Gate, Model

MAX_LOOPS = 20


def validate(
    draft: Draft,
    top: str | None = None,
    settings: Mapping[str, object] | None = None,
    time: object = None,
    whole: bool = False,
) -> Model:
    """With `whole`, a file that has several tops needs none chosen."""
    _settle_names(draft)
    for gate in list(draft.gates.values()):
        _check_gate(draft, gate)
    order = _order_gates(draft)
    used = {name for gate in draft.gates.values() for name in gate.inputs}
    tops = _roots(draft, used) if whole and top is None and draft.top is None else []
    several = len(tops) > 1
    chosen = tops[0] if several else _choose_top(draft, top, used)
    dropped = _check_inputs(draft, None if several else chosen, order)
    _check_checks(draft, chosen, used)
    if several:
        _require_gates_of_checks(draft, tops)
    used.update(check.gate for check in draft.checks if check.gate)
    used.update(member for group in draft.groups.values() for member in group.members)
    _check_junctions(draft, used)
    _check_unused(draft, chosen, used, told=several or top is not None)
    _check_unused_parameters(draft)
    apply_settings(draft, settings or {}, time)
    mission_time = _check_numbers(draft)

    found = sorted(dict.fromkeys(draft.diagnostics), key=lambda d: d.location)
    if draft.has_errors():
        raise ModelError(*found)
    assert chosen is not None
    model = Model(
        top=chosen,
        gates=ReadOnly({name: draft.gates[name] for name in order if name not in dropped}),
        events=ReadOnly(draft.events),
        name=draft.name,
        label=draft.label,
        notes=draft.notes,
        warnings=tuple(found),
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
        cache=Cache(),
    )
    if doubts := _doubts(draft, model):
        model = model._replace(warnings=(*model.warnings, *doubts))
    if not model.groups:
        return model
    from fta_cli.model.common_cause import expanded

    return expanded(model)


def _doubts(draft: Draft, model: Model) -> list[Diagnostic]:
    """Warnings that need the finished model: likely slips, and settings with no effect."""
    found = idle_settings(draft, model)
    if any(isinstance(event.law, Call) for event in model.events.values()):
        from fta_cli.model.slips import likely_slips

        found += likely_slips(model)
    return found


def _check_numbers(draft: Draft) -> float | None:
    """Returns the mission time. A model of fixed probabilities is spared the imports."""
    if draft.groups:
        from fta_cli.model.common_cause import check_groups

        check_groups(draft)
    values = [draft.mission, *[event.law for event in draft.events.values()]]
    values += [check.limit for check in draft.checks]
    if draft.groups or draft.parameters or draft.parameter_uses or Call in map(type, values):
        from fta_cli.model.values import check_values

        return check_values(draft)
    assert not isinstance(draft.mission, Call)
    return draft.mission


def _settle_names(draft: Draft) -> None:
    """Tell gates from events, and give our own names a spelling that no other has."""
    for mention in draft.mentions:
        gate = draft.gates.get(mention.name)
        if gate:
            again = gate._replace(label=mention.label, location=mention.location)
            draft.add_gate(again, draft.inputs[gate.name])
        elif mention.name not in draft.broken:
            draft.add_event(mention)
    for event in draft.events.values():
        if event.house is not None and event.law is not None:
            message = f"`{event.name}` is a house event and also has failure data"
            draft.error("conflict", message, event.location, "keep one")
    for name in draft.gates.keys() & draft.events.keys():
        draft.error(
            "conflict",
            f"`{name}` is both a gate and an event",
            draft.events[name].location,
            f"the gate is at {draft.gates[name].location}; rename or remove one",
        )
    qualitative = all(name.startswith(INLINE) for name in draft.events)
    ours = [name for name in (*draft.gates, *draft.events) if name.startswith(INLINE)]
    if ours:
        _respell(draft, ours)
    declared = draft.gates.keys() | draft.events.keys() | draft.broken
    for event in draft.undeclared:
        if event.name not in declared:
            draft.events[event.name] = event
            if not qualitative:
                message = f"`{event.name}` is not defined, so it is a basic event with no data"
                draft.warn(
                    "undeclared-event", message, event.location, draft.hint(event.name, declared)
                )
    if qualitative and draft.implies_events:
        for inputs in (*draft.inputs.values(), draft.blocks):
            for name, location in inputs:
                if name not in draft.gates and name not in draft.broken:
                    draft.events.setdefault(name, Event(name, location=location))


def _respell(draft: Draft, ours: list[str]) -> None:
    taken = {reference.name for inputs in draft.inputs.values() for reference in inputs}
    taken.update(draft.gates, draft.events)
    spelled = {}
    for name in ours:
        free = name[1:]
        while free in taken:
            free += "'"
        taken.add(free)
        spelled[name] = free
        if name in draft.events:
            draft.events[free] = draft.events.pop(name)._replace(name=free)
    gates, inputs = draft.gates, draft.inputs
    draft.gates, draft.inputs = {}, {}
    for name, gate in gates.items():
        references = inputs[name]
        if name in spelled or not spelled.keys().isdisjoint(gate.inputs):
            references = [Reference(spelled.get(n, n), where) for n, where in references]
            gate = gate._replace(
                name=spelled.get(name, name), inputs=tuple(n for n, _ in references)
            )
        draft.gates[gate.name], draft.inputs[gate.name] = gate, references


def _check_gate(draft: Draft, gate: Gate) -> None:
    name, kind, count = gate.name, gate.kind, len(gate.inputs)
    what = f"this `{kind}`" if gate.inline else f"gate `{name}`"
    if name in draft.broken:
        return
    if not count:
        draft.error("no-inputs", f"{what} has no inputs", gate.location, "give it at least one")
    elif kind == "not" and count > 1:
        advice = "use `nor` for none of them, or `nand` for not all of them"
        draft.error("input-count", f"`not` takes one input, not {count}", gate.location, advice)
    elif kind == "inhibit" and count < 2:
        message = "`inhibit` needs an input and a condition"
        draft.error("input-count", message, gate.location, "list the condition last")
    elif kind == "atleast" and not 1 <= gate.k <= count:
        message = f"{what} asks for {gate.k} of {count} inputs"
        draft.error("k-range", message, gate.location, f"k must be from 1 to {count}")
    if kind == "priority_and":
        message = f"{what} is a priority AND, and is analysed as `and`"
        draft.warn("priority-and", message, gate.location, "the order of failures is ignored")
    if len(set(gate.inputs)) == count:
        return
    seen = set()
    for repeated, location in draft.inputs[name]:
        if repeated in seen:
            message = f"`{repeated}` is an input of {what} more than once"
            if kind in ("atleast", "xor"):
                advice = "it would count twice; give each item a name of its own"
                draft.error("repeated-input", message, location, advice)
            else:
                advice = "one name is one event, so the repeat changes nothing"
                draft.warn("repeated-input", message, location, advice)
        seen.add(repeated)
    if kind not in ("atleast", "xor", "inhibit"):
        draft.gates[name] = gate._replace(inputs=tuple(dict.fromkeys(gate.inputs)))


def _order_gates(draft: Draft) -> list[str]:
    loops: list[list[str]] = []

    def report(loop: list[str]) -> None:
        loops.append(loop)
        closing = next(r for r in draft.inputs[loop[-2]] if r.name == loop[-1])
        message = f"the gates form a loop: {show_loop(loop)}"
        draft.error("loop", message, closing.location, "a gate cannot feed itself; cut one link")
        if len(loops) == MAX_LOOPS:
            raise ModelError(*draft.diagnostics)

    order = dependency_order({name: gate.inputs for name, gate in draft.gates.items()}, report)
    if loops:
        draft.broken.add(loops[0][0])
    return order


def _roots(draft: Draft, used: set[str]) -> list[str]:
    """The named gates that feed no other."""
    return [name for name, gate in draft.gates.items() if name not in used and not gate.inline]


def _choose_top(draft: Draft, wanted: str | None, used: set[str]) -> str | None:
    start = Location(draft.file, 1, 1)
    told = draft.top if wanted is None else Reference(wanted, Location(draft.file))
    if told:
        name = told.name if told.name in draft.gates else draft.aliases.get(told.name, told.name)
        if name in draft.gates:
            return name
        if name in draft.events:
            draft.error("bad-top", f"the top `{name}` is an event", told.location, "name a gate")
        elif name not in draft.broken:
            advice = draft.hint(name, draft.gates)
            draft.error("unknown-name", f"there is no gate `{name}`", told.location, advice)
        return None
    tops = _roots(draft, used)
    if len(tops) == 1:
        return tops[0]
    # Another mistake, such as a misspelt input, may be all that leaves a gate unused.
    meant = _meant(draft, used)
    tops = [name for name in tops if name not in meant]
    if len(tops) > 1 and not draft.broken:
        draft.error(
            "several-tops",
            f"{len(tops)} gates could be the top event: {listed(tops, most=30)}",
            draft.gates[tops[1]].location,
            "choose one with `--top NAME` or `top: NAME`",
        )
    elif not draft.gates and not draft.has_errors():
        draft.error("no-gates", "the model has no gates", start, "`fta example` prints a model")
    return None


def _meant(draft: Draft, used: set[str]) -> set[str]:
    """The names that unknown inputs were probably meant to be."""
    known = draft.gates.keys() | draft.events.keys()
    advice = " ".join(draft.hint(name, known) for name in sorted(used - known - draft.broken))
    return set(advice.split("`")[1::2])


def _check_inputs(draft: Draft, top: str | None, order: list[str]) -> set[str]:
    """Report unknown inputs. Return the gates outside the top's tree that they leave undefined."""
    known = draft.gates.keys() | draft.events.keys()
    for name, location in draft.blocks:
        if name not in known and name not in draft.broken:
            advice = draft.hint(name, known) or "define it as a gate or an event"
            draft.error("unknown-name", f"`{name}` is not defined", location, advice)
    faulty = [gate.name for gate in draft.gates.values() if not known.issuperset(gate.inputs)]
    if not faulty:
        return set()
    under = {top} if top else set(order)
    for name in reversed(order):
        if name in under:
            under.update(draft.gates[name].inputs)
    for gate in faulty:
        for name, location in draft.inputs[gate]:
            if name in known or name in draft.broken:
                continue
            advice = draft.hint(name, known) or "define it as a gate or an event"
            message = f"`{name}` is not defined"
            if gate in under:
                draft.error("unknown-name", message, location, advice)
            else:
                message += f", so `{gate}` and what it feeds are left out (`{top}` needs neither)"
                draft.warn("unknown-name", message, location, advice)
    dropped = set(faulty)
    for name in order:
        if not dropped.isdisjoint(draft.gates[name].inputs):
            dropped.add(name)
    return dropped


def _check_checks(draft: Draft, top: str | None, used: set[str]) -> None:
    """A check with no gate is on the file's own top, even if another is chosen."""
    roots = [draft.top.name] if draft.top else list(draft.gates.keys() - used)
    own = roots[0] if len(roots) == 1 and roots[0] != top and roots[0] in draft.gates else None
    for i, check in enumerate(draft.checks):
        name = check.gate or own
        if name is None or name in draft.broken:
            continue
        name = name if name in draft.gates else draft.aliases.get(name, name)
        draft.checks[i] = check._replace(gate=name)
        if name not in draft.gates:
            advice = "it is an event" if name in draft.events else draft.hint(name, draft.gates)
            draft.error("unknown-name", f"there is no gate `{name}`", check.location, advice)


def _require_gates_of_checks(draft: Draft, tops: list[str]) -> None:
    for check in draft.checks:
        if check.gate is None:
            message = f"this check could be on {listed(tops, 'or')}"
            draft.error("several-tops", message, check.location, "give it a `gate`")


def _check_junctions(draft: Draft, used: set[str]) -> None:
    """Data under a junction's name mean that it can fail, which only a block can."""
    for name in sorted(draft.junctions - used - {block.name for block in draft.blocks}):
        event = draft.events.get(name)
        if event and (event.law is not None or event.house):
            message = f"junction `{name}` has failure data, but only blocks can fail"
            advice = f"put it on each link that meets it, as `block: {{series: [cable, {name}]}}`"
            draft.error("junction-data", message, event.location, advice)
            used.add(name)


def _check_unused_parameters(draft: Draft) -> None:
    if not draft.parameters or all(event.law is None for event in draft.events.values()):
        return
    if draft.has_errors() or any(r.name not in draft.parameters for r, _ in draft.parameter_uses):
        return  # the mistake may be all that leaves it unused
    values = [draft.mission, *draft.parameters.values()]
    values += [event.law for event in draft.events.values()]
    values += [factor for group in draft.groups.values() for factor in group.factors]
    values += [check.limit for check in draft.checks]
    used = {call.name for value in values for call in calls(value, {})}
    used.update(reference.name for reference, _ in draft.parameter_uses)
    for name in draft.parameters.keys() & draft.parameter_places.keys() - used:
        message = f"nothing uses parameter `{name}`"
        advice = "put its name where a number should be, or remove it"
        draft.warn("unused-parameter", message, draft.parameter_places[name], advice)


def _check_unused(draft: Draft, top: str | None, used: set[str], told: bool) -> None:
    if draft.broken or not draft.gates:
        return
    spare = draft.events.keys() - used
    for name in spare and spare - _meant(draft, used):
        advice = "add it to a gate, or remove it"
        draft.warn(
            "unused-event", f"nothing uses event `{name}`", draft.events[name].location, advice
        )
    if top and not told:
        for name in draft.gates.keys() - used - {top} - _meant(draft, used):
            message = f"gate `{name}` does not feed the top event `{top}`"
            draft.warn("unused-gate", message, draft.gates[name].location, "it has no effect")
