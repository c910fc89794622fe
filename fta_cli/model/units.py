"""Times in hours, and rates per hour, from the units that people type."""

from __future__ import annotations

import re
from typing import NamedTuple

from fta_cli.model.numbers import NUMBER, BadValue, parse_number, parse_probability

YEAR = 8760  # hours
_HOURS = {
    name: size
    for names, size in (
        ("s sec secs second seconds", (1, 3600)),
        ("min mins minute minutes minuten", (1, 60)),
        ("h hr hrs hour hours stunde stunden heure heures hora horas", (1, 1)),
        ("d day days tag tage tagen jour jours día días", (24, 1)),
        ("w wk wks week weeks woche wochen", (168, 1)),
        ("mo month months monat monate monaten mois", (730, 1)),
        ("y yr yrs year years a annum jahr jahre jahren an ans année années año años", (YEAR, 1)),
    )
    for name in names.split()
}
ADVICE = "a time takes s, min, h, d, wk, mo or y; a rate takes /h, /y and so on, FIT or fpmh"
MEANINGS = {
    "time": "a time",
    "rate": "a rate",
    "probability": "a probability",
    "": "a plain number",
}
BARE_ARITHMETIC = re.compile(r"[-+(. ]*[0-9][-+*/^(). 0-9eE]*")  # no unit and no parameter
POWERS_OF_TIME = {"time": 1, "rate": -1, "probability": 0, "": 0}  # of each meaning


class Unit(NamedTuple):
    """10**power times a span of `hours / parts` hours, or for a rate, per that span."""

    meaning: str  # a key of MEANINGS; a bare multiplier has none
    power: int = 0
    hours: int = 1
    parts: int = 1
    per_demand: bool = False

    @property
    def converts(self) -> bool:
        return (self.power, self.hours, self.parts) != (0, 1, 1)

    def convert(self, number: str) -> float:
        value = parse_number(number, self.power)
        if self.hours == self.parts:
            return value
        if self.meaning == "rate":
            return value * self.parts / self.hours
        return value * self.hours / self.parts


PER_DEMAND = Unit("probability", per_demand=True)
_NAMED = {
    name: unit
    for names, unit in (
        ("%|percent|per cent|percentage|percentages|pct", Unit("probability", -2)),
        ("‰|per mille", Unit("probability", -3)),
        ("ppm", Unit("probability", -6)),
        ("fit|fits|failures in time", Unit("rate", -9)),
        ("fpmh", Unit("rate", -6)),
        ("fph|hourly", Unit("rate")),
        ("daily", Unit("rate", 0, 24)),
        ("weekly", Unit("rate", 0, 168)),
        ("monthly", Unit("rate", 0, 730)),
        ("fpy|pa|p.a|annual|annually|annualised|annualized|yearly|/ry", Unit("rate", 0, YEAR)),
        ("kh", Unit("time", 3)),
        ("demand|on demand", PER_DEMAND),
    )
    for name in names.split("|")
}
_POWERS = {"hundred": 2, "thousand": 3, "million": 6, "mio": 6, "billion": 9}

