"""FTREX's input, `.ftp`: gates up to `ENDTREE`, tops after `PROCESS`, data after `IMPORT`."""

from __future__ import annotations

import re

from fta_cli.formats.plant import NO_VALUE, lines_of_words, offer_tops, per_year, plant_of
from fta_cli.formats.source import Source
from fta_cli.model.diagnostics import listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.numbers import NUMBER, parse_number, parse_probability
from fta_cli.model.tree import Event, Gate

NEGATION = "-"
_KINDS = {"+": "or", "*": "and"}
_VOTE = re.compile(r"[0-9]{1,9}")
# They cut FTREX's search short, and are no part of the model. Each has its like among our options.
_SETTINGS = {"LIMIT": "--cutoff", "MAXSIZE": "--max-order"}
Words = list[Reference]


def read_logic(source: Source, draft: Draft) -> None:
    gates: list[Words] = []
    tops: Words = []
    values: list[Words] = []
    section = "gates"
    for line, words in lines_of_words(source):
        keyword = words[0].name.upper()
        if keyword.startswith("**") or (not gates and line.upper().split() == ["FAULT", "TREE"]):
            continue
        if section == "gates" and (keyword != "ENDTREE" or len(words) > 1):
            starts_gate = len(words) > 1 and words[1].name in _KINDS
            if gates and line[0].isspace() and not starts_gate:
                gates[-1] += words
            else:
                gates.append(words)
        elif section == "*XEQ":
            message = "there is more after `*XEQ`, and fta reads just one run"
            draft.error("unsupported", message, words[0].location, "give each run a file")
            break
        elif keyword == "PROCESS":
            section = keyword
            tops += words[1:]
        elif keyword in ("ENDTREE", "IMPORT", "*XEQ") and len(words) == 1:
            section = keyword
        elif keyword in _SETTINGS and len(words) == 2 and NUMBER.fullmatch(words[1].name):
            _note_setting(keyword, words[1], draft)
        elif section == "PROCESS":
            tops += words
        elif section == "IMPORT":
            values.append(words)
        else:
            message = f"the command `{words[0].name[:60]}` is not supported"
            draft.error("unsupported", message, words[0].location)
    if section == "gates":
        where = source.at(len(source.text.rstrip()))
        draft.error("syntax", "the gates do not end with `ENDTREE`", where, "is the file whole?")
    for words in gates:
        _add_gate(words, draft)
    for words in values:
        _add_value(words, draft)
    _refuse_slashes(gates, values, draft)
    for name, where in tops:
        if name not in draft.gates and name not in draft.broken:
            message = f"`PROCESS` names `{name[:60]}`, which is no gate"
            draft.error("unknown-name", message, where, draft.hint(name, draft.gates))
    offer_tops(draft, (top for top in tops if top.name in draft.gates))


def _note_setting(keyword: str, value: Reference, draft: Draft) -> None:
    if float(value.name):
        message = f"`{keyword} {value.name}` is not applied, so it leaves no cut set out"
        advice = f"`fta cutsets` takes `{_SETTINGS[keyword]}`"
        draft.warn("unused-setting", message, value.location, advice)


def _refuse_slashes(gates: list[Words], values: list[Words], draft: Draft) -> None:
    """SAPHIRE negates with `/`. Here, `/A` would pass for an event that is independent of `A`."""
    defined = {words[0].name for words in gates} | {w.name for row in values for w in row[1:2]}
    inputs = [reference for words in gates for reference in words[2:]]
    names = defined | {name.removeprefix(NEGATION) for name, _ in inputs}
    for name, where in inputs:
        if name.startswith("/") and name[1:] in names and name not in defined:
            message = f"`{name}` may be a name, or the negation of `{name[1:]}`"
            draft.error("syntax", message, where, f"to negate it, write `-{name[1:]}`")


def _add_gate(words: Words, draft: Draft) -> None:
    (name, where), inputs = words[0], words[2:]
    sign = words[1].name if len(words) > 1 else ""
    if name.startswith(NEGATION) or not (sign in _KINDS or _VOTE.fullmatch(sign)):
        found = f"{name} {sign}".strip()[:60]
        message = f"expected a gate's name and then `+`, `*` or a number, found `{found}`"
        draft.error("syntax", message, where, "indent a line that continues the one above")
        draft.broken.add(name)
        return
    for word, place in inputs:
        if word in _KINDS:
            draft.error("syntax", f"`{word}` cannot be an input", place, "write one gate a line")
    k = 0 if sign in _KINDS else int(sign)
    gate = Gate(name, _KINDS.get(sign, "atleast"), (), k, location=where)
    plant_of(draft).add_gate(draft, gate, inputs, NEGATION)


def _add_value(words: Words, draft: Draft) -> None:
    text, where = words[0]
    if len(words) < 2 or not re.match(r"[-+.0-9]", text):
        message = f"expected a value and an event's name, found `{text[:60]}`"
        draft.error("unsupported", message, where, "fta reads no other commands after `IMPORT`")
        return
    name, flags = words[1].name, [word.name.upper() for word in words[2:]]
    if flags not in ([], ["I"]):
        message = f"{listed(flags)} after `{name}` is not supported"
        draft.error("unsupported", message, words[2].location, "only `I`, an initiator, is read")
    elif (value := draft.parse(parse_number, text, where)) in (None, NO_VALUE):
        return
    elif name in draft.gates:
        draft.error("conflict", f"`{name}` is a gate, and also has a value", where, "keep one")
    elif flags and value is not None:
        plant_of(draft).add_row(draft, Event(name, per_year(value, where), location=where))
    else:
        probability = draft.parse(parse_probability, text, where)
        plant_of(draft).add_row(draft, Event(name, probability, location=where))
