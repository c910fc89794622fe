"""Units as people spell them, after a number and in free text."""

import pytest

from fta_cli.model.numbers import BadValue
from fta_cli.model.units import parse_as, unit_in_text
from tests.support import close

SPELLINGS = {
    ("rate", 2 / 8760): "/y|1/y|per year|yr-1|a^-1|y⁻¹|/a|per annum|p.a.|failures/yr|(1/y)|／y",
    ("rate", 2): "/h|h^-1|h-1|1/h|per operating hour|hr^(-1)",
    ("rate", 2e-6): "per 1e6 h|/10^6 h|per 10⁶ hours|per million hours|FPMH|x1e-6/h|E-6/h"
    "|× 10⁻⁶ h⁻¹|/1,000,000 h|x 10^-6|1e-6/h",
    ("rate", 2e-9): "FIT|fits|per billion hours",
    ("rate", 2e-5): "%/1000 h",
    ("time", 48): "d|days|Tage",
    ("time", 2000): "kh|x1000 h|thousand hours",
    ("probability", 0.02): "%|percent|％",
    ("probability", 0.002): "per 1000 demands|x1e-3 per demand|‰",
}


@pytest.mark.parametrize(
    ("meaning", "value", "unit"),
    [(*key, unit) for key, units in SPELLINGS.items() for unit in units.split("|")],
)
def test_spellings(meaning, value, unit):
    assert parse_as(meaning, f"2 {unit}") == close(value)


@pytest.mark.parametrize(
    "text",
    ["2 100", "2 1000", "2 per 106 h", "2 x10E-6", "2 per cycle", "2e-3e-3", "2 m", "1/demand"],
)
def test_doubtful_rates_are_refused(text):
    with pytest.raises(BadValue):
        parse_as("rate", text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("rates are per year", "per year"),
        ("in FIT", "FIT"),
        ("0.1/yr from the vendor", "/yr"),
        ("MTTR in days", "in days"),
        ("MTTR (d)", "d"),
        ("MTTR: days", "days"),
        ("annual failure rates", "annual"),
        ("lambda x1e-6", "x1e-6"),
        ("per 10^6 h", "per 10^6 h"),
        ("unit a^-1", "a^-1"),
        ("per cycle", "per cycle"),
    ],
)
def test_units_in_text(text, words):
    assert unit_in_text(text) == words


@pytest.mark.parametrize(
    "text",
    [
        "rates per hour",
        "times in hours",
        "Annual report 2026",
        "FIT-101 fails",
        "best fit",
        "n/a",
        "A/D converter",
        "P-101/A",
        "as per a drawing",
        "40 l/min",
        "tested once per year",
        "90% confidence",
        "pump A-1",
        "in a pipe",
        "Unit D",
        "train (A)",
        "12/03/2026",
        "made in year 2020",
        "per demand",
        "the target is 1e-6",
        "in 2026",
    ],
)
def test_text_with_no_other_unit(text):
    assert unit_in_text(text) is None
