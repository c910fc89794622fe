"""The grammar of gates: the short and long forms, and nodes written in place."""

from __future__ import annotations

from fta_cli.formats.native.events import event_from, event_keys
from fta_cli.formats.native.fields import Fields, read_name, wrong_shape
from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.gate_kinds import GATE_KINDS
from fta_cli.model.numbers import parse_count
from fta_cli.model.tree import Gate

_STARTERS = (*GATE_KINDS, "type")
_GATE_KEYS = (*_STARTERS, "inputs", "k", "of")


def read_gate(name: str, location: Location, node: Node, draft: Draft) -> None:
    """An entry of `gates`."""
    parsed = None
    if isinstance(node, Pairs):
        fields = Fields(node, draft)
        if "name" in fields and fields.text("name") == name:
            del fields.pairs["name"]
        parsed = _gate_from(name, name, location, fields)
    else:
        wrong_shape(node, f"the definition of gate `{name}`", draft, "write it as `{or: [a, b]}`")
    if parsed:
        draft.add_gate(*parsed)
    else:
        draft.broken.add(name)


def read_input(node: Node, owner: str, draft: Draft) -> Reference:
    """A name, or a gate or event written in place. `owner` is the nearest named gate."""
    if not isinstance(node, Pairs):
        return Reference(read_name(node, draft) or placeholder(draft), node.location)
    fields = Fields(node, draft)
    name = None
    if "name" in fields:
        name = read_name(fields.pairs.pop("name")[1], draft)
    if name and not fields.among(_GATE_KEYS):
        if not fields.allow((*event_keys(fields), *GATE_KINDS), f"`{name}`"):
            draft.broken.add(name)
        elif fields.among(event_keys(fields)):
            draft.add_event(event_from(name, node.location, fields))
        else:
            draft.mentions.append(event_from(name, node.location, fields))
        return Reference(name, node.location)
    if not fields.among(_GATE_KEYS) and fields.among(event_keys(fields)):
        draft.error("missing-key", "an event written in place needs a `name`", node.location)
        return Reference(placeholder(draft), node.location)
    parsed = _gate_from(name or "", name or owner, node.location, fields)
    if not parsed:
        name = name or placeholder(draft)
        draft.broken.add(name)
    elif name:
        draft.add_gate(*parsed)
    else:
        return draft.add_inline(owner, *parsed)
    return Reference(name, node.location)


def placeholder(draft: Draft) -> str:
    """Stands for an input with a mistake, so that the rest is still checked."""
    name = f"{INLINE}{len(draft.broken)}"
    draft.broken.add(name)
    return name


def list_of(node: Node, draft: Draft) -> list[Node]:
    """A list's items. One item needs no brackets."""
    if isinstance(node, Items):
        return node.items
    if isinstance(node, Scalar) and "," in node.text and not node.quoted:
        wrong_shape(node, "a list", draft, f"write `[{node.text[:60]}]`")
        draft.broken.add(node.text)
    return [] if isinstance(node, Scalar) and not node.text else [node]


def _gate_from(
    name: str, owner: str, location: Location, fields: Fields
) -> tuple[Gate, list[Reference]] | None:
    draft, what = fields.draft, f"gate `{name}`" if name else "a gate"
    starters = fields.among(_STARTERS)
    if len(starters) != 1:
        if starters:
            message = f"{what} has both {listed(starters)}"
            advice = "a gate has one kind; write the other as one of its inputs"
            draft.error("conflict", message, fields.at(starters[1]), advice)
        elif fields.allow(_GATE_KEYS, what):
            advice = f"give it one of {listed(GATE_KINDS, 'or', most=20)}"
            draft.error("missing-key", f"{what} has no kind", location, advice)
        return None
    [starter] = starters
    kind = fields.choice("type", GATE_KINDS, "a kind of gate") if starter == "type" else starter
    if kind is None:
        return None
    is_vote = GATE_KINDS[kind].needs == "k"
    k_key, inputs_key = ("k", "inputs") if starter == "type" else (starter, starter)
    if is_vote and starter != "type":
        inputs_key = "of"
    keys = dict.fromkeys([starter, inputs_key, *([k_key] if is_vote else [])])
    if not fields.allow(keys, what) and not all(key in fields for key in keys):
        return None
    k: int | None = 0
    if is_vote:
        fields.need(k_key, what)
        k = fields.value(k_key, parse_count, "how many inputs must occur, as in `atleast: 2`")
    listing = fields.need(inputs_key, what) if k is not None or inputs_key in fields else None
    inputs = [read_input(node, owner, draft) for node in list_of(listing, draft)] if listing else []
    if k is None or listing is None:
        return None
    return Gate(name, kind, (), k, fields.text("label"), fields.notes, False, location), inputs
