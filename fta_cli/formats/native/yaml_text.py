"""YAML text to nodes, from the parser's events: PyYAML's loaders would read `NO` as false."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import yaml
from yaml import (
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
)

from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar, is_null, split_by_comma
from fta_cli.formats.source import MAX_EXPANSION, MAX_NESTING, Source, empty, too_deep
from fta_cli.model.diagnostics import LimitError, Location, ModelError, error, new_record
from fta_cli.model.draft import Draft

_PLAIN_TAGS = {"str", "int", "float", "bool", "null", "map", "seq", "merge"}


def parse_yaml(source: Source, draft: Draft) -> Node:
    composer = _Composer(source.file, draft)
    try:
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)(source.text)
        composer.take(iter(loader.get_event, None))
    except (yaml.YAMLError, UnicodeError) as problem:
        raise ModelError(*draft.diagnostics, _explain(problem, source)) from None
    documents = [node for node in composer.children if not is_null(node)]
    if not documents:
        raise empty(source.file)
    if len(documents) > 1:
        message = "the file holds a second YAML document"
        draft.error("syntax", message, documents[1].location, "remove the `---` line above it")
    return documents[0]


class _Composer:
    def __init__(self, file: str, draft: Draft) -> None:
        self.file, self.draft = file, draft
        self.children: list[Node] = []
        # For each open collection: its event, its siblings so far, and `size` and `deepest` then.
        self.open: list[tuple[Any, list[Node], int, int]] = []
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # with its size and height
        self.size = self.expansion = self.deepest = 0

    def at(self, event: Any) -> Location:
        mark = event.start_mark
        return Location(self.file, mark.line + 1, mark.column + 1)

    def take(self, events: Iterable[Any]) -> None:
        """One loop with few calls, since a large model has a million events."""
        file, opened, children = self.file, self.open, self.children
        for event in events:
            kind = type(event)
            node: Node
            if kind is ScalarEvent:
                mark, tag = event.start_mark, event.tag
                where = new_record(Location, (file, mark.line + 1, mark.column + 1))
                node = Scalar(event.value, bool(event.style or tag), where)
                children.append(node)
                self.size += 1
                if tag or event.anchor:
                    self.note_anchor_and_tag(event, node, 1, 0)
            elif kind is MappingStartEvent or kind is SequenceStartEvent:
                opened.append((event, children, self.size, self.deepest))
                children, self.deepest = [], len(opened)
                if self.deepest > MAX_NESTING:
                    raise too_deep(self.at(event))
            elif kind is MappingEndEvent or kind is SequenceEndEvent:
                start, siblings, size, deepest = opened.pop()
                mark = start.start_mark
                where = new_record(Location, (file, mark.line + 1, mark.column + 1))
                if kind is MappingEndEvent:
                    node = self.mapping(where, children, start.flow_style)
                else:
                    node = Items(where)
                    node.items = children
                children = siblings
                children.append(node)
                self.size += 1
                if start.tag or start.anchor:
                    height = self.deepest - len(opened)
                    self.note_anchor_and_tag(start, node, self.size - size, height)
                if deepest > self.deepest:
                    self.deepest = deepest
            elif kind is yaml.AliasEvent:
                children.append(self.alias(event))

    def note_anchor_and_tag(self, event: Any, node: Node, size: int, height: int) -> None:
        if event.anchor:
            self.anchors[event.anchor] = (node, size, height)
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in _PLAIN_TAGS:
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            advice = "put text that starts with `!` in quotes; negation is written `{not: [A]}`"
            message = f"`{tag}` is a YAML tag, and models take none"
            raise ModelError(error("yaml-tag", message, advice, node.location))

    def alias(self, event: Any) -> Node:
        if event.anchor not in self.anchors:
            message = f"`*{event.anchor}` refers to no finished anchor"
            advice = f"mark an earlier value with `&{event.anchor}`, or put the text in quotes"
            raise ModelError(error("syntax", message, advice, self.at(event)))
        node, size, height = self.anchors[event.anchor]
        self.size += size
        self.expansion += size
        self.deepest = max(self.deepest, len(self.open) + height)
        if self.deepest > MAX_NESTING:
            raise too_deep(self.at(event))
        if self.expansion > MAX_EXPANSION:
            message = f"YAML aliases expand to more than the limit of {MAX_EXPANSION:,} nodes"
            raise LimitError(message, "refer to shared gates by name", self.at(event))
        return node

    def mapping(self, where: Location, children: list[Node], in_braces: bool) -> Pairs:
        node = Pairs(where)
        pairs, in_turn = node.pairs, iter(children)
        before: Node | None = None
        for key in in_turn:
            value = next(in_turn)
            bare = in_braces and type(value) is Scalar and not value.text
            if not bare and type(key) is Scalar and key.text not in pairs:
                pairs[key.text] = (key, value)
            elif not (bare and self.mistyped(before, key)):
                node.add(key, value, self.draft)
            before = value
        if "<<" in node.pairs and not node.pairs["<<"][0].quoted:
            merged = node.pairs.pop("<<")[1]
            for other in merged.items if isinstance(merged, Items) else [merged]:
                if not isinstance(other, Pairs):
                    self.draft.error("syntax", "`<<` merges only mappings", other.location)
                    continue
                for text, pair in other.pairs.items():
                    node.pairs.setdefault(text, pair)
        return node

    def mistyped(self, before: Node | None, key: Node) -> bool:
        """Report `{a: 0,001}`, which YAML takes as a = 0 and a key 001."""
        if not (before and split_by_comma(before, key)):
            return False
        assert isinstance(before, Scalar) and isinstance(key, Scalar)
        self.draft.error(
            "decimal-comma",
            f"`{before.text},{key.text}` has a comma, which ends the value inside braces",
            before.location,
            f"for a decimal comma, write `{before.text}.{key.text}`",
        )
        return True


def _explain(problem: Exception, source: Source) -> Any:
    mark = getattr(problem, "problem_mark", None)
    if mark is None:
        match = re.search(
            "[\0-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", source.text
        )
        code = f" U+{ord(match[0]):04X}" if match else ""
        where = source.at(match.start() if match else 0)
        return error("syntax", f"YAML does not allow the character{code}", "remove it", where)
    lines = [*source.text.split("\n"), ""]
    where = Location(source.file, mark.line + 1, mark.column + 1)
    line = lines[min(mark.line, len(lines) - 1)]
    cause, context = getattr(problem, "problem", "") or "", getattr(problem, "context", "") or ""
    if "nesting" in cause:  # newer versions of libyaml keep the same limit themselves
        raise too_deep(where)
    if line.startswith("```") or source.text.lstrip().startswith("```"):
        return error(
            "syntax", "the model is inside a Markdown fence", "remove the ``` lines", where
        )
    if comment := re.search(r"^ *(//|/\*)", source.text, re.MULTILINE):
        advice = "JSON takes no comments, and YAML's start with `#`"
        return error(
            "syntax", f"`{comment[1]}` starts no comment here", advice, source.at(comment.start(1))
        )
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return error("tab", "this line is indented with a tab", "YAML indents with spaces", where)
    if space := re.search(r"(?:[:,-]|^) *(\xa0)", source.text, re.MULTILINE):
        where = source.at(space.start(1))
        return error("syntax", "this is a no-break space", "type ordinary spaces", where)
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>")) or "\n<<<<<<< " in source.text:
        return error("syntax", "the file has merge conflict markers", "finish the merge", where)
    advice = "check the indentation, and put text with `:`, `#`, brackets or braces in quotes"
    opened = getattr(problem, "context_mark", None)
    if opened and ("flow" in context or "quoted" in context):
        what = "quote" if "quoted" in context else "bracket or brace"
        advice = f"see that the {what} at line {opened.line + 1}, column {opened.column + 1} closes"
    return error("syntax", f"this is not valid YAML: {cause}", advice, where)
