"""A unit in a table is applied or stops the run, wherever it is written."""

import math

import pytest

import fta_cli
from tests.support import close

TREE = "mission_time: 1 y\ngates: {T: {or: [valve]}}"
YEARLY = -math.expm1(-1e-3)
HOURLY = -math.expm1(-8.76)
RATE = 1e-3 / 8760
REPAIRED = RATE / (RATE + 1 / 48) * -math.expm1(-8760 * (RATE + 1 / 48))


@pytest.fixture
def load(tmp_path):
    def load(table, tree=TREE):
        (tmp_path / "data.csv").write_text(table, encoding="utf-8")
        return fta_cli.loads(tree, merge=[tmp_path / "data.csv"])

    return load


def titled(titles, value):
    return [f'Name,"{title}"\nvalve,{value}' for title in titles.split("|")]


TABLES = {
    YEARLY: [
        *titled("Rate (1/y)|Rate 1/y|rate_per_year|Rate yr-1|Rate [a^-1]|Rate（1/y）", "1e-3"),
        *titled("Annual failure rate|Failures per year|Rate, p.a.|Failure rate λ (/yr)", "1e-3"),
        *titled("Rate (x1e-3/y)|Rate per 1000 years|Rate (E-3/yr)|λ×10⁻³/a|Rate / 1e-3 y^-1", 1),
        *titled("MTTF years|MTTF / y|mttf_yr|Mean time to failure (a)", 1000),
        "Name,Rate,Unit\nvalve,1e-3,1/y",
        "Name,Units,Rate\nvalve,per year,1e-3",
        "Name,Rate (x1e-3),Unit\nvalve,1,1/y",
        "Name,Rate (1/y),Unit\nvalve,1e-3,per year",
        "Name,Rate,MTTR\n,1/y,h\nvalve,1e-3,",
        "Name,Rate\nUnits,[per year]\nvalve,1e-3",
        "Valve data (rates per year)\nName,Rate\nvalve,1e-3",
        "Valve failure rates per year\n\nIssue 2\nName,Rate\nvalve,1e-3",
        "# rates per year\nName,Rate\nvalve,1e-3",
        "Name,Rate\nvalve,1e-3\n\nAll rates are per year.",
        "Name,Rate\nvalve,1e-3\nNote:,rates per year",
        "Name,Rate,Notes\nvalve,1e-3,per year",
        "Name,Rate,Notes (rates per year)\nvalve,1e-3,",
        "Name,Rate (1/y),Notes\nvalve,1e-3,converted from FIT",
        "Name,Rate (FIT)\nvalve,1e-3/y",
    ],
    -math.expm1(-8760e-6): [
        *titled("Rate (per 1e6 h)|Rate x1e-6|Rate E-6|FPMH|Rate (10^-6/h)|Rate (/10⁶ h)", 1),
        *titled("FIT|Rate FIT|Rate in FITs", 1000),
        "Rates in FIT\nName,Rate\nvalve,1000",
        "Rates x 1e-6\nName,Rate\nvalve,1",
        "Name,Rate,FIT\nvalve,1e-6,1000",
    ],
    1e-3: [
        *titled("Failure rate (per demand)|Rate/demand|PFD|Probability (/d)", "1e-3"),
        "Name,Rate,Unit\nvalve,1e-3,per demand",
        "Name,Probability,Unit\nvalve,1e-3,/d",
        "Name,Probability,Unit\nvalve,0.1,%",
        "Name,Rate\nvalve,1e-3/demand",
        "Name,Rate (per demand),Rate (per hour)\nvalve,1e-3,",
        "Probabilities in %\nName,Probability\nvalve,0.1",
        "Rates per hour\nName,Probability\nvalve,1e-3",
        "Name,Probability,Notes\nvalve,1e-3,from 0.1 per year",
    ],
    REPAIRED: [
        "Name,Rate,Unit,MTTR,Unit\nvalve,1e-3,1/y,2,d",
        "Name,Rate,MTTR,MTTR unit,Unit of rate\nvalve,1e-3,2,days,1/y",
        "Name,Rate,Repair time,Unit\nvalve,1e-3,48,1/y",
        "Name,Rate,MTTR\n,1/y,d\nvalve,1e-3,2",
        "Rates per year, MTTR in days\nName,Rate,MTTR\nvalve,1e-3,2",
        "Name,Rate (1/y),MTTR,Comment\nvalve,1e-3,2,MTTR in days",
    ],
    HOURLY: [
        "Annual report, 2026\nName,Rate\nvalve,1e-3",
        "Rates per hour\nName,Rate\nvalve,1e-3",
        "Name,Rate,Unit\nvalve,1e-3,2",
        "Name,Rate,Notes\nvalve,0.001,vendor says 1e-3/h",
        "Name,Rate,Notes\nvalve,1e-3,10 years",
        "Name,Rate,Unit\nvalve,1e-3,A",
        "Name,Rate,Unit\nvalve,1e-3,Boiler",
        "Name,Rate,Label,Notes\nvalve,1e-3,FIT-101 at 40 l/min,tested once per year",
        "Name,Rate,Test frequency,Date\nvalve,1e-3,1/y,2026",
    ],
}


