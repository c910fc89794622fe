"""A YAML or JSON document as located text. Nothing is turned into a number or a boolean here."""

from __future__ import annotations

from typing import Any, TypeAlias

from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import Draft


class Scalar:
    __slots__ = ("location", "quoted", "text")

    def __init__(self, text: str, quoted: bool, location: Location) -> None:
        self.text, self.quoted, self.location = text, quoted, location


class PlainRun(Scalar):
    """Stands in its section for several entries, which plain_runs.py has read already."""

    __slots__ = ("entries",)

    def __init__(self, location: Location) -> None:
        super().__init__("0", False, location)
        self.entries: list[Any] = []  # the arguments of `add_plain_gate` or `add_plain_event`


class Items:
    __slots__ = ("items", "location")

    def __init__(self, location: Location) -> None:
        self.items: list[Node] = []
        self.location = location


class Pairs:
    __slots__ = ("location", "pairs")

    def __init__(self, location: Location) -> None:
        self.pairs: dict[str, tuple[Scalar, Node]] = {}
        self.location = location

    def add(self, key: Node, value: Node, draft: Draft) -> None:
        if not isinstance(key, Scalar):
            advice = "put a name with brackets or braces in quotes"
            draft.error("syntax", "a key must be text", key.location, advice)
        elif key.text in self.pairs:
            report_duplicate(key, self.pairs[key.text][0], draft)
        else:
            self.pairs[key.text] = (key, value)


Node: TypeAlias = Scalar | Items | Pairs


def report_duplicate(key: Scalar, first: Scalar, draft: Draft) -> None:
    advice = f"it is also on line {first.location.line}; keep one"
    draft.error("duplicate-key", f"`{key.text}` is given twice", key.location, advice)


def is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and not node.quoted and node.text.lower() in ("", "~", "null")


def as_data(node: Node) -> Any:
    """Plain data, for the free keys that are only carried along."""
    if isinstance(node, Items):
        return [as_data(item) for item in node.items]
    if isinstance(node, Pairs):
        return {key: as_data(value) for key, (_, value) in node.pairs.items()}
    if node.quoted or not (node.text in ("true", "false", "null") or node.text[-1:].isdigit()):
        return node.text
    import json

    try:
        value = json.loads(node.text)
    except ValueError:
        return node.text
    return value if json.dumps(value) == node.text else node.text  # 1.10 stays 1.10


def split_by_comma(first: Node, second: Node) -> bool:
    """Whether two nodes are the halves of a number with a decimal comma."""
    if not (isinstance(first, Scalar) and isinstance(second, Scalar)):
        return False
    file, line, column = first.location
    touching = second.location == (file, line, column + len(first.text) + 1)
    return touching and first.text.lstrip("+-").isdigit() and second.text[:1].isdigit()
