"""The grammar of numbers: with a unit, by a parameter's name, as arithmetic or a distribution."""

from __future__ import annotations

import re
from functools import partial

from fta_cli.formats.native.fields import Fields, read_section, wrong_shape
from fta_cli.formats.native.nodes import Node, Pairs, Scalar
from fta_cli.formats.native.remarks import with_remark
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import Draft, Formula, Reference
from fta_cli.model.expression import Call, Expression
from fta_cli.model.numbers import NUMBER, BadValue
from fta_cli.model.units import (
    Unit,
    has_operator,
    looks_numeric,
    may_be_arithmetic,
    parse_as,
    parse_quantity,
    split_quantity,
)

# The operation and the keys of each. A key with a star takes the unit of the value itself.
DISTRIBUTIONS = {
    "lognormal": ("lognormal-deviate", "*mean", "error_factor"),
    "uniform": ("uniform-deviate", "*min", "*max"),
    "normal": ("normal-deviate", "*mean", "*sd"),
    "beta": ("beta-deviate", "alpha", "beta"),
    "gamma": ("gamma-deviate", "shape", "*scale"),
}
BY_MEDIAN = ("lognormal-median", "*median", "error_factor")


def read_number(
    node: Node, meaning: str | None, draft: Draft, owner: str = ""
) -> Expression | None:
    """With no `meaning` it is the parameter `owner`, whose unit gives it one."""
    if isinstance(node, Pairs):
        return distribution(Fields(node, draft), meaning, owner)
    if not isinstance(node, Scalar):
        wrong_shape(node, "a number", draft)
        return None
    text = node.text
    if draft.remarks or (draft.headings and meaning != "probability"):
        text = text if text in draft.parameter_places else with_remark(node, meaning, draft)
    if not looks_numeric(text) or text in draft.parameter_places or may_be_arithmetic(text):
        draft.parameter_uses.append((Reference(text, node.location), meaning))
        call = Call("parameter", name=text, location=node.location)
        if has_operator(text):
            draft.formulas.append(Formula(call, meaning, owner))
        return call
    if draft.parameter_places:
        _warn_of_unit_like_a_parameter(node, draft)
    if meaning is not None:
        return draft.parse(partial(parse_as, meaning), text, node.location)
    value, actual = draft.parse(parse_quantity, text, node.location) or (None, "")
    if actual and draft.meanings.setdefault(owner, actual) != actual:
        draft.error("bad-value", f"the units of `{owner}` do not agree", node.location)
    unit = _unit_of(text) if actual else None
    if unit and (unit.hours != unit.parts or (actual == "rate" and unit.converts)):
        draft.converted.add(owner)
    return value


def read_frequency(
    node: Node, event: str | None, location: Location, draft: Draft
) -> Expression | None:
    """An initiator's frequency, or with no `event` a limit. Validation doubts one with no unit."""
    known = len(draft.diagnostics)
    value = read_number(node, "rate", draft)
    has_remark = any(d.code == "unit-in-comment" for d in draft.diagnostics[known:])
    if value is not None and not has_remark and not _states_unit(node):
        draft.bare_frequencies.append((event, value, location))
    return value


def _states_unit(node: Node) -> bool:
    if isinstance(node, Pairs):
        return any(_states_unit(value) for _, value in node.pairs.values())
    unit = _unit_of(node.text) if isinstance(node, Scalar) else None
    return unit is not None and unit.meaning == "rate"


def _unit_of(text: str) -> Unit | None:
    try:
        return split_quantity(text)[1]
    except BadValue:  # it is arithmetic, or a mistake that is reported where it is read
        return None


def _warn_of_unit_like_a_parameter(node: Scalar, draft: Draft) -> None:
    match = re.fullmatch(r"(.*?)\s*([*/])\s*(\w+)", node.text[:100])
    if match and match[3] in draft.parameter_places:
        message = f"`{match[3]}` is read as a unit here, not as the parameter"
        advice = f"for the parameter, write `({match[1]}) {match[2]} {match[3]}`"
        draft.warn("unit", message, node.location, advice)


def distribution(
    outer: Fields, meaning: str | None, owner: str = "", alone: bool = True
) -> Call | None:
    draft, kinds = outer.draft, outer.among(DISTRIBUTIONS)
    if alone and not outer.allow(DISTRIBUTIONS, "a distribution"):
        return None
    node = outer.get(kinds[0]) if len(kinds) == 1 else None
    if not isinstance(node, Pairs):
        message = f"a distribution is one of {listed(DISTRIBUTIONS, 'or')}, with its keys"
        advice = "as in `{lognormal: {mean: 1e-3, error_factor: 3}}`"
        draft.error("wrong-shape", message, outer.location, advice)
        return None
    fields, what = Fields(node, draft), f"this `{kinds[0]}`"
    for mapping in (outer, fields) if alone else (fields,):
        mapping.drop_text()
    op, *keys = (
        BY_MEDIAN if kinds == ["lognormal"] and "median" in fields else DISTRIBUTIONS[kinds[0]]
    )
    if not fields.allow([key.lstrip("*") for key in keys], what):
        return None
    args = []
    for key in keys:
        given = fields.need(key.lstrip("*"), what)
        value = (
            read_number(given, meaning if key[0] == "*" else "", draft, owner) if given else None
        )
        if value is not None:
            args.append(value)
    level = [0.95] if op == "lognormal-deviate" else []
    return Call(op, *args, *level, location=node.location) if len(args) == len(keys) else None


def read_parameters(node: Node | None, draft: Draft) -> None:
    declared = []
    for name, location, value in read_section(node, "values", draft):
        if NUMBER.fullmatch(name):
            draft.error("bad-value", f"a parameter cannot be named `{name}`, a number", location)
        elif draft.declare_parameter(name, location):
            declared.append((name, value))
    for name, value in declared:
        expression = read_number(value, None, draft, name)
        if expression is not None:
            draft.parameters[name] = expression
