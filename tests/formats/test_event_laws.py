"""Diagnostics, initiators and their kin, through tables, the schema, `convert` and `diff`."""

import json
import math
import re
import shutil
import subprocess

import jsonschema
import pytest

import fta_cli
from fta_cli.formats.native.schema import json_schema
from fta_cli.formats.write import write_model
from fta_cli.model.changes import event_changes
from fta_cli.model.laws import is_enabler
from fta_cli.output.parts.laws import Laws
from tests.support import close, model_of

TESTED = {"rate": "lam", "test_interval": 100}
ALL = {**TESTED, "mttr": 8, "dc": 0.6, "trip_on_detection": False, "demand": 0.01}
ALL.update(test_coverage=0.8, full_test_interval=300)
BETAS = {"beta": 0.1, "beta_detected": 0.05}
OWN_DRAW = {**ALL, "rate": {"uniform": {"min": 1e-4, "max": 3e-3}}}


def pair(a, b=None, **group):
    spec = {"mission_time": 777, "measure": "mean", "gates": {"T": {"and": ["a", "b"]}}}
    spec["parameters"] = {"lam": {"lognormal": {"mean": 1e-3, "error_factor": 2}}}
    spec["events"] = {"a": a, "b": b or a}
    return {**spec, "common_cause": {"g": {"members": ["a", "b"], **group}}} if group else spec


CASES = [
    pair(ALL),
    pair(OWN_DRAW),
    pair({**TESTED, "test_coverage": 0.9}, {"reliability": "0.999999999999"}),
    pair({**TESTED, "test_coverage": 0.9, "full_test_interval": 250}, {"availability": "1 - lam"}),
    pair({"weibull": {"scale": 900, "shape": 2}, "demand": 0.1}, {**TESTED, "enabler": True}),
    pair(ALL, beta=0.1),
    pair(ALL, **BETAS),
    pair({**ALL, "enabler": True}, **BETAS, split="rate"),
    pair(TESTED, {**TESTED, "first_test": 50}, beta=0.1),
]


@pytest.mark.parametrize("spec", [*CASES, pair({"frequency": "2/y"}, {"enabler": True})])
@pytest.mark.parametrize("target", ["yaml", "json"])
def test_a_model_file_holds_all(spec, target):
    jsonschema.validate(spec, json_schema())
    model = model_of(spec)
    text, losses = write_model(model, target)
    back = fta_cli.loads(text)
    assert not losses and back.measure == "mean"
    assert {n: e.law for n, e in back.events.items()} == {n: e.law for n, e in model.events.items()}
    assert event_changes(model, back) == ([], [], [])


@pytest.mark.parametrize("spec", CASES)
def test_open_psa_holds_the_unavailability(spec):
    model = model_of(spec)
    back = fta_cli.loads(write_model(model, "open-psa")[0])
    assert back.measure == "mean"
    assert fta_cli.curve(back).mean == close(fta_cli.curve(model).mean, 1e-8)


def test_open_psa_keeps_one_draw_for_all_the_parts():
    text, losses = write_model(model_of(pair(OWN_DRAW, 0.5)), "open-psa")
    assert text.count("<uniform-deviate") == 1
    assert "test coverage of `a`" in " ".join(loss.message for loss in losses)


@pytest.mark.skipif(not shutil.which("scram"), reason="needs SCRAM")
@pytest.mark.parametrize("spec", CASES)
def test_scram_agrees(spec, tmp_path):
    model = model_of(spec)
    (tmp_path / "m.xml").write_text(write_model(model, "open-psa")[0], encoding="utf-8")
    command = ["scram", "--probability", "true", "--ccf", "true", "--mission-time", "777"]
    command.append(tmp_path / "m.xml")
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    theirs = re.search(r'<sum-of-products[^>]* probability="([^"]+)"', done.stdout)[1]
    assert float(theirs) == close(fta_cli.quantify(model).unavailability, 2e-3)


@pytest.mark.parametrize(
    ("spec", "target"),
    [
        (pair({"frequency": "2/y"}), "open-psa"),
        (pair({"frequency": "2/y"}, beta=0.1), "galileo"),
        (pair(ALL), "galileo"),
        (pair({"rate": 1e-3, "demand": 0.1}), "galileo"),
        (pair(ALL, {**ALL, "first_test": 50}, beta=0.1), "open-psa"),
    ],
)
def test_what_cannot_be_held_is_refused(spec, target):
    with pytest.raises(fta_cli.ModelError, match="cannot hold"):
        write_model(model_of(spec), target)


@pytest.mark.parametrize("target", ["open-psa", "galileo"])
def test_a_lost_enabler_is_named(target):
    losses = write_model(model_of(pair({"rate": 1e-3, "enabler": True}, 0.1)), target)[1]
    assert any("the enabler `a`" in loss.message for loss in losses)


