"""Event trees, held to enumeration, closed forms and the reference values of a plant."""

import json
import math
import random

import pytest

import fta_cli
from fta_cli.engine.event_trees.task import Task
from fta_cli.formats.write import write_model
from tests.support import (
    SAMPLES,
    Truth,
    as_sets,
    close,
    known,
    model_of,
    occurs,
    process,
    random_tree,
)

SAMPLE = SAMPLES / "shared-power.yaml"
YEAR = 8760
PLANT = known("models/plant")


def random_event_tree(rng, barriers):
    """Forks at random, and leaves some sequences out. Now and then two overlap."""
    paths = [{"works": [], "fails": []}]
    for barrier in barriers:
        paths = [
            new
            for path in paths
            for new in (
                [{**path, side: [*path[side], barrier]} for side in path]
                if rng.random() < 0.75
                else [path]
            )
        ]
    paths = rng.sample(paths, rng.randint(1, len(paths)))
    if rng.random() < 0.3:
        paths.append({"works": [], "fails": [rng.choice(barriers)]})
    sequences = {f"s{i}": {**path, "end": rng.choice("XY")} for i, path in enumerate(paths)}
    return {"initiator": rng.choice("IJ"), "barriers": barriers, "sequences": sequences}


def random_plant(seed, negation=True):
    rng, spec = random.Random(seed), random_tree(seed, negation, most_events=6)
    names = [*spec["gates"], "e1"]
    del spec["top"]
    spec["event_trees"] = {
        name: random_event_tree(rng, rng.sample(names, rng.randint(1, 3))) for name in "AB"
    }
    spec["events"].update(I={"frequency": "2/h"}, J={"frequency": "0.5/h"})
    return spec


def truth_of(spec, sequences):
    def happens(failed):
        return any(
            all(occurs(spec, name, failed) for name in s["fails"])
            and not any(occurs(spec, name, failed) for name in s["works"])
            for s in sequences
        )

    return Truth({n: p for n, p in spec["events"].items() if isinstance(p, str)}, happens)


def frequency_of(spec, wanted):
    total = 0
    for initiator, rate in (("I", 2), ("J", 0.5)):
        trees = [tree for tree in spec["event_trees"].values() if tree["initiator"] == initiator]
        sequences = [s for tree in trees for s in tree["sequences"].values() if wanted(s)]
        total += rate * float(truth_of(spec, sequences).chance())
    return total


@pytest.mark.parametrize("seed", range(40))
def test_random_plants(seed):
    spec = random_plant(seed)
    result = fta_cli.sequences(model_of(spec))
    assert result.exact and result.total == close(frequency_of(spec, bool), 1e-9)
    for row in result.sequences:
        sequence = spec["event_trees"][row.tree]["sequences"][row.name]
        assert row.probability == close(truth_of(spec, [sequence]).chance(), 1e-9)
        assert row.frequency == close(frequency_of(spec, lambda s, own=sequence: s is own), 1e-9)
    for end, frequency in result.ends.items():
        expected = frequency_of(spec, lambda s, end=end: s["end"] == end)
        assert frequency == close(expected, 1e-9)
        if expected:
            assert fta_cli.quantify(model_of(spec, top=end)).value == close(expected, 1e-9)
    frequencies = [row.frequency for row in result.sequences]
    assert frequencies == sorted(frequencies, reverse=True)


@pytest.mark.parametrize("seed", range(10))
def test_sequences_that_are_too_hard_together(monkeypatch, seed):
    monkeypatch.setattr(Task, "_is_easy", lambda task, solved: len(solved.tops) < 5)
    spec = random_plant(seed)
    assert fta_cli.sequences(model_of(spec)).total == close(frequency_of(spec, bool), 1e-9)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("is_easy", [True, False])
