"""A short cut for the gates and events that make up most of a large model.

Each function takes an entry only if nothing could be said about it, and returns whether it did.
All else is left to the full grammar in gates.py and events.py, which gives the same definitions.
"""

from __future__ import annotations

from fta_cli.formats.native.nodes import Items, Node, Pairs, PlainRun, Scalar, is_null
from fta_cli.model.diagnostics import Location, new_record
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.numbers import plain_probability


def take_plain_gate(name: str, location: Location, node: Node, draft: Draft) -> bool:
    """`{and: [a, b]}` or `{or: [a, b]}`, with or without a label."""
    if type(node) is PlainRun:
        for entry in node.entries:
            draft.add_plain_gate(*entry)
        return True
    if type(node) is not Pairs:
        return False
    kind = "and" if "and" in node.pairs else "or"
    listing, label = _value_and_label(node, kind)
    if type(listing) is not Items:
        return False
    inputs = []
    for item in listing.items:
        if type(item) is not Scalar or not item.text.strip() or INLINE in item.text:
            return False
        inputs.append(new_record(Reference, (item.text, item.location)))
    draft.add_plain_gate(name, kind, inputs, label, location)
    return True


def take_plain_event(name: str, location: Location, node: Node, draft: Draft) -> bool:
    """`0.01` or `{probability: 0.01}`, with or without a label."""
    if type(node) is PlainRun:
        for entry in node.entries:
            draft.add_plain_event(*entry)
        return True
    value, label = _value_and_label(node, "probability") if type(node) is Pairs else (node, "")
    if type(value) is not Scalar or value.text in draft.parameter_places:
        return False
    if draft.remarks and Location(value.location.file, value.location.line, 1) in draft.remarks:
        return False
    probability = plain_probability(value.text)
    if probability is None:
        return False
    draft.add_plain_event(name, probability, label, location)
    return True


def _value_and_label(node: Pairs, key: str) -> tuple[Node | None, str]:
    """The value is None unless the mapping has the key, and beside it at most a label."""
    pairs = node.pairs
    if key in pairs:
        if len(pairs) == 1:
            return pairs[key][1], ""
        if len(pairs) == 2 and "label" in pairs:
            label = pairs["label"][1]
            if type(label) is Scalar and not is_null(label):
                return pairs[key][1], label.text.strip()
    return None, ""