# The pieces of a unit, for patterns that ignore case.
SPAN = "|".join(sorted(_HOURS, key=len, reverse=True))
DEMAND = "demands?|dem|anforderung"
PER = r"/|\b(?:per|pro|par|por|je)\b"
EXPONENT = r"(?:1(?:\.0+)?)?e[-+]?[0-9]{1,2}|10 ?(?:\^|\*\*) ?[-+]?[0-9]{1,2}|10-[0-9]{1,2}"
POWER = rf"{EXPONENT}|1(?:[, ]000){{1,4}}|10{{1,12}}|(?:(?:one|1) )?(?:{'|'.join(_POWERS)})s?"
COUNTED = "failures?|fails?|faults?|events?|occurrences?|repairs?|f|1"
SERVICE = "(?:operating|operational|running|calendar|reactor|flight|component|unit)[ -]"
_UNIT = (
    rf"(?:(?:[x*] ?)?(?P<times>{POWER})(?![0-9]) ?(?:of |[x*] ?)?)?"
    rf"(?:(?:(?:{COUNTED}|(?P<percent>%)) ?)?(?:{PER}) ?(?:(?P<per>{POWER}) ?)?(?:{SERVICE})?"
    rf"(?:(?P<rate>{SPAN})|(?P<demand>{DEMAND}))"
    rf"|(?P<inverse>{SPAN}) ?(?:\^|\*\*)? ?-1|(?:{SERVICE})?(?P<time>{SPAN})|(?P<named>[^0-9]*))"
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("−–‑×·⋅∕⁄【】〔〕", "---x**//[][]")


def plain(text: str) -> str:
    """The text with one spelling of spaces, brackets, signs and powers."""
    if not text.isascii():
        import unicodedata

        text = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return " ".join(text.split())


def parse_unit(text: str) -> Unit | None:
    """The unit that the whole text spells, such as `1/y`, `[h^-1]` or `per 1e6 h`."""
    words = plain(re.sub(r"[][(){}]", " ", plain(text))).lower().rstrip(". ").removeprefix("in ")
    if words in _NAMED:
        return _NAMED[words]
    match = re.fullmatch(_UNIT, words.replace("^ ", "^")) if 0 < len(words) < 80 else None
    if not match:
        return None
    power = _power(match["times"]) - _power(match["per"])
    if match["percent"]:
        power -= 2
    if match["demand"]:
        return PER_DEMAND._replace(power=power)
    if span := match["rate"] or match["inverse"]:
        return Unit("rate", power, *_HOURS[span])
    if match["time"]:
        return Unit("time", power, *_HOURS[match["time"]])
    unit = _NAMED.get(match["named"]) if match["named"] else Unit("")
    return unit and unit._replace(power=unit.power + power)


def _power(text: str | None) -> int:
    if not text:
        return 0
    if word := next((word for word in _POWERS if word in text), None):
        return _POWERS[word]
    exponent = re.search(r"(?:[e^*] ?|(?=-))([-+]?[0-9]+)$", text)
    return int(exponent[1]) if exponent else text.count("0")


def unit_in_text(text: str) -> str | None:
    """The first words of free text that state a unit of rate or time other than hours."""
    from fta_cli.model.unit_mentions import mentions

    for mention in mentions(text):
        unit = mention.unit
        if unit is None or (unit.converts and unit.meaning != "probability"):
            return mention.words
    return None


def looks_numeric(text: str) -> bool:
    return text.strip()[:1] in ("", *"0123456789+-.,\N{MINUS SIGN}")


def split_quantity(text: str) -> tuple[str, Unit | None]:
    """The text of the number, which is not yet checked, and the unit that follows it."""
    text = " ".join(text.split()).replace("\N{MINUS SIGN}", "-")
    match = NUMBER.match(text)
    words = text[match.end() :].strip() if match else ""
    # Digits go on the number, as in `1 000`, unless they start a unit, as in `2 1/y`.
    if not match or not words or re.match(r"(?!1 ?/|1[eE]|10[\^⁻])[,._0-9]", words):
        return text.split(" ")[0] if "," in text else text, None
    unit = parse_unit(words)
    exponent_twice = "e" in match[0].lower() and re.match("[eE][-+0-9]", words)
    if unit is None or exponent_twice:
        raise BadValue(f"`{words[:40]}` is not a known unit", ADVICE)
    return match[0], unit


def parse_quantity(text: str) -> tuple[float, str]:
    """The value, and the meaning that its unit gives it, if it has one."""
    number, unit = split_quantity(text)
    return (unit.convert(number), unit.meaning) if unit else (parse_number(number), "")


def parse_as(meaning: str, text: str) -> float:
    value, actual = parse_quantity(text)
    if actual and actual != meaning:
        message = f"`{text.strip()}` is {MEANINGS[actual]}, and {MEANINGS[meaning]} is needed"
        if actual == "rate":
            raise BadValue(message, "for a failure rate, write `{rate: ...}`")
        if (actual, meaning) == ("probability", "rate"):
            raise BadValue(message, "give it as a probability, or as a rate such as `1e-3/y`")
        raise BadValue(message, ADVICE)
    if meaning == "probability":
        if NUMBER.fullmatch(text.strip()):
            return parse_probability(text)
        if not 0 <= value <= 1:
            raise BadValue(f"the probability {text.strip()} is not between 0 and 1")
    if meaning and not 0 <= value < float("inf"):
        raise BadValue(f"{MEANINGS[meaning]} cannot be {text.strip()}", "it must be 0 or more")
    return value


def is_infinite(text: str) -> bool:
    return text.strip().lower() in ("inf", ".inf", "infinity", "∞")


def parse_time(text: str) -> float:
    """A mission time. It alone may be infinite, for the steady state."""
    return float("inf") if is_infinite(text) else parse_as("time", text)


def has_operator(text: str) -> bool:
    return re.search(r"[-+*/^(−×·]", text) is not None


def may_be_arithmetic(text: str) -> bool:
    """Whether text has an operator, and is not a number with a unit, such as `1e-3/y`."""
    number = NUMBER.match(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not has_operator(text.strip()[number.end() if number else 0 :]):
        return False
    if not looks_numeric(text):
        return True
    try:
        parse_quantity(text)
    except BadValue:
        return "," not in text  # a decimal comma has a message of its own
    return False
