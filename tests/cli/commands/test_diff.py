"""`fta diff` as a CI job sees it."""

from pathlib import Path

from tests.support import SAMPLES, close

BURNER, TAIL_GAS = SAMPLES / "burner.yaml", SAMPLES / "tail-gas.yaml"


def test_diff(fta):
    worse = TAIL_GAS.read_text().replace("and: [B, C]", "or: [B, C]").replace("0.01}", "0.02}", 1)
    outcome = fta("diff", TAIL_GAS, "-", "--fail-on-increase", "--format", "json", stdin=worse)
    data = outcome.data
    assert (outcome.code, data["equivalent"], data["gates"]["changed"]) == (
        1,
        False,
        ["quench_pumps"],
    )
    assert data["new"]["unavailability"] == close(1 - 0.98 * 0.81 * 0.99**3)
    assert [s["events"] for s in data["added"]["sets"] + data["removed"]["sets"]] == [
        ["B"],
        ["C"],
        ["B", "C"],
    ]
    assert data["events"]["changed"] == [
        {"name": "A", "old": "probability 0.01", "new": "probability 0.02"}
    ]
    assert fta("diff", "-", TAIL_GAS, "--fail-on-increase", stdin=worse).code == 0
    assert fta("diff", TAIL_GAS, "-", "--format", "plain", stdin=worse).out.endswith(
        "+\tB\n+\tC\n-\tB\tC\n"
    )
    for form in ("table", "markdown", "csv", "plain"):
        short = fta("diff", TAIL_GAS, "-", "--limit", 1, "--format", form, stdin=worse)
        assert short.code == 0 and "Only 1 of the 2" in short.out + short.err


def test_diff_does_not_pass_what_it_cannot_judge(fta):
    qualitative = SAMPLES / "mocus-matrix.yaml"
    assert fta("diff", qualitative, qualitative, "--format", "json").data["equivalent"]
    assert fta("diff", qualitative, qualitative, "--fail-on-increase").code == 2
    Path("data.csv").write_text("name,probability\na,0.1\n")
    Path("tree.yaml").write_text("include: data.csv\ntop: {or: [a]}")
    outcome = fta(
        "diff", "-", "tree.yaml", "--format", "markdown", stdin=Path("tree.yaml").read_text()
    )
    assert "changes there do not show" in outcome.out


def test_diff_shows_a_loosened_check(fta):
    looser = BURNER.read_text().replace("1e-4", "1e-2") + "      purge_timer: Trust us\n"
    assert fta("diff", BURNER, "-", "--format", "json", stdin=looser).data["checks"] == {
        "added": [
            "max_probability 0.01 on explosion",
            "waiver of purge_timer in min_order 2 on explosion",
        ],
        "removed": ["max_probability 0.0001 on explosion"],
    }
