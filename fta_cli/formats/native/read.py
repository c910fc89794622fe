"""The top level of a model file."""

from __future__ import annotations

import math

from fta_cli.formats.native.events import read_event
from fta_cli.formats.native.fields import Fields, keyword, read_name, read_section, wrong_shape
from fta_cli.formats.native.gates import list_of, read_gate, read_input
from fta_cli.formats.native.nodes import Items, Node, Pairs, Scalar, is_null
from fta_cli.formats.native.plain import take_plain_event, take_plain_gate
from fta_cli.formats.native.remarks import collect_remarks
from fta_cli.formats.native.values import read_number, read_parameters
from fta_cli.formats.nested.detect import is_nested
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import ModelError, error
from fta_cli.model.draft import INLINE, Draft, Reference
from fta_cli.model.numbers import parse_count
from fta_cli.model.tree import MEASURES, Event
from fta_cli.model.units import is_infinite

VERSION = 1
RUNS_FROM = 30_000  # characters; on less, the patterns cost more to compile than they save
_KEYS = (
    "version",
    "name",
    "top",
    "gates",
    "diagram",
    "events",
    "mission_time",
    "measure",
    "parameters",
    "common_cause",
    "checks",
    "event_trees",
    "include",
)


def read_native(source: Source, draft: Draft) -> None:
    root = _parse(source, draft)
    if is_nested(root):
        from fta_cli.formats.nested.read import read_nested

        read_nested(root, draft)
        return
    if not isinstance(root, Pairs):
        wrong_shape(root, "a model with `gates:`", draft, "`fta example` prints one")
        raise ModelError(*draft.diagnostics)
    draft.implies_events = True
    fields = Fields(root, draft)
    _check_version(fields)
    fields.pairs.pop("$schema", None)  # editors find the JSON Schema by it
    if not fields.allow(_KEYS, "a model"):
        draft.broken.add(INLINE)
    if source.file == draft.file:
        draft.name, draft.label = fields.text("name"), fields.text("label")
        draft.notes = fields.notes
    else:
        fields.drop_text()
    read_parameters(fields.get("parameters"), draft)
    if mission := fields.get("mission_time"):
        text = mission.text if isinstance(mission, Scalar) else ""
        endless = is_infinite(text) and text not in draft.parameter_places
        draft.mission = math.inf if endless else read_number(mission, "time", draft)
    if measure := fields.choice("measure", MEASURES, "a measure"):
        draft.choose_measure(measure, fields.at("measure"))
    if "common_cause" in fields:
        from fta_cli.formats.native.groups import read_groups

        read_groups(fields.get("common_cause"), draft)
    if "checks" in fields:
        from fta_cli.formats.native.checks import read_checks

        read_checks(fields.pairs["checks"][1], draft)
    if "event_trees" in fields:
        from fta_cli.formats.native.event_trees import read_event_trees

        read_event_trees(fields.get("event_trees"), draft)
    for node in list_of(fields.pairs["include"][1], draft) if "include" in fields else ():
        if path := read_name(node, draft):
            draft.includes.append(Reference(path, node.location))
    _read_top(fields)
    if "diagram" in fields:
        from fta_cli.formats.native.diagram import read_diagram

        read_diagram(fields)
    for name, location, node in read_section(fields.get("gates"), "gates", draft):
        if not take_plain_gate(name, location, node, draft):
            read_gate(name, location, node, draft)
    events = fields.get("events")
    if isinstance(events, Items) and all(isinstance(item, Scalar) for item in events.items):
        for name, location in (read_input(item, "", draft) for item in events.items):
            draft.add_event(Event(name, location=location))
    else:
        for name, location, node in read_section(events, "events", draft):
            if not take_plain_event(name, location, node, draft):
                read_event(name, location, node, draft)


def _parse(source: Source, draft: Draft) -> Node:
    if source.text.lstrip().startswith(("{", "[")):
        from fta_cli.formats.native.json_text import parse_json

        try:
            return parse_json(source, draft)
        except ModelError:
            if source.file.lower().endswith(".json"):
                raise
    from fta_cli.formats.native.yaml_text import parse_yaml

    collect_remarks(source, draft)
    if len(source.text) >= RUNS_FROM:
        from fta_cli.formats.native.plain_runs import parse_with_runs

        if root := parse_with_runs(source, draft):
            return root
    return parse_yaml(source, draft)


def _check_version(fields: Fields) -> None:
    version = fields.value("version", parse_count, "a version number")
    if version is not None and version != VERSION:
        message = f"the file has format version {version}, and this fta reads version {VERSION}"
        advice = "upgrade fta" if version > VERSION else "write `version: 1`"
        raise ModelError(error("version", message, advice, fields.at("version")))


def _read_top(fields: Fields) -> None:
    node = fields.get("top")
    if node is None or (isinstance(node, Scalar) and is_null(node) and not node.text):
        return
    if isinstance(node, Pairs) and "name" not in map(keyword, node.pairs):
        node.pairs["name"] = (
            Scalar("name", False, node.location),
            Scalar("top", True, node.location),
        )
    fields.draft.top = read_input(node, "top", fields.draft)