def test_a_cutoff_below_every_cut_set(monkeypatch, seed, is_easy):
    if not is_easy:
        monkeypatch.setattr(Task, "_is_easy", lambda task, solved: False)
    spec = random_plant(seed)
    for cutoff in (1e-200, "auto"):
        result = fta_cli.sequences(model_of(spec), cutoff=cutoff)
        if result.exact or result.bound == "upper":
            assert result.total >= frequency_of(spec, bool) * (1 - 1e-9)
        if result.exact:
            assert result.total == close(frequency_of(spec, bool), 1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_cut_sets_and_their_bounds(seed):
    spec = random_plant(seed, negation=False)
    bounds, sums = (fta_cli.sequences(model_of(spec), method=m) for m in ("mcub", "rare-event"))
    assert (bounds.exact, bounds.bound) == (False, "upper")
    for row in bounds.sequences:
        tree = spec["event_trees"][row.tree]
        truth = truth_of(spec, [tree["sequences"][row.name]])
        weights = [truth.weight(names) for names in truth.cut_sets]
        assert row.probability == close(1 - math.prod(1 - weight for weight in weights), 1e-9)
        [summed] = [other for other in sums.sequences if other[:2] == row[:2]]
        assert summed.probability == close(sum(weights), 1e-9)
        found = fta_cli.cut_sets(model_of(spec, top=f"{row.tree}.{row.name}"))
        assert as_sets(found) == {names | {tree["initiator"]} for names in truth.cut_sets}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("target", ["yaml", "json"])
def test_round_trips(seed, target):
    spec = random_plant(seed)
    back = fta_cli.loads(write_model(model_of(spec), target)[0])
    assert list(back.event_trees) == ["A", "B"]
    assert fta_cli.sequences(back).total == close(frequency_of(spec, bool), 1e-9)


def plant(initiator, barrier, **more):
    sequences = {"bad": {"fails": "b", "end": "harm"}, "good": {"works": "b", "end": "safe"}}
    events = {"I": initiator, "b": barrier, **more.pop("events", {})}
    events = {name: data for name, data in events.items() if name not in more.get("gates", ())}
    return {
        "event_trees": {"E": {"initiator": "I", "sequences": sequences}},
        "events": events,
        **more,
    }


def test_the_sample(fta):
    data = fta("sequences", SAMPLE, "--format", "json").data
    assert {row["name"]: row["probability"] for row in data["sequences"]} == {
        "stopped": close(0.98 * 0.99 * 0.995),
        "late": close(0.98 * 0.99 * 0.005),
        "unseen": close(1 - 0.98 * 0.99),
    }
    assert data["ends"]["release"] == close(0.1 / YEAR * (1 - 0.98 * 0.99 * 0.995))
    assert (data["total"], data["exact"], data["bound"]) == (close(0.1 / YEAR), True, None)


@pytest.mark.parametrize("method", ["exact", "mcub"])
def test_a_tested_barrier_counts_by_its_mean(method):
    spec = plant({"frequency": "0.1/y"}, {"rate": 1e-5, "test_interval": 1000}, mission_time=5000)
    expected = 0.1 / YEAR * (1 + math.expm1(-0.01) / 0.01)
    result = fta_cli.sequences(model_of(spec), method=method)
    assert (result.ends["harm"], result.time) == (close(expected, 1e-8), 5000)
    assert fta_cli.quantify(model_of(spec, top="E.bad")).value == close(expected, 1e-8)


def test_an_initiator_fails_the_barrier_that_it_feeds():
    gates = {"I": {"or": ["grid", "trip"]}, "b": {"or": ["grid", "pump"]}}
    events = {"grid": {"frequency": "1/h"}, "trip": {"frequency": "3/h"}, "pump": 0.1}
    spec = plant(None, None, gates=gates, events=events)
    result = fta_cli.sequences(model_of(spec))
    assert result.ends == {"harm": close(1.3), "safe": close(2.7)}
    assert result.sequences[1].probability == close(1.3 / 4)
    assert fta_cli.quantify(model_of(spec, top="safe")).value == close(2.7)


def test_a_lasting_initiator_counts_only_its_own_failures(fta):
    part = {"rate": 0.01, "mttr": 10}
    gates, events = {"I": {"and": ["p1", "p2"]}}, {"p1": part, "p2": part}
    spec = plant(None, part, gates=gates, events=events, mission_time="inf")
    q = 0.1 / 1.1
    both = 2 * 0.01 * (1 - q) * q
    ends = fta_cli.sequences(model_of(spec)).ends
    assert ends == {"harm": close(both * q, 1e-9), "safe": close(both * (1 - q), 1e-9)}
    for args in (["quantify", "--top", "harm"], ["sequences", "--method", "mcub"]):
        refused = fta(*args, stdin=spec)
        assert refused.code == 2 and "`frequency`" in refused.err
    spec["gates"]["b"] = {"or": ["p1"]}
    del spec["events"]["b"]
    assert "shares `p1`" in fta("sequences", stdin=spec).err


def test_a_sequence_as_an_initiator_is_counted_once():
    spec = plant({"frequency": "1/h"}, 0.1, events={"c": 0.5})
    spec["event_trees"]["F"] = {
        "initiator": "E.bad",
        "sequences": {"worse": {"fails": "c", "end": "fire"}},
    }
    result = fta_cli.sequences(model_of(spec))
    assert (result.ends["fire"], result.total) == (close(0.05), close(1))
    assert result.sequences[-1].probability == close(0.5)


def test_common_causes_reach_barriers():
    spec = plant({"frequency": "1/h"}, 0.1, events={"c": 0.1})
    spec["event_trees"]["E"]["sequences"]["bad"]["fails"] = ["b", "c"]
    spec["common_cause"] = {"g": {"members": ["b", "c"], "beta": 0.2}}
    assert fta_cli.sequences(model_of(spec)).ends["harm"] == close(0.02 + 0.98 * 0.08**2)


def test_initiators_with_no_frequency(fta):
    unknown = fta_cli.sequences(model_of(plant(None, 0.1)))
    assert (unknown.total, unknown.ends["harm"]) == (None, None)
    assert [row.probability for row in unknown.sequences] == [close(0.9), close(0.1)]
    given = fta_cli.sequences(model_of(plant(None, 0.1), set={"I": "2/y"}))
    assert given.ends["harm"] == close(0.2 / YEAR)
    never = fta_cli.sequences(model_of(plant({"frequency": 0}, 0.1)))
    assert (never.total, never.sequences[1].probability) == (0, close(0.1))
    refused = fta("sequences", stdin=plant(0.5, 0.1))
    assert refused.code == 2 and "`I` of `E` has no frequency" in refused.err


@pytest.mark.parametrize("form", ["table", "json", "csv", "plain"])
def test_every_format_says_what_it_is_not(fta, form):
    outcome = fta("sequences", SAMPLE, "--method", "mcub", "--limit", 1, "--format", form)
    if form == "json":
        assert [outcome.data[key] for key in ("exact", "bound", "complete")] == [
            False,
            "upper",
            False,
        ]
    else:
        text = " ".join((outcome.out + outcome.err).split())
        assert "upper bounds" in text and "first 1 of 3" in text


def test_cutoffs(fta):
    cut = fta("sequences", SAMPLE, "--cutoff", "1.5e-3/y", "--format", "json").data
    assert cut["ends"]["release"] == close(0.1 * 0.02 / YEAR) and not cut["exact"]
    for cutoff in ("auto", "1e-30"):  # neither leaves anything out
        whole = fta("sequences", SAMPLE, "--cutoff", cutoff, "--format", "json").data
        assert whole["ends"]["release"] == close(0.1 * 0.034651 / YEAR) and whole["exact"]


def test_several_files(fta, tmp_path):
    for name, rate in (("a", 1), ("b", 2)):
        spec = plant(
            {"frequency": f"{rate}/h"},
            None,
            gates={"b": {"or": name + "1"}},
            events={name + "1": 0.1},
        )
        (tmp_path / f"{name}.json").write_text(json.dumps(spec))
    data = fta(
        "sequences", "a.json", "b.json", "./a.json", "--set", "b1=0.2", "--format", "json"
    ).data
    assert data["ends"]["harm"] == close(0.1 + 2 * 0.2)
    assert [note["code"] for note in data["warnings"]] == ["same-sequence"]
    assert "no file has" in fta("sequences", "a.json", "b.json", "--set", "c=0.2").err
    partly = fta("sequences", "a.json", "absent.json")
    assert (partly.code, partly.out) == (2, "")


def test_one_tree_in_two_files(fta, tmp_path):
    for name in ("bad", "good"):
        spec = plant({"frequency": "2/h"}, 0.1)
        del spec["event_trees"]["E"]["sequences"][name]
        (tmp_path / name).write_text(json.dumps(spec))
    data = fta("sequences", "bad", "good", "--format", "json").data
    [tree] = data["trees"]
    assert (tree["probability"], tree["frequency"], data["warnings"]) == (close(1), close(2), [])


@pytest.mark.parametrize(
    ("sequences", "code"),
    [
        ({"x": {"fails": "b"}, "y": {}}, "overlap"),
        ({"x": {"fails": "b"}}, "not-covered"),
        ({"x": {"fails": "b", "works": "b"}, "y": {}}, "impossible"),
        ({"x": {"fails": "b", "end": "b"}}, "conflict"),
        ({"x": {"fails": "bb"}}, "unknown-name"),
        ({"x": {"fail": "b"}}, "unknown-key"),
        ({"x": {}}, "unused-barrier"),
        ({"x": {"fails": "b"}, "y": {"paths": [{"works": "b"}, {"works": "b"}]}}, None),
    ],
)
def test_validation(fta, sequences, code):
    spec = plant({"frequency": "1/y"}, 0.1)
    spec["event_trees"]["E"].update(barriers=["b"], sequences=sequences)
    outcome = fta("validate", "--strict", "--format", "json", stdin=spec)
    assert [note["code"] for note in outcome.data["diagnostics"]] == ([code] if code else [])
    assert (outcome.code == 0) == (code in (None, "not-covered"))


@pytest.mark.parametrize(
    "command",
    ["cutsets", "pathsets", "quantify", "importance", "curve --time 5", "uncertainty --samples 10",
     "sweep --vary power=0.1", "structure", "classify power", "truth-table", "convert --form cut",
     "check --max-frequency 1/y", f"diff {SAMPLE.name}"],
)  # fmt: skip
def test_other_commands_take_a_sequence_and_ask_for_one(fta, monkeypatch, command):
    monkeypatch.chdir(SAMPLES)
    name, *options = command.split()
    for top in ("gas_leak.late", "release"):
        assert fta(name, SAMPLE.name, *options, "--top", top).code == 0
    asked = fta(name, SAMPLE.name, *options)
    assert asked.code == 2 and "`safe` or `release`" in asked.err


@pytest.mark.parametrize("name", PLANT)
def test_the_plant(shared, compiled, name):
    model, expected = fta_cli.load(shared / "models/plant" / name), PLANT[name]
    result = fta_cli.sequences(model)
    found = {row.name: row.probability for row in result.sequences}
    assert found == {number: close(p, 1e-8) for number, p in expected["sequences"].items()}
    assert result.total * YEAR == close(expected["exact_per_year"], 1e-8)
    if published := expected.get("published_per_year"):
        assert fta_cli.sequences(model, method="mcub").total * YEAR == close(published, 0.01)


def test_workers_give_the_same_total(shared, compiled):
    names = ["EQK-BIN4-6.JSInp", "LLOCA.JSInp", "XLOCA.JSInp"]
    done = process("sequences", *[shared / "models/plant" / n for n in names], "--format", "json")
    expected = sum(PLANT[name]["exact_per_year"] for name in names)
    assert json.loads(done.stdout)["total"] * YEAR == close(expected, 1e-8)
