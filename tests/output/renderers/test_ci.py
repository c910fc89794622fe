"""JUnit XML, held to what its readers need."""

from xml.etree import ElementTree

from fta_cli.model.diagnostics import Location
from fta_cli.output.renderers import ci


def test_checks_that_share_a_label_or_a_limit_have_their_own_names(fta):
    checks = [
        {"max_probability": 0.5, "label": "SIL"},
        {"max_probability": 0.01, "label": "SIL"},
        {"min_order": 1},
    ]
    tree = {"top": "T", "gates": {"T": {"or": ["a", "b"]}}, "events": {"a": 0.1, "b": 0.1}}
    done = fta("check", "--min-order", 1, "--format", "junit", stdin={**tree, "checks": checks})
    cases = ElementTree.fromstring(done.out).iter("testcase")
    assert {case.get("name"): case.find("failure") is None for case in cases} == {
        "SIL (max_probability 0.5 on T)": True,
        "SIL (max_probability 0.01 on T)": False,
        "min_order 1 on T": True,
        "min_order 1 on T (2)": True,
    }


def test_a_numbered_name_is_not_one_that_is_in_use():
    cases = [ci.Case(name, Location("f"), "", ["ok"]) for name in ("a", "a", "a (2)", "a")]
    root = ElementTree.fromstring("\n".join(ci.junit({"f": cases})))
    assert [case.get("name") for case in root.iter("testcase")] == ["a", "a (3)", "a (2)", "a (4)"]
