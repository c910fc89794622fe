"""The JSON Schema of a model file, made from the reader's own lists of keys."""

from __future__ import annotations

from typing import Any

from fta_cli.formats.native.fields import SYNONYMS
from fta_cli.formats.native.laws import file_laws, is_required
from fta_cli.formats.native.read import VERSION
from fta_cli.formats.native.values import DISTRIBUTIONS
from fta_cli.model.gate_kinds import GATE_KINDS
from fta_cli.model.laws import Argument
from fta_cli.model.tree import CHECK_KINDS, EVENT_KINDS, GROUP_MODELS, MEASURES

Schema = dict[str, Any]
_TEXT = {"type": ["string", "number", "boolean", "null"]}  # YAML reads 007 and NO as no strings
_COUNT = {"type": ["integer", "string"], "minimum": 0}
_FLAG = {"type": ["boolean", "string", "integer"]}
_ABOUT = {
    **{name: kind.meaning for name, kind in GATE_KINDS.items()},
    "probability": "From 0 to 1, or as `5%`.",
    "enabler": "Its failure leaves the system exposed, but cannot be the last one.",
    "beta_detected": "The beta factor of failures that diagnostics detect; by default `beta`.",
    "measure": "The number that the analyses are about.",
    "max_frequency": "The most that the mean failure frequency may be: per hour, or as `1e-5/y`.",
    "house": "Makes the event a constant.",
    "kind": "Picks the symbol. A condition does not count in `min_order`.",
    "mission_time": "In hours, or as `30 d` or `1 y`; `inf` is the steady state.",
    "top": "The top event; optional when just one gate feeds no other.",
    "diagram": "How the system works, in place of `top` and `gates`.",
    "need": "How many of the parts in `of` must work.",
    "parameters": "Named values that any number may use, as in `2 * base_rate`.",
    "include": "Files to merge, relative to this one.",
    "max_probability": "The most that the unavailability may be.",
    "min_availability": "The least that the availability may be.",
    "max_pfd_avg": "The most that the mean unavailability may be.",
    "min_order": "The fewest failures in a cut set; 2 bars single points.",
    "initiator": "The event or gate that sets the tree off. It needs a frequency.",
    "barriers": "Gates or events, in the order of the columns. Each is that barrier's failure.",
    "paths": "For a sequence that is reached in several ways, in place of `works` and `fails`.",
    "end": "The end state. Sequences of all event trees that name it are totalled.",
    "allow": "Waivers: each event's name, and the reason.",
}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _any(*choices: Schema) -> Schema:
    return {"anyOf": list(choices)}


def _some(item: Schema) -> Schema:
    return _any({"type": "array", "items": item}, item)


def _named(item: Schema) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": item}


def _object(keys: Schema, required: tuple[str, ...] = (), one_of: tuple[str, ...] = ()) -> Schema:
    # Beside a `$ref`, a description would be passed over.
    keys = {
        k: {"description": _ABOUT[k], "allOf": [v]} if k in _ABOUT else v for k, v in keys.items()
    }
    return {
        "type": "object",
        "properties": {"label": _TEXT, "description": {}, "meta": {}, **keys},
        "patternProperties": {"^x[-_]": {}},
        "additionalProperties": False,
        **({"required": list(required)} if required else {}),
        **(_any(*[{"required": [key]} for key in one_of]) if one_of else {}),
    }


def _law_keys() -> Schema:
    keys: Schema = {}
    for law in file_laws():
        own = {form.key: _argument(form) for argument in law.arguments for form in argument.forms}
        if law.section:
            required = tuple(a.key for a in law.arguments if is_required(a) and not a.inverse)
            own = {law.section: _object(own, required)}
        keys = own | keys
    return keys


def _argument(argument: Argument) -> Schema:
    value = _ref("probability" if argument.meaning == "probability" else "number")
    if argument.meaning == "flag":
        value = _FLAG
    return {"description": argument.about, "allOf": [value]} if argument.about else value


