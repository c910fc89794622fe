"""Reads a script's tree: the wrappers around it, and then node by node."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from fta_cli.formats.native.events import event_from, event_keys
from fta_cli.formats.native.fields import Fields, read_name, read_value, wrong_shape
from fta_cli.formats.native.gates import placeholder
from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar, is_null
from fta_cli.formats.native.values import read_number
from fta_cli.formats.nested import words
from fta_cli.formats.nested.entry import Entry, NodeType
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.numbers import parse_count
from fta_cli.model.tree import EVENT_KINDS, Event, Gate

_LEAF_ROLES = (*EVENT_KINDS, "house")
_NEGATIONS = ("not", "nand", "nor")
_ROLE_OF_LIST = {
    "basic_events": "basic",
    "house_events": "house",
    "undeveloped_events": "undeveloped",
    "gates": "gate",
}


def read_nested(root: Node, draft: Draft) -> None:
    draft.implies_events = True
    reader = _Reader(draft)
    if isinstance(root, Pairs):
        reader.read_document(root)
    else:
        reader.read_list(root, "")
    reader.finish(root.location)


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.data_keys = [key for key in event_keys() if key not in ("kind", "house")]
        self.mistakes_from = len(draft.diagnostics)
        self.refused: set[str] = set()
        self.seen: dict[int, Reference] = {}  # a YAML alias gives the same node again
        self.by_parent: dict[str, list[Reference]] = defaultdict(list)
        self.texts: dict[str, tuple[str, Mapping[str, Any]]] = {}  # each name's label and notes
        self.trees: list[Reference] = []
        self.named_tops: list[Reference] = []
        self.stored: list[Reference] = []  # gates that have failure data
        self.leaves: list[Event] = []
        self.not_events: list[Reference] = []  # transfers, and gates that list no inputs
        self.title = ""
        self.notes: dict[str, Any] = {}

    def read_document(self, node: Pairs) -> None:
        """A mapping that holds a tree, is its top node, or both."""
        entry = Entry(node, self.draft)
        if (mission := entry.take(words.MISSION_TIMES)) is not None:
            time = read_number(mission, "time", self.draft)
            if self.draft.mission not in (None, time):
                self.draft.error("conflict", "there are two mission times", mission.location)
            self.draft.mission = time
        mode = entry.pairs.get("mode", (None, None))[1]
        if isinstance(mode, Scalar) and mode.text.lower() == "fta":  # and not an event tree
            del entry.pairs["mode"]
        if entry.among(("gate", "gate_type", "logic_gate")) or entry.among(words.CHILDREN):
            own = () if entry.among(words.CHILDREN) else ("events",)  # they are its children
            self._read_lists(entry, [key for key in words.NODE_LISTS if key not in own])
            self.trees.append(self._read_entry(entry, "top"))
            return
        self._read_lists(entry, list(words.NODE_LISTS))
        for key in entry.among(words.TREE_LISTS):
            for item in _items(entry.pairs.pop(key)[1]):
                self._read_top(item)
        for key in entry.among(words.TOPS):
            self._read_top(entry.pairs.pop(key)[1])
        self.title = entry.take_name(words.NAMES) or self.title
        entry.take(words.IDS)
        self.notes.update(entry.finish(self.refused))

    def _read_top(self, node: Node) -> None:
        if isinstance(node, Items):
            self.read_list(node, "")
        elif isinstance(node, Scalar):
            self.named_tops.append(Reference(node.text.strip(), node.location))
        elif any(_is_wrapper(words.key_word(k), value) for k, (_, value) in node.pairs.items()):
            self.read_document(node)
        else:
            self.trees.append(self.read_node(node, "top"))

    def _read_lists(self, entry: Entry, keys: list[str]) -> None:
        lists = {key: entry.pairs.pop(key)[1] for key in entry.among(keys)}
        for node in lists.values():
            self._note_parents(node)
        for key, node in lists.items():
            self._read_nodes(node, "top", _ROLE_OF_LIST.get(key, ""), define=True)

    def read_list(self, node: Node, role: str) -> None:
        self._note_parents(node)
        self._read_nodes(node, "top", role, define=True)

    def _note_parents(self, nodes: Node) -> None:
        for name, node in _named_items(nodes):
            if isinstance(node, Pairs):
                entry = Entry(node, self.draft)
                if parent := entry.take_name(words.PARENTS):
                    name = name or entry.take_name(words.IDS) or entry.take_name(words.NAMES)
                    self.by_parent[parent].append(Reference(name, node.location))

    def _read_nodes(
        self, nodes: Node, owner: str, role: str = "", define: bool = False
    ) -> list[Reference]:
        """A list of nodes and names, or a mapping from names to nodes or probabilities."""
        references = []
        for name, node in _named_items(nodes):
            if name and isinstance(node, Scalar):
                key = "state" if role == "house" else "probability"
                value, node = node, Pairs(node.location)
                node.pairs[key] = Scalar(key, False, value.location), value
                references.append(self._read_entry(Entry(node, self.draft), owner, name, role))
            else:
                references.append(self.read_node(node, owner, name, role))
                if define and isinstance(node, Scalar):
                    self.leaves.append(Event(references[-1].name, location=node.location))
        return references

    def read_node(self, node: Node, owner: str, name: str = "", role: str = "") -> Reference:
        if isinstance(node, Items) or is_null(node):
            wrong_shape(node, "a node or its name", self.draft)
            return Reference(placeholder(self.draft), node.location)
        if isinstance(node, Scalar):
            name = read_name(node, self.draft) or placeholder(self.draft)
            return Reference(name.strip(), node.location)
        if name or id(node) not in self.seen:
            self.seen[id(node)] = self._read_entry(Entry(node, self.draft), owner, name, role)
        return self.seen[id(node)]

    def _read_entry(self, entry: Entry, owner: str, key: str = "", role: str = "") -> Reference:
        """`key` is its name in a mapping, and `role` that of the list that it stands in."""
        draft, where = self.draft, entry.location
        _open_gate(entry)
        own_id = entry.take_name(words.IDS)
        if key and own_id and key != own_id:
            draft.error("conflict", f"`{key}` has the id `{own_id}`", where, "make them agree")
        name = key or own_id or entry.take_name(words.NAMES)
        label = entry.take_name(words.NAMES) or entry.take_name(words.DESCRIPTIONS)
        if parent := entry.take_name(words.PARENTS):
            self.by_parent[parent].append(Reference(name, where))
        node_type = entry.take_type()
        children = entry.take(words.CHILDREN)
        if children is None and node_type and node_type.logic:
            children = entry.take(("events",))
        inputs = [] if children is None else self._read_nodes(children, name or owner)
        listed_inputs = {reference.name for reference in inputs}
        inputs += {r.name: r for r in self.by_parent[name] if r.name not in listed_inputs}.values()
        if node_type is None:
            name = name or placeholder(draft)
            draft.broken.add(name)
            return Reference(name, where)
        if node_type.role in ("", "event") and role:
            node_type = node_type._replace(role=role)
        entry.drop_leaf_flags(is_leaf=not inputs)
        if inputs:
            return self._read_gate(entry, name, label, node_type, inputs, owner)
        if not (name or label):
            draft.error("missing-key", "a node with no children needs an `id` or a `name`", where)
            return Reference(placeholder(draft), where)
        self._read_leaf(entry, name or label, label, node_type)
        return Reference(name or label, where)

    def _read_gate(
        self,
        entry: Entry,
        name: str,
        label: str,
        node_type: NodeType,
        inputs: list[Reference],
        owner: str,
    ) -> Reference:
        draft, where, count = self.draft, entry.location, len(inputs)
        what = f"`{name}`" if name else "this node"
        if node_type.role in _LEAF_ROLES:
            draft.error("conflict", f"{what} is a {node_type.role} event, and has children", where)
        elif not node_type.logic and count > 1:
            message = f"{what} has {count} children, and no gate"
            draft.error("missing-key", message, where, "give it `gate: AND` or `gate: OR`")
        kind = node_type.logic or "or"
        k = self._threshold(entry, what, node_type, count) if kind == "atleast" else 0
        if kind == "xor" and count > 2:
            message = f"{what} is an XOR of {count} inputs, read as: an odd number of them occur"
            advice = "some tools mean exactly one; for that, write it with AND and NOT"
            draft.warn("xor", message, where, advice)
        if (stored := entry.take(("probability", "rate"))) is not None:
            self.stored.append(Reference(name or owner, stored.location))
        label, notes = self._text(name, label, entry)
        gate = Gate(name, kind, (), k, label, notes, False, where)
        if not name:
            return draft.add_inline(owner, gate, inputs)
        draft.add_gate(gate, inputs)
        return Reference(name, where)

    def _threshold(self, entry: Entry, what: str, node_type: NodeType, count: int) -> int:
        draft, ks, ns = self.draft, {node_type.k}, {node_type.n, count}
        for keys, values in ((words.THRESHOLDS, ks), (("n",), ns)):
            while (node := entry.take(keys)) is not None:
                values.add(read_value(node, parse_count, "a number of inputs", draft))
        given = {k for k in ks if k is not None}
        if others := ns - {None, count}:
            message = f"{what} is a vote of {others.pop()} inputs, and has {count}"
            draft.error("input-count", message, entry.location)
        if len(given) != 1:
            message = f"{what} is a vote, and needs one `k`"
            draft.error("missing-key", message, entry.location, "it is how many inputs must occur")
        return min(given, default=1)

    def _read_leaf(self, entry: Entry, name: str, label: str, node_type: NodeType) -> None:
        draft, where, role = self.draft, entry.location, node_type.role
        data = Pairs(where)
        for key in entry.among(self.data_keys):
            data.pairs[key] = entry.pairs.pop(key)
        if "rate" in data.pairs and "exposure" not in data.pairs and entry.among(["mission_time"]):
            data.pairs["exposure"] = entry.pairs.pop("mission_time")
        if role == "house" and (states := entry.among(words.HOUSE_STATES)):
            data.pairs["house"] = entry.pairs.pop(states[0])
        if data.pairs and entry.take(("uncertainty",)) is not None:
            message = "`uncertainty` is not read, so the point value is used"
            draft.event_notes.append((name, "distribution-not-read", message))
        label, notes = self._text(name, label, entry)
        # Editors give every node a gate, so one with data and no children is still an event.
        is_gate = role == "gate" if data.pairs else role == "gate" or bool(node_type.logic)
        if role == "transfer" or (is_gate and node_type.logic and role not in _LEAF_ROLES):
            self.not_events.append(Reference(name, where))
            return
        if node_type.logic in _NEGATIONS:
            message = f"`{name}` is an event, and has the gate `{node_type.logic}`"
            advice = "to negate an event, make it the child of a NOT gate"
            draft.error("conflict", message, where, advice)
        event = event_from(name, where, Fields(data, draft))
        kind = role if role in EVENT_KINDS else "basic"
        self.leaves.append(event._replace(kind=kind, label=label, notes=notes))

    def _text(self, name: str, label: str, entry: Entry) -> tuple[str, Mapping[str, Any]]:
        """A node that stands in several places keeps the first words that it is given."""
        text = "" if label == name else label, entry.finish(self.refused)
        return self.texts.setdefault(name, text) if name and any(text) else text

    def finish(self, start: Location) -> None:
        draft = self.draft
        self._add_leaves()
        for name, where in self.not_events:
            if name not in draft.gates and name not in draft.broken:
                message = f"`{name}` stands for a gate, and has no children anywhere in this file"
                draft.error("no-inputs", message, where, "list them, or give it `type: basic`")
                draft.broken.add(name)
        for parent, children in self.by_parent.items():
            gate = draft.gates.get(parent)
            inputs = set(gate.inputs) if gate else set()
            for name, where in children:
                if name not in inputs and parent not in draft.broken:
                    message = f"the parent `{parent}` is not a gate that has this node as an input"
                    draft.error("unknown-name", message, where, draft.hint(parent, draft.gates))
        if self.stored:
            names = listed(dict.fromkeys(name for name, _ in self.stored), most=3)
            message = f"the failure data stored on {names} is not used"
            advice = "a gate's probability is worked out from its inputs"
            draft.warn("stored-result", message, self.stored[0].location, advice)
        self._settle_top()
        if start.file == draft.file:
            draft.label, draft.notes = self.title, self.notes
        if draft.has_errors(since=self.mistakes_from):
            draft.broken.add(INLINE)  # a refused key may be all that leaves a node unused

    def _add_leaves(self) -> None:
        draft = self.draft
        namesakes: dict[tuple[str, float], str] = {}
        for event in self.leaves:
            has_data = event.law is not None or event.house is not None
            if event.name in draft.gates and event.kind == "basic" and not has_data:
                continue
            if has_data or event.kind != "basic":
                draft.add_event(event)
            else:
                draft.mentions.append(event)
            if event.label and isinstance(event.law, float):
                first = namesakes.setdefault((event.label, event.law), event.name)
                if first != event.name:
                    message = (
                        f"`{first}` and `{event.name}` have the same name and data, "
                        "and are read as independent events"
                    )
                    advice = "if they are one event, give them one id"
                    draft.warn("same-name", message, event.location, advice)

    def _settle_top(self) -> None:
        draft, tops = self.draft, list(self.trees)
        for top in self.named_tops:
            is_name = top.name in draft.gates or any(top.name == e.name for e in self.leaves)
            by_label = [name for name, gate in draft.gates.items() if gate.label == top.name]
            if not is_name and len(by_label) == 1:
                tops.append(top._replace(name=by_label[0]))
            elif not is_name and (self.trees or " " in top.name):  # it describes the top
                self.title = self.title or top.name
            else:
                tops.append(top)
        names = list(dict.fromkeys(name for name, _ in tops))
        if len(names) > 1:
            draft.offered_tops += names
        elif names and not names[0].startswith(INLINE):
            draft.top = tops[0]
        elif names and names[0] in draft.gates and "top" not in (*draft.gates, *draft.events):
            gate = draft.gates.pop(names[0])
            draft.add_gate(gate._replace(name="top", inline=False), draft.inputs.pop(gate.name))
            draft.top = tops[0]._replace(name="top")


def _is_wrapper(key: str, value: Node) -> bool:
    if key in words.TOPS:
        return key != "top_event" or not isinstance(value, Scalar)
    return key in (*words.NODE_LISTS, *words.TREE_LISTS, *words.MISSION_TIMES)


def _open_gate(entry: Entry) -> None:
    """Move the keys of `gate: {type: OR, inputs: [...]}` into the node that has it."""
    for key in entry.among(("gate", "logic")):
        node = entry.pairs[key][1]
        if not isinstance(node, Pairs):
            continue
        del entry.pairs[key]
        for word, pair in Entry(node, entry.draft).pairs.items():
            if word in words.TYPES and key not in entry.pairs:
                entry.pairs[key] = pair
            elif word not in entry.pairs:
                entry.pairs[word] = pair
            elif word not in (*words.IDS, *words.NAMES, *words.DESCRIPTIONS, *words.DROPPED):
                message = f"`{pair[0].text}` is given both in `{key}` and beside it"
                entry.draft.error("conflict", message, pair[0].location, "keep one")


def _items(node: Node) -> list[Node]:
    return [item for _, item in _named_items(node)]


def _named_items(node: Node) -> list[tuple[str, Node]]:
    """The items of a list, with no names; those of a mapping by name; or one node alone."""
    if isinstance(node, Items):
        return [("", item) for item in node.items]
    if isinstance(node, Scalar) or any(_is_own_key(*pair) for pair in node.pairs.values()):
        return [("", node)]
    return [(key.strip().replace(INLINE, ""), value) for key, (_, value) in node.pairs.items()]


def _is_own_key(key: Scalar, value: Node) -> bool:
    """Whether it shows the mapping to be a node, and not a table of nodes."""
    return key.text in ("id", "name", "type", "gate") and isinstance(value, Scalar)
