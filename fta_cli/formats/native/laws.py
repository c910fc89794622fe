"""Reads an event's keys as a failure law, by the laws' records."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from fta_cli.formats.native.fields import Fields, wrong_shape
from fta_cli.formats.native.nodes import Pairs
from fta_cli.formats.native.values import read_frequency, read_number
from fta_cli.model.expression import Call, Expression
from fta_cli.model.laws import Argument, Law, all_laws, law_of
from fta_cli.model.numbers import parse_flag


def file_laws() -> list[Law]:
    """The laws that a model file can give, simplest first."""
    laws = [law for law in all_laws() if all(a.key or not is_required(a) for a in law.arguments)]
    return sorted((law for law in laws if law.keys), key=lambda law: len(law.keys))


def law_keys() -> list[str]:
    return list(dict.fromkeys(key for law in file_laws() for key in law.keys))


def is_required(argument: Argument) -> bool:
    return argument.default is None and not argument.default_key and argument.meaning != "law"


def read_law(name: str, fields: Fields, words: Sequence[str], fixed: Sequence[str]) -> Call | None:
    """The simplest law that takes all of `words`. `fixed` is a rival key, such as `probability`."""
    laws = file_laws()
    for outer in (law for law in laws if law.inner):
        if own := [word for word in words if word in outer.keys]:
            return _around(name, outer, fields, [w for w in words if w not in own], fixed)
    fitting = [law for law in laws if set(law.keys).issuperset(words)]
    if not fitting:
        pairs = combinations(words, 2)
        apart = (pair for pair in pairs if not any({*pair} <= {*law.keys} for law in laws))
        fields.clash(name, next(apart, words))
        return None
    law = min(fitting, key=lambda law: len(_missing(law, fields)))
    if missing := _missing(law, fields):
        _report_missing(max(words, key=law.keys.index), missing[0], fields)
        return None
    if fixed:
        fields.clash(name, fields.among([fixed[0], words[0]]))
        return None
    inside = _section(law, fields) if law.section else fields
    return None if inside is None else _call(name, law, inside)


def _around(
    name: str, outer: Law, fields: Fields, words: Sequence[str], fixed: Sequence[str]
) -> Call | None:
    """A law such as that of `demand`, around the law of time that the other `words` give."""
    inner = read_law(name, fields, words, fixed) if words else None
    record = law_of(inner)
    if record and record.timed and not _missing(outer, fields):
        return _call(name, outer, fields, inner)
    word = fields.among(outer.keys)[0]
    if record and record.timed:
        _report_missing(word, _missing(outer, fields)[0], fields)
    elif record or not words:
        message = f"`{word}` needs a law of time, such as a `rate`"
        fields.draft.error("missing-key", message, fields.at(word), "alone, it is a `probability`")
    return None


def _missing(law: Law, fields: Fields) -> list[Argument]:
    if law.section:
        return []
    return [a for a in law.arguments if is_required(a) and not _given(a, fields)]


def _report_missing(word: str, needed: Argument, fields: Fields) -> None:
    keys = [form.key for form in needed.forms]
    wanted = [f"{'an' if key.startswith(('mt', *'aeio')) else 'a'} `{key}`" for key in keys]
    fields.draft.error("missing-key", f"`{word}` needs {' or '.join(wanted)}", fields.at(word))


def _given(argument: Argument, fields: Fields) -> list[str]:
    return fields.among([form.key for form in argument.forms])


def _section(law: Law, outer: Fields) -> Fields | None:
    """The mapping under the law's own key, if it has the right keys."""
    node, what = outer.pairs[law.section][1], f"`{law.section}`"
    required = [argument for argument in law.arguments if is_required(argument)]
    if not isinstance(node, Pairs):
        example = ", ".join(f"{argument.key}: ..." for argument in required)
        wrong_shape(node, f"`{{{example}}}`", outer.draft)
        return None
    fields = Fields(node, outer.draft)
    fields.drop_text()
    if fields.allow([form.key for argument in law.arguments for form in argument.forms], what):
        for argument in required:
            if not _given(argument, fields):
                fields.need(argument.key, what)
    return fields


def _call(name: str, law: Law, fields: Fields, inner: Call | None = None) -> Call:
    """After a mistake the values do not matter, since the law is dropped."""
    args: list[Expression] = []
    by_key: dict[str, Expression] = {}
    for argument in law.arguments:
        words = _given(argument, fields)
        if len(words) > 1:
            fields.clash(name, words)
        if words:
            value = _value(name, argument, words[0], fields)
            for needed in law.arguments:
                if argument.needs and needed.key == argument.needs and not _given(needed, fields):
                    _report_missing(words[0], needed, fields)
        elif argument.meaning == "law":
            value = inner
        else:
            value = by_key[argument.default_key] if argument.default_key else argument.default
        by_key[argument.key] = 0.0 if value is None else value
        args.append(by_key[argument.key])
    return Call(law.op, *args, location=fields.location)


def _value(name: str, argument: Argument, word: str, fields: Fields) -> Expression | None:
    node = fields.pairs[word][1]
    if argument.meaning == "flag":
        return float(bool(fields.value(word, parse_flag, "true or false")))
    if argument.often_yearly:
        return read_frequency(node, name, node.location, fields.draft)
    if word == argument.key:
        return read_number(node, argument.meaning, fields.draft)
    mean_time = read_number(node, "time", fields.draft)
    return None if mean_time is None else Call("reciprocal", mean_time, location=fields.at(word))