def _definitions() -> Schema:
    number, share = _ref("number"), _ref("probability")
    inputs, parts = _some(_ref("input")), _some(_ref("part"))
    spread = {}
    for word, (_, *keys) in DISTRIBUTIONS.items():
        names = [key.lstrip("*") for key in keys]
        if word == "lognormal":
            names.append("median")
        spread[word] = _object(dict.fromkeys(names, number))
    event = {
        "name": _TEXT,
        "probability": _any(share, {"type": "null"}),
        **_law_keys(),
        "house": _FLAG,
        "enabler": _FLAG,
        "kind": {"enum": list(EVENT_KINDS)},
        **spread,
    }
    event.update((synonym, event[key]) for synonym, key in SYNONYMS.items())
    capitals = {"type": "string", "pattern": f"^({'|'.join(GATE_KINDS).upper()})$"}
    kinds = {name: _COUNT if kind.needs == "k" else inputs for name, kind in GATE_KINDS.items()}
    gate = {"name": _TEXT, **kinds, "of": inputs}
    gate.update(type=_any({"enum": list(GATE_KINDS)}, capitals), k=_COUNT, inputs=inputs)
    ends = {"from": _TEXT, "to": _TEXT}
    between = {"type": "array", "items": _TEXT, "minItems": 2, "maxItems": 2}
    link = _object({"block": _ref("part"), "between": between, **ends}, ("block",))
    network = _object({**ends, "links": _some(link)}, ("from", "to", "links"))
    part = {"name": _TEXT, "series": parts, "parallel": parts, "need": _COUNT, "of": parts}
    group = {"members": _some(_TEXT), **dict.fromkeys(GROUP_MODELS, _some(share))}
    group["beta_detected"] = share
    reasons = _named({"type": "string", "minLength": 1})
    check = {
        **dict.fromkeys(CHECK_KINDS, share),
        "max_frequency": number,
        "min_order": _COUNT,
        "gate": _TEXT,
        "allow": reasons,
    }
    path = {"works": _some(_TEXT), "fails": _some(_TEXT)}
    sequence = _object({**path, "paths": _some(_object(path)), "end": _TEXT})
    tree = {"initiator": _TEXT, "barriers": _some(_TEXT), "sequences": _named(sequence)}
    in_place = {"allOf": [_ref("event"), {"required": ["name"]}]}
    return {
        "number": _any({"type": ["number", "string"]}, _object(spread, one_of=tuple(spread))),
        "probability": {"allOf": [number], "minimum": 0, "maximum": 1},
        "event": _object(event),
        "gate": _object(gate, one_of=(*GATE_KINDS, "type")),
        "input": _any(_TEXT, _ref("gate"), in_place),
        "part": _any(
            _TEXT,
            _object({**part, "network": network}, one_of=("series", "parallel", "need", "network")),
            in_place,
        ),
        "group": _object(
            {**group, "split": {"enum": ["probability", "rate"]}}, ("members",), GROUP_MODELS
        ),
        "check": _object(check, one_of=CHECK_KINDS),
        "event_tree": _object(tree, ("initiator", "sequences")),
    }


def json_schema() -> Schema:
    event = _any(_ref("probability"), _ref("event"), {"type": "null"})
    model = {
        "$schema": {"type": "string"},
        "version": {"const": VERSION},
        "name": _TEXT,
        "top": _ref("input"),
        "mission_time": _ref("number"),
        "measure": {"enum": list(MEASURES)},
        "include": _some({"type": "string"}),
        "parameters": _named(_ref("number")),
        "gates": _named(_ref("gate")),
        "diagram": _ref("part"),
        "events": _any(_named(event), {"type": "array", "items": _TEXT}),
        "event_trees": _named(_ref("event_tree")),
        "common_cause": _named(_ref("group")),
        "checks": _any(_some(_ref("check")), {"type": "null"}),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "An fta model",
        **_object(model),
        "definitions": _definitions(),
    }
