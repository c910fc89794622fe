"""A model as Open-PSA, in the subset that SCRAM takes: plain names, and no nested formulas."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, indent, tostring

from fta_cli.formats.losses import Losses, Spelling
from fta_cli.formats.open_psa import extras
from fta_cli.formats.open_psa.event_trees.write import (
    EventTreeWriter,
    frequency_of,
    split_off_initiators,
)
from fta_cli.formats.open_psa.stochastic import GROUP_NAMES
from fta_cli.formats.open_psa.unit_names import changes_a_value
from fta_cli.formats.open_psa.write_laws import with_standard_laws
from fta_cli.formats.open_psa.write_values import Values
from fta_cli.formats.source import room_to_nest
from fta_cli.model.cause_laws import value_of
from fta_cli.model.diagnostics import Diagnostic
from fta_cli.model.expression import needs_time
from fta_cli.model.tree import Event, Gate, Group, Model

_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# The connective that stands for each kind of gate. Any other kind is refused.
_CONNECTIVES = {kind: kind for kind in ("and", "or", "atleast", "not", "nand", "nor", "xor")}
_CONNECTIVES.update(inhibit="and", priority_and="and")
Input = tuple[str, str]  # the tag of a reference, and the name in the file


def write_open_psa(model: Model) -> tuple[str, list[Diagnostic]]:
    losses = Losses("Open-PSA")
    losses.of_our_own(model, holds_event_trees=True)
    top = model.top
    with room_to_nest():
        model, initiators = split_off_initiators(model, losses)
        model = losses.without_enablers(model)
        plain = with_standard_laws(_with_plain_groups(model, losses), losses)
        root = _Writer(plain, losses).document(top, initiators)
        indent(root)
        text = tostring(root, "unicode").replace(" />", "/>")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n', losses.warnings


def _with_plain_groups(model: Model, losses: Losses) -> Model:
    """A group in Open-PSA splits one probability, which each member must have."""
    others = []
    for name, group in model.groups.items():
        laws = [model.events[member].law for member in group.members]
        staggered = len({value_of("first_test", law) for law in laws}) > 1
        if group.split == "rate" or None in laws or staggered or group.beta_detected is not None:
            others.append(name)
    return losses.expanding(model, "the split of", others)


def _respell(name: str) -> str:
    plain = re.sub(r"-(?=-|\Z)", "_", "".join(map(_spell, name)))
    return plain if _is_xml_name(plain[:1]) else f"_{plain}"


@cache
def _spell(character: str) -> str:
    if character not in ".:" and not character.isspace() and _is_xml_name(f"_{character}_"):
        return character
    if character.isascii() or unicodedata.category(character)[0] in "PZC":
        return "_"
    plain = unicodedata.normalize("NFKD", character)
    if plain != character:
        return "".join(_spell(part) for part in plain if not unicodedata.combining(part))
    return f"u{ord(character):04X}"


@cache
def _is_xml_name(text: str) -> bool:
    """Expat knows the letters of XML 1.0's fourth edition, which schema validators ask for."""
    try:
        return fromstring(f"<{text}/>").tag == text
    except (ParseError, UnicodeError):
        return False


