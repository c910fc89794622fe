import csv
import re
from pathlib import Path

import pytest

import fta_cli
from fta_cli.cli.main import COMMANDS
from tests.support import ROOT, SAMPLES, close

TAIL_GAS = SAMPLES / "tail-gas.yaml"
MANY = {"gates": {"T": {"and": [{"or": [f"a{i}", f"b{i}"]} for i in range(30)]}}}


def test_cut_sets_in_every_format(fta):
    table = fta("cutsets", TAIL_GAS).out
    assert re.search(r"A: Booster fan fails +│ +● 1 │ +0.01 │ 20.0%", table)
    assert max(map(len, table.splitlines())) <= 80
    assert fta("cutsets", TAIL_GAS, "--format", "plain").out == "A\nD\nG\nB\tC\nE\tF\n"
    rows = list(csv.DictReader(fta("cutsets", TAIL_GAS, "--format", "csv").out.splitlines()))
    assert rows[3] == {"events": "B | C", "order": "2", "probability": "0.01", "complete": "true"}
    assert fta("cutsets", TAIL_GAS, "--format", "json", "--limit", 1).data == {
        "top": "system_failure",
        "count": 5,
        "by_order": {"1": 3, "2": 2},
        "complete": False,
        "sets": [{"events": ["A"], "order": 1, "probability": 0.01, "value": 0.01}],
        "measure": "unavailability",
        "warnings": [],
    }


@pytest.mark.parametrize("form", ["table", "csv", "plain"])
def test_a_shortened_list_says_so(fta, form):
    assert "2 most probable of 5" in "".join(
        fta("cutsets", TAIL_GAS, "--limit", 2, "--format", form)[1:]
    )
    assert "leave out 2 of 5" in "".join(
        fta("cutsets", TAIL_GAS, "--max-order", 1, "--format", form)[1:]
    )


def test_long_lists(fta):
    assert "first 50 of 1,073,741,824" in fta("cutsets", stdin=MANY).out
    assert fta("cutsets", "--count", "--format", "plain", stdin=MANY).out == f"{2**30}\n"
    assert len(fta("cutsets", "--limit", 600, stdin=MANY).out.splitlines()) > 600
    refused = fta("cutsets", "--format", "json", stdin=MANY)
    assert (refused.code, refused.out) == (3, "")
    assert "--limit" in refused.err


def test_quantify(fta):
    assert float(fta("quantify", TAIL_GAS, "--format", "plain").out) == close(0.0490099501)
    data = fta("quantify", TAIL_GAS, "--gates", "--set", "B=50%", "--format", "json").data
    assert data["gates"]["quench_pumps"] == close(0.05)
    assert (data["method"], data["exact"], data["bound"]) == ("exact", True, None)
    assert "0.01" in fta("quantify", TAIL_GAS, "--top", "quench_pumps").out
    assert "1 - 4e-20" in fta("quantify", stdin="gates: {T: {or: [a]}}\nevents: {a: 4e-20}").out


@pytest.mark.parametrize(("kind", "word", "count"), [("or", "always", 1), ("and", "never", 0)])
def test_a_constant_top_is_said_in_words(fta, kind, word, count):
    spec = {"gates": {"T": {kind: ["a", {"not": "a"}]}}, "events": {"a": 0.1}}
    for command in ("cutsets", "pathsets", "quantify"):
        assert f"{word} occurs" in fta(command, stdin=spec).out
    assert fta("cutsets", "--format", "json", stdin=spec).data["count"] == count


def test_a_model_of_constants_alone(fta):
    spec = {"gates": {"T": {"or": ["h"]}}, "events": {"h": {"house": True}}}
    assert fta("quantify", "--format", "plain", stdin=spec).out == "1.0\n"
    assert fta("cutsets", "--format", "json", stdin=spec).data["sets"][0]["events"] == []


