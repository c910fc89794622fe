"""Galileo statements to a draft. What depends on the order of failures is refused."""

from __future__ import annotations

import re
from functools import partial

from fta_cli.formats.galileo.statements import Word, statements
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import did_you_mean
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.expression import TIME, Call, Expression
from fta_cli.model.numbers import NUMBER, BadValue, parse_number
from fta_cli.model.tree import Event, Gate
from fta_cli.model.unit_mentions import mentions
from fta_cli.model.units import parse_as

_STATIC = re.compile(r"and|or|vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_FRACTION = re.compile(rf"\(?({NUMBER.pattern})/({NUMBER.pattern})\)?")
_DYNAMIC = {
    **dict.fromkeys(("csp", "wsp", "hsp", "spare"), "a spare gate"),
    "pand": "a priority AND",
    "por": "a priority OR",
    "seq": "a sequence enforcer",
    "fdep": "a functional dependency",
    "pdep": "a probabilistic dependency",
    "rdep": "a rate dependency",
    "mutex": "a mutual exclusion",
    "insp": "an inspection module",
}
_MEANINGS = {"prob": "probability", "lambda": "rate", "repair": "rate"}
# Attributes that change nothing: at this value, or for None at any. Dormancy is for spares.
_IDLE = {"dorm": None, "cov": 1, "res": 0, "repl": 1, "phases": 1}


def read_galileo(source: Source, draft: Draft) -> None:
    draft.implies_events = True
    comments: list[Word] = []
    bare_values = False
    for name, *rest in statements(source, comments):
        dynamic = rest and re.match(r"[0-9]*([a-z]+)(?:$|[-<0-9])", rest[0].keyword)
        if name.keyword == "toplevel":
            _read_top(name, rest, draft)
        elif name.keyword == "param":
            draft.error("unsupported", "a `param` has no value", name.location, "write numbers")
        elif not name.text.strip() or name.keyword == "=":
            draft.error("syntax", "a statement starts with a name", name.location)
        elif dynamic and dynamic[1] in _DYNAMIC:
            message = f"`{rest[0].text}` is {_DYNAMIC[dynamic[1]]}, which is dynamic"
            advice = "fta analyses static trees: `and`, `or` and votes such as `2of3`"
            draft.error("unsupported", message, rest[0].location, advice)
            draft.broken.add(name.text)
        elif not rest or (len(rest) > 1 and rest[1].keyword == "="):
            rest = _with_fractions_joined(rest)
            _read_event(name, rest, draft)
            bare_values = bare_values or any(map(_is_bare, rest[::3], rest[2::3]))
        elif not _read_gate(name, rest[0], rest[1:], draft):
            draft.broken.add(name.text)
    is_main_file = source.file == draft.file  # the tops of other files do not count
    if is_main_file and draft.top and draft.top.name in draft.events:
        _put_gate_over(draft.top, draft)
    if bare_values:
        _report_units(comments, draft)


def _put_gate_over(event: Reference, draft: Draft) -> None:
    """The top of a model is a gate, so an event at the top becomes the one input of a gate."""
    name = f"{event.name}_top"
    while name in draft.gates or name in draft.events:
        name += "_"
    draft.add_gate(Gate(name, "or", (), location=event.location), [event])
    draft.top = Reference(name, event.location)


def _is_bare(key: Word, value: Word) -> bool:
    return key.keyword in _MEANINGS and bool(re.fullmatch("[-+0-9.eE/]+", value.text))


def _report_units(comments: list[Word], draft: Draft) -> None:
    for comment in comments:
        for mention in mentions(comment.text.strip("/*# \t")):
            unit = mention.unit
            if unit is None or unit.converts or (unit.per_demand and _has_rate(comment, draft)):
                message = f"this comment says `{mention.words}`, but a comment converts nothing"
                advice = (
                    "a bare rate is read as per hour, and `prob` as a fraction of 1; "
                    "give a value its unit, as in `lambda=0.1/y`"
                )
                draft.warn("unit-in-comment", message, comment.location, advice)
                break


def _has_rate(comment: Word, draft: Draft) -> bool:
    """Whether the events that a comment is about, on its line or else in its file, have a rate."""
    file, line, _ = comment.location
    events = [event for event in draft.events.values() if event.location.file == file]
    beside = [event for event in events if event.location.line == line]
    return any(isinstance(event.law, Call) for event in beside or events)


def _with_fractions_joined(words: list[Word]) -> list[Word]:
    """`1 / 1000` as one word."""
    joined: list[Word] = []
    for word in words:
        if joined and (word.keyword.startswith("/") or joined[-1].keyword.endswith("/")):
            joined[-1] = joined[-1]._replace(text=joined[-1].text + word.text)
        else:
            joined.append(word)
    return joined


def _parse_value(meaning: str, text: str) -> float:
    fraction = _FRACTION.fullmatch(text)
    if not fraction:
        return parse_as(meaning, text)
    above, below = parse_number(fraction[1]), parse_number(fraction[2])
    if below == 0:
        raise BadValue(f"`{text}` divides by zero")
    if meaning == "probability" and above > below:
        raise BadValue(f"the probability {text} is not between 0 and 1")
    return parse_as(meaning, repr(above / below))


def _read_top(word: Word, rest: list[Word], draft: Draft) -> None:
    if len(rest) != 1:
        draft.error("syntax", "`toplevel` takes one name, and then a `;`", word.location)
    elif draft.top:
        draft.defined_twice("`toplevel`", draft.top.location, word.location)
    if rest:
        draft.top = Reference(rest[0].text, rest[0].location)


def _read_gate(name: Word, kind: Word, inputs: list[Word], draft: Draft) -> bool:
    match = _STATIC.fullmatch(kind.keyword)
    if not match:
        advice = (
            did_you_mean(kind.text, ("and", "or")) or "use `and`, `or` or a vote such as `2of3`"
        )
        draft.error("bad-value", f"`{kind.text[:60]}` is not a kind of gate", kind.location, advice)
        return False
    for word in inputs:
        if word.keyword in ("=", "toplevel", *_DYNAMIC) or _STATIC.fullmatch(word.keyword):
            message = f"`{word.text}` cannot be an input of `{name.text}`"
            advice = "a `;` may be missing above; a name like this needs quotes"
            draft.error("syntax", message, word.location, advice)
            return False
        if not word.text.strip() or (not word.quoted and "," in word.text):
            advice = "separate inputs by spaces alone"
            draft.error("syntax", f"`{word.text[:60]}` is not a name", word.location, advice)
            return False
    if match[3] and int(match[3]) != len(inputs):
        message = f"`{kind.text}` needs {match[3]} inputs, and `{name.text}` has {len(inputs)}"
        draft.error("input-count", message, kind.location)
        return False
    k = match[1] or match[2]
    gate = Gate(name.text, "atleast" if k else match[0], (), int(k or 0), location=name.location)
    draft.add_gate(gate, [Reference(word.text, word.location) for word in inputs])
    return True


def _read_event(name: Word, words: list[Word], draft: Draft) -> None:
    mistakes, values = len(draft.diagnostics), _attributes(words, draft)
    rate, repair = values.get("lambda"), values.get("repair")
    law: Expression | None = values.get("prob")
    if rate is not None and law is not None:
        message = f"`{name.text}` has both `prob` and `lambda`, which tools read differently"
        draft.error("conflict", message, name.location, "keep one")
    elif rate is not None and repair:
        law = Call("GLM", 0.0, rate, repair, TIME, location=name.location)
    elif rate is not None:
        law = Call("exponential", rate, TIME, location=name.location)
    elif repair and len(draft.diagnostics) == mistakes:
        draft.error("missing-key", "`repair` needs a `lambda`", name.location)
    draft.add_event(Event(name.text, law, location=name.location))


def _attributes(words: list[Word], draft: Draft) -> dict[str, float | None]:
    values: dict[str, float | None] = {}
    for i in range(0, len(words), 3):
        key, *rest = words[i : i + 3]
        if len(rest) < 2 or rest[0].keyword != "=":
            message = f"expected an attribute such as `prob=0.01`, found `{key.text[:60]}`"
            draft.error("syntax", message, key.location, "a `;` may be missing before it")
            break
        word, value = key.text.lower(), rest[1]
        if word in values:
            draft.error("duplicate-key", f"`{key.text}` is given twice", key.location, "keep one")
        elif word in _MEANINGS or word in _IDLE:
            parse = partial(_parse_value, _MEANINGS.get(word, ""))
            values[word] = draft.parse(parse, value.text, value.location)
            if _IDLE.get(word) is not None and values[word] not in (None, _IDLE[word]):
                message = f"`{key.text}={value.text}` would change the answer, and is not supported"
                draft.error("unsupported", message, key.location, "remove it if it does not apply")
        else:
            advice = "fta reads `prob`, and the rates `lambda` (of failure) and `repair`"
            if "time" not in word:  # `repair_time` is the inverse of `repair`
                advice = did_you_mean(word, _MEANINGS) or advice
            draft.error("unsupported", f"`{key.text[:60]}` is not supported", key.location, advice)
    return values
