"""Open-PSA files to a draft: first every definition's name, then what each one says."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from fta_cli.formats.open_psa import extras
from fta_cli.formats.open_psa.elements import ROOTS, Element
from fta_cli.formats.open_psa.formulas import Formulas
from fta_cli.formats.open_psa.scope import Definition, Names, attribute, is_private, only_child
from fta_cli.formats.open_psa.stochastic import Expressions
from fta_cli.model.diagnostics import ModelError, did_you_mean, error, listed
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.numbers import parse_flag, plain_probability
from fta_cli.model.tree import EVENT_KINDS, MEASURES, NOTHING, Event

_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENT_TREES = (
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
)
# Each of these changes the answer, so skipping it would give a wrong one.
_REFUSED = {
    "define-substitution": "substitutions are not supported",
    "define-alignment": "alignments (mission phases) are not supported",
    "define-extern-library": "external libraries are never loaded",
    "define-extern-function": "external functions are never run",
}


def read_open_psa(
    roots: Mapping[str, Element], parsed: Collection[Element], draft: Draft
) -> Callable[[], None]:
    """`roots` are those of the files to read, and `parsed` has those that they include too.

    Return what reads the event trees. It is called last, as their gates must not sway the top.
    """
    reader = _Reader(draft)
    names = {new: old for root in parsed for new, old in extras.former_names(root).items()}
    for file, root in roots.items():
        extras.restore_names(root, names)
        if root.tag not in ROOTS:
            message = f"the root element is `<{root.tag}>`, so this is not an Open-PSA model"
            raise ModelError(error("format", message, "expected `<opsa-mef>`", root.location))
        if file == draft.file:
            trees = [child for child in root.children if child.tag == "define-fault-tree"]
            named = trees[0] if len(trees) == 1 and "name" not in root.attributes else root
            draft.name = named.attributes.get("name", "")
            draft.label, draft.notes = root.label() or named.label(), extras.notes_of(root)
        reader.collect(root, "", False)
    for root in parsed:
        if root.tag in ROOTS:
            reader.expressions.note_unit(root)
    reader.read()
    if reader.expressions.uses_time:
        from fta_cli.formats.open_psa.unit_remarks import warn_of_units_in_text

        warn_of_units_in_text(reader.expressions, parsed, reader.described)
    first = next(iter(roots.values()))
    kept, where = extras.attributes_of(first), first.location
    if extras.TOP in kept:
        draft.top = Reference(names.get(kept[extras.TOP], kept[extras.TOP]), where)
    if (measure := kept.get(extras.MEASURE)) in MEASURES:
        draft.choose_measure(measure, where)
    elif measure is not None:
        draft.error(
            "bad-value", f"`{measure}` is not a measure", where, f"use {listed(MEASURES, 'or')}"
        )
    if extras.MISSION in kept:
        from fta_cli.model.units import parse_time

        draft.mission = draft.parse(parse_time, kept[extras.MISSION], where)
    return lambda: reader.read_event_trees(extras.TOP_IMPLIED in kept)


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.names = Names(draft, {*draft.gates, *draft.events})
        self.formulas = Formulas(self.names)
        self.expressions = Expressions(Names(draft, set(draft.parameter_places)))
        self.groups: list[tuple[Definition, list[str]]] = []
        self.described: list[tuple[str, Element]] = []
        self.event_trees: list[Element] = []
        self.collected: dict[str, set[Element]] = {}  # by path

    def collect(self, container: Element, path: str, private: bool) -> None:
        draft, collected = self.draft, self.collected.setdefault(path, set())
        for element in container.content():
            if element in collected:  # included twice
                continue
            collected.add(element)
            tag = element.tag
            if tag in _EVENTS:
                if tag == "define-basic-event" and element.may_have_unit():
                    self.expressions.note_unit(element)
                self.names.define(element, path, private)
                continue
            if tag in (*_CONTAINERS, "define-CCF-group"):
                self.expressions.note_unit(element)
                self.described.append(("", element))
            if tag in (*_CONTAINERS, "define-parameter", "define-CCF-group"):
                kept = element.label() == draft.label or tag == "define-CCF-group"
                if (
                    extras.notes_of(element)
                    or "unit" in element.attributes
                    or (element.label() and not kept)
                ):
                    draft.unkept.append(element.location)
            if tag == "define-parameter":
                self.expressions.parameters.define(element, path, private)
            elif tag == "define-CCF-group":
                self._collect_group(element, path, private)
            elif tag in _CONTAINERS:
                name = "" if tag == "model-data" else f"{attribute(element, 'name', draft)}."
                self.collect(element, path + name, is_private(element, private, draft))
            elif tag in _REFUSED:
                message = f"`<{tag}>` would change the answer, and {_REFUSED[tag]}"
                draft.error("unsupported", message, element.location)
            elif tag in _EVENT_TREES:
                self.event_trees.append(element)
            else:
                advice = did_you_mean(tag, (*_EVENTS, *_CONTAINERS))
                draft.error("unknown-key", f"`<{tag}>` is unknown here", element.location, advice)
                draft.broken.add(element.attributes.get("name", INLINE))

    def _collect_group(self, element: Element, path: str, private: bool) -> None:
        """A group defines its members, though some files define them once more, without data."""
        private = is_private(element, private, self.draft)
        prefix = path if private else ""
        listed = [m for child in element.children if child.tag == "members" for m in child.children]
        members = [prefix + (attribute(m, "name", self.draft) or "") for m in listed]
        for member in members:
            self.names.add_member(member, member if private else path + member)
        name = prefix + (attribute(element, "name", self.draft) or "")
        self.groups.append((Definition(name, element, path), members))

    def read(self) -> None:
        draft = self.draft
        draft.aliases.update(self.names.paths)
        events = [d for d in self.names.defined.values() if d.element.tag == "define-basic-event"]
        self.expressions.read_parameters([*events, *[group for group, _ in self.groups]])
        for definition in self.names.defined.values():
            if definition.element.tag != "define-gate":
                self._event(definition)
            elif not self.formulas.take_plain_gate(definition):
                self._gate(definition)
        for definition, members in self.groups:
            read = self.expressions.group(definition, members)
            for member in members:
                draft.add_event(
                    Event(member, read and read[1], location=definition.element.location)
                )
            if read:
                draft.add_group(read[0])
        self.expressions.check_noted_units()
        draft.undeclared += [
            Event(name, location=element.location)
            for name, element in self.formulas.undeclared.items()
        ]

    def read_event_trees(self, top_implied: bool) -> None:
        if self.event_trees:
            from fta_cli.formats.open_psa.event_trees.read import read_event_trees

            read_event_trees(self.event_trees, self.names, self.expressions, top_implied)

    def _gate(self, definition: Definition) -> None:
        name, element, _ = definition
        parsed = self.formulas.gate(definition)
        if parsed is None:
            self.draft.broken.add(name)
            return
        gate, inputs = parsed
        notes, kind = extras.notes_of(element), extras.attributes_of(element).get(extras.KIND)
        if gate.kind == "and" and kind in ("inhibit", "priority_and"):
            gate = gate._replace(kind=kind)
        gate = gate._replace(
            name=name, label=element.label(), notes=notes, location=element.location
        )
        self.draft.add_gate(gate, inputs)

    def _event(self, definition: Definition) -> None:
        draft, (name, element, path) = self.draft, definition
        self.described.append((name, element))
        value, label = element.plain_content()
        if value and value.tag == "float" and element.tag == "define-basic-event":
            probability = plain_probability(value.attributes.get("value", ""))
            if probability is not None and "unit" not in value.attributes:
                draft.add_plain_event(name, probability, label, element.location)
                return
        notes = extras.notes_of(element)
        flavor = notes.get("meta", NOTHING).get("flavor", "").replace("conditional", "condition")
        kind = flavor if flavor in EVENT_KINDS else "basic"
        value = only_child(element, "value", draft) if element.content() else None
        law = house = None
        if element.tag == "define-house-event":
            text = value.attributes.get("value", value.tag) if value else "false"
            house = draft.parse(parse_flag, text, (value or element).location)
        elif value:
            law = self.expressions.inside(element, path)
        draft.add_event(Event(name, law, house, kind, element.label(), notes, element.location))
