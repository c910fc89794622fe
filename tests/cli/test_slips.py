"""Inputs that once gave a wrong number, a misleading hint or a needless refusal."""

import math

import pytest

from tests.support import close

PAIR = "gates: {T: {and: [a, b]}}\n"
YEAR = "mission_time: 1 y\ngates: {T: {or: [a]}}\n"
GROUP = PAIR + "events: {a: 0.1, b: 0.1}\ncommon_cause: {g: {members: [a, b], %s}}\n"
PRIORITY = (
    "mission_time: 10\ngates: {T: {priority_and: [a, b]}}\n"
    "events: {a: {rate: {uniform: {min: 0.01, max: 0.02}}}, b: {rate: 0.02}}"
)


def result(fta, text, *args, command="quantify"):
    data = fta(command, *args, "--format", "json", stdin=text).data
    return data, [warning["code"] for warning in data["warnings"]]


def test_rounded_factors(fta):
    data, codes = result(fta, GROUP % "alpha: [0.93, 0.06]")
    alone, both = 0.1 * 0.93 / 1.05, 0.1 * 0.12 / 1.05
    assert (data["unavailability"], codes) == (
        close(both + (1 - both) * alone**2),
        ["rounded-factors"],
    )
    assert fta("quantify", stdin=GROUP % "alpha: [0.8, 0.06]").code == 2


def test_a_filter_keeps_the_common_cause(fta):
    def sets(command, *names):
        options = [word for name in names for word in ("--containing", name)]
        return [
            s["events"]
            for s in result(fta, GROUP % "beta: 0.1", *options, command=command)[0]["sets"]
        ]

    assert sets("cutsets", "a") == sets("cutsets", "a", "b") == [["g[a+b]"], ["a", "b"]]
    assert sets("cutsets", "g[a+b]") == [["g[a+b]"]]
    assert sets("pathsets", "a") == [["a", "g[a+b]"]]


@pytest.mark.parametrize("command", ["cutsets", "pathsets", "truth-table", "show", "diff"])
def test_logic_needs_no_time(fta, tmp_path, command):
    (tmp_path / "t.yaml").write_text(PAIR + "events: {a: {rate: 1e-5}, b: 0.01}")
    files = ["t.yaml"] * (2 if command == "diff" else 1)
    data, codes = result(fta, "", *files, command=command)
    assert codes == ["no-time"]
    if command == "cutsets":
        assert data["sets"] == [
            {"events": ["a", "b"], "order": 2, "probability": None, "value": None}
        ]
    assert fta("check", "t.yaml", "--min-order", 2).code == 0
    assert fta("cutsets", "t.yaml", "--cutoff", 0.1).code == fta("quantify", "t.yaml").code == 2


def test_data_on_a_junction(fta, shared):
    outcome = fta("quantify", shared / "faults/junction-with-data.yaml")
    assert outcome.code == 2 and "junction `switch` has failure data" in outcome.err


@pytest.mark.parametrize(
    ("text", "never"),
    [
        (YEAR + "events: {a: {rate: 1e-5, mtbf: 8}}", "did you mean"),
        (YEAR + "events: {a: {success_probability: 0.9}}", "did you mean"),
        (YEAR + "events: {a: {rate: 1e-5, test_duration: 8}}", "did you mean"),
        (YEAR + "events: {a: {rate: 1e-5, repair_duration: 8}}", "did you mean"),
        (YEAR + "checks: [{min_probability: 0.9}]", "did you mean"),
        (YEAR + "checks: [{max_availability: 0.9}]", "did you mean"),
        (YEAR + "checks: [{max_unavailability: 0.9}]", "`min_availability`?"),
        (YEAR + "checks: [{max_order: 2}]", "did you mean"),
        ("gates: {T: {xnor: [a, b]}}", "did you mean"),
        ("gates: {T: {type: not_and, inputs: [a, b]}}", "did you mean"),
    ],
)
def test_no_hint_changes_the_meaning(fta, text, never):
    outcome = fta("validate", stdin=text)
    assert outcome.code == 2 and never not in outcome.err


def test_an_option_gets_no_opposite_hint(fta):
    assert "--max-probability" not in fta("check", "--min-probability", 0.9).err
    assert "--max-probability" in fta("check", "--max-probabilty", 0.9).err


def test_synonyms(fta):
    text = (
        "mission_time: 100\n"
        + PAIR
        + "events: {a: {prob: 0.5}, b: {Lambda: 0.01, repair time: 10}}"
    )
    assert result(fta, text)[0]["unavailability"] == close(0.5 / 11 * -math.expm1(-11))
    assert (
        "given twice" in fta("validate", stdin=YEAR + "events: {a: {rate: 1, failure_rate: 2}}").err
    )


