"""Event trees crossed with the other analyses and options, held to closed forms."""

import json

import pytest

import fta_cli
from tests.engine.test_sequences import SAMPLE, YEAR, plant
from tests.support import close, model_of

LEAK = 0.1 / YEAR


def codes(result):
    return [warning.code for warning in result.warnings]


def saved(path, spec):
    path.write_text(json.dumps(spec))
    return path


def test_importance_counts_the_successes():
    result = fta_cli.importance(fta_cli.load(SAMPLE, top="gas_leak.late"))
    events = {row.name: row for row in result.events}
    power, valve = events["power"], events["valve"]
    assert power.birnbaum == close(-LEAK * 0.99 * 0.005)
    assert (power.raw, power.rrw, power.fussell_vesely) == (0, close(0.98), 0)
    assert (valve.raw, valve.fussell_vesely) == (close(1 / 0.005), close(1))
    assert codes(result) == []


def test_successes_are_not_called_negation():
    assert codes(fta_cli.cut_sets(fta_cli.load(SAMPLE, top="gas_leak.late"))) == ["success-terms"]
    gates = {"b": {"xor": ["x", "y"]}}
    spec = plant({"frequency": "1/y"}, None, gates=gates, events={"x": 0.1, "y": 0.2}, top="safe")
    for analysis in (fta_cli.cut_sets, fta_cli.importance):
        assert "non-coherent" in codes(analysis(model_of(spec)))


def test_a_sweep_gives_an_initiator_its_frequency(fta, tmp_path):
    file = saved(tmp_path / "m.json", plant({}, 0.25))
    rows = fta("sweep", file, "--top", "harm", "--vary", "I=1/h,2/h", "--format", "json").data
    assert [row["value"] for row in rows["rows"]] == [close(0.25), close(0.5)]


def test_the_measure_of_a_file_is_for_its_own_top(tmp_path):
    more = {"gates": {"b": {"or": ["x", "y"]}}, "events": {"x": 0.5, "y": 0.5}, "top": "b"}
    spec = plant({"frequency": "2/h"}, None, measure="unavailability", **more)
    model = fta_cli.load(saved(tmp_path / "m.json", spec), top="harm")
    assert fta_cli.quantify(model).value == close(2 * 0.75)


def test_a_sequence_that_loses_no_cut_set_stays_exact():
    result = fta_cli.sequences(fta_cli.load(SAMPLE), cutoff=6e-4 / YEAR)
    chances = {row.name: row.probability for row in result.sequences}
    assert chances == {"stopped": close(0.98 * 0.99 * 0.995), "unseen": close(0.0298), "late": 0}
    assert not result.exact


def test_two_trees_with_one_lasting_initiator_count_it_once():
    spec = plant({"rate": 1e-3, "mttr": 10}, 0.25, mission_time="inf")
    spec["event_trees"]["F"] = spec["event_trees"]["E"]
    result = fta_cli.sequences(model_of(spec))
    assert result.ends["harm"] == close(0.25 * 1e-3 / 1.01) and codes(result) == []
    spec["event_trees"]["F"] = {**spec["event_trees"]["E"], "initiator": "J"}
    spec["gates"], spec["events"]["x"] = {"J": {"or": ["I", "x"]}}, {"rate": 1e-3, "mttr": 10}
    assert codes(fta_cli.sequences(model_of(spec))) == ["overlap"]


def test_a_barrier_with_a_frequency_is_named():
    result = fta_cli.sequences(model_of(plant({"frequency": "1/y"}, {"frequency": "1/y"})))
    assert result.ends["harm"] == 0 and codes(result) == ["initiator"]


@pytest.mark.parametrize("end", ["Harm", "harm_"])
def test_end_states_that_look_alike(fta, tmp_path, end):
    spec = plant({"frequency": "1/y"}, 0.25)
    first = saved(tmp_path / "first.json", spec)
    sequences = spec["event_trees"]["E"]["sequences"]
    sequences["good"]["end"] = end
    assert codes(model_of(spec)) == ["similar-ends"]
    del sequences["bad"]
    second = saved(tmp_path / "second.json", spec)
    data = fta("sequences", first, second, "--format", "json").data
    assert "similar-ends" in [warning["code"] for warning in data["warnings"]]


@pytest.mark.parametrize(("name", "is_idle"), [("x", True), ("p", False), ("I", False)])
def test_a_setting_that_no_sequence_uses(fta, tmp_path, name, is_idle):
    more = {"gates": {"T": {"or": ["x", "b"]}}, "events": {"x": 0.5}, "top": "T"}
    spec = plant({"frequency": "1/y"}, "p", parameters={"p": 0.1}, **more)
    file = saved(tmp_path / "m.json", spec)
    data = fta("sequences", file, "--set", f"{name}=0", "--format", "json").data
    assert ("idle-setting" in [warning["code"] for warning in data["warnings"]]) == is_idle


def test_an_undefined_name_says_that_the_event_trees_are_lost():
    gates = {"T": {"or": ["x", "y"]}, "b": {"or": ["x", "typo"]}}
    spec = plant({"frequency": "1/y"}, None, gates=gates, events={"x": 0.1, "y": 0.1}, top="T")
    model = model_of(spec)
    assert any("the event trees are left out" in warning.message for warning in model.warnings)
    with pytest.raises(fta_cli.ModelError, match="`typo` is not defined"):
        fta_cli.sequences(model)


@pytest.mark.parametrize("ending", ["yaml", "csv"])
@pytest.mark.parametrize("measure", ["unavailability", "mean", "frequency"])
def test_every_measure_is_read_back(fta, tmp_path, measure, ending):
    spec = {"gates": {"T": {"or": ["x", "y"]}}, "events": {"x": 0.1, "y": 0.1}, "measure": measure}
    copy = tmp_path / f"copy.{ending}"
    fta("convert", saved(tmp_path / "m.json", spec), "-o", copy)
    assert fta_cli.load(copy).measure == measure
