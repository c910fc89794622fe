"""Open-PSA's names: public ones are global, and private ones carry their containers' path."""

from __future__ import annotations

from typing import NamedTuple

from fta_cli.formats.open_psa.elements import Element
from fta_cli.model.diagnostics import Location, new_record
from fta_cli.model.draft import Draft


class Definition(NamedTuple):
    name: str  # as the model knows it
    element: Element
    path: str  # of its container, such as "FT1.pumps."


class Names:
    """One name space: that of the events and gates, or that of the parameters."""

    def __init__(self, draft: Draft, others: set[str]) -> None:
        self.draft = draft
        self.others = others  # defined by a CCF group, or by a file in another format
        self.defined: dict[str, Definition] = {}
        self.paths: dict[str, str] = {}

    def reporting_to(self, draft: Draft) -> Names:
        """The same names, with messages going to another draft."""
        names = Names(draft, self.others)
        names.defined, names.paths = self.defined, self.paths
        return names

    def define(self, element: Element, path: str, private: bool) -> Definition | None:
        local = element.attributes.get("name", "").strip() or attribute(element, "name", self.draft)
        if local is None:
            return None
        if "role" in element.attributes:
            private = is_private(element, private, self.draft)
        name = path + local if private else local
        definition = new_record(Definition, (name, element, path))
        first = self.defined.setdefault(name, definition)
        if first is not definition:
            self.draft.defined_twice(f"`{name}`", first.element.location, element.location)
            return None
        self.paths[path + local] = name
        return definition

    def add_member(self, name: str, full_path: str) -> None:
        self.paths.setdefault(full_path, name)
        self.others.add(name)

    def resolve(self, name: str, path: str, where: Location, kind: str = "") -> str:
        """In its own container, then among the public names and full paths, as in SCRAM."""
        if name in self.defined and self.paths.get(path + name, name) == name:
            return name
        public = name if name in self.defined or name in self.others else self.paths.get(name)
        candidates = [match for match in (self.paths.get(path + name), public) if match]
        if candidates:
            return next((match for match in candidates if self._is_a(match, kind)), candidates[0])
        while path := path[: path.rfind(".", 0, -1) + 1]:
            if path + name in self.paths:
                message = f"`{name}` is neither in this container nor public"
                advice = f"`{path}{name}` is used; write that, as other tools will not find it"
                self.draft.warn("private-name", message, where, advice)
                return self.paths[path + name]
        return name

    def _is_a(self, name: str, kind: str) -> bool:
        if name in self.defined:
            return self.defined[name].element.tag.endswith(kind)
        return kind in ("", "event", "gate" if name in self.draft.gates else "basic-event")


def attribute(element: Element, key: str, draft: Draft) -> str | None:
    value = element.attributes.get(key, "").strip()
    if not value:
        draft.error("missing-key", f"`<{element.tag}>` needs a `{key}`", element.location)
    return value or None


def is_private(element: Element, inherited: bool, draft: Draft) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "public", "private"):
        advice = "use `public` or `private`"
        draft.error("bad-value", f"`{role}` is not a role", element.location, advice)
    return inherited if role is None else role == "private"


def truth_text(element: Element) -> str:
    """What `<constant value="true"/>` says, or XFTA's `<true/>`."""
    return element.tag if element.tag in ("true", "false") else element.attributes.get("value", "")


def only_child(element: Element, what: str, draft: Draft) -> Element | None:
    content = element.content()
    if len(content) != 1:
        message = f"`<{element.tag}>` takes one {what}, and has {len(content)}"
        draft.error("input-count", message, element.location)
        return None
    return content[0]
