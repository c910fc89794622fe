"""Values that have probably lost their unit, and settings that a common-cause group cannot take."""

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from tests.support import close

PARAMETERS = "{x: 0.1, yearly: 0.1/y, gap: 10 y, half: 50%, alias: x}"


def demand(frequency, more="", **options):
    text = (
        f"parameters: {PARAMETERS}\ngates: {{T: {{and: [i, B]}}, B: {{or: [b]}}}}\n"
        f"events:\n  i: {{frequency: {frequency}}}\n  b: 0.01\n{more}"
    )
    return fta_cli.loads(text, **options)


def slips(model):
    return [w for w in model.warnings if w.code in ("likely-slip", "unit")]


@pytest.mark.parametrize(
    ("text", "yearly"),
    [
        *[(text, "876") for text in ("0.1", "x", "alias", "1/10")],
        ("2 * x", "1,752"),
        ("half * x", "438"),
        ("1e-4", "0.876"),
        ("{uniform: {min: 0.1, max: 0.3}}", "1,752"),
    ],
)
def test_a_bare_frequency_is_doubted(text, yearly):
    [slip] = slips(demand(text))
    assert f"per hour: {yearly} a year" in slip.message
    assert slip.location.line == 4
    assert not slips(demand(text, set={"i": "0.1/y"}))
    assert not slips(demand(text, top="B"))


WITH_UNIT = ["0.1/y", "1e-4/h", "yearly", "{lognormal: {mean: 0.1/y, error_factor: 3}}", "0"]


@pytest.mark.parametrize("text", [*WITH_UNIT, "2 * yearly", "1 / gap", "x / y", "x * 1/y"])
def test_a_frequency_with_a_unit_is_not(text):
    assert not slips(demand(text))


@pytest.mark.parametrize("text", WITH_UNIT)
@pytest.mark.parametrize("form", ["yaml", "json"])
def test_a_written_frequency_keeps_a_unit(text, form):
    model = demand(text)
    again = fta_cli.loads(write_model(model, form)[0])
    assert not slips(again)
    assert again.events["i"].law == model.events["i"].law
    assert again.parameters["yearly"] == close(0.1 / 8760)


@pytest.mark.parametrize(
    ("check", "count"),
    [("1e-4", 1), ("x", 1), ("1e-4/y", 0), ("yearly", 0), ("1e-4, gate: B", 0)],
)
def test_a_bare_limit_is_doubted_over_an_initiator(check, count):
    assert len(slips(demand("0.1/y", f"checks: [{{max_frequency: {check}}}]"))) == count


@pytest.mark.parametrize("text", ["1e-4", "1/10", "2 * x"])
def test_a_bare_frequency_that_is_set_names_no_line(text):
    [slip] = slips(demand("0.1/y", set={"i": text}))
    assert "per hour" in slip.message and not slip.location.line


@pytest.mark.parametrize(("full", "count"), [("10", 1), ("6 mo", 1), ("12 mo", 0), ("10 y", 0)])
def test_a_full_test_that_comes_more_often_than_the_test(full, count):
    law = f"rate: 1e-6, test_interval: 1 y, test_coverage: 0.9, full_test_interval: {full}"
    model = fta_cli.loads(f"mission_time: 10 y\ngates: {{T: {{or: [{{name: a, {law}}}]}}}}")
    assert len(slips(model)) == count


TESTED = """
mission_time: 10 y
parameters: {{base: 1 y, tau: {}, lam: 100 FIT, p: lam * base}}
gates: {{T: {{or: [a, b]}}}}
events: {{a: {{rate: lam, test_interval: tau}}, b: p}}
"""


@pytest.mark.parametrize(
    "tau", ["1 y", "base", "base / 2", "2 * 6 mo", "{uniform: {min: 1 y, max: 2 y}}"]
)
def test_a_bare_setting_for_a_parameter_in_another_unit(tau):
    model = fta_cli.loads(TESTED.format(tau), set={"tau": 2})
    [slip] = slips(model)
    assert "taken as hours" in slip.message and not slip.location.line
    assert model.parameters["tau"] == 2


def test_other_settings(fta, tmp_path):
    for tau, settings in [
        *[(tau, {"tau": 2}) for tau in ("8760 h", "8760", "2 * 100 h")],
        *[("1 y", settings) for settings in ({"tau": "2h"}, {"tau": "2 * tau"}, {"p": 0.1})],
    ]:
        assert not slips(fta_cli.loads(TESTED.format(tau), set=settings))
    [slip] = slips(fta_cli.loads(TESTED.format("1 y"), set={"lam": 1e-6}))
    assert "per hour" in slip.message
    (tmp_path / "m.yaml").write_text(TESTED.format("1 y"))
    assert fta("sweep", "m.yaml", "--vary", "tau=2000,3000").err.count("taken as hours") == 1
    assert "taken as" not in fta("sweep", "m.yaml", "--vary", "tau=1y..3y").err


GROUP = """
mission_time: 1 y
parameters: {{lam: 1e-6}}
gates: {{T: {{and: [a, b]}}}}
events: {{a: &law {{rate: lam, dc: 0.9, mttr: 8, test_interval: 1 y}}, b: *law}}
common_cause: {{g: {{members: [a, b], beta: 0.1, {}}}}}
"""


@pytest.mark.parametrize(
    ("split", "names", "words"),
    [("probability", "a", "set for `a`"), ("rate", "b", "set for `b`"), ("rate", "ab", "a rate")],
)
def test_a_member_that_is_set_gets_advice_that_works(split, names, words):
    text = GROUP.format(f"split: {split}")
    with pytest.raises(fta_cli.ModelError) as caught:
        fta_cli.loads(text, set=dict.fromkeys(names, 0.01))
    [problem] = caught.value.diagnostics
    assert words in problem.message
    assert "`lam`" in problem.advice and "`true`" in problem.advice
    assert ("set them all" in problem.advice) == (split != "rate")
    assert fta_cli.loads(text, set={"lam": 2e-6, "a": True}).events["a"].house


@pytest.mark.parametrize("more", ["beta_detected: 0.05", "split: probability"])
def test_a_group_with_a_constant_member_is_refused_in_plain_words(more):
    with pytest.raises(fta_cli.ModelError, match="set to true or false") as caught:
        write_model(fta_cli.loads(GROUP.format(more), set={"a": True}), "yaml")
    assert "<" not in str(caught.value) and "Open-PSA" not in str(caught.value)
