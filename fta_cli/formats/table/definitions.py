"""The rows of a gate table that give a parameter, a setting or a common-cause group."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fta_cli.formats.native.fields import keyword
from fta_cli.formats.native.groups import read_groups
from fta_cli.formats.native.nodes import Items, Pairs, Scalar
from fta_cli.formats.native.values import read_number, read_parameters
from fta_cli.formats.table.braces import in_braces
from fta_cli.formats.table.cells import report_unreadable, with_text
from fta_cli.formats.table.event_rows import Node
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.tree import MEASURES
from fta_cli.model.unit_mentions import mentions
from fta_cli.model.units import is_infinite, parse_unit

SETTINGS = ("name", "label", "description", "top", "mission_time", "measure")


def read_definitions(nodes: Sequence[Node], draft: Draft) -> None:
    if not nodes:
        return
    sections = {kind: Pairs(nodes[0].name.location) for kind in ("parameter", "setting", "group")}
    for node in nodes:
        name, kind = node.name, node.type.kind
        if len(node.value) != 1 or not name.text:
            message = "this row needs a name, and one cell under `value`"
            draft.error("missing-key", message, name.location)
        elif report_unreadable(node.value, draft):
            continue
        elif kind == "group":
            sections[kind].add(name, _group(node, draft), draft)
        elif _has_nothing_else(node, draft):
            value = node.value[0] if kind == "setting" else in_braces(node.value[0], draft)
            sections[kind].add(name, value, draft)
    read_parameters(sections["parameter"], draft)
    read_groups(sections["group"], draft)
    for key, cell in sections["setting"].pairs.values():
        assert isinstance(cell, Scalar)
        _read_setting(key, cell, draft)


def _has_nothing_else(node: Node, draft: Draft) -> bool:
    """A unit belongs in the value's own cell, and must not be passed over in another."""
    for cell in node.row:
        if cell is node.name or cell in node.value or not cell.text:
            continue
        if parse_unit(cell.text) or next(mentions(cell.text), None):
            message = f"`{cell.text[:60]}` may be the unit of `{node.name.text}`"
            draft.error("bad-value", message, cell.location, "write it after the number: `1 y`")
            return False
    if node.texts:
        draft.unkept.append(node.name.location)
    return True


def _group(node: Node, draft: Draft) -> Scalar | Items | Pairs:
    group = in_braces(node.value[0], draft)
    if isinstance(group, Pairs):
        members = Items(node.name.location)
        members.items += [Scalar(name, True, where) for name, where in node.inputs]
        group.add(with_text(node.name, "members"), members, draft)
        for key, cell in node.texts.items():
            group.add(with_text(cell, key), cell, draft)
    return group


def _read_setting(key: Scalar, cell: Scalar, draft: Draft) -> None:
    word, text, where = keyword(key.text), cell.text, cell.location
    if word not in SETTINGS:
        message = f"there is no setting `{key.text[:60]}`"
        draft.error("unknown-key", message, key.location, f"use {listed(SETTINGS, 'or')}")
    elif word == "top":
        draft.top = Reference(text, where)
    elif word == "mission_time":
        endless = is_infinite(text) and text not in draft.parameter_places
        draft.mission = math.inf if endless else read_number(cell, "time", draft)
    elif word == "measure" and keyword(text, MEASURES) in MEASURES:
        draft.choose_measure(keyword(text, MEASURES), where)
    elif word == "measure":
        message = f"`{text[:60]}` is not a measure"
        draft.error("bad-value", message, where, f"use {listed(MEASURES, 'or')}")
    elif where.file != draft.file:
        draft.unkept.append(where)
    elif word == "name":
        draft.name = text
    elif word == "label":
        draft.label = text
    else:
        draft.notes = {word: text}
