"""One mapping of a script's tree. Each key is taken once, and those left over are refused."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from fta_cli.formats.native.fields import read_name, read_value
from fta_cli.formats.native.nodes import (
    Items,
    Node,
    Pairs,
    Scalar,
    as_data,
    is_null,
    report_duplicate,
)
from fta_cli.formats.nested import words
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft

Pair = tuple[Scalar, Node]
_DATA_IN_A_REMARK = re.compile(r"(?:^|_)(?:units?|mission|probability|rate)(?:_|$)")
_ADVICE = {
    "edges": "an edge may point either way; list each gate's inputs under `children`",
    "links": "list each gate's inputs under `children`",
    "value": "if it is a probability, call it `probability`",
    "likelihood": "if it is a probability, call it `probability`",
    "mtbf": "an MTBF may include the repair time; give the mean time to failure as `mttf`",
    **dict.fromkeys(("unit", "units", "time_unit"), "write it after each number, as in `0.1/y`"),
}


class NodeType(NamedTuple):
    logic: str = ""  # a gate kind
    role: str = ""  # a value of `words.ROLES`
    k: int | None = None
    n: int | None = None


def is_empty(node: Node) -> bool:
    if isinstance(node, Scalar):
        return is_null(node) or not node.text.strip()
    return not (node.items if isinstance(node, Items) else node.pairs)


class Entry:
    def __init__(self, node: Pairs, draft: Draft) -> None:
        self.draft, self.location = draft, node.location
        self.pairs: dict[str, Pair] = {}
        for text, (key, value) in node.pairs.items():
            word = words.key_word(text)
            if is_empty(value):
                continue
            if word in self.pairs:
                report_duplicate(key, self.pairs[word][0], draft)
            else:
                self.pairs[word] = key, value

    def among(self, keys: Iterable[str]) -> list[str]:
        return [key for key in keys if key in self.pairs]

    def take(self, keys: Iterable[str]) -> Node | None:
        """The value of the first of these keys that it has."""
        found = self.among(keys)
        return self.pairs.pop(found[0])[1] if found else None

    def take_name(self, keys: Iterable[str]) -> str:
        node = self.take(keys)
        return "" if node is None else (read_name(node, self.draft) or "").strip()

    def drop_leaf_flags(self, is_leaf: bool) -> None:
        """`basic: true` adds nothing where it agrees with the node. Elsewhere it is refused."""
        for word in self.among(words.LEAF_FLAGS):
            value = self.pairs[word][1]
            if isinstance(value, Scalar) and value.text.lower() == str(is_leaf).lower():
                del self.pairs[word]

    def take_type(self) -> NodeType | None:
        """What its `gate`, `type` and the like say together; None after a mistake."""
        found = NodeType()
        for word in self.among(words.TYPES):
            key, node = self.pairs.pop(word)
            text = read_value(node, str, "a type", self.draft)
            new = None if text is None else _node_type(text)
            if text is not None and new is None:
                kinds = listed(("and", "or", "not", "xor", "nand", "nor", "2/3", "basic"), "or")
                message = f"`{text[:60]}` is not a known type of gate or event"
                self.draft.error("bad-value", message, node.location, f"use {kinds}")
            if new is None:
                return None
            roles = {found.role, new.role} - {"", "event"}
            other_vote = found.k is not None and new.k is not None and found[2:] != new[2:]
            if len({found.logic, new.logic} - {""}) > 1 or len(roles) > 1 or other_vote:
                message = f"`{key.text}: {text}` contradicts this node's other type"
                self.draft.error("conflict", message, key.location, "keep one")
                return None
            role = roles.pop() if roles else found.role or new.role
            if word == "type" and new.logic:  # only a gate has its logic as its very type
                role = role or "gate"
            found = NodeType(found.logic or new.logic, role, *(found if found.k else new)[2:])
        return found

    def finish(self, refused: set[str]) -> dict[str, Any]:
        """The remarks among the keys left. Each other key is refused, once in a file."""
        notes = {}
        for word, (key, value) in self.pairs.items():
            if word in words.DROPPED:
                continue
            if word in words.DESCRIPTIONS:
                notes["description"] = as_data(value)
            elif word.startswith("x_"):
                notes[key.text] = as_data(value)
            elif word in words.REMARKS or (_is_text(word) and isinstance(value, Scalar)):
                notes[f"x-{word}"] = as_data(value)
                for inner, _ in value.pairs.values() if isinstance(value, Pairs) else ():
                    if _DATA_IN_A_REMARK.search(words.key_word(inner.text)):
                        message = (
                            f"`{inner.text[:60]}` under `{key.text}` is a note, and is not used"
                        )
                        if message not in refused:
                            refused.add(message)
                            advice = "a bare rate is per hour, and a bare time is in hours"
                            self.draft.warn("unit-in-comment", message, inner.location, advice)
            elif word not in refused:
                refused.add(word)
                message = f"`{key.text[:60]}` is not understood here, and might change the result"
                advice = f"if it is only a remark, call it `x-{key.text[:60]}`"
                self.draft.error("unknown-key", message, key.location, _ADVICE.get(word, advice))
        return notes


def _is_text(word: str) -> bool:
    return word in words.NAMES or words.TRANSLATION.fullmatch(word) is not None


def _node_type(text: str) -> NodeType | None:
    word = words.type_word(text)
    if vote := words.VOTE.fullmatch(word):
        return NodeType("atleast", k=int(vote[1]), n=int(vote[2]))
    if word in words.LOGIC:
        return NodeType(words.LOGIC[word])
    return NodeType(role=words.ROLES[word]) if word in words.ROLES else None
