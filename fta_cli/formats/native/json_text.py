"""JSON text to nodes. `json` checks the syntax, but keeps no places and no duplicates."""

from __future__ import annotations

import json
import re

from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar
from fta_cli.formats.source import MAX_NESTING, Source, too_deep
from fta_cli.model.diagnostics import Location, ModelError, error
from fta_cli.model.draft import Draft

_TOKEN = re.compile(r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[][{}\n]|[^][{}\s,:"]+')


def parse_json(source: Source, draft: Draft) -> Node:
    tokens = _tokens(source)
    try:
        json.loads(source.text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as problem:
        advice = "JSON needs double quotes, and takes no comments and no comma after the last item"
        where = Location(source.file, problem.lineno, problem.colno)
        message = f"this is not valid JSON: {problem.msg[0].lower()}{problem.msg[1:]}"
        raise ModelError(error("syntax", message, advice, where)) from None
    children: list[Node] = []
    stack: list[tuple[Location, list[Node]]] = []
    for token, location in tokens:
        if token in "[{":
            stack.append((location, children))
            children = []
        elif token in "]}":
            start, siblings = stack.pop()
            node = Items(start) if token == "]" else Pairs(start)
            if isinstance(node, Items):
                node.items = children
            else:
                for key, value in zip(children[::2], children[1::2], strict=True):
                    node.add(key, value, draft)
            children = siblings
            children.append(node)
        elif token[0] == '"':
            text = token[1:-1]
            if "\\" in text:  # half a surrogate pair could never be written out again
                text = json.loads(token).encode(errors="replace").decode()
            children.append(Scalar(text, True, location))
        else:
            children.append(Scalar(token, False, location))
    return children[0]


def _tokens(source: Source) -> list[tuple[str, Location]]:
    tokens = []
    line, line_start, depth = 1, -1, 0
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token == "\n":
            line, line_start = line + 1, match.start()
            continue
        tokens.append((token, Location(source.file, line, match.start() - line_start)))
        depth += (token in "[{") - (token in "]}")
        if depth > MAX_NESTING:
            raise too_deep(tokens[-1][1])
    return tokens
