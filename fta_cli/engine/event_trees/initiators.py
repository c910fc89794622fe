"""What an event tree's initiator must be, for its sequences to have a frequency."""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.engine.measures.measure import initiators_among
from fta_cli.engine.measures.probabilities import timed
from fta_cli.model.diagnostics import Location, ModelError, error, listed
from fta_cli.model.event_tree import EventTree
from fta_cli.model.expression import Call
from fta_cli.model.tree import Model


def events_of(model: Model, names: Sequence[str]) -> list[str]:
    """The basic events among or under these gates and events."""
    own = [name for name in names if name in model.events and model.events[name].house is None]
    return list(dict.fromkeys([*own, *model.events_under(*names)])) if names else []


def is_brief(model: Model, initiator: str) -> bool:
    """Whether it takes an event with a `frequency`, and so no time. One with no data may be so."""
    gates = model.gates_under(initiator)
    events = {initiator, *[name for gate in gates for name in gate.inputs]} - model.gates.keys()
    brief = set(initiators_among(model, list(events)))
    brief.update(n for n in events if model.events[n].law is None and not model.events[n].house)
    for gate in gates:
        lasting = sum(name not in brief for name in gate.inputs)
        if not gate.logic.negates and lasting < (gate.threshold or 1):
            brief.add(gate.name)
    return initiator in brief


def sources_of(model: Model, tree: EventTree) -> list[str]:
    """The events whose occurrence can be the initiator's."""
    events = events_of(model, [tree.initiator])
    brief = initiators_among(model, events)
    if is_brief(model, tree.initiator):
        return brief
    from fta_cli.model.laws import is_enabler

    rated = [
        n for n in timed(model, events) if not is_enabler(model.events[n].law, model.parameters)
    ]
    what = f"the initiator `{tree.initiator}` of `{tree.name}`"
    advice = "give each of its cut sets an event with a `frequency`, such as `frequency: 0.1/y`"
    problem = ""
    if not (rated or brief):
        problem = f"{what} has no frequency"
    elif not all(gate.logic.monotone for gate in model.gates_under(tree.initiator)):
        problem = f"{what} has negation, under which a repair may cause it"
    elif shared := sorted({*rated, *brief} & {*events_of(model, tree.barriers)}):
        problem = f"{what} lasts, and shares {listed(shared)} with a barrier"
    if problem:
        raise ModelError(error("no-frequency", problem, advice, tree.location))
    return rated + brief


def with_unit_frequencies(model: Model, names: Sequence[str]) -> Model:
    """Each of these events once an hour, which makes a sequence's frequency its probability."""
    changed = {name: model.events[name]._replace(law=Call("frequency", 1.0)) for name in names}
    return model._replace(events={**model.events, **changed})


def check_top(model: Model) -> None:
    """Refuse a model of event trees whose top is not chosen, or is no plain gate of its events."""
    trees = [tree for tree in model.event_trees.values() if tree.sequences]
    if not model.top:
        ends = list(dict.fromkeys(end for tree in trees for end in tree.ends))
        first = trees[0].gates[0]
        choices = f"an end state ({listed(ends, 'or')}) or " if ends else ""
        message = "the model has event trees, and no one top event"
        advice = f"`fta sequences` gives them all; `--top` takes {choices}a sequence, as `{first}`"
        raise ModelError(error("several-tops", message, advice, Location(model.file)))
    under = {gate.name for gate in model.gates_under()}
    for tree in trees:
        # In the gate of such a sequence, a barrier that fails last would count as an initiator.
        if not under.isdisjoint(tree.gates) and not is_brief(model, tree.initiator):
            message = (
                f"the initiator of `{tree.name}` has no `frequency`, so its sequences are no tops"
            )
            advice = "write `frequency:` for the initiator; `fta sequences` also takes a `rate`"
            raise ModelError(error("no-frequency", message, advice, tree.location))
