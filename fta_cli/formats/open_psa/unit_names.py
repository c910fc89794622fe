"""The units that an Open-PSA element declares, in `unit="..."` or in an `<attribute>`."""

from __future__ import annotations

import re
from typing import NamedTuple

from fta_cli.formats.open_psa import extras
from fta_cli.formats.open_psa.elements import Element
from fta_cli.model.draft import Draft
from fta_cli.model.numbers import BadValue


class Unit(NamedTuple):
    power: float  # of time: 1 for a time, -1 for a rate, 0 for a count of demands
    hours: float  # in the unit of time that it is built on: 8760 for years, and for years-1
    name: str


HOURS = Unit(1, 1.0, "hours")
_PLAIN = ("", "-", "1", "bool", "int", "float", "none", "probability", "dimensionless")
_KEY = r"(?i)(?:^|[-_ ])(?:units?|uom)(?:$|[-_ ])|(?:time|rate)units?$"
_SCALE = r"(?i)%|\bper\b|year|month|week|day|hour"


def read_unit(text: str) -> Unit | None:
    """None for what is no unit of time, such as `float`, or `Unit 2` of a plant."""
    from fta_cli.model.units import parse_unit, unit_in_text

    words = re.sub(r"^per[-_]", "per ", text.strip().lower())
    if re.fullmatch(r"[a-gi-xz]|\d+", words):
        return None
    unit = parse_unit("demand" if words in ("demands", "demands-1") else words)
    if unit and unit.meaning == "time":
        return Unit(1, unit.convert("1"), text)
    if unit and unit.meaning == "rate":
        return Unit(-1, float(f"{1 / unit.convert('1'):.15g}"), text)
    if unit and not unit.converts:
        return Unit(0, 1.0, text) if unit.per_demand else None
    if unit or unit_in_text(text) or re.search(_SCALE, text):
        advice = "use `hours`, `hours-1`, `years`, `years-1` or `fit`"
        raise BadValue(f"the unit `{text[:40]}` cannot be applied", advice)
    return None


def changes_a_value(key: str, text: str) -> bool:
    """Whether a note, written as an `<attribute>`, would be read as a unit other than hours."""
    try:
        unit = read_unit(text) if re.search(_KEY, key) else None
    except BadValue:
        return True
    return unit is not None and unit.hours != 1


def declared_unit(element: Element, draft: Draft) -> Unit | None:
    notes = extras.attributes_of(element)
    if not notes and "unit" not in element.attributes:
        return None
    texts = [text for key, text in notes.items() if re.search(_KEY, key)]
    own = element.attributes.get("unit", "").strip()
    if own.lower() not in _PLAIN:
        texts.append(own)
    units = []
    for text in texts:
        try:
            unit = read_unit(text)
        except BadValue as bad:
            draft.error("unit", bad.message, element.location, bad.advice)
            continue
        if unit:
            units.append(unit)
        elif text == own:
            message = f"`{text[:40]}` is no unit of time or rate, so the value is used as it is"
            draft.warn("unit", message, element.location)
    if len({unit[:2] for unit in units}) > 1 and element.tag.endswith("parameter"):
        message = f"this has two units, `{units[0].name}` and `{units[-1].name}`"
        draft.error("unit", message, element.location, "keep one")
    return max(units, key=lambda unit: unit.hours != 1, default=None)