class _Writer:
    def __init__(self, model: Model, losses: Losses) -> None:
        self.model, self.losses = model, losses
        self.title = model.name or "fault-tree"
        everything = [*model.events, *model.gates, *model.parameters, *model.groups, self.title]
        self.names = Spelling(everything, _respell)
        self.members = {name for group in model.groups.values() for name in group.members}
        self.events = [event for event in model.events.values() if event.name not in self.members]
        self.tree = Element("define-fault-tree", name=self.names[self.title])
        self.unwritten: list[str] = []  # those with a label or notes that are not kept whole

    def document(self, top: str, initiators: Mapping[str, Event]) -> Element:
        model, root = self.model, Element("opsa-mef")
        laws = [event.law for event in self.events]
        laws += [model.events[group.members[0]].law for group in model.groups.values()]
        factors = [factor for group in model.groups.values() for factor in group.factors]
        laws += map(frequency_of, initiators.values())
        values = Values(self.names, [*laws, *factors, *model.parameters.values()])
        self._describe(root, model, self._kept(top))
        trees = EventTreeWriter(model, _respell, self.names, self._describe, self._input)
        for tree in model.event_trees.values():
            trees.write(root, tree, initiators[tree.initiator])
        root.append(self.tree)
        for gate in model.all_gates():
            self._gate(gate)
        for event in self.events:
            self._event(event, values)
        for group in model.groups.values():
            self._group(group, values)
        parameters = [(self.names[name], value) for name, value in model.parameters.items()]
        for name, value in (*parameters, *trees.parameters.items(), *values.shared.values()):
            element = SubElement(self.tree, "define-parameter", name=name)
            (values.add if name in trees.parameters else values.spell_out)(element, value)
        self.losses.of("the label or notes of", self.unwritten, "what does not fit is left out")
        self.losses.of(
            "the priority of",
            (gate.name for gate in model.gates.values() if gate.logic.sequential),
            "other tools will read a plain `and`",
        )
        if model.time is not None and any(needs_time(law, model.parameters) for law in laws):
            self.losses.note(
                "a mission time", f"fta finds it again, but tell others {model.time:g} h"
            )
        return root

    def _kept(self, top: str) -> dict[str, str]:
        model, names = self.model, self.names
        kept = {} if model.time is None else {extras.MISSION: repr(model.time)}
        if model.measure:
            kept[extras.MEASURE] = model.measure
            self.losses.note("a measure", "fta finds it again, but others will not")
        if model.top_implied:
            kept[extras.TOP_IMPLIED] = "true"
        elif top in model.sequence_gates:
            kept[extras.TOP] = top
        elif not model.tops and len(model.gates_under()) < len(model.gates):
            kept[extras.TOP] = names[model.top]
        ours = {gate.name for gate in model.gates.values() if gate.inline}
        changed = [name for name in names.changed if name not in ours]
        kept.update((extras.NAME + names[n], n) for n in changed if n.isprintable())
        if changed := [name for name in changed if name != self.title]:
            example = f"other tools see `{changed[0]}` as `{names[changed[0]]}`"
            self.losses.of("the name", changed, example)
        return kept

    def _describe(
        self, element: Element, thing: Model | Gate | Event | Group, more: Mapping[str, str]
    ) -> None:
        label, notes = " ".join(_NOT_XML.sub(" ", thing.label).split()), dict(thing.notes)
        if label:
            SubElement(element, "label").text = label
        if isinstance(notes.get("meta"), dict):
            notes.update(notes.pop("meta"))
        plain = {
            key: text
            for key, value in notes.items()
            if not isinstance(value, dict | list) and key == _respell(key)
            if not key.startswith(extras.OURS) and (text := " ".join(str(value).split()))
            if not _NOT_XML.search(text) and not changes_a_value(key, text)
        }
        if len(plain) < len(notes) or _NOT_XML.search(thing.label):
            self.unwritten.append(thing.name or self.title)
        if plain or more:
            holder = SubElement(element, "attributes")
            for key, value in {**plain, **more}.items():
                SubElement(holder, "attribute", name=key, value=value)

    def _gate(self, gate: Gate) -> None:
        element = SubElement(self.tree, "define-gate", name=self.names[gate.name])
        kind = _CONNECTIVES.get(gate.kind)
        if kind is None:
            raise self.losses.refusal(f"the `{gate.kind}` of `{gate.name}`", gate.location)
        self._describe(element, gate, {} if kind == gate.kind else {extras.KIND: gate.kind})
        inputs = [self._input(name) for name in dict.fromkeys(gate.inputs)]
        if kind == "atleast" and gate.k in (1, len(inputs)):  # SCRAM takes only a true vote
            kind = "or" if gate.k == 1 else "and"
        while kind == "xor" and len(inputs) > 2:  # and an xor only of two
            name = self.names.fresh(self.names[gate.name])
            _formula(SubElement(self.tree, "define-gate", name=name), kind, inputs[:2], 0)
            inputs = [*inputs[2:], ("gate", name)]
        if len(inputs) == 1:
            kind = "not" if gate.logic.negates else ""
        _formula(element, kind, inputs, gate.k)

    def _input(self, name: str) -> Input:
        if name in self.model.gates:
            return "gate", self.names[name]
        basic = self.model.events[name].house is None
        return "basic-event" if basic else "house-event", self.names[name]

    def _event(self, event: Event, values: Values) -> None:
        tag, name = self._input(event.name)
        element = SubElement(self.tree, f"define-{tag}", name=name)
        flavor = event.kind.replace("condition", "conditional")
        self._describe(element, event, {} if flavor == "basic" else {"flavor": flavor})
        if event.house is not None:
            SubElement(element, "constant", value=str(event.house).lower())
        elif event.law is not None:
            values.add(element, event.law)

    def _group(self, group: Group, values: Values) -> None:
        [model] = [name for name, ours in GROUP_NAMES.items() if ours == group.model]
        element = SubElement(
            self.tree, "define-CCF-group", name=self.names[group.name], model=model
        )
        self._describe(element, group, {})
        events, members = (
            [self.model.events[n] for n in group.members],
            SubElement(element, "members"),
        )
        for event in events:
            SubElement(members, "basic-event", name=self.names[event.name])
        self.unwritten += [e.name for e in events if e.label or e.notes or e.kind != "basic"]
        values.add(SubElement(element, "distribution"), events[0].law or 0.0)
        factors = SubElement(element, "factors")
        for level, factor in enumerate(group.factors, len(events) - len(group.factors) + 1):
            values.add(SubElement(factors, "factor", level=str(level)), factor)


def _formula(gate: Element, kind: str, inputs: Sequence[Input], k: int) -> None:
    holder = SubElement(gate, kind, {"min": str(k)} if kind == "atleast" else {}) if kind else gate
    for tag, name in inputs:
        SubElement(holder, tag, name=name)
