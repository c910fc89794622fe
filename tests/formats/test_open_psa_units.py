"""Units in Open-PSA. Each expected value is a closed form, or the same model written in hours."""

import math

import pytest

import fta_cli
from fta_cli.formats.native.write import write_native
from fta_cli.formats.open_psa.write import write_open_psa
from tests.formats.test_open_psa_data import TIME, call
from tests.support import close

YEAR = 8760
P = -math.expm1(-1e-3)


def ref(name, unit=""):
    return f'<parameter name="{name}" unit="{unit}"/>' if unit else f'<parameter name="{name}"/>'


def define(name, value, unit=""):
    inner = value if isinstance(value, str) else f'<float value="{value}"/>'
    return f'<define-parameter name="{name}" unit="{unit}">{inner}</define-parameter>'


def note(unit):
    return f'<attributes><attribute name="unit" value="{unit}"/></attributes>'


RATE, FIT, SPAN, HOURLY = ref("rate"), ref("fit"), ref("span"), ref("hourly")
PARAMETERS = (
    define("twice", call("mul", 2, RATE))
    + define("alias", RATE, "hours-1")
    + define("rate", 1e-3, "years-1")
    + define("fit", 100, "fit")
    + define("span", 2, "years")
    + define("hourly", 0.01, "hours-1")
    + define("bare", 1e-3)
    + define("demand", 1e-3, "demands")
    + define("noted", note("1/yr") + '<float value="1e-3"/>')
)


def text(law, more=""):
    return (
        '<opsa-mef><define-fault-tree name="F"><define-gate name="T"><basic-event name="a"/>'
        f'</define-gate><define-basic-event name="a">{law}</define-basic-event>'
        f"{PARAMETERS}{more}</define-fault-tree></opsa-mef>"
    )


def load(law, more="", **options):
    return fta_cli.loads(text(law, more), time="1 y", **options)


def value(model):
    return fta_cli.quantify(model).unavailability


