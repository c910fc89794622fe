"""Truncated results and their bounds, held to enumeration and to trees that solve exactly."""

import json
import random

import pytest

import fta_cli
from fta_cli.engine.messages import progress
from fta_cli.engine.sets import truncation
from tests.engine.measures.test_measures import CASES, courses
from tests.support import Truth, close, hard_tree, known, model_of, random_tree


@pytest.fixture(params=["bottom up", "whole"])
def either_way(request, monkeypatch):
    """Small trees solve at a glance, so the way of hard trees has to be forced on them."""
    if request.param == "bottom up":
        monkeypatch.setattr(truncation.Search, "whole", lambda *args: None)


def encloses(bounds, value):
    return bounds[0] * (1 - 1e-7) <= value <= bounds[1] * (1 + 1e-7)


@pytest.mark.parametrize("negation", [False, True])
def test_the_bounds_enclose_the_truth(core, either_way, negation):
    for seed in range(250):
        spec, rng = random_tree(seed, negation), random.Random(seed)
        limits = rng.choice(
            [{"max_order": rng.randint(0, 2)}, {"cutoff": rng.choice([0.3, 0.01, 1e-3, "auto"])}]
        )
        result, truth = fta_cli.quantify(model_of(spec), **limits), float(Truth.of(spec).chance())
        assert encloses(result.bounds, truth), seed
        if result.exact:
            assert result.value == close(truth), seed
        elif result.bound == "lower":
            assert result.value == result.bounds[0] or result.value == close(result.bounds[0]), seed
        if limits.get("cutoff") == "auto" and not negation:
            assert result.value == close(truth, 1e-3), seed


@pytest.mark.parametrize(("measure", "options"), CASES)
def test_bounds_on_a_measure(either_way, measure, options):
    for course in courses(measure, options):
        truth = course.value(measure)
        for limits in ({"max_order": 1}, {"max_order": 2}, {"cutoff": min(1, truth / 2)}):
            result = fta_cli.quantify(course.model, measure=measure, **limits)
            assert result.measure == measure
            assert result.bounds is None or encloses(result.bounds, truth)
            assert result.bounds or (measure == "frequency" and "demand" not in options)
            if result.exact or result.bound == "lower":
                assert result.value <= truth * (1 + 1e-7)
                assert not result.exact or result.value == close(truth, 1e-7)
        wanted = {s for s in course.truth.cut_sets if course.of_set(measure, s) >= truth / 5}
        found = fta_cli.cut_sets(course.model, measure=measure, cutoff=truth / 5)
        assert {frozenset(s.events) for s in found} == wanted


@pytest.mark.parametrize("name", ["baobab1", "das9202", "das9601", "edf9201", "isp9602", "jbd9601"])
def test_bounds_on_trees_with_known_answers(shared, compiled, monkeypatch, name):
    monkeypatch.setattr(truncation.Search, "whole", lambda *args: None)
    model, truth = (
        fta_cli.load(shared / f"models/aralia/{name}.xml"),
        known("models")[f"aralia/{name}"],
    )
    for limits in ({"max_order": 2}, {"cutoff": 1e-7}):
        assert encloses(fta_cli.quantify(model, **limits).bounds, truth["unavailability"])


@pytest.mark.parametrize(
    "name", [n for n, e in known("models/hard").items() if "simulated" not in e]
)
def test_hard_trees(fta, shared, compiled, name):
    file, expected = shared / f"models/hard/{name}.xml", known("models/hard")[name]
    assert (
        int(fta("cutsets", file, "--cutoff", 1e-14, "--count", "--format", "plain").out)
        == expected["cut_sets_to_1e-14"]
    )
    data = fta("quantify", file, "--cutoff", "auto", "--format", "json").data
    assert (data["unavailability"], data["bound"]) == (close(expected["settles_at"], 1e-3), "lower")
    assert encloses(
        [data["bounds"][0] / 1.000001, data["bounds"][1] * 1.000001], expected["settles_at"]
    )
    assert data["bounds"][1] < 1.01 * data["bounds"][0]
    first, *_, last = [*data["convergence"], data["convergence"][-1]]
    assert first["count"] > 0 and last["unavailability"] == data["unavailability"]


def test_a_flat_step_does_not_end_the_search(either_way):
    """One set stands alone for ten decades, and then 2,500 more add a quarter of a per cent."""
    sides = [{"or": [f"{side}{i}" for i in range(50)]} for side in "ab"]
    events = {f"{side}{i}": 1e-6 for side in "ab" for i in range(50)} | {"x": 1e-6}
    result = fta_cli.quantify(
        model_of({"gates": {"T": {"or": ["x", {"and": sides}]}}, "events": events}), cutoff="auto"
    )
    assert [step.count for step in result.convergence] == [1, 1, 1, 2501]


