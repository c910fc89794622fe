"""Settles which names are gates and which are events, and spells the names of our own."""

from __future__ import annotations

from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.tree import Event

LARGE_MODEL = 500  # names


def settle_names(draft: Draft) -> list[Event]:
    """Tell gates from events, and give our own names a spelling that no other has.

    Return the events that were used and not defined, in a file that defines others.
    """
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
    ours = [name for name in (*draft.gates, *draft.events) if name[:1] == INLINE]
    if ours:
        _respell(draft, ours)
    declared = draft.gates.keys() | draft.events.keys() | draft.broken if draft.undeclared else ()
    undeclared = []
    for event in draft.undeclared:
        if event.name not in declared:
            draft.events[event.name] = event
            if not qualitative:
                undeclared.append(event)
    if qualitative and draft.implies_events:
        for inputs in (*draft.inputs.values(), draft.blocks):
            for name, location in inputs:
                if name not in draft.gates and name not in draft.broken:
                    draft.events.setdefault(name, Event(name, location=location))
    return undeclared


def warn_of_undeclared(draft: Draft, events: list[Event], wanted: set[str] | None) -> None:
    """The search for what was meant is slow, so it can be kept to the `wanted` names."""
    if not events:
        return
    declared = {*draft.gates, *draft.events, *draft.broken} - {event.name for event in events}
    for event in events:
        message = f"`{event.name}` is not defined, so it is a basic event with no data"
        is_wanted = wanted is None or event.name in wanted or len(declared) < LARGE_MODEL
        advice = draft.hint(event.name, declared) if is_wanted else ""
        draft.warn("undeclared-event", message, event.location, advice)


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
