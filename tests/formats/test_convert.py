"""Round trips, and SCRAM on what we write."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from tests.support import SAMPLES, Truth, as_sets, close, known, model_of, random_tree

FORMATS = ("yaml", "json", "open-psa", "galileo")
WITH_INITIATORS = {"flight-hour", "protection-layers"}
NOT_GALILEO = {
    "non-coherent",
    "safety-function",
    "station-power",
    "sil-verification",
    *WITH_INITIATORS,
}
samples = pytest.mark.parametrize(
    "sample",
    [
        path
        for path in sorted(SAMPLES.glob("*.yaml"))
        if "\nevent_trees:" not in path.read_text("utf-8")
    ],
    ids=lambda path: path.stem,
)


def through(model, *targets):
    for target in targets:
        model = fta_cli.loads(write_model(model, target)[0])
    return model


def probability(model):
    return fta_cli.quantify(model, measure="unavailability").unavailability


@samples
@pytest.mark.parametrize("target", FORMATS)
def test_samples_survive(sample, target):
    model = fta_cli.load(sample)
    if target == "galileo" and sample.stem in NOT_GALILEO:
        with pytest.raises(fta_cli.ModelError, match="Galileo cannot hold"):
            write_model(model, target)
        return
    if target == "open-psa" and sample.stem in WITH_INITIATORS:
        with pytest.raises(fta_cli.ModelError, match="Open-PSA cannot hold"):
            write_model(model, target)
        return
    # YAML has no key for the formula that Open-PSA makes of a full test.
    back = through(model, target, *([] if sample.stem == "sil-verification" else ["yaml"]))
    if target == "galileo":  # it has no mission time
        back = back._replace(time=model.time)
    before, after = (as_sets(fta_cli.cut_sets(m)) for m in (model, back))
    # Galileo makes a basic event of a house event.
    assert before == {s for s in after if "bypass" not in s}
    if sample.stem != "mocus-matrix":
        assert probability(back) == close(probability(model))
    if target in ("yaml", "json"):
        assert write_model(back, "yaml")[0] == write_model(model, "yaml")[0]
        assert len(back.checks) == len(model.checks)


@pytest.mark.parametrize("name", ["aralia/baobab1", "aralia/das9209", "aralia/edf9205"])
@pytest.mark.parametrize("target", FORMATS)
def test_aralia_survives(shared, name, target):
    back, expected = (
        through(fta_cli.load(shared / "models" / f"{name}.xml"), target),
        known("models")[name],
    )
    assert probability(back) == close(expected["unavailability"], 1e-9)
    assert fta_cli.cut_sets(back, limit=0).count == expected["cut_sets"]


@pytest.mark.parametrize("target", FORMATS)
def test_random_trees_survive(target):
    for seed in range(80):
        spec = random_tree(seed, negation=target != "galileo")
        assert probability(through(model_of(spec), target)) == close(Truth.of(spec).chance()), seed


def by_scram(scram, model, tmp_path):
    (tmp_path / "out.xml").write_text(write_model(model, "open-psa")[0], encoding="utf-8")
    return scram(tmp_path / "out.xml", time=model.time or 1)


@samples
def test_scram_agrees_on_the_samples(scram, sample, tmp_path):
    settings = dict.fromkeys("1234", 0.1) if sample.stem == "mocus-matrix" else {}
    barrier = {"flight-hour": "backup", "protection-layers": "trip"}.get(sample.stem)
    time = 1000 if sample.stem == "repairable-service" else None  # SCRAM has no steady state
    model = fta_cli.load(sample, set=settings, top=barrier, time=time)
    model = model.subtree() if barrier else model
    assert by_scram(scram, model, tmp_path) == close(probability(model), 1e-5)


def test_scram_takes_every_gate_and_name(scram, tmp_path):
    names = ["1", "_1", "a b", "a.b", "a_b", "a--", "-", "Kühlung", "泵", '<&">']
    kinds = [
        {"xor": names[:3]},
        {"nand": names[3]},
        {"atleast": 1, "of": names[4:6]},
        {"atleast": 2, "of": names[6:8]},
    ]
    spec = {
        "name": "a",
        "top": {"and": [*kinds, {"or": {"inhibit": names[8:]}}]},
        "events": dict.fromkeys(names, 0.5),
    }
    expected = 0.5 * 0.5 * 0.75 * 0.25 * 0.25
    assert by_scram(scram, model_of(spec), tmp_path) == close(expected, 1e-5)
    back = through(model_of(spec), "open-psa")
    assert (set(back.events), probability(back)) == (set(names), close(expected))
    assert not ElementTree.parse(tmp_path / "out.xml").findall(".//define-gate/*/*/*")


def test_open_psa_keeps_what_decides_a_result():
    spread = {"lognormal": {"median": 1e-3, "error_factor": 3}}
    spec = {
        "top": "T",
        "mission_time": 10,
        "gates": {"T": {"priority_and": ["a", "b", "c"]}, "other": {"or": ["a"]}},
        "events": {
            "a": {"rate": spread},
            "b": {"rate": spread},
            "c": {"kind": "condition", "probability": 0.5},
        },
        "common_cause": {"g": {"members": ["a", "b"], "beta": 0.1, "split": "rate"}},
    }
    model = model_of(spec)
    back = through(model, "open-psa")
    assert (back.top, back.events["c"].kind, fta_cli.quantify(back).exact) == (
        "T",
        "condition",
        False,
    )
    spreads = [fta_cli.uncertainty(m, samples=200).sd for m in (model, back)]
    assert spreads[1] == close(spreads[0], 1e-9)


def test_scram_examples_survive(scram, tmp_path):
    for name in ("HIPPS/HIPPS", "BSCU/BSCU", "TwoTrain/common_cause", "ThreeMotor/three_motor"):
        path = Path(f"/usr/share/scram/input/{name}.xml")
        assert by_scram(scram, fta_cli.load(path, time=8760), tmp_path) == close(scram(path), 1e-5)


@pytest.mark.parametrize(
    ("target", "losses"),
    [
        ("open-psa", ["checks"]),
        ("galileo", ["checks", "label", "kind of `ignition`", "inhibit", "house event"]),
    ],
)
def test_each_loss_is_named(fta, target, losses):
    outcome = fta("convert", SAMPLES / "burner.yaml", "--to", target)
    assert outcome.code == 0 and [words for words in losses if words not in outcome.err] == []


def test_a_subtree_keeps_only_its_own_checks(fta):
    outcome = fta("convert", SAMPLES / "burner.yaml", "--top", "scanners", "-o", "part.json")
    part = fta_cli.load("part.json")
    assert "leaves out 2 checks" in outcome.err
    assert (len(part.events), [check.gate for check in part.checks]) == (3, ["scanners"])
    for form in ("cut", "path", "success", "diagram"):
        assert (
            fta("validate", stdin=fta("convert", SAMPLES / "burner.yaml", "--form", form).out).code
            == 0
        )


@pytest.mark.parametrize(
    "text",
    [
        "top: {or: [a]}\nparameters: {p: {label: P, uniform: {min: 0, max: 1}}}",
        '<opsa-mef><define-gate name="T"><basic-event name="a"/></define-gate>\n'
        '<define-parameter name="p"><label>P</label><float value="1"/></define-parameter></opsa-mef>',
    ],
)
def test_text_with_no_place_is_named(fta, text):
    assert "<stdin>:2:" in fta("convert", stdin=text).err and not fta("cutsets", stdin=text).err


@pytest.mark.parametrize("target", FORMATS)
def test_a_group_with_a_member_set_to_fail(target):
    spec = {"diagram": {"parallel": ["a", "b"]}, "events": {"a": 0.1, "b": 0.1}}
    spec["common_cause"] = {"g": {"members": ["a", "b"], "beta": 0.5}}
    model = model_of(spec, set={"a": True})
    assert probability(through(model, target)) == close(1 - 0.95**2)