TREE = {
    "mission_time": 10,
    "parameters": {"r": {"uniform": {"min": 0.001, "max": 0.002}}},
    "gates": {"T": {"or": ["a", "G"]}, "G": {"and": ["b", "c"]}},
    "events": {"a": {"rate": "r"}, "b": 0.01, "c": 0.01},
}


@pytest.mark.parametrize(
    "command", ["quantify", "importance", "curve", "uncertainty", "sweep --vary b=0.01,0.02"]
)
@pytest.mark.parametrize("limit", ["--max-order 1", "--cutoff 0.005"])
def test_every_analysis_says_that_it_is_a_bound(fta, either_way, command, limit):
    args = f"{command} {limit}".split()
    data = fta(*args, "--format", "json", stdin=TREE).data
    assert (data["exact"], data["bound"]) == (False, "lower")
    assert "lower bound" in " ".join(fta(*args, stdin=TREE).out.split())
    assert "lower bound" in fta(*args, "--format", "plain", stdin=TREE).err
    assert ",false," in fta(*args, "--format", "csv", stdin=TREE).out


def test_pictures_say_so_too(fta, either_way):
    nodes = fta("show", "--max-order", 1, "--format", "json", stdin=TREE).data["nodes"]
    assert [(n["name"], n["bound"]) for n in nodes if n["kind"] != "basic"] == [
        ("T", "lower"),
        ("G", None),
    ]
    assert "Q ≥ 0.01488" in fta("draw", "--max-order", 1, stdin=TREE).out
    page = fta("report", "--max-order", 1, stdin=TREE).out
    assert "proven to lie between" in page and "no cut-off" not in page


def test_a_lower_bound_can_fail_a_check_and_never_pass_one(fta, monkeypatch):
    monkeypatch.setattr(truncation.Search, "whole", lambda *args: None)
    kept, whole = 0.0148881, 0.0149866
    for limit, code in ((kept * 0.99, 1), ((kept + whole) / 2, 3), (whole * 1.01, 0)):
        for option, value in (("--max-probability", limit), ("--min-availability", 1 - limit)):
            outcome = fta("check", "--max-order", 1, option, value, "--format", "json", stdin=TREE)
            [check] = outcome.data["checks"]
            assert (outcome.code, check["passed"], check["decided"]) == (code, not code, code != 3)
    for form, word in (
        ("table", "UNDECIDED"),
        ("plain", "undecided"),
        ("junit", "<failure"),
        ("github", "::error"),
    ):
        assert (
            word
            in fta(
                "check", "--max-order", 1, "--max-probability", 0.0149, "--format", form, stdin=TREE
            ).out
        )


@pytest.mark.parametrize(
    ("changes", "code", "gained"),
    [
        ({}, 0, 0),
        ({"a": 0.5}, 1, 0),
        ({"a": 0.001}, 0, 0),
        ({"b": 0.02}, 3, 0),
        ({"c": {"house": True}}, 1, 1),
    ],
)
def test_a_truncated_diff(fta, tmp_path, either_way, changes, code, gained):
    (tmp_path / "old.json").write_text(json.dumps(TREE))
    new = {**TREE, "events": {**TREE["events"], **changes}}
    outcome = fta(
        "diff",
        "old.json",
        "-",
        "--max-order",
        1,
        "--fail-on-increase",
        "--format",
        "json",
        stdin=new,
    )
    assert (outcome.code, outcome.data["added"]["count"], outcome.data["old"]["bound"]) == (
        code,
        gained,
        "lower",
    )


@pytest.mark.parametrize(
    ("p", "advice"), [(0.001, "--cutoff auto`"), (0.3, "--method simulation`")]
)
def test_giving_up_names_a_command_that_works(fta, tmp_path, compiled, monkeypatch, p, advice):
    spec = hard_tree()
    (tmp_path / "hard.json").write_text(
        json.dumps({**spec, "events": dict.fromkeys(spec["events"], p)})
    )
    monkeypatch.setattr(truncation, "FIRST_TURN", 1_000_000)
    token = progress.step_budget.set(1_000_000)
    try:
        refused = fta("quantify", "hard.json", "--format", "plain")
        assert (refused.code, refused.out) == (3, "") and advice in refused.err
        command = refused.err.split("run `fta ")[1].split("`")[0].split()
        assert 0 < float(fta(*command).out) <= 1
    finally:
        progress.step_budget.reset(token)


