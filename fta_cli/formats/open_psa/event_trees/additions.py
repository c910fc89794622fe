"""What the event trees add to a draft, held apart until all of them are known to be sound."""

from __future__ import annotations

from fta_cli.formats.open_psa.elements import Element
from fta_cli.model.diagnostics import ModelError, error
from fta_cli.model.draft import Draft

State = tuple[str, bool]  # a barrier, and whether it fails


def fault(code: str, message: str, element: Element, advice: str = "") -> ModelError:
    return ModelError(error(code, message, advice, element.location))


def required(element: Element, key: str = "name") -> str:
    if value := element.attributes.get(key, "").strip():
        return value
    raise fault("missing-key", f"`<{element.tag}>` needs a `{key}`", element)


def single(element: Element, what: str) -> Element:
    if len(content := element.content()) != 1:
        message = f"`<{element.tag}>` takes one {what}, and has {len(content)}"
        raise fault("input-count", message, element)
    return content[0]


class Additions:
    def __init__(self, base: Draft) -> None:
        self.base, self.draft = base, Draft(base.file)
        self.draft.parameter_places = base.parameter_places
        self.draft.meanings = dict(base.meanings)
        self.known = {*base.gates, *base.events}
        self.known.update(event.name for event in (*base.undeclared, *base.mentions))
        self.taken = {*self.known, *base.aliases, *base.parameter_places}
        self.taken.update(name for gate in base.gates.values() for name in gate.inputs)
        for tree in base.event_trees.values():
            self.taken.update(tree.gates, tree.ends)
        self._numbers: dict[str, int] = {}  # the last one tried after each stem

    def fresh(self, stem: str) -> str:
        """A name that nothing else has."""
        name = stem
        while name in self.taken:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}-{self._numbers[stem]}"
        self.taken.add(name)
        return name

    def stop_at_errors(self) -> None:
        if errors := [d for d in self.draft.diagnostics if d.severity == "error"]:
            raise ModelError(*errors)

    def commit(self) -> None:
        base, draft = self.base, self.draft
        base.gates.update(draft.gates)
        base.inputs.update(draft.inputs)
        for name, event in draft.events.items():
            base.events.setdefault(name, event)  # both may have the constants
        base.event_trees.update(draft.event_trees)
        base.parameter_uses += draft.parameter_uses
        base.offered_tops += draft.offered_tops
        base.diagnostics += draft.diagnostics
