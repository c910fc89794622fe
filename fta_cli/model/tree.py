"""The fault tree as every analysis sees it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from fta_cli.model.diagnostics import NOWHERE, Diagnostic, Location, UsageError, did_you_mean
from fta_cli.model.expression import Expression, calls
from fta_cli.model.gate_kinds import GATE_KINDS, GateKind
from fta_cli.model.read_only import ReadOnly

if TYPE_CHECKING:
    from fta_cli.model.draft import Draft
    from fta_cli.model.event_tree import EventTree

GROUP_MODELS = ("beta", "mgl", "alpha", "phi")
EVENT_KINDS = ("basic", "undeveloped", "condition")
CHECK_KINDS = ("max_probability", "min_availability", "max_pfd_avg", "max_frequency", "min_order")
MEASURES = ("unavailability", "mean", "frequency")
SYSTEM = "system"  # the top event of a block diagram
NOTHING: Mapping[str, Any] = ReadOnly()


class Gate(NamedTuple):
    name: str
    kind: str
    inputs: tuple[str, ...]
    k: int = 0  # of an `atleast`
    label: str = ""
    notes: Mapping[str, Any] = NOTHING  # description, meta and x-... keys, carried along unread
    inline: bool = False  # written in place, so the name is ours
    location: Location = NOWHERE

    @property
    def logic(self) -> GateKind:
        return GATE_KINDS[self.kind]

    @property
    def threshold(self) -> int:
        """How many inputs must occur, before any negation of the result; 0 for an odd number."""
        needs = GATE_KINDS[self.kind].needs
        return {"all": len(self.inputs), "any": 1, "k": self.k, "odd": 0}[needs]


class Event(NamedTuple):
    name: str
    law: Expression | None = None  # its unavailability
    house: bool | None = None
    kind: str = "basic"
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    location: Location = NOWHERE
    enabler: bool = False  # as it was declared; validation puts it into `law`


class Group(NamedTuple):
    """Events that may fail from a common cause."""

    name: str
    members: tuple[str, ...]
    model: str
    factors: tuple[Expression, ...]
    split: str = "probability"
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    location: Location = NOWHERE
    beta_detected: Expression | None = None  # for failures that diagnostics detect; else `beta`

    @property
    def numbers(self) -> tuple[Expression, ...]:
        return self.factors if self.beta_detected is None else (*self.factors, self.beta_detected)


class Waiver(NamedTuple):
    name: str  # of an event or a common-cause group
    reason: str
    location: Location = NOWHERE


class Check(NamedTuple):
    """A limit that the system must keep."""

    kind: str
    limit: Expression
    gate: str | None = None  # by default the top
    waivers: tuple[Waiver, ...] = ()
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    location: Location = NOWHERE


class Link(NamedTuple):
    part: Part
    start: str
    end: str
    one_way: bool


class Part(NamedTuple):
    """A piece of a block diagram, which says how the system works."""

    kind: str  # block, series, parallel, need or network
    name: str = ""
    parts: tuple[Part, ...] = ()
    k: int = 0  # how many parts a `need` needs
    links: tuple[Link, ...] = ()
    ends: tuple[str, ...] = ()  # of a network
    label: str = ""
    notes: Mapping[str, Any] = NOTHING

    def inner(self) -> Sequence[Part]:
        return self.parts or [link.part for link in self.links]

    def blocks(self) -> list[str]:
        """With any repeats."""
        parts = [self]
        for part in parts:
            parts += part.inner()
        return [part.name for part in parts if part.kind == "block"]


class Cache(dict[Any, Any]):
    """The engine's work on a model, kept with it. It plays no part in equality or pickling.

    `draft` has the numbers as they were read, for `with_settings`.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft = draft

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cache)

    def __ne__(self, other: object) -> bool:
        return not isinstance(other, Cache)

    def __repr__(self) -> str:
        return "Cache()"

    def __reduce__(self) -> tuple[Any, ...]:
        return Cache, (self.draft,)


