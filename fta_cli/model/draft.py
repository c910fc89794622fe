"""What the readers fill in: definitions as they were written, and the mistakes seen so far."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from fta_cli.model.diagnostics import Diagnostic, Location, did_you_mean, error, new_record, warning
from fta_cli.model.expression import Call, Expression
from fta_cli.model.numbers import BadValue
from fta_cli.model.tree import NOTHING, Check, Event, Gate, Group, Part

if TYPE_CHECKING:
    from fta_cli.model.event_tree import EventTree

T = TypeVar("T")
Definition = TypeVar("Definition", Gate, Event)
INLINE = "\0"  # starts a name of ours, until validation finds one that no user's name takes
MAX_COMPARISONS = 100_000  # of unknown names with known ones, in search of what was meant


class Reference(NamedTuple):
    name: str
    location: Location


class Formula(NamedTuple):
    """Text that may be arithmetic. Until all parameters are known, `call` is a reference to it."""

    call: Call
    meaning: str | None  # that its unit must have; None if it gives one to the parameter `owner`
    owner: str = ""


class Draft:
    def __init__(self, file: str) -> None:
        self.file = file
        self.name = self.label = ""
        self.notes: Mapping[str, Any] = NOTHING
        self.top: Reference | None = None
        self.offered_tops: list[str] = []  # names that a file itself offers as tops
        self.diagram: Part | None = None
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event] = {}
        # (event, code, message): a warning only if the event is under the top.
        self.event_notes: list[tuple[str, str, str]] = []
        self.gate_notes: list[tuple[str, str, str]] = []  # the same, for gates
        self.plant: object = None  # what the SAPHIRE and CAFTA readers carry from file to file
        self.inputs: dict[str, Sequence[Reference]] = {}
        self.blocks: list[Reference] = []  # of networks; one that no route needs feeds no gate
        self.junctions: set[str] = set()  # of networks
        # Comments that may state a unit: those that end a line of data, and the others.
        self.remarks: dict[Location, str] = {}
        self.headings: dict[Location, str] = {}
        self.mentions: list[Event] = []  # a name in place with no data: a gate's, or a new event
        self.undeclared: list[Event] = []  # used as basic events in a format that allows it
        self.implies_events = False  # where none is declared, any unknown input is one
        self.aliases: dict[str, str] = {}  # other ways to name a gate or event
        self.broken: set[str] = set()  # defined with a mistake; using them is not another one
        self.faulty: set[str] = set()  # events whose law was dropped for a mistake
        self.repeats: list[Reference] = []  # definitions after the first of each name
        self.overridden: dict[str, Expression | None] = {}  # by `--set`: the file's law of each
        self.mission: Expression | None = None
        self.measure: str | None = None
        self.groups: dict[str, Group] = {}
        self.checks: list[Check] = []
        self.event_trees: dict[str, EventTree] = {}
        self.sequence_gates: set[str] = set()  # that validation makes of the event trees
        # Errors that cost the file its event trees, and leave its fault trees usable.
        self.event_tree_faults: list[Diagnostic] = []
        self.includes: list[Reference] = []  # files named, and not yet read
        self.unkept: list[Location] = []  # of labels and notes that the model has no place for
        self.sources: dict[str, bytes | str] = {}
        self.parameters: dict[str, Expression] = {}
        self.parameter_places: dict[str, Location] = {}
        self.parameter_uses: list[tuple[Reference, str | None]] = []  # with the meaning needed
        self.formulas: list[Formula] = []
        self.meanings: dict[str, str] = {}  # of parameters with a unit: time, rate or probability
        # Of parameters that their file declares in another unit than hours: its size and name.
        self.parameter_units: dict[str, tuple[float, str]] = {}
        self.converted: set[str] = set()  # parameters typed with a unit other than hours
        # Frequencies typed with no unit of their own: an event's, or with no name a check's limit.
        self.bare_frequencies: list[tuple[str | None, Expression, Location]] = []
        self.diagnostics: list[Diagnostic] = []
        self._inline: dict[tuple[Any, ...], str] = {}
        self._inline_count: dict[str, int] = {}
        self._hints: dict[str, str] = {}

    def numbers(self) -> Draft:
        """A copy whose numbers can be set and checked again, without touching this one."""
        new = Draft(self.file)
        vars(new).update(vars(self))
        new.inputs, new.mentions, new.undeclared, new.diagnostics, new._inline = {}, [], [], [], {}
        new.events, new.parameters = dict(self.events), dict(self.parameters)
        new.meanings, new.overridden = dict(self.meanings), dict(self.overridden)
        new.parameter_uses, new.formulas = list(self.parameter_uses), list(self.formulas)
        return new

    def error(self, code: str, message: str, location: Location, advice: str = "") -> None:
        self.diagnostics.append(error(code, message, advice, location))

    def warn(self, code: str, message: str, location: Location, advice: str = "") -> None:
        self.diagnostics.append(warning(code, message, advice, location))

    def has_errors(self, since: int = 0) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics[since:])

    def hint(self, name: str, known: Collection[str]) -> str:
        """Advice on an unknown name."""
        if name not in self._hints and len(self._hints) * len(known) < MAX_COMPARISONS:
            self._hints[name] = did_you_mean(name, known)
        return self._hints.get(name, "")

    def parse(self, parser: Callable[[str], T], text: str, location: Location) -> T | None:
        try:
            return parser(text)
        except BadValue as bad:
            self.error("bad-value", bad.message, location, bad.advice)
            return None

    def add_gate(self, gate: Gate, inputs: Sequence[Reference]) -> None:
        """`inputs` takes the place of `gate.inputs`, and says where each one stands."""
        names = tuple([reference.name for reference in inputs])
        if names != gate.inputs:
            gate = gate._replace(inputs=names)
        self.inputs.setdefault(gate.name, inputs)
        self._define(self.gates, gate)

    def add_plain_gate(
        self, name: str, kind: str, inputs: list[Reference], label: str, location: Location
    ) -> None:
        """As `add_gate`, but quicker, for a named gate that has no `k` and no notes."""
        names = tuple([reference[0] for reference in inputs])
        gate = new_record(Gate, (name, kind, names, 0, label, NOTHING, False, location))
        self.inputs.setdefault(name, inputs)
        if self.gates.setdefault(name, gate) is not gate:
            self._define(self.gates, gate)

    def add_inline(self, owner: str, gate: Gate, inputs: Sequence[Reference]) -> Reference:
        """A gate with no name. The same one, written again under one owner, is the same gate."""
        names = [reference.name for reference in inputs]
        ordered = gate.logic.ordered
        key = (owner, gate.kind, gate.k, gate.label, *(names if ordered else sorted(names)))
        if key not in self._inline:
            count = self._inline_count[owner] = self._inline_count.get(owner, 0) + 1
            name = self._inline[key] = f"{INLINE}{owner}#{count}"
            self.add_gate(gate._replace(name=name, inline=True), inputs)
        return Reference(self._inline[key], gate.location)

    def add_event(self, event: Event) -> None:
        self._define(self.events, event)

    def add_plain_event(self, name: str, probability: float, label: str, where: Location) -> None:
        """As `add_event`, but quicker, for a basic event with a fixed probability and no notes."""
        event = new_record(Event, (name, probability, None, "basic", label, NOTHING, where, False))
        if self.events.setdefault(name, event) is not event:
            self._define(self.events, event)

    def add_group(self, group: Group) -> None:
        first = self.groups.setdefault(group.name, group)
        if first is not group:
            self.defined_twice(f"group `{group.name}`", first.location, group.location)

    def add_event_tree(self, tree: EventTree) -> None:
        first = self.event_trees.setdefault(tree.name, tree)
        if first is not tree:
            self.defined_twice(f"event tree `{tree.name}`", first.location, tree.location)

    def choose_measure(self, measure: str, location: Location) -> None:
        """Only the first file's choice counts."""
        if location.file == self.file:
            self.measure = measure
        elif measure != self.measure:
            message = f"this file's measure is not used; only that of `{self.file}` counts"
            self.warn("measure", message, location, f"give `--measure {measure}` if it is meant")

    def declare_parameter(self, name: str, location: Location) -> bool:
        first = self.parameter_places.setdefault(name, location)
        if first != location:
            self.defined_twice(f"parameter `{name}`", first, location)
        return first == location

    def defined_twice(self, what: str, first: Location, again: Location) -> None:
        advice = f"the first definition is at {first}; keep one"
        self.error("conflict", f"{what} is defined twice", again, advice)

    def _define(self, table: dict[str, Definition], new: Definition) -> None:
        old = table.setdefault(new.name, new)
        if old is new:
            return
        self.repeats.append(Reference(new.name, new.location))
        # A repeat may leave things out, but must not contradict.
        unset = type(new)._field_defaults
        for field in new._fields:
            was, now = getattr(old, field), getattr(new, field)
            if field == "location" or now == unset.get(field, was) or now == was:
                continue
            if field == "inputs" and isinstance(old, Gate) and not old.logic.ordered:
                if sorted(was) == sorted(now):
                    continue
            elif field in unset and was == unset[field]:
                table[new.name] = table[new.name]._replace(**{field: now})
                continue
            what = {"law": "failure data", "house": "value"}.get(field, field)
            self.error(
                "conflict",
                f"`{new.name}` is defined again with different {what}",
                new.location,
                f"the first definition is at {old.location}; make them agree or rename one",
            )
            return
