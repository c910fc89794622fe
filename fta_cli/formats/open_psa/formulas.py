"""Open-PSA's Boolean formulas, as gates."""

from __future__ import annotations

from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.scope import Definition, Names, attribute, only_child, truth_text
from fta_cli.model.diagnostics import did_you_mean, new_record
from fta_cli.model.draft import INLINE, Reference
from fta_cli.model.numbers import parse_count, parse_flag
from fta_cli.model.tree import Event, Gate

REFERENCES = ("gate", "basic-event", "house-event", "event")
_DEFINED_BY = {"gate": "define-gate", "basic-event": "define-basic-event"}
_SAME = ("and", "or", "not", "nand", "nor", "xor")
_CONNECTIVES = (*_SAME, "atleast", "cardinality", "iff", "imply", "null")
_CONSTANTS = ("constant", "bool", "true", "false")


class Formulas:
    def __init__(self, names: Names) -> None:
        self.names, self.draft = names, names.draft
        self.undeclared: dict[str, Element] = {}

    def gate(self, definition: Definition) -> tuple[Gate, list[Reference]] | None:
        formula = only_child(definition.element, "formula", self.draft)
        if formula is None:
            return None
        if formula.tag in (*REFERENCES, *_CONSTANTS):
            return Gate("", "or", ()), [self._input(formula, definition)]
        return self._connective(formula, definition)

    def take_plain_gate(self, definition: Definition) -> bool:
        """Add a gate that is just an AND or an OR, and a label. Return whether it was one."""
        name, element, path = definition
        formula, label = element.plain_content()
        if formula is None or formula.tag not in ("and", "or"):
            return False
        inputs, defined, paths = [], self.names.defined, self.names.paths
        for child in formula.children:
            written = child.attributes.get("name", "")
            target = defined.get(written)
            is_sound = target is not None and target.element.tag == _DEFINED_BY.get(child.tag)
            if is_sound and paths.get(path + written, written) == written:
                inputs.append(new_record(Reference, (written, child.location)))
            else:
                inputs.append(self._input(child, definition))
        self.draft.add_plain_gate(name, formula.tag, inputs, label, element.location)
        return True

    def _input(self, element: Element, owner: Definition) -> Reference:
        draft = self.draft
        if element.tag in REFERENCES:
            name = element.attributes.get("name", "").strip() or attribute(element, "name", draft)
            if name is not None:
                return self._reference(name, element, owner)
        elif element.tag in _CONSTANTS:
            value = draft.parse(parse_flag, truth_text(element), element.location)
            return self._constant(bool(value), element)
        elif parsed := self._connective(element, owner):
            return draft.add_inline(owner.name, *parsed)
        draft.broken.add(owner.name)
        return self._constant(False, element)

    def _constant(self, value: bool, element: Element) -> Reference:
        name = INLINE + str(value).lower()
        self.draft.add_event(Event(name, house=value, location=element.location))
        return Reference(name, element.location)

    def _reference(self, written: str, element: Element, owner: Definition) -> Reference:
        said = element.attributes.get("type", "event") if element.tag == "event" else element.tag
        name = self.names.resolve(written, owner.path, element.location, said)
        target = self.names.defined.get(name)
        if target is None:
            if said in ("basic-event", "event"):
                self.undeclared.setdefault(name, element)
        elif said != "event" and not target.element.tag.endswith(said):
            actual = target.element.tag.removeprefix("define-")
            message = f"`{name}` is referred to as a {said}, but defined as a {actual}"
            self.draft.warn("wrong-kind", message, element.location, "the definition counts")
        return new_record(Reference, (name, element.location))

    def _connective(
        self, element: Element, owner: Definition
    ) -> tuple[Gate, list[Reference]] | None:
        draft, tag, where = self.draft, element.tag, element.location
        if tag not in _CONNECTIVES:
            advice = did_you_mean(tag, (*_CONNECTIVES, *REFERENCES))
            draft.error("unknown-key", f"`<{tag}>` is not a formula", where, advice)
            return None
        inputs = [self._input(child, owner) for child in element.children]

        def gate(kind: str, k: int = 0) -> Gate:
            return Gate("", kind, (), k, location=where)

        def inline(kind: str, of: list[Reference], k: int = 0) -> Reference:
            return draft.add_inline(owner.name, gate(kind, k), of)

        if tag in _SAME:
            return gate(tag), inputs
        if tag == "atleast":
            k = self._count(element, "min")
            return None if k is None else (gate(tag, k), inputs)
        if tag == "cardinality":
            least, most = self._count(element, "min"), self._count(element, "max")
            if least is None or most is None:
                return None
            if not 0 <= least <= min(most, len(inputs)):
                message = f"`<cardinality>` asks for {least} to {most} of {len(inputs)} inputs"
                draft.error("k-range", message, where)
                return None
            parts = [inline("atleast", inputs, least) if least else self._constant(True, element)]
            if most < len(inputs):
                parts.append(inline("not", [inline("atleast", inputs, most + 1)]))
            return gate("and"), parts
        if tag == "iff" and inputs:
            if len(inputs) > 2:
                message = "this `<iff>` is a chain, true when an even number of inputs are false"
                advice = "so the standard defines it; it does not mean that all inputs agree"
                draft.warn("iff", message, where, advice)
            if len(inputs) % 2:
                return gate("xor" if len(inputs) > 1 else "or"), inputs
            return gate("not"), [inline("xor", inputs)]
        wanted = 1 if tag == "null" else 2
        if len(inputs) != wanted:
            draft.error(
                "input-count", f"`<{tag}>` takes {wanted}, not {len(inputs)}, inputs", where
            )
            return None
        return gate("or"), inputs if tag == "null" else [inline("not", inputs[:1]), inputs[1]]

    def _count(self, element: Element, key: str) -> int | None:
        text = attribute(element, key, self.draft)
        return None if text is None else self.draft.parse(parse_count, text, element.location)