@pytest.mark.parametrize("command", ["check --min-availability 0.5", "quantify --gates"])
def test_the_way_out_keeps_the_model_as_it_was_set(fta, tmp_path, compiled, command):
    spec = hard_tree()
    first = next(iter(spec["events"]))
    spec["events"] = dict.fromkeys(spec["events"], 0.001)
    (tmp_path / "hard.json").write_text(json.dumps(spec))
    token = progress.step_budget.set(1_000_000)
    try:
        refused = fta(*command.split(), "hard.json", "--set", f"{first}=0.002", "--time", 5)
    finally:
        progress.step_budget.reset(token)
    advised = refused.err.split("run `fta ")[1].split("`")[0]
    assert refused.code == 3 and advised.endswith("--cutoff auto")
    assert f"--set {first}=0.002" in advised and "--time 5" in advised


def one_kept(a, b):
    return {"gates": TREE["gates"], "events": {"a": a, "b": b, "c": b}}


@pytest.mark.parametrize(
    "command", ["importance", "sweep --vary b=0.01", "check --max-probability 0.1"]
)
def test_a_lower_bound_is_rounded_down(fta, either_way, command):
    out = fta(*command.split(), "--max-order", 1, stdin=one_kept(0.1234569, 0.01)).out
    assert "≥ 0.123456" in out


def test_an_upper_bound_is_rounded_up(fta):
    """The whole is 0.1 + 0.9 × 0.0005² = 0.100000225."""
    tree = one_kept(0.1, 0.0005)
    assert "≤ 0.100001" in fta("check", "--max-order", 1, "--max-probability", 0.2, stdin=tree).out
    assert "│ 0.100001 │" in " ".join(fta("quantify", "--cutoff", "auto", stdin=tree).out.split())


def test_an_undecided_check_gives_both_bounds(fta):
    args, tree = ("check", "--max-order", 1, "--max-probability", 0.6), one_kept(0.5, 0.5)
    outcome = fta(*args, "--format", "csv", stdin=tree)
    assert "between 0.5 and 0.625001" in outcome.err
    header, row = outcome.out.splitlines()
    assert header.endswith(",decided") and row.endswith(",false,lower,false")


@pytest.mark.parametrize("command", ["quantify", "sweep --vary r=1e-8"])
def test_a_truncated_pfh_claims_no_band(fta, either_way, command):
    """The pair that is left out fails at about 2 × 1e-3 × 0.01 an hour: below SIL 1."""
    pair = {"rate": 1e-3, "mttr": 10}
    tree = {**TREE, "mission_time": 1000, "events": {"a": {"rate": "r"}, "b": pair, "c": pair}}
    tree["parameters"] = {"r": 1e-8}
    out = fta(*command.split(), "--measure", "frequency", "--max-order", 1, stdin=tree).out
    assert "at best SIL" in out


def test_a_truncated_diff_does_not_pass_a_rise_in_the_mean(fta, tmp_path, either_way):
    """At 1,010 h, Q falls from about λ × 110 h to λ × 10 h; its mean rises from 0.014 to 0.048."""
    for name, interval in (("old.json", 300), ("new.json", 1000)):
        tree = one_kept({"rate": 1e-4, "test_interval": interval}, 0.001)
        (tmp_path / name).write_text(json.dumps({**tree, "mission_time": 1010}))
    args = ("diff", "old.json", "new.json", "--fail-on-increase")
    assert fta(*args).code == fta(*args, "--max-order", 1, "--measure", "mean").code == 1
    outcome = fta(*args, "--max-order", 1, "--format", "csv")
    assert outcome.code == 3 and "--measure mean" in outcome.err
    assert "\nlower_bound," in outcome.out


def test_auto_keeps_its_tightest_upper_bound(shared, compiled):
    name = "ft_c3-P_0.01-0.9_2000"
    known_value = json.loads((shared / "models/hard/expected.json").read_text())[name]
    result = fta_cli.quantify(fta_cli.load(shared / f"models/hard/{name}.xml"), cutoff="auto")
    assert result.bounds[1] == min(step.upper for step in result.convergence)
    assert result.bounds[1] >= known_value["simulated"] - 3 * known_value["standard_error"]


def test_bounds_under_uncertainty_are_on_the_point_value(fta):
    assert "The point value is proven" in fta("uncertainty", "--max-order", 1, stdin=TREE).out
