"""`fta check` as a CI job sees it."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import SAMPLES, close

BURNER, TAIL_GAS = SAMPLES / "burner.yaml", SAMPLES / "tail-gas.yaml"


def test_exit_codes(fta):
    assert fta("check", TAIL_GAS, "--max-probability", "5%").code == 0
    assert fta("check", TAIL_GAS, "--max-probability", 0.049).code == 1
    assert fta("check", TAIL_GAS, "--min-order", 2, "--top", "quench_pumps").code == 0
    assert fta("check", BURNER, "--max-probability", 0.5).code == 1
    nothing = fta("check", TAIL_GAS, "--format", "json")
    assert (nothing.code, nothing.out) == (2, "") and "nothing to check" in nothing.err
    assert fta("check", SAMPLES / "mocus-matrix.yaml", "--max-probability", 0.1).code == 2


def test_a_failure_names_its_cut_sets_in_every_format(fta):
    for form in ("table", "json", "junit", "github"):
        assert "purge_timer" in fta("check", BURNER, "--format", form).out
    data = fta("check", BURNER, "--format", "json").data
    assert [(c["check"], c["passed"], c["limit"]) for c in data["checks"]] == [
        ("max_probability", True, 1e-4),
        ("max_probability", True, 1e-3),
        ("min_order", False, 2),
    ]
    assert (data["passed"], data["checks"][1]["actual"]) == (False, close(3e-4 - 2e-6))
    assert fta("check", BURNER, "--format", "plain").out.splitlines()[2].startswith("failed\t")
    assert "min_order,explosion,false,2,1" in fta("check", BURNER, "--format", "csv").out


def test_a_near_miss_shows_the_digits_that_differ(fta):
    assert (
        "0.04900995, within the limit of 0.04900996"
        in fta("check", TAIL_GAS, "--max-probability", 0.04900996, "--format", "junit").out
    )


def test_one_broken_file_fails_the_run_and_spares_the_others(fta):
    Path("bad.yaml").write_text("gates: {T: {or: [a]}\n")
    assert fta("check", "bad.yaml", BURNER, "-o", "junit.xml").code == 2
    root = ElementTree.parse("junit.xml").getroot()
    assert root.attrib == {"tests": "4", "failures": "1", "errors": "1"}
    good = fta("check", "bad.yaml", TAIL_GAS, "--max-probability", 0.1, "--format", "json")
    assert (good.code, good.data["passed"]) == (2, False)
    for command in ("check", "validate"):
        assert re.match(
            r"::error file=bad.yaml,line=\d", fta(command, "bad.yaml", "--format", "github").out
        )


@pytest.mark.parametrize(
    ("check", "words"),
    [
        ("{min_order: 2, allow: [a]}", "needs its reason"),
        ("{min_order: 2, allow: {a: }}", "needs a reason"),
        ("{min_order: 2, allow: {a: passive, inspected}}", "with a comma in quotes"),
        ("{max_probability: 0.1, allow: {a: why}}", "only a `min_order`"),
        ("{max_probabilty: 0.1}", "mean `max_probability`"),
        ("{max_probability: 3}", "between 0 and 1"),
        ("{max_probability: goal}", "no parameter"),
        ("{gate: t, min_order: 2}", "mean `T`"),
        ("{gate: T}", "needs one of"),
    ],
)
def test_bad_checks(fta, check, words):
    outcome = fta(
        "check", stdin=f"gates: {{T: {{or: [a]}}}}\nevents: {{a: 0.1}}\nchecks: [{check}]"
    )
    assert (outcome.code, outcome.out) == (2, "")
    assert "<stdin>:3:" in outcome.err and words in outcome.err


def test_another_top_does_not_take_over_the_checks(fta):
    data = fta(
        "check", BURNER, "--top", "no_purge", "--max-probability", 0.1, "--format", "json"
    ).data
    assert [check["gate"] for check in data["checks"]] == [
        "explosion",
        "scanners",
        "explosion",
        "no_purge",
    ]
