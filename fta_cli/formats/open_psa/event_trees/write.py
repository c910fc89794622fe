"""Event trees as Open-PSA forks. What the format lacks goes into attributes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from fta_cli.formats.losses import Losses, Spelling
from fta_cli.formats.open_psa import extras
from fta_cli.model.event_tree import EventTree, Path
from fta_cli.model.expression import Call, Expression
from fta_cli.model.tree import Event, Model

MAX_DEPTH = 40  # of forks, since XML readers limit nesting
# The state of a path, by whether the barrier works and whether it fails.
_STATES = {
    (True, False): "success",
    (False, True): "failure",
    (False, False): "bypass",
    (True, True): "impossible",
}
_Row = tuple[str, Path]  # with the name of its sequence in the file


def split_off_initiators(model: Model, losses: Losses) -> tuple[Model, dict[str, Event]]:
    """The model without its initiators and the gates of its sequences; and those initiators."""
    gates = {name: gate for name, gate in model.gates.items() if name not in model.sequence_gates}
    trees = {name: tree for name, tree in model.event_trees.items() if tree.sequences}
    losses.of("the empty event tree", [name for name in model.event_trees if name not in trees])
    used = {name for gate in gates.values() for name in gate.inputs}
    used.update(name for tree in trees.values() for name in tree.barriers)
    used.update(name for group in model.groups.values() for name in group.members)
    for name in sorted(used & model.sequence_gates):
        raise losses.refusal(f"`{name}` as an input or a barrier", model.gates[name].location)
    initiators = {}
    for tree in trees.values():
        event, what = model.events.get(tree.initiator), f"the initiator `{tree.initiator}`"
        if event is None:
            raise losses.refusal(f"{what}, which is a gate", tree.location)
        if event.name in used:
            raise losses.refusal(f"{what}, which the fault trees use too", event.location)
        if event.law is not None and frequency_of(event) is None:
            raise losses.refusal(f"{what}, which has a law and no `frequency`", event.location)
        initiators[event.name] = event
    for tree in trees.values():
        names = [tree.name, tree.initiator, *tree.ends, *[s.name for s in tree.sequences]]
        for name in (name for name in names if not name.isprintable()):
            raise losses.refusal(f"the name `{ascii(name)[1:-1]}`", tree.location)
    if any(event.law for event in initiators.values()):
        losses.note("an initiator's frequency", "fta finds it again, but others will not")
    events = {name: event for name, event in model.events.items() if name not in initiators}
    top = model.top if model.top in gates else ""
    return model._replace(top=top, gates=gates, events=events, event_trees=trees), initiators


def frequency_of(event: Event) -> Expression | None:
    law = event.law
    return law.args[0] if isinstance(law, Call) and law.op == "frequency" else None


class EventTreeWriter:
    def __init__(
        self,
        model: Model,
        respell: Callable[[str], str],
        names: Spelling,
        describe: Callable[[Element, Any, Mapping[str, str]], None],
        reference: Callable[[str], tuple[str, str]],
    ) -> None:
        self.model, self.respell, self.names = model, respell, names
        self.describe, self.reference = describe, reference
        self.parameters: dict[str, Expression] = {}  # new ones, for frequencies
        self.frequencies: dict[str, dict[str, str]] = {}

    def write(self, root: Element, tree: EventTree, initiator: Event) -> None:
        start = self._define(root, "initiating-event", initiator, self._frequency(initiator))
        element = self._define(root, "event-tree", tree, {})
        start.set("event-tree", element.attrib["name"])
        tie = self.names.fresh("outcome")  # a last fork, for sequences that share a path
        for barrier in dict.fromkeys(tree.barriers):
            SubElement(element, "define-functional-event", name=self.names[barrier])
        spare = SubElement(element, "define-functional-event", name=tie)
        rows: list[_Row] = []
        for sequence in tree.sequences:
            end = {extras.END: sequence.end} if sequence.end else {extras.NO_END: "true"}
            name = self._define(element, "sequence", sequence, end).attrib["name"]
            rows += [(name, path) for path in sequence.paths]
        initial = Element("initial-state")
        stack = [(initial, list(dict.fromkeys(rows)), list(dict.fromkeys(tree.barriers)), 0)]
        while stack:
            branch, rows, barriers, depth = stack.pop()
            asked = {barrier for _, path in rows for barrier in (*path.works, *path.fails)}
            barriers = [barrier for barrier in barriers if barrier in asked]
            if not barriers or depth == MAX_DEPTH:
                self._end(branch, rows, barriers, tie)
                continue
            fork = SubElement(branch, "fork", {"functional-event": self.names[barriers[0]]})
            for path, part in self._paths(fork, barriers[0], rows):
                stack.append((path, part, barriers[1:], depth + 1))
        element.append(initial)
        if all(fork.get("functional-event") != tie for fork in element.iter("fork")):
            element.remove(spare)

    def _paths(
        self, fork: Element, barrier: str, rows: list[_Row]
    ) -> list[tuple[Element, list[_Row]]]:
        parts: dict[str, list[_Row]] = {state: [] for state in _STATES.values()}
        for name, path in rows:
            parts[_STATES[barrier in path.works, barrier in path.fails]].append((name, path))
        paths = []
        for state, part in parts.items():
            if part:
                element = SubElement(fork, "path", state=state)
                self._collect(element, barrier, part[0][1])
                paths.append((element, part))
        return paths

    def _collect(self, branch: Element, barrier: str, path: Path) -> None:
        tag, name = self.reference(barrier)
        if barrier in path.works:
            SubElement(SubElement(SubElement(branch, "collect-formula"), "not"), tag, name=name)
        if barrier in path.fails:
            SubElement(SubElement(branch, "collect-formula"), tag, name=name)

    def _end(self, branch: Element, rows: list[_Row], barriers: list[str], tie: str) -> None:
        """A path for each row, which collects the remaining barriers with no more forks."""
        ends = [branch]
        if len(rows) > 1:
            fork = SubElement(branch, "fork", {"functional-event": tie})
            ends = [SubElement(fork, "path", state=f"case-{i + 1}") for i in range(len(rows))]
        for end, (name, path) in zip(ends, rows, strict=True):
            if path == Path():  # SCRAM passes over a path that collects nothing
                SubElement(SubElement(end, "collect-formula"), "constant", value="true")
            for barrier in barriers:
                self._collect(end, barrier, path)
            SubElement(end, "sequence", name=name)

    def _define(self, parent: Element, kind: str, thing: Any, more: dict[str, str]) -> Element:
        """Sequences are global in Open-PSA, so each gets a name that nothing else has."""
        name = self.names.fresh(self.respell(thing.name))
        element = SubElement(parent, f"define-{kind}", name=name)
        self.describe(
            element, thing, more if name == thing.name else {extras.OWN_NAME: thing.name, **more}
        )
        return element

    def _frequency(self, initiator: Event) -> dict[str, str]:
        if initiator.name not in self.frequencies:
            frequency, kept = frequency_of(initiator), {}
            if isinstance(frequency, Call):
                name = frequency.name
                if not name:
                    name = self.names.fresh(self.respell(f"{initiator.name}-per-hour"))
                    self.parameters[name] = frequency
                kept[extras.FREQUENCY_PARAMETER] = name
            elif frequency is not None:
                kept[extras.FREQUENCY] = f"{frequency!r}/h"
            self.frequencies[initiator.name] = kept
        return self.frequencies[initiator.name]