def warns(model):
    return "unit" in {warning.code for warning in model.warnings}


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (call("exponential", RATE, TIME), P),
        (call("exponential", TIME, RATE), P),
        (call("exponential", ref("alias"), TIME), P),
        (call("exponential", ref("noted"), TIME), P),
        (call("exponential", ref("bare", "years-1"), TIME), P),
        (call("exponential", '<float value="1e-3" unit="years-1"/>', "<mission-time/>"), P),
        (call("exponential", ref("twice"), TIME), -math.expm1(-2e-3)),
        (call("exponential", RATE, SPAN), -math.expm1(-2e-3)),
        (call("exponential", FIT, SPAN), -math.expm1(-1e-7 * 2 * YEAR)),
        (call("exponential", call("add", RATE, FIT), TIME), -math.expm1(-1e-3 - 1e-7 * YEAR)),
        (call("exponential", call("div", 1, SPAN), TIME), -math.expm1(-0.5)),
        (call("exponential", call("normal-deviate", RATE, 1e-4), TIME), P),
        (call("exponential", call("ite", call("gt", TIME, SPAN), 0, RATE), TIME), P),
        (call("exponential", ref("demand"), 1), P),
        (call("sub", 1, call("exp", call("mul", call("neg", RATE), TIME))), P),
        (call("Weibull", SPAN, 2, 0, TIME), -math.expm1(-0.25)),
        (call("GLM", 0, RATE, HOURLY, TIME), 1e-3 / (1e-3 + 87.6)),
        (call("periodic-test", RATE, SPAN, SPAN, TIME), P),
        (call("mul", call("pow", RATE, 2), call("pow", TIME, 2)), 1e-6),
        (call("div", RATE, call("add", RATE, HOURLY)), 1e-3 / (1e-3 + 87.6)),
    ],
)
def test_units_are_applied(law, expected):
    model = load(law)
    assert (value(model), warns(model)) == (close(expected), False)
    assert value(fta_cli.loads(write_open_psa(model)[0])) == close(expected)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (RATE, 1e-3),
        (call("exponential", RATE, 1), P),
        (call("mul", RATE, 0.5), 5e-4),
        (call("exponential", call("div", RATE, 8760), TIME), P),
        (call("exponential", call("div", RATE, 365, 24), TIME), P),
        (call("exponential", RATE, call("div", TIME, call("mul", 24, 365))), P),
        (call("exponential", call("mul", FIT, 1e-9), TIME), -math.expm1(-1e-7 * YEAR)),
        (call("exponential", RATE, '<system-mission-time unit="years"/>'), P),
        (call("exponential", 1e-3, '<system-mission-time unit="years"/>'), P),
        (call("GLM", 0, RATE, 0.01, TIME), 1e-3 / (1e-3 + 87.6)),
        (call("mul", call("exponential", RATE, TIME), call("exponential", RATE, 1)), P * P),
    ],
)
def test_bare_numbers_get_a_warning(law, expected):
    model = load(law)
    assert (value(model), warns(model)) == (close(expected), True)


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (call("exponential", SPAN, TIME), "needs a rate"),
        (call("exponential", ref("demand"), TIME), "needs a rate"),
        (call("exponential", ref("rate", "hours-1"), TIME), "elsewhere"),
        (call("exponential", ref("bare", "per 1e6 hours x"), TIME), "cannot be applied"),
        (call("exponential", call("add", RATE, 1e-6), TIME), "bare numbers are mixed"),
        (note("per year") + call("exponential", 1e-3, TIME), "cannot be applied"),
    ],
)
def test_a_unit_that_cannot_be_applied_stops_the_run(law, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        load(law)


def test_a_unit_of_a_plant_is_only_a_note():
    assert value(load(note("2") + call("exponential", RATE, TIME))) == close(P)


@pytest.mark.parametrize("time", [TIME, SPAN, 2])
@pytest.mark.parametrize("setting", ["0.004/y", "0.004"])
def test_a_setting_is_in_its_own_unit_or_the_parameters(time, setting):
    model = load(call("exponential", RATE, time), set={"rate": setting})
    assert value(model) == close(-math.expm1(-0.004 if time == TIME else -0.008))


def test_a_setting_of_the_wrong_kind():
    with pytest.raises(fta_cli.FtaError, match="a time"):
        load(call("exponential", RATE, TIME), set={"rate": "5 h"})


@pytest.mark.parametrize(
    "deviate",
    [
        lambda k: call("lognormal-deviate", 1e-3 * k, 3, 0.95),
        lambda k: call("uniform-deviate", 1e-3 * k, 3e-3 * k),
        lambda k: call("gamma-deviate", 2, 1e-3 * k),
    ],
)
def test_a_spread_is_converted_and_survives_yaml(deviate):
    law = call("exponential", ref("x"), TIME)
    yearly = load(law, define("x", deviate(1), "years-1"))
    expected = fta_cli.uncertainty(load(law, define("x", deviate(1 / YEAR)))).quantiles["0.95"]
    for model in (yearly, fta_cli.loads(write_native(yearly, "yaml")[0])):
        assert fta_cli.uncertainty(model).quantiles["0.95"] == close(expected)


def test_a_group():
    members = '<basic-event name="a"/><basic-event name="b"/>'
    model = fta_cli.loads(
        f'<opsa-mef><define-fault-tree name="F"><define-gate name="T"><and>{members}</and>'
        f'</define-gate>{PARAMETERS}</define-fault-tree><define-CCF-group name="g" '
        f'model="beta-factor"><members>{members}</members>'
        f"{call('distribution', call('exponential', RATE, TIME))}{call('factor', 0.1)}"
        "</define-CCF-group></opsa-mef>",
        time="1 y",
    )
    assert value(model) == close(1 - (1 - 0.1 * P) * (1 - (0.9 * P) ** 2))


@pytest.mark.parametrize("remark", ["<label>Failures per year</label>", "<!-- rates in FIT -->"])
def test_a_unit_in_a_remark_gets_a_warning(remark):
    assert warns(load(remark + call("exponential", 1e-3, TIME)))
    assert warns(load(call("exponential", ref("x"), TIME), define("x", remark + call("abs", 1e-3))))
    assert not warns(load(remark + call("exponential", RATE, TIME)))