@pytest.mark.parametrize(
    ("law", "codes"),
    [
        ("rate: 500", ["likely-slip"]),
        ("rate: 0.2", ["likely-slip"]),
        ("mttf: 1e-5", ["likely-slip"]),
        ("mttf: 8, mttr: 5000", ["likely-slip"]),
        ("rate: 1e-5, repair_rate: 8", ["likely-slip"]),
        ("rate: 1e-6, test_interval: 5 y", ["no-test"]),
        ("rate: 1e-6, x-unit: 1/y", ["unit-in-comment"]),
        ("rate: 1e-6, test_interval: 1 y", []),
        ("rate: 0.01, mttr: 15 min", []),
    ],
)
def test_likely_slips(fta, law, codes):
    assert result(fta, YEAR + f"events: {{a: {{{law}}}}}")[1] == codes


@pytest.mark.parametrize(
    ("events", "per_year", "warned"),
    [
        ("  a: {rate: 1e-3}  # per year", 1e-3, True),
        ("  a: {rate: 1e-3}  # 1/y", 1e-3, True),
        ("  a: {rate: 500}  # FIT", 500e-9 * 8760, True),
        ("  a: {mttf: 1000}  # years", 1e-3, True),
        ("  a: {mttf: 8760}  # 1 year", 1, False),
        ("  a: {rate: 1e-7}  # about 1e-3 per year", 8760e-7, False),
        ("  a: {rate: 1e-7}  # per hour", 8760e-7, False),
        ("  # The rates are per year.\n  a: {rate: 1e-7}", 8760e-7, True),
        ("  # The rates are per year.\n  a: {rate: 1e-3/y}", 1e-3, False),
    ],
)
def test_a_unit_in_a_comment(fta, events, per_year, warned):
    data, codes = result(fta, f"{YEAR}events:\n{events}\n")
    assert data["unavailability"] == close(-math.expm1(-per_year))
    assert ("unit-in-comment" in codes) == warned


def test_what_is_given_and_not_used(fta):
    text = "top: T\nparameters: {p: 0.1}\ngates: {T: {or: [a, G]}, G: {or: [b]}}\nevents: {a: 0.1, b: 0.1}"
    assert result(fta, text, "--top", "G", "--set", "a=1")[1] == [
        "unused-parameter",
        "idle-setting",
    ]
    assert result(fta, text, "--set", "a=1")[1] == ["unused-parameter"]


@pytest.mark.parametrize(
    "command", ["quantify", "curve", "importance", "uncertainty", "truth-table"]
)
def test_a_priority_and_is_a_bound_in_every_format(fta, command):
    data, _ = result(fta, PRIORITY, command=command)
    assert (data["exact"], data["bound"]) == (False, "upper")
    assert "upper bound" in " ".join(fta(command, stdin=PRIORITY).out.split())
    assert "upper bound" in fta(command, "--format", "plain", stdin=PRIORITY).err
    header, row, *_ = fta(command, "--format", "csv", stdin=PRIORITY).out.splitlines()
    assert header.endswith("exact,bound") and row.split(",")[-2] == "false"


@pytest.mark.parametrize("form", ["table", "json", "csv", "plain"])
def test_the_empty_set_is_explained(fta, form):
    outcome = fta("cutsets", "--format", form, stdin="gates: {T: {or: [a, {not: b}]}}")
    assert "occurs when nothing has failed" in outcome.err


def test_samples_do_not_depend_on_the_order_of_the_file(fta):
    def spread(high):
        return {"uniform": {"min": 0.01, "max": high}}

    parts = {
        "parameters": {"p": spread(0.1), "q": spread(0.3), "r": spread(0.2)},
        "gates": {"T": {"or": ["G", "c", "d"]}, "G": {"and": ["a", "b", "e"]}},
        "events": {"a": "p", "b": "p", "c": "q", "d": spread(0.5), "e": "p"},
    }
    backwards = {key: dict(reversed(part.items())) for key, part in parts.items()}
    for spec, members in ((parts, "abe"), (backwards, "eba")):
        spec["common_cause"] = {"g": {"members": list(members), "mgl": ["r", spread(0.4)]}}
    one, other = (result(fta, s, command="uncertainty")[0] for s in (parts, backwards))
    assert one["quantiles"] == pytest.approx(other["quantiles"], rel=1e-12)


def test_several_tops_are_taken_whole(fta):
    text = "gates: {A: {and: [x, y]}, B: {or: [x, z]}}\nevents: {x: 0.1, y: 0.2, z: 0.5}"
    outcome = fta("validate", "--strict", stdin=text)
    assert outcome.code == 0 and "2 top events (A and B), 2 gates, 3 basic events" in outcome.out
    for target in ("yaml", "json", "open-psa"):
        written = fta("convert", "--to", target, stdin=text).out
        values = [result(fta, written, "--top", top)[0]["unavailability"] for top in "AB"]
        assert values == [close(0.02), close(0.55)]
        assert fta("quantify", stdin=written).code == 2
    assert fta("convert", "--form", "cut", stdin=text).code == 2
    assert fta("validate", stdin=text.replace("[x, z]", "[x, w]")).code == 2
