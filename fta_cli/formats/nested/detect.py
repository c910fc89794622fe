"""Tells a script's tree from a model in our own grammar, by what that grammar never allows."""

from __future__ import annotations

from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar
from fta_cli.formats.nested import words
from fta_cli.formats.nested.words import key_word

_ONLY_OURS = ("diagram", "parameters", "common_cause", "checks", "include", "measure")
_ALSO_OURS = ("top", "gates", "events")
_WRAPPERS = (*words.TOPS, *words.NODE_LISTS, *words.TREE_LISTS)
_LINKS = (*words.CHILDREN, *words.PARENTS)
_FOREIGN_KEYS = {*words.IDS, *words.TYPES, *words.CHILDREN} - {"type", "kind", "inputs"}


def is_nested(root: Node) -> bool:
    if not isinstance(root, Pairs):
        return _has_tree(root)
    keys = _keys(root)
    if not keys.keys().isdisjoint(_ONLY_OURS):
        return False
    if not keys.keys().isdisjoint(set(_WRAPPERS) - set(_ALSO_OURS)):
        return _has_tree(root)
    if "gates" not in keys and _is_linked(keys):
        return True
    gates = keys.get("gates")
    if isinstance(gates, Items):
        return _has_tree(gates)
    nodes = [*_entries(gates), keys.get("top")]
    events = _entries(keys.get("events"))
    if isinstance(keys.get("events"), Items) and any(map(_has_tree, events)):
        return True
    if gates is None and any(isinstance(e, Pairs) and _is_linked(_keys(e)) for e in events):
        return True  # gates and events stand together, by their ids
    # One foreign node among ours is a mistake in our grammar, so the first gate decides.
    return _is_foreign(nodes[0])


def _keys(node: Pairs) -> dict[str, Node]:
    return {key_word(text): value for text, (_, value) in node.pairs.items()}


def _entries(node: Node | None) -> list[Node]:
    if isinstance(node, Pairs):
        return [value for _, value in node.pairs.values()]
    return node.items if isinstance(node, Items) else []


def _is_linked(keys: dict[str, Node]) -> bool:
    if any(key in keys for key in _LINKS):
        return True
    gate = keys.get("gate")
    if isinstance(gate, Pairs):
        return any(key in _keys(gate) for key in words.CHILDREN)
    return isinstance(gate, Scalar) and "events" in keys


def _has_tree(node: Node) -> bool:
    """Whether it is a node with children or a parent, or holds one under the usual keys."""
    if not isinstance(node, Pairs):
        return any(isinstance(item, Pairs) and _has_tree(item) for item in _entries(node))
    keys = _keys(node)
    if _is_linked(keys) or ("nodes" in keys and "edges" in keys):
        return True
    inner = [value for key, value in keys.items() if key in _WRAPPERS]
    return any(
        _has_tree(value)
        or any(isinstance(e, Pairs) and _is_linked(_keys(e)) for e in _entries(value))
        for value in inner
    )


def _is_foreign(node: Node | None) -> bool:
    """Whether it is a gate with `children` or `inputs`, and a key that we do not have."""
    if not isinstance(node, Pairs):
        return False
    keys = _keys(node)
    if not _is_linked(keys):
        return False
    inputs = [_keys(item) for item in _entries(keys.get("inputs")) if isinstance(item, Pairs)]
    if any("type" in item and "inputs" not in item for item in inputs):
        return True
    return any(not _FOREIGN_KEYS.isdisjoint(item) for item in (keys, *inputs))
