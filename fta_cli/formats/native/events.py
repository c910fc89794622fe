"""The grammar of events."""

from __future__ import annotations

from fta_cli.formats.native.fields import Fields
from fta_cli.formats.native.nodes import Node, Pairs, is_null
from fta_cli.formats.native.remarks import check_notes
from fta_cli.formats.native.values import DISTRIBUTIONS, distribution, read_number
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Expression
from fta_cli.model.numbers import parse_flag
from fta_cli.model.tree import EVENT_KINDS, Event

# The keys that need no law's record. A model of fixed probabilities is spared those imports.
_FIXED = ("probability", "house", *DISTRIBUTIONS)
_PLAIN_KEYS = ("probability", "house", "kind", "enabler", *DISTRIBUTIONS)


def event_keys(fields: Fields | None = None) -> tuple[str, ...]:
    """The keys of an event; only the plain ones, if `fields` has no other."""
    if fields and all(word in _PLAIN_KEYS or word == "label" for word in fields.pairs):
        return _PLAIN_KEYS
    from fta_cli.formats.native.laws import law_keys

    return ("probability", *law_keys(), *_PLAIN_KEYS[1:])


def read_event(name: str, location: Location, node: Node, draft: Draft) -> None:
    """An entry of `events`."""
    if isinstance(node, Pairs):
        fields = Fields(node, draft)
        if "name" in fields and fields.text("name") == name:
            del fields.pairs["name"]
        if not fields.allow(event_keys(fields), f"event `{name}`"):
            fields.pairs.clear()
            draft.faulty.add(name)
        draft.add_event(event_from(name, location, fields))
        return
    law = None if is_null(node) else read_number(node, "probability", draft)
    if law is None and not is_null(node):
        draft.faulty.add(name)
    draft.add_event(Event(name, law, location=location))


def event_from(name: str, location: Location, fields: Fields) -> Event:
    mistakes = len(fields.draft.diagnostics)
    law = _law(name, fields)
    if fields.draft.has_errors(since=mistakes):
        law = None
        fields.draft.faulty.add(name)
    if fields.notes and law is not None:
        check_notes(fields.notes, location, fields.draft)
    return Event(
        name,
        law,
        house=fields.value("house", parse_flag, "true or false"),
        kind=fields.choice("kind", EVENT_KINDS, "a kind of event") or "basic",
        label=fields.text("label"),
        notes=fields.notes,
        location=location,
        enabler=bool(fields.value("enabler", parse_flag, "true or false")),
    )


def _law(name: str, fields: Fields) -> Expression | None:
    fixed = fields.among(_FIXED)
    others = [word for word in fields.among(event_keys(fields)) if word not in _PLAIN_KEYS]
    if len(fixed) > 1:
        fields.clash(name, fixed)
    elif others:
        from fta_cli.formats.native.laws import read_law

        return read_law(name, fields, others, fixed)
    elif fixed == ["probability"]:
        node = fields.pairs["probability"][1]
        return None if is_null(node) else read_number(node, "probability", fields.draft)
    elif fixed and fixed != ["house"]:
        return distribution(fields, "probability", alone=False)
    return None
