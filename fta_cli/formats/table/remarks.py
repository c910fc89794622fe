"""What the free text in and around a table says about the units of its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from fta_cli.formats.table.header import NUMBERS, VALUE_WORDS
from fta_cli.model.diagnostics import Location
from fta_cli.model.unit_mentions import mentions
from fta_cli.model.units import Unit, parse_unit, plain

RATES = tuple(key for key, meaning in NUMBERS.items() if meaning == "rate")
TIMES = tuple(key for key, meaning in NUMBERS.items() if meaning == "time")
_SUBJECTS = {
    word.replace("_", " "): (key,)
    for word, key in VALUE_WORDS.items()
    if word not in ("p", "demand")
} | {
    "rates": RATES,
    "frequencies": ("frequency",),
    "times": TIMES,
    "durations": TIMES,
}
_SUBJECT = "|".join(sorted(_SUBJECTS, key=len, reverse=True))
_FILLER = (
    r"(?:[][ #*():=,;.-]|\b(?:all|the|are|is|in|of|and|given|stated|expressed|quoted|units?"
    r"|values?|data|figures|notes?|nb|below|above)\b)*"
)
_LEAD = re.compile(rf"(?:\b(?P<subjects>(?:(?:{_SUBJECT})s?\b(?:, | and )?)+))?{_FILLER}$")
# `1e-6/h` may quote a value, and `monthly` may be how often something is tested.
_MAY_BE_OTHER = re.compile(r"(?!1 ?/)[0-9]|annual|[a-z]+ly$", re.IGNORECASE)
_DOUBT = re.compile(
    r"\b(?:not|no|never|except|but|only|some|unless|convert\w*|from|was|were|old|original\w*"
    r"|former\w*|previous\w*|instead|or|if|for)\b|\?"
)


class Statement(NamedTuple):
    """A unit that is written somewhere, for some of a table's values."""

    words: str
    unit: Unit | None
    location: Location
    keys: tuple[str, ...] = ()  # the columns that it names, if any
    firm: bool = True  # it plainly gives the unit of the values, and may be applied
    quoted: bool = False  # it follows a number of its own, as in "0.1 per year"


def statements(text: str, location: Location, is_title: bool = False) -> Iterator[Statement]:
    """Each unit in the text. It is firm if the text says no more than `rates are per year`.

    A title may also say what the table is about: `Valve data (rates per year)`.
    """
    text = plain(text)
    bare = text.strip("#* ")
    # One capital is more likely a train, a number a count, and `E3` a reference.
    if (unit := parse_unit(bare)) and not re.fullmatch(
        r"[A-Z]|[0-9, ]+|[eE]-?[0-9]+|(?i:an?)", bare
    ):
        is_value = bare[0].isdigit() and unit.meaning in ("time", "probability")  # `10 years`
        if not is_value:
            firm = not (_MAY_BE_OTHER.match(bare) or (bare.isalpha() and bare.istitle()))
            yield Statement(bare, unit, location, firm=firm, quoted=bare[0].isdigit() and not firm)
        return
    mentioned = list(mentions(text))
    if not mentioned:
        return
    starts = [0, *(mention.end for mention in mentioned)]
    ends_there = re.fullmatch(_FILLER, text[starts[-1] :].lower()) is not None
    firm = ends_there and not _DOUBT.search(text.lower())
    parsed = []
    for start, mention in zip(starts, mentioned, strict=False):
        before = text[start : mention.start].lower().replace("_", " ")[-200:]
        lead = _LEAD.search(before)
        assert lead is not None
        subjects = re.findall(_SUBJECT, lead["subjects"] or "")
        keys = tuple(dict.fromkeys(key for subject in subjects for key in _SUBJECTS[subject]))
        topic = before[: lead.start()]
        if not re.fullmatch(_FILLER, topic):
            set_off = topic.rstrip().endswith(tuple("([:,-")) or "failure" in lead[0]
            firm = firm and is_title and start == 0 and bool(keys) and set_off
        quoted = bool(re.search(r"[0-9] ?$", before))
        parsed.append(Statement(mention.words, mention.unit, location, keys, quoted=quoted))
    for statement in parsed:
        is_clear = statement.unit is not None and not _MAY_BE_OTHER.match(statement.words)
        yield statement._replace(firm=firm and is_clear)
