"""The grammar of checks."""

from __future__ import annotations

from fta_cli.formats.native.fields import Fields, read_name, read_section, wrong_shape
from fta_cli.formats.native.gates import list_of
from fta_cli.formats.native.nodes import Node, Pairs, Scalar, is_null
from fta_cli.formats.native.values import read_frequency, read_number
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft
from fta_cli.model.expression import Expression
from fta_cli.model.numbers import parse_size
from fta_cli.model.tree import CHECK_KINDS, Check, Waiver

_REASON = "write `allow: {NAME: why it is acceptable}`"


def read_checks(section: Node, draft: Draft) -> None:
    for node in [] if is_null(section) else list_of(section, draft):
        if not isinstance(node, Pairs):
            wrong_shape(node, "a check, as in `max_probability: 1e-4`", draft)
        elif (fields := Fields(node, draft)).allow((*CHECK_KINDS, "gate", "allow"), "a check"):
            _read_check(fields)


def _read_check(fields: Fields) -> None:
    draft, kinds = fields.draft, fields.among(CHECK_KINDS)
    if "allow" in fields and "min_order" not in kinds:
        advice = "put it under a `min_order`, with no dash of its own"
        draft.error("conflict", "only a `min_order` takes `allow`", fields.at("allow"), advice)
    elif not kinds:
        message = f"a check needs one of {listed(CHECK_KINDS, 'or')}"
        draft.error("missing-key", message, fields.location)
    gate = read_name(fields.pairs["gate"][1], draft) if "gate" in fields else None
    for kind in kinds:
        waivers = _waivers(fields.get("allow"), draft) if kind == "min_order" else ()
        limit: Expression | None
        if kind == "min_order":
            limit = fields.value(kind, parse_size, "a number of failures")
        elif kind == "max_frequency":
            limit = read_frequency(fields.pairs[kind][1], None, fields.at(kind), draft)
        else:
            limit = read_number(fields.pairs[kind][1], "probability", draft)
        if limit is not None:
            label, where = fields.text("label"), fields.at(kind)
            draft.checks.append(Check(kind, limit, gate, waivers, label, fields.notes, where))


def _waivers(node: Node | None, draft: Draft) -> tuple[Waiver, ...]:
    if node and not is_null(node) and not isinstance(node, Pairs):
        draft.error("no-reason", "a waiver needs its reason", node.location, _REASON)
        return ()
    waivers: list[Waiver] = []
    for name, location, reason in read_section(node, "reasons", draft):
        text = reason.text.strip() if isinstance(reason, Scalar) and not is_null(reason) else ""
        if text.lower() not in ("", "true", "false", "yes", "no"):
            waivers.append(Waiver(name, text, location))
        else:
            after_comma = waivers and location.line == waivers[-1].location.line
            advice = (
                "inside braces, put a reason with a comma in quotes" if after_comma else _REASON
            )
            draft.error("no-reason", f"the waiver of `{name}` needs a reason", location, advice)
    return tuple(waivers)