@pytest.mark.parametrize("event", [{"frequency": "2/y"}, {"probability": 0.1, "enabler": True}])
def test_a_role_survives_a_constant_member(event):
    model = model_of(pair(event, beta=0.1), set={"b": False})
    back = fta_cli.loads(write_model(model, "yaml")[0])
    assert event_changes(model, back).changed == []


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ({"frequency": 1e-4}, {"frequency": 2e-3}, "frequency 17.52/y"),
        (0, {"frequency": 2e-3}, "frequency"),
        (0.1, {"probability": 0.1, "enabler": True}, "probability 0.1, enabler"),
        (ALL, {**ALL, "dc": 0.9}, "diagnostic coverage 0.9, no trip on detection"),
        (ALL, {**ALL, "trip_on_detection": True}, "full test every 300 h, 0.01 on demand"),
        (0.1, {"reliability": 0.8}, "reliability 0.8"),
    ],
)
def test_a_change_shows(old, new, words):
    before, after = model_of(pair(old, 0.5)), model_of(pair(new, 0.5))
    assert event_changes(before, after).changed == ["a"]
    assert words in Laws(after).of(after.events["a"])


def test_a_change_in_a_group_shows():
    before = model_of(pair(ALL, **BETAS))
    after = model_of(pair(ALL, {**ALL, "first_test": 50}, **BETAS))
    assert event_changes(before, after).changed == ["b", "g[a+b]"]
    assert "first at 100 and 50 h" in Laws(after).of(after.events["g[a+b]"])
    assert len(event_changes(before, model_of(pair(ALL, beta=0.1))).changed) == 3


def test_the_keys_of_the_model():
    spec = {**pair(0.1), "mission_time": "inf", "checks": [{"max_frequency": "2 * 1e4/y"}]}
    jsonschema.validate(spec, json_schema())
    text = write_model(model_of(spec), "json")[0]
    assert json.loads(text)["mission_time"] == "inf"
    assert fta_cli.loads(text).checks[0].kind == "max_frequency"
    assert fta_cli.loads(write_model(model_of(spec), "open-psa")[0]).time == math.inf
    for wrong in ({"measure": "pfd"}, {"checks": [{"max_frequency": "5%"}]}):
        with pytest.raises(fta_cli.ModelError):
            model_of({**spec, **wrong})


@pytest.fixture
def table(tmp_path):
    def load(text, events="{}"):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        tree = f"top: {{or: a}}\nparameters: {{lam: 2 FIT, bare: 2}}\nevents: {events}"
        return fta_cli.loads(tree, merge=tmp_path / "data.csv")

    return load


@pytest.mark.parametrize(
    ("text", "event"),
    [
        (
            "Name;Rate (FIT);DC (%);MTTR;Test interval (y);Test coverage;Full test interval (y);"
            "Demand;Trip on detection;Enabler\na;500;90;8;1;0,8;10;1/1000;no;yes",
            {"rate": 5e-7, "dc": 0.9, "mttr": 8, "test_interval": 8760, "test_coverage": 0.8}
            | {"full_test_interval": 87600, "demand": 1e-3, "trip_on_detection": 0, "enabler": 1},
        ),
        ("Name,Frequency (1/y)\na,200", {"frequency": "200/y"}),
        ("Name,Frequency,Unit\na,0.1,per year", {"frequency": "0.1/y"}),
        ("Name,Probability,Frequency (1/y)\nb,0.1,\na,,1/10", {"frequency": "0.1/y"}),
        ("Name,Availability (%)\na,99.9", 0.001),
        ("Name,Rate\na,3 * lam", {"rate": 6e-9}),
        ("Name,Rate (1/y)\na,3 * lam", {"rate": 6e-9}),
        # Columns that stand beside the data, and do not give them.
        ("Name,Rate,DC,PTC\na,1e-3,90%,80%", {"rate": 1e-3}),
        ("Name,PFD,Reliability\na,0.1,0.9", 0.1),
        ("Name,Rate,Availability\na,1e-3,0.9\nb,,0.5", {"rate": 1e-3}),
        ("Name,Rate,Frequency,Demand,Test frequency\na,1e-3,often,low,2", {"rate": 1e-3}),
    ],
)
def test_a_table(table, text, event):
    model = table(text)
    typed = model_of({"top": {"or": "a"}, "events": {"a": event}})
    assert event_changes(model, typed) == ([], [], [])
    assert "likely-slip" not in [warning.code for warning in model.warnings]


def test_an_enabler_may_get_its_data_from_a_table(table):
    assert is_enabler(table("Name,Rate\na,1e-3", "{a: {enabler: true}}").events["a"].law, {})


@pytest.mark.parametrize("cell", ["3 * bare", "10-6", "5/1/2024"])
def test_a_cell_that_may_mean_something_else(table, cell):
    with pytest.raises(fta_cli.ModelError):
        table(f"Name,Rate (1/y)\na,{cell}")


def test_undetected_failures_never_pass_for_detected_ones(table):
    with pytest.raises(fta_cli.ModelError, match="`dc` needs a `test_interval`"):
        table("Name,Rate,DC,MTTR\na,1e-6,90%,8")
