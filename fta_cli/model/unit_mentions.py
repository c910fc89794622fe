"""Finds units in free text: titles, remarks and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from fta_cli.model.units import (
    COUNTED,
    DEMAND,
    EXPONENT,
    PER,
    POWER,
    SERVICE,
    SPAN,
    Unit,
    parse_unit,
    plain,
)

_END = r"(?![^\W_])"
_START = r"(?<![^\W_])(?<![0-9][.,])"
_RATES = r"rates?|lambdas?|λ|frequenc(?:y|ies)|values?|figures?|numbers?|probabilit(?:y|ies)"
_TIMES = r"mt[tb][fr]s?|times?|intervals?|exposures?|durations?|units?|values?"
_LINK = r"(?: ?[:=,-] ?| are | is | )"
_PERIODIC = "annual(?:ly|i[sz]ed)?|yearly|monthly|weekly|daily|hourly"
# Spans that are also ordinary words or the letters of a tag count only in a plain context.
_CLEAR_SPAN = rf"(?!(?:a|an|s|w|tag|second|min){_END})(?:{SPAN})"
_ANY_COUNT = rf"(?:(?:{POWER}|[0-9][0-9.,e^+]{{0,12}}) ?)?(?:{SERVICE})?"
_UNREAD = "cycles?|starts?|operations?|missions?|km|miles?|quarter|decade|fortnight|mh|mhrs?|khrs?"
_TIMES_POWER = (
    rf"(?:(?:(?<![a-z0-9])x|\*) ?(?:{POWER})"
    rf"|(?<![\w.-])(?!e[0-9]|e-[1-9][0-9])(?:{EXPONENT}))(?![0-9])"
)
_FORMS = (
    # per year, per 1e6 h, 1/yr, failures/y, %/1000 h; but not `as per a drawing`, `n/a` or `l/min`
    rf"(?:{_TIMES_POWER} ?)?(?:{_START}(?:{COUNTED}) ?|% ?)?"
    rf"(?:(?!/)(?:{PER}) ?{_ANY_COUNT}(?!(?:a|an) \w|tag\b)(?:{SPAN}|{DEMAND}|{_UNREAD})"
    rf"|/ ?{_ANY_COUNT}(?=\w\w)(?!min|sec|tag|an\b)(?:{SPAN}|{DEMAND}|ry|{_UNREAD})"
    rf"|/ ?(?:{POWER}) ?(?:{SPAN})){_END}",
    rf"(?:{_TIMES_POWER} ?|{_START}(?:{COUNTED}) ?|(?<![^\s(\[:=,;])|(?<=[0-9λ])(?<!m3)"
    rf"|(?<=rate)|(?<=rates)|(?<=lambda))/ ?(?:(?-i:[adsw])|[hy]|min|sec){_END}(?!/)",
    rf"(?:{_TIMES_POWER} ?|{_START})(?!(?-i:[A-Z])-)(?:{SPAN})"
    rf"(?: ?\^ ?[({{]?|\*\*)?-1[)}}]??{_END}",
    rf"{_START}(?:(?-i:FITs?)(?![ _-]?[0-9]|[_-][A-Z])"
    rf"|fpmh|fpy|ppm|p\.a\.?|failures in time){_END}",
    rf"(?:(?<=\bin )|(?<=[(\[0-9])|(?<=[0-9:=] ))fits?{_END}",
    rf"\b(?:{_RATES}){_LINK}(?P<a>fits?|pa|%|{_PERIODIC}){_END}",
    rf"\b(?P<b>{_PERIODIC})(?= (?:\w+ )?(?:{_RATES}|failures|basis)\b| (?:failure )?data)",
    rf"{_START}per[_-](?:{_CLEAR_SPAN}|{DEMAND}){_END}|\bper \w+[ -](?:years?|days?)\b",
    r"\b(?:failures|rates)(?: are)? (?:for |in |over )?"
    r"(?P<f>(?:a|one|each|every) (?:year|month|day))\b",
    rf"(?P<g>on demand)(?= (?:{_RATES}|data)\b)|\b(?:{_RATES}){_LINK}(?P<h>on demand)",
    rf"\bin (?:(?:{POWER}) (?:of )?)?(?:{SERVICE})?(?:{_CLEAR_SPAN}|min){_END}(?! [0-9])",
    rf"[(\[](?P<c>(?:(?:{POWER}) ?)?(?:{_CLEAR_SPAN}|min|%))(?<!(?-i:[DHY]))[)\]]",
    rf"\b(?:{_TIMES}|base|basis){_LINK}(?P<d>{_CLEAR_SPAN}|min)(?<!(?-i:\b[DHY])){_END}(?! [0-9])",
    r"\bin %|(?<![0-9])(?<![0-9] )\b(?:per ?cent(?:ages?)?|per mille)\b",
    # A multiplier; a plain `1e-6` is more likely a value, unless a column's name leads to it.
    rf"(?=[x*e]|10[\^*]){_TIMES_POWER}(?: ?(?:{_CLEAR_SPAN}){_END})?",
    rf"(?:\b(?:rates|values|units?|probabilities){_LINK}|[(\[])(?P<e>{EXPONENT}){_END}(?! ?[/a-z])",
    rf"\b(?:per|in|multipl\w+ by|divided? by|scaled by|units of) (?:{POWER})(?:ths)?{_END}",
)
# Every form has one of these. Most labels have none, and this search is far quicker.
_CLUE = re.compile(
    r"[/%*^(\[λ]|-1|[e0][-+][0-9]|x ?[0-9emtbho]|fit|fp[my]|ppm|p\.a|ly\b|annual|demand"
    r"|(?<![a-z])(?:per|pro\b|par\b|por\b|je\b|in\b|by\b)|rate|lambda|frequenc|value|figure"
    r"|numbers? ?(?:[:=,-]|are|is|pa)|probab|mt[tb]|time|interval|exposure|duration"
    r"|unit|bas[ei]|year|month|day"
)
_MENTION = re.compile("|".join(_FORMS), re.IGNORECASE)
# How often something else happens: `tested once per year`, `3 demands per year`.
_OTHER_SUBJECT = re.compile(
    r"\b(?:once|twice|[0-9]+ times|tested|inspected|checked|serviced|replaced|reviewed|updated"
    r"|revised|tests?|inspections?|demands|starts|visits?|shifts|hours|days|costs?|tonnes|tons)"
    r"(?: [0-9]+)? ?$",
    re.IGNORECASE,
)


class Mention(NamedTuple):
    words: str
    unit: Unit | None  # None if it is one that we cannot convert, such as `per cycle`
    start: int  # in `plain(text)`
    end: int


def mentions(text: str) -> Iterator[Mention]:
    """Every unit that the text states, hours among them."""
    text = plain(text)
    if not _CLUE.search(text.lower()):
        return
    for match in _MENTION.finditer(text):
        start, end = match.span(match.lastgroup or 0)
        words = text[start:end]
        unit = parse_unit(words)
        is_rate = unit is not None and unit.meaning == "rate"
        if not (is_rate and _OTHER_SUBJECT.search(text[max(0, start - 30) : start])):
            yield Mention(words, unit, start, end)