def test_where_the_model_comes_from(fta):
    assert fta("quantify").code == 2
    assert fta("example", "-o", "tree.yaml").code == 0
    found = fta("quantify")
    assert "tree.yaml" in found.err and "0.04901" in found.out
    assert "0.216" in fta("quantify", stdin=fta("example", "two-of-three").out).out
    assert "empty" in fta("quantify", "-").err


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["quantify", "absent.yaml"], "no such file"),
        (["quantify", "."], "directory"),
        (["quantify", TAIL_GAS, "--set", "a=0.1"], "mean `A`"),
        (["quantify", TAIL_GAS, "--set", "A=2"], "between 0 and 1"),
        (["quantify", TAIL_GAS, "--top", "quench"], "no gate"),
        (["quantify", TAIL_GAS, "-o", "no/such/folder"], "cannot write"),
        (["cutsets", TAIL_GAS, "--containing", "Z"], "no event `Z`"),
        (["cutsets", TAIL_GAS, "--cutoff", "nan"], "not a number"),
        (["cutset"], "mean `cutsets`"),
        (["example", "tailgas"], "mean `tail-gas`"),
    ],
)
def test_bad_usage(fta, args, words):
    outcome = fta(*args)
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_quantify_needs_probabilities(fta):
    outcome = fta("quantify", stdin="gates: {T: {or: [a, b]}}\nevents: {a: 0.1, b: }")
    assert (outcome.code, outcome.out) == (2, "")
    assert "<stdin>:2:18: error: `b` has no probability" in outcome.err


def test_validate(fta):
    Path("bad.yaml").write_text("gates: {T: {or: [x]}}\nevents: {spare: 0.1}")
    Path("warns.yaml").write_text("gates: {T: {or: [a, a]}}")
    outcome = fta("validate", "bad.yaml", TAIL_GAS, "--format", "json")
    first = outcome.data["diagnostics"][0]
    assert outcome.code == 2
    assert [first[key] for key in ("severity", "file", "line", "column")] == [
        "error",
        "bad.yaml",
        1,
        18,
    ]
    assert [fta("validate", "warns.yaml", *flag).code for flag in ([], ["--strict"])] == [0, 2]


def test_output_never_replaces_the_input_or_a_file_with_less(fta):
    fta("example", "-o", "tree.yaml")
    Path("link.yaml").symlink_to("tree.yaml")
    assert fta("cutsets", "tree.yaml", "-o", "link.yaml").code == 2
    assert fta("cutsets", "tree.yaml", "-o", "sets.json").code == 0
    assert (
        fta(
            "cutsets", "--timeout", 0.2, "--all", "--sort", "none", "-o", "sets.json", stdin=MANY
        ).code
        == 3
    )
    assert '"count": 5' in Path("sets.json").read_text()
    assert sorted(path.name for path in Path().iterdir()) == ["link.yaml", "sets.json", "tree.yaml"]


def test_a_fault_of_our_own_is_exit_4(fta, monkeypatch):
    monkeypatch.delenv("FTA_DEBUG")
    monkeypatch.setattr("fta_cli.engine.solved_model.TreeDiagram", lambda *args: 1 / 0)
    outcome = fta("quantify", TAIL_GAS)
    assert outcome.code == 4 and "Traceback" not in outcome.err


def test_version_names_the_kernel(fta, core):
    name = "python" if core.__name__.endswith("twin") else "compiled"
    assert fta("--version").out == f"fta {fta_cli.__version__} ({name} kernel)\n"


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_samples_are_clean(fta, sample):
    assert fta("validate", "--strict", stdin=fta("example", sample.stem).out).code == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_the_docs_have_every_option(fta, command):
    text = fta(command, "--help").out
    docs = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert "Example" in text and f"fta {command}" in docs
    assert [option for option in re.findall(r"--[a-z][a-z-]+", text) if option not in docs] == []


def test_the_public_api_is_documented():
    docs = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in fta_cli.__all__ if getattr(fta_cli, name).__name__ not in docs] == []