@pytest.mark.parametrize(
    ("table", "expected"), [(table, value) for value, tables in TABLES.items() for table in tables]
)
def test_a_plain_unit_is_applied(load, table, expected):
    assert fta_cli.quantify(load(table)).unavailability == close(expected)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Name,Rate,Unit\nvalve,1e-3,/d", "2:12: .*per day or per demand"),
        ("Name,Rate (1/h),Unit\nvalve,1e-3,1/y", "two units"),
        ("Name,Rate,Unit\nvalve,1e-3/h,1/y", "two units"),
        ("Name,Rate (1/h)\n,1/y\nvalve,1e-3", "two units"),
        ("Rates per year\nName,Rate (FIT)\nvalve,1", "1:1: .*two units"),
        ("Rates per year\nName,Rate\nvalve,1\n# rates in FIT", "two units"),
        ("Name,Rate (1/h),Notes\nvalve,1e-3,per year", "two units"),
        ("Name,Probability,Unit\nvalve,1e-3,1/y", "fits none"),
        ("Name,Probability,Unit\nvalve,1e-3,1/h", "fits none"),
        ("Rates per year\nName,Probability\nvalve,1e-3", "fits none"),
        ("Name,Rate,Unit\nvalve,1e-3,years", "cannot have it"),
        ("Name,Rate (%)\nvalve,1", "cannot have it"),
        ("Name,Rate,Unit\nvalve,1e-3,per cycle", "not a known unit"),
        ("Name,Rate\n,furlongs/y\nvalve,1e-3", "not a known unit"),
        ("Name,Rate (x1e6)\nvalve,1", "multiplied"),
        ("Name,Rate,MTTR,Unit\nvalve,1e-3,2,y", "not certain"),
        ("Name,Rate,Repair rate,Unit\nvalve,1e-3,2,1/y", "not certain"),
        ("Time unit: years\nName,Rate,MTTR\nvalve,1e-3,2", "not certain"),
        ("Rates were per year in the source\nName,Rate\nvalve,1e-3", "not certain"),
        ("Pumps: rates per year\nName,Rate\npump,1\nvalve,1e-3", "not certain"),
        ("Name,Rate\npump,1\n# rates per year\nvalve,1e-3", "3:1: .*not certain"),
        ("Name,Rate\npump,1\n,1/y\nvalve,1e-3", "rows above"),
        ("Name,Rate,Label\nvalve,1e-3,Sticks (per demand)", "not certain"),
        ("Name,Rate,Basis\nvalve,1e-3,per year", "not certain"),
        ("Name,Rate,Source\nvalve,1,vendor figure in FIT", "not certain"),
        ("Name,Probability (%)\nvalve,150", "between 0 and 1"),
        ("Name,Rate,Unit\npump,1,1/y\nvalve,1e-3,", "3:7: .*has no unit"),
        ("Name,Rate,Notes\npump,1,per year\nvalve,1e-3,ditto", "has no unit"),
        ("Name,Rate,Notes\npump,1,all rates per year\nvalve,1e-3,", "not certain"),
        ("Name,Rate,Per\nvalve,1e-3,year", "fits none|not certain"),
        ("Failures a year\nName,Rate\nvalve,1e-3", "not certain"),
        ("Rates per plant year\nName,Rate\nvalve,1e-3", "not certain"),
        ("Name,Rate,Notes\nvalve,1e-3,monthly", "not certain"),
        ("Name,Rate,Notes\nvalve,2,1e-6/h", "not certain"),
        ("Name,MTBF\nvalve,1000", "plus the time to repair"),
    ],
)
def test_a_doubtful_unit_stops_the_run(load, table, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        load(table)


def test_per_d_in_a_title_is_per_day_with_a_warning(load):
    model = load("Name,Rate (1/d)\nvalve,1e-3")
    assert fta_cli.quantify(model).unavailability == close(-math.expm1(-0.365))
    assert "day-or-demand" in {warning.code for warning in model.warnings}


def test_a_columns_unit_is_not_lost_on_a_parameter(load):
    with pytest.raises(fta_cli.ModelError, match="does not apply to the parameter"):
        load("Name,Rate (1/y)\nvalve,lam", TREE + "\nparameters: {lam: 1e-3}")
    model = load("Name,Rate (1/y)\nvalve,lam", TREE + "\nparameters: {lam: 1e-3/y}")
    assert fta_cli.quantify(model).unavailability == close(YEARLY)


@pytest.mark.parametrize("title", ["Mean availability", "relability", "Success probability"])
def test_no_hint_leads_to_the_opposite(load, title):
    with pytest.raises(fta_cli.ModelError, match="1 minus") as caught:
        load(f"Name,{title}\nvalve,0.99")
    assert "did you mean" not in str(caught.value)


def test_a_misspelt_repair_time_is_not_a_rate(load):
    with pytest.raises(fta_cli.ModelError, match="mean `mttr`"):
        load("Name,Rate,Repair tme\nvalve,1e-3,2")


@pytest.mark.parametrize("total", ["Total,1.3", "SUM:,1.3", ",1.3"])
def test_a_closing_total_is_not_an_event(load, total):
    model = load(f"Name,Probability\na,0.6\nb,0.7\n{total}", "gates: {T: {and: [a, b]}}")
    assert (set(model.events), model.warnings) == ({"a", "b"}, ())


def test_an_event_may_be_called_total(load):
    model = load("Name,Probability\na,0.5\nTotal,0.5", "gates: {T: {and: [a, Total]}}")
    assert fta_cli.quantify(model).unavailability == close(0.25)


def test_a_zero_beside_a_whole_number(load):
    tree = "gates: {T: {or: [A, B]}}"
    model = load("Name,Probability,Source\nA,0,3\nB,0.1,4", tree)
    assert (fta_cli.quantify(model).unavailability, model.warnings) == (close(0.1), ())
    unsure = load("Name,Probability,Source\nA,0,3\nB,0,4", tree)
    assert {warning.code for warning in unsure.warnings} == {"decimal-comma"}
