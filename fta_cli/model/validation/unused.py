"""Reports definitions that nothing uses."""

from __future__ import annotations

from fta_cli.model.draft import Draft
from fta_cli.model.expression import calls


def probably_meant(draft: Draft, used: set[str]) -> set[str]:
    """The names that unknown inputs were probably meant to be."""
    known = draft.gates.keys() | draft.events.keys()
    advice = " ".join(draft.hint(name, known) for name in sorted(used - known - draft.broken))
    return set(advice.split("`")[1::2])


def check_junctions(draft: Draft, used: set[str]) -> None:
    """Refuse failure data under a junction's name, since only a block can fail."""
    for name in sorted(draft.junctions - used - {block.name for block in draft.blocks}):
        event = draft.events.get(name)
        if event and (event.law is not None or event.house):
            message = f"junction `{name}` has failure data, but only blocks can fail"
            advice = f"put it on each link that meets it, as `block: {{series: [cable, {name}]}}`"
            draft.error("junction-data", message, event.location, advice)
            used.add(name)


def check_unused_parameters(draft: Draft) -> None:
    if not draft.parameters or all(event.law is None for event in draft.events.values()):
        return
    if draft.has_errors() or any(r.name not in draft.parameters for r, _ in draft.parameter_uses):
        return  # the mistake may be all that leaves it unused
    values = [draft.mission, *draft.parameters.values()]
    values += [event.law for event in draft.events.values()]
    values += [factor for group in draft.groups.values() for factor in group.numbers]
    values += [check.limit for check in draft.checks]
    used = {call.name for value in values for call in calls(value, {})}
    used.update(reference.name for reference, _ in draft.parameter_uses)
    for name in draft.parameters.keys() & draft.parameter_places.keys() - used:
        message = f"nothing uses parameter `{name}`"
        advice = "put its name where a number should be, or remove it"
        draft.warn("unused-parameter", message, draft.parameter_places[name], advice)


def check_unused(draft: Draft, top: str | None, used: set[str], told: bool) -> None:
    if draft.broken or not draft.gates:
        return
    spare = draft.events.keys() - used
    for name in spare and spare - probably_meant(draft, used):
        advice = "add it to a gate, or remove it"
        draft.warn(
            "unused-event", f"nothing uses event `{name}`", draft.events[name].location, advice
        )
    if top and not told:
        idle = draft.gates.keys() - used - {top, *draft.offered_tops}
        for name in idle and idle - probably_meant(draft, used):
            message = f"gate `{name}` does not feed the top event `{top}`"
            draft.warn("unused-gate", message, draft.gates[name].location, "it has no effect")