class Model(NamedTuple):
    """A validated fault tree. In `gates`, each gate comes after its inputs."""

    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event]
    name: str = ""
    label: str = ""
    notes: Mapping[str, Any] = NOTHING
    warnings: tuple[Diagnostic, ...] = ()
    file: str = ""
    diagram: Part | None = None  # if it was given as one; `gates` then says the same
    parameters: Mapping[str, Expression] = NOTHING  # each after those that it uses
    mission: Expression | None = None
    time: float | None = None  # the value of `mission`; infinite for the steady state
    groups: Mapping[str, Group] = NOTHING
    checks: tuple[Check, ...] = ()
    unkept: tuple[Location, ...] = ()  # of labels and notes that it has no place for
    settings: Mapping[str, str] = NOTHING  # the values that replaced the file's own
    sources: Mapping[str, bytes | str] = NOTHING  # the content of each file that was read
    written: Model | None = None  # with its groups, if this one has them turned into gates
    tops: tuple[str, ...] = ()  # of a file with several that was read whole; `top` is the first
    cache: Cache | None = None
    measure: str | None = None  # one of MEASURES, if the file chooses
    event_trees: Mapping[str, EventTree] = NOTHING
    sequence_gates: frozenset[str] = frozenset()  # those of `gates` that the event trees made
    top_implied: bool = False  # by the event trees; `top` is "" if they have several end states
    event_tree_faults: tuple[Diagnostic, ...] = ()  # why the file's event trees are left out

    def as_written(self) -> Model:
        return self.written._replace(top=self.top) if self.written else self

    def with_constants(self, values: Mapping[str, bool]) -> Model:
        fixed = {n: self.events[n]._replace(house=value, law=None) for n, value in values.items()}
        return self._replace(events={**self.events, **fixed})

    def gates_under(self, *tops: str) -> list[Gate]:
        """The gates that feed the given ones (by default the top), inputs first."""
        wanted = set(tops or [self.top])
        gates = []
        for gate in reversed(list(self.gates.values())):
            if gate.name in wanted:
                wanted.update(gate.inputs)
                gates.append(gate)
        return gates[::-1]

    def top_down(self) -> list[Gate]:
        """The gates that feed the top, level by level, as a reader meets them."""
        gates, seen = [self.gates[self.top]] if self.top else [], {self.top}
        for gate in gates:
            fresh = [name for name in gate.inputs if name in self.gates and name not in seen]
            seen.update(fresh)
            gates += [self.gates[name] for name in dict.fromkeys(fresh)]
        return gates

    def named_gates(self) -> list[str]:
        """From the top down. The top is among them, even if it has no name of its own."""
        return [gate.name for gate in self.top_down() if not gate.inline or gate.name == self.top]

    def all_gates(self) -> list[Gate]:
        """From the top down, and then those that do not feed it."""
        return list({gate.name: gate for gate in (*self.top_down(), *self.gates.values())}.values())

    def events_under(self, *tops: str) -> list[str]:
        """The basic events that feed the given gates (by default the top), in natural order."""
        names = {name for gate in self.gates_under(*tops) for name in gate.inputs}
        events = self.events
        return in_natural_order([n for n in names - self.gates.keys() if events[n].house is None])

    def subtree(self) -> Model:
        """Without all that the top does not need."""
        gates = {gate.name: gate for gate in self.gates_under()}
        used = {name for gate in gates.values() for name in gate.inputs}
        used.update(self.diagram.blocks() if self.diagram else ())
        groups = {name: g for name, g in self.groups.items() if not used.isdisjoint(g.members)}
        used.update(member for group in groups.values() for member in group.members)
        events = {name: event for name, event in self.events.items() if name in used}
        checks = tuple(check for check in self.checks if not check.gate or check.gate in gates)
        values = [self.mission, *[event.law for event in events.values()]]
        values += [check.limit for check in checks]
        values += [factor for group in groups.values() for factor in group.numbers]
        named = {call.name for value in values for call in calls(value, self.parameters)}
        parameters = {name: value for name, value in self.parameters.items() if name in named}
        return self.without_event_trees()._replace(
            gates=gates, events=events, groups=groups, parameters=parameters, checks=checks
        )

    def over_sequences(self, *others: str) -> Model:
        """With a new top over every sequence and these gates, to find all that they use."""
        sequences = [gate for tree in self.event_trees.values() for gate in tree.gates]
        top = Gate("\0", "or", (*filter(None, others), *sequences))  # no user's name can be this
        written = self.written and self.written.over_sequences(*others)
        return self._replace(top=top.name, gates={**self.gates, top.name: top}, written=written)

    def without_event_trees(self) -> Model:
        """With sequences and end states as ordinary gates."""
        return self._replace(event_trees=NOTHING, sequence_gates=frozenset(), top_implied=False)

    def causes_of(self, name: str) -> list[str]:
        """The events by which a component fails: its own, and any common causes."""
        if self.written is None:
            return [name]
        made = (gate for gate in self.gates.values() if gate.name not in self.written.gates)
        return next((list(gate.inputs) for gate in made if gate.inputs[0] == name), [name])

    def label_of(self, name: str) -> str:
        return (self.gates.get(name) or self.events[name]).label

    def basic_event(self, name: str) -> Event:
        """The event that a user has named in an argument."""
        event = self.events.get(name)
        if name in self.gates:
            raise UsageError(f"`{name}` is a gate", "name a basic event")
        if event is None:
            raise UsageError(f"the model has no event `{name}`", did_you_mean(name, self.events))
        if event.house is not None:
            raise UsageError(f"`{name}` is a house event, and so a constant", "name a basic event")
        return event


_DIGITS = re.compile(r"([0-9]{1,100})")


def natural_key(name: str) -> tuple[list[Any], str]:
    """Puts B2 before B10."""
    parts: list[Any] = _DIGITS.split(name)
    parts[1::2] = map(int, parts[1::2])
    return parts, name


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Sorted by `natural_key`."""
    ordered = sorted(names)
    text = "\1".join(ordered)
    if "\0" in text or text.count("\1") != len(ordered) - 1:
        return sorted(ordered, key=natural_key)
    # Several times as fast: pad the numbers of all names at once, and compare plain text.
    parts = _DIGITS.split(text)
    width = max(map(len, parts[1::2]), default=0)
    parts[1::2] = ["\0" + number.zfill(width) for number in parts[1::2]]
    keys = "".join(parts).split("\1")
    return [ordered[i] for i in sorted(range(len(keys)), key=keys.__getitem__)]
