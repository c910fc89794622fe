"""The grammar of event trees."""

from __future__ import annotations

from fta_cli.formats.native.fields import Fields, read_name, read_section, wrong_shape
from fta_cli.formats.native.gates import list_of
from fta_cli.formats.native.nodes import Node, Pairs, is_null
from fta_cli.model.diagnostics import Location
from fta_cli.model.draft import INLINE, Draft
from fta_cli.model.event_tree import AccidentSequence, EventTree, Path

_STATES = ("works", "fails")


def read_event_trees(section: Node | None, draft: Draft) -> None:
    for name, location, node in read_section(section, "event trees", draft):
        before = len(draft.diagnostics)
        tree = _tree(name, location, node, draft)
        if tree and not draft.has_errors(before):
            draft.add_event_tree(tree)
        else:
            draft.broken.add(INLINE)  # so its barriers are not called unused


def _tree(name: str, location: Location, node: Node, draft: Draft) -> EventTree | None:
    what = f"event tree `{name}`"
    if not isinstance(node, Pairs):
        wrong_shape(
            node, f"the definition of {what}", draft, "`fta example shared-power` prints one"
        )
        return None
    fields = Fields(node, draft)
    if not fields.allow(("initiator", "barriers", "sequences"), what):
        return None
    given = fields.need("initiator", what)
    initiator = read_name(given, draft) if given else None
    entries = read_section(fields.need("sequences", what), "sequences", draft)
    sequences = tuple(filter(None, [_sequence(*entry, draft) for entry in entries]))
    barriers = _names(fields, "barriers")
    if "barriers" not in fields:
        paths = [path for sequence in sequences for path in sequence.paths]
        barriers = tuple(dict.fromkeys(n for path in paths for n in (*path.works, *path.fails)))
    label = fields.text("label")
    return EventTree(name, initiator or "", barriers, sequences, label, fields.notes, location)


def _sequence(name: str, location: Location, node: Node, draft: Draft) -> AccidentSequence | None:
    what = f"sequence `{name}`"
    if not isinstance(node, Pairs):
        wrong_shape(node, f"the definition of {what}", draft, "write `{fails: [a], end: fire}`")
        return None
    fields = Fields(node, draft)
    fields.allow((*_STATES, "end", "paths"), what)
    paths = [_path(fields)]
    if "paths" in fields:
        for word in fields.among(_STATES):
            advice = "move it into each of the paths"
            draft.error(
                "conflict", f"{what} has both `paths` and `{word}`", fields.at(word), advice
            )
        paths = _paths(fields.pairs["paths"][1], draft)
    end = read_name(fields.pairs["end"][1], draft) if "end" in fields else ""
    label = fields.text("label")
    return AccidentSequence(name, tuple(paths), end or "", label, fields.notes, location)


def _paths(node: Node, draft: Draft) -> list[Path]:
    paths, items = [], list_of(node, draft)
    if not items:
        draft.error("no-inputs", "`paths` is empty", node.location, "give it at least one")
    for item in items:
        if not isinstance(item, Pairs):
            wrong_shape(item, "a path, as in `{works: [a], fails: [b]}`", draft)
        elif (fields := Fields(item, draft)).allow(_STATES, "a path"):
            fields.drop_text()
            paths.append(_path(fields))
    return paths


def _path(fields: Fields) -> Path:
    return Path(_names(fields, "works"), _names(fields, "fails"))


def _names(fields: Fields, word: str) -> tuple[str, ...]:
    node, draft = fields.get(word), fields.draft
    names: dict[str, None] = {}
    for item in [] if node is None or is_null(node) else list_of(node, draft):
        name = read_name(item, draft)
        if name in names:
            message = f"`{name}` stands in `{word}` more than once"
            draft.warn("repeated-input", message, item.location, "the repeat changes nothing")
        elif name:
            names[name] = None
    return tuple(names)
