"""The grammar of events and their failure laws."""

from __future__ import annotations

from fta_cli.formats.native.fields import Fields, wrong_shape
from fta_cli.formats.native.nodes import Node, Pairs, is_null
from fta_cli.formats.native.remarks import check_notes
from fta_cli.formats.native.values import DISTRIBUTIONS, distribution, read_number
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import Draft
from fta_cli.model.expression import TIME, Call, Expression
from fta_cli.model.numbers import parse_flag
from fta_cli.model.tree import EVENT_KINDS, Event

_LAWS = ("probability", "rate", "mttf", "weibull", "house", *DISTRIBUTIONS)
_WITH_RATE = ("exposure", "repair_rate", "mttr", "test_interval", "first_test")
_CLASHES = (
    ("repair_rate", "mttr"),
    *[("exposure", word) for word in ("test_interval", "first_test")],
)
EVENT_KEYS = (
    "probability",
    "rate",
    "mttf",
    *_WITH_RATE,
    "weibull",
    "house",
    "kind",
    *DISTRIBUTIONS,
)


def read_event(name: str, location: Location, node: Node, draft: Draft) -> None:
    """An entry of `events`."""
    if isinstance(node, Pairs):
        fields = Fields(node, draft)
        if "name" in fields and fields.text("name") == name:
            del fields.pairs["name"]
        if not fields.allow(EVENT_KEYS, f"event `{name}`"):
            fields.pairs.clear()
            draft.faulty.add(name)
        draft.add_event(event_from(name, location, fields))
        return
    law = None if is_null(node) else read_number(node, "probability", draft)
    if law is None and not is_null(node):
        draft.faulty.add(name)
    draft.add_event(Event(name, law, location=location))


def event_from(name: str, location: Location, fields: Fields) -> Event:
    mistakes = len(fields.draft.diagnostics)
    law = _law(name, fields)
    if fields.draft.has_errors(since=mistakes):
        law = None
        fields.draft.faulty.add(name)
    if fields.notes and law is not None:
        check_notes(fields.notes, location, fields.draft)
    return Event(
        name,
        law,
        house=fields.value("house", parse_flag, "true or false"),
        kind=fields.choice("kind", EVENT_KINDS, "a kind of event") or "basic",
        label=fields.text("label"),
        notes=fields.notes,
        location=location,
    )


def _law(name: str, fields: Fields) -> Expression | None:
    draft, laws, extras = fields.draft, fields.among(_LAWS), fields.among(_WITH_RATE)
    for words in (laws, *map(fields.among, _CLASHES if extras else ())):
        if len(words) > 1:
            message = f"`{name}` has both {listed(words)}"
            draft.error("conflict", message, fields.at(words[1]), "an event has one law; keep one")
            return None
    if laws in (["rate"], ["mttf"]):
        return _rate_law(fields)
    if extras:
        draft.error(
            "missing-key", f"`{extras[0]}` needs a `rate` or an `mttf`", fields.at(extras[0])
        )
    elif laws == ["probability"]:
        node = fields.pairs["probability"][1]
        return None if is_null(node) else read_number(node, "probability", draft)
    elif laws == ["weibull"]:
        return _weibull(fields.pairs["weibull"][1], draft)
    elif laws and laws != ["house"]:
        return distribution(fields, "probability", alone=False)
    return None


def _number(fields: Fields, word: str, meaning: str, default: Expression = 0.0) -> Expression:
    """After a mistake the value does not matter, since the law is dropped."""
    node = fields.get(word)
    value = None if node is None else read_number(node, meaning, fields.draft)
    return default if value is None else value


def _rate(fields: Fields, word: str, mean_time: str) -> Expression:
    if mean_time not in fields:
        return _number(fields, word, "rate")
    return Call("reciprocal", _number(fields, mean_time, "time"), location=fields.at(mean_time))


def _rate_law(fields: Fields) -> Call:
    rate, where = _rate(fields, "rate", "mttf"), fields.location
    repair = [_rate(fields, "repair_rate", "mttr")] if fields.among(("repair_rate", "mttr")) else []
    if "test_interval" in fields:
        interval = _number(fields, "test_interval", "time")
        first = _number(fields, "first_test", "time", interval)
        return Call("periodic-test", rate, *repair, interval, first, TIME, location=where)
    if "first_test" in fields:
        fields.need("test_interval", "`first_test`")
    time = _number(fields, "exposure", "time", TIME)
    if repair:
        return Call("GLM", 0.0, rate, *repair, time, location=where)
    return Call("exponential", rate, time, location=where)


def _weibull(node: Node, draft: Draft) -> Call | None:
    if not isinstance(node, Pairs):
        wrong_shape(node, "`{scale: ..., shape: ...}`", draft)
        return None
    fields, meanings = Fields(node, draft), {"scale": "time", "shape": "", "shift": "time"}
    fields.drop_text()
    if fields.allow(meanings, "`weibull`"):
        for word in ("scale", "shape"):
            fields.need(word, "`weibull`")
    args = [_number(fields, word, meaning) for word, meaning in meanings.items()]
    return Call("Weibull", *args, TIME, location=node.location)
