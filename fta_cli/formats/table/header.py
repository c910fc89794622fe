"""What the titles of a table's columns mean."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from fta_cli.formats.native.laws import file_laws
from fta_cli.formats.native.nodes import Scalar
from fta_cli.model.diagnostics import did_you_mean, listed
from fta_cli.model.draft import Draft
from fta_cli.model.hints import is_typo
from fta_cli.model.units import parse_unit, plain

Row = list[Scalar]

_MEANINGS = {
    form.key: form.meaning
    for law in file_laws()
    if not law.section
    for argument in law.arguments
    for form in argument.forms
}
# Each column of numbers, with the meaning that its unit must have.
NUMBERS = {"probability": "probability"} | {k: m for k, m in _MEANINGS.items() if m != "flag"}
KEYS = ("name", "label", "description", "kind", "house", "enabler", "probability", *_MEANINGS)
LAWS = ("probability", "rate", "mttf")
# These give a law too, but beside one of `LAWS` they are taken for a derived figure.
OTHER_LAWS = ("frequency", "reliability", "availability")
# The keys that most tables have. A title that is even somewhat like one may be a slip for it.
_MAIN_KEYS = (*LAWS, "repair_rate", "mttr", "exposure", "test_interval", "first_test")
UNIT = "unit"  # the key of a column of units
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "source", "reference")
_BLANKS = ("", "-", "–", "—", "n/a")


def _words(**synonyms: str) -> dict[str, str]:
    return {word: key for key, words in synonyms.items() for word in words.split()}


_WORDS = {key: key for key in KEYS} | _words(
    name="event id event_name event_id basic_event",
    probability="p q prob failure_probability unavailability",
    rate="lambda λ failure_rate",
    repair_rate="mu μ",
)
# These often stand beside the data as a derived figure, and then give way to it.
_SECONDARY_WORDS = _words(
    probability="pfd unreliability probability_of_failure failure_prob probabilities "
    "prob_of_failure prob._of_failure fail_prob p_fail p_failure event_probability "
    "probability_of_occurrence occurrence_probability "
    "wahrscheinlichkeit ausfallwahrscheinlichkeit probabilité probabilidad",
    rate="rates failure_rates fail_rate rate_of_failure hazard_rate "
    "ausfallrate taux_de_défaillance tasa_de_fallos",
    mttf="mean_time_to_failure mean_time_to_fail",
    mttr="repair_time mean_repair_time time_to_repair mean_time_to_repair restoration_time",
    exposure="exposure_time",
    test_interval="proof_test_interval test_period inspection_interval",
    first_test="time_to_first_test",
    frequency="frequency initiating_frequency",
    reliability="reliability",
    availability="availability",
    demand="demand",
    dc="dc diagnostic_coverage",
    test_coverage="test_coverage proof_test_coverage ptc",
    full_test_interval="full_test_interval",
)
VALUE_WORDS = {word: key for word, key in (_WORDS | _SECONDARY_WORDS).items() if key in NUMBERS}
# Where no column is called `name`, the first group that has a column gives the names.
_SECONDARY_NAMES = (
    ("component", "component_name", "tag", "item"),
    ("basic_event_id", "be", "be_id", "event_code", "component_id", "code", "node", "node_id"),
    ("basic_event_name", "basic_events", "be_name"),
)
_UNIT_WORDS = "units?|uom|units?_of_measure(?:ment)?|einheit|unité|multiplier"
# Quantities that look like a column of ours and are not.
_OTHER_QUANTITIES = {
    r"(?<!un)(?:rel[ia]{1,2}b|ava?i?la?b)|success|surviv": (
        "call it `reliability` or `availability`, or give 1 minus these as `probability`"
    ),
    r"^mtbf|time_between_failures": (
        "an MTBF is the MTTF plus the time to repair; if yours leaves that out, call it `mttf`"
    ),
}
_OWN = "start the title of a column of your own with `x-`"


class Column(NamedTuple):
    title: str
    key: str
    unit: str = ""  # the rest of a title such as "Rate (1/y)", as it was typed
    secondary: bool = False
    unit_for: tuple[str, ...] = ()  # the keys that a column such as "MTTR unit" names


def is_blank(cell: Scalar) -> bool:
    return cell.text.lower() in _BLANKS


def is_blank_text(text: str) -> bool:
    return text.strip().lower() in _BLANKS


def filled(row: Row, place: int) -> bool:
    return place < len(row) and not is_blank(row[place])


def _key(words: str) -> str:
    return re.sub(r"[ _-]+", "_", words.strip(" #:,.*_").casefold())


def column_of(title: str) -> Column:
    title = " ".join(title.split())
    text = plain(title)[:200]
    words, rest = re.split(r"(?=[(\[%/]| per | in )|$", text, maxsplit=1, flags=re.IGNORECASE)
    key = _key(re.sub(r"(?<=[a-z]),? [λμ] ?$", "", words))
    if key in _WORDS or key in _SECONDARY_WORDS:
        return _data_column(title, key, rest)
    if key.startswith("x_"):
        return Column(title, key, rest)
    if column := _unit_column(title, _key(re.sub(r"[][()]", " ", text))):
        return column
    # A unit with no brackets, as in `MTTR days`, `rate_per_year` or `Annual failure rate`.
    for gap in reversed(list(re.finditer(r"[ _,:*-]+|(?<=λ)", text))):
        first, last = text[: gap.start()], text[gap.end() :]
        if _key(first) in VALUE_WORDS and parse_unit(last.replace("_", " ")):
            return _data_column(title, _key(first), last.replace("_", " "))._replace(secondary=True)
        if _key(last) in VALUE_WORDS and len(first) > 1 and parse_unit(first):
            return _data_column(title, _key(last), first)._replace(secondary=True)
    if key in ("fit", "fits", "fpmh", "failures") and parse_unit(text):
        return Column(title, "rate", text, secondary=True)
    return Column(title, key, rest)


def _data_column(title: str, word: str, unit: str) -> Column:
    key = _WORDS.get(word) or _SECONDARY_WORDS[word]
    if re.fullmatch(r"[][() ]*(?:-|1|0 ?- ?1|fraction)?[][() ]*", unit):
        unit = ""
    if key == "probability" and re.fullmatch(r"(?i) ?\((?:fail|failure|fault)\)", unit):
        return Column(title, key, secondary=True)  # `P(failure)`
    return Column(title, key, unit.strip(), word in _SECONDARY_WORDS)


def _unit_column(title: str, key: str) -> Column | None:
    # The digits are those that a program adds to a repeated title: `Unit.1`.
    match = re.fullmatch(rf"(?:(.+)_)?(?:{_UNIT_WORDS})(?:\.?[0-9]|_(?:of_|for_)?(.+))?", key)
    if not match:
        return None
    subject = match[1] or match[2]
    if subject in VALUE_WORDS:
        return Column(title, UNIT, unit_for=(VALUE_WORDS[subject],))
    if subject in ("test", "interval"):
        return Column(title, UNIT, unit_for=("test_interval", "first_test"))
    if subject in (None, "time", "value", "data", "repair", "failure"):
        return Column(title, UNIT)
    return None


def header_columns(cells: Iterable[str]) -> list[Column] | None:
    """The columns, if the cells are a header: a title for names, and one for data."""
    columns = [column_of(cell) for cell in cells]
    keys = [column.key for column in columns]
    if "name" not in keys:
        places = (i for names in _SECONDARY_NAMES for i, key in enumerate(keys) if key in names)
        place = next(places, None)
        if place is None or NUMBERS.keys().isdisjoint(keys):
            return None
        columns[place] = columns[place]._replace(key="name")
    if any(key in KEYS[1:] or _other_quantity(key) for key in keys):
        return columns
    return None


def _other_quantity(key: str) -> str:
    """Advice on a title such as `reliability`, or nothing."""
    if key.startswith("x_") or key.count("_") > 3:
        return ""
    return next(
        (advice for words, advice in _OTHER_QUANTITIES.items() if re.search(words, key)), ""
    )


def read_columns(
    header: list[Column], titles: Row, rows: list[Row], draft: Draft
) -> dict[int, Column]:
    """Those that give a key of an event, by their place. The others are reported."""
    columns: dict[str, tuple[int, Column]] = {}
    has_two_rates = sum(column.key == "rate" for column in header) > 1
    for i, (column, cell) in enumerate(zip(header, titles, strict=False)):
        key, where = column.key, cell.location
        if key in REMARKS or key.startswith("x_"):
            column = column._replace(key="x-" + key.removeprefix("x_"))
        elif key not in KEYS:
            if key and key != UNIT:
                _report_unknown(column, cell, header, draft)
            continue
        elif key == "demand" and _is_mode_of_demand(column, [r[i] for r in rows if filled(r, i)]):
            message = f"column `{column.title}` is not read, as it holds no probabilities"
            draft.warn("unknown-column", message, where, _OWN)
            continue
        elif column.secondary and _gives_way(i, header, rows):
            message = f"column `{column.title}` is not read, as another column gives the data"
            draft.warn("unknown-column", message, where, _OWN)
            continue
        elif key == "rate" and has_two_rates and _is_per_demand(column):
            column = column._replace(key="probability")
        _, first = columns.setdefault(column.key, (i, column))
        if first is not column:
            message = f"columns `{first.title}` and `{column.title}` both give `{column.key}`"
            draft.error("duplicate-key", message, where, "keep one; free text goes under `label`")
    return dict(columns.values())


def _is_per_demand(column: Column) -> bool:
    unit = parse_unit(column.unit)
    return unit is not None and unit.per_demand


def _is_mode_of_demand(column: Column, cells: Row) -> bool:
    """Whether a column called `Demand` says how often there is one."""
    unit = parse_unit(column.unit)
    modes = [re.match("(?i)(low|high|continuous|yes|no)\\b", cell.text) for cell in cells]
    return (unit is not None and unit.meaning == "rate") or (bool(modes) and all(modes))


def _gives_way(place: int, header: list[Column], rows: list[Row]) -> bool:
    """Whether each value of a secondary column stands beside a law that makes it needless."""
    key = header[place].key
    rivals = LAWS if key in (*LAWS, *OTHER_LAWS) else ("probability",)
    places = [i for i, other in enumerate(header) if other.key in rivals]
    if key in _MAIN_KEYS:
        places = [i for i in places if not header[i].secondary]
    used = [row for row in rows if filled(row, place)]
    return bool(used) and all(any(filled(row, i) for i in places) for row in used)


def _report_unknown(column: Column, cell: Scalar, header: list[Column], draft: Draft) -> None:
    key, where = column.key, cell.location
    message = f"column `{column.title}` is not read"
    known = f"the data columns are {listed(NUMBERS, most=30)}; {_OWN}"
    if advice := _other_quantity(key):
        report = (
            draft.warn if any(other.key in LAWS + OTHER_LAWS for other in header) else draft.error
        )
        report("unknown-column", message, where, advice)
    elif len(key) > 3 and key not in ("date", "state") and _is_misspelt(key):
        # Passing over a misspelt `mttr` would change the result.
        meant = _meant(key)
        advice = f"did you mean `{meant}`? If not, {_OWN}" if meant else known
        draft.error("unknown-key", f"there is no column `{column.title}`", where, advice)
    else:
        draft.warn("unknown-column", message, where, known)


def _is_misspelt(key: str) -> bool:
    return bool(did_you_mean(key, _MAIN_KEYS)) or any(
        is_typo(key, k) for k in ("enabler", *_MEANINGS)
    )


def _meant(key: str) -> str:
    """The key that a slip of the finger hides. A looser match may be another quantity."""
    import difflib

    close = difflib.get_close_matches(key, VALUE_WORDS, n=1, cutoff=0.85)
    if not close or key.startswith(("mt", "un", "non", "im")):
        return ""
    return VALUE_WORDS[close[0]]
