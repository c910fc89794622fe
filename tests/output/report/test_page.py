import hashlib
import re
from pathlib import Path

import pytest

from tests.support import AWKWARD, NAMES, SAMPLES

BURNER, TRIP = SAMPLES / "burner.yaml", SAMPLES / "safety-function.yaml"


@pytest.fixture
def opened(fta, browser):
    def report(*args, stdin=""):
        assert fta("report", *args, "-o", "report.html", stdin=stdin).code == 0
        browser.goto(Path("report.html").resolve().as_uri())
        return browser

    return report


def lit(page):
    """By what is painted, not by a class."""
    script = """[...document.querySelectorAll(".node")]
        .filter((node) => parseFloat(getComputedStyle(node.querySelector(".box")).strokeWidth) > 2)
        .map((node) => node.querySelector("title").textContent.split(" ")[0])"""
    return set(page.evaluate(script))


def test_choosing_a_cut_set_lights_it_up(opened):
    page = opened(BURNER)
    assert lit(page) == set()
    page.locator("#cut-sets tr", has_text="purge_timer").click()
    assert lit(page) == {"purge_timer", "ignition", "no_purge", "gas_builds_up", "explosion"}
    assert page.locator(".trace.on").count() == 4
    assert abs(page.locator("#drawing").bounding_box()["y"]) < 50
    page.locator("#cut-sets tr", has_text="pipe_leak").get_by_role("button").press("Enter")
    assert lit(page) == {"pipe_leak", "ignition", "gas_builds_up", "explosion"}
    page.select_option("#choice", "")
    assert lit(page) == set()


def test_in_a_block_diagram_and_from_the_start(opened):
    page = opened(SAMPLES / "bridge.yaml", "--highlight", "3,4")
    assert lit(page) == {"3", "4"}
    page.locator("#cut-sets tr", has_text="1, 4, 5").click()
    assert lit(page) == {"1", "4", "5"}


def test_the_parts_in_order_and_all_in_one_file(opened):
    page = opened(TRIP, "--set", "proof_test=6 mo")
    ids = page.eval_on_selector_all("section", "all => all.map(e => e.id)")
    assert (
        " ".join(ids)
        == "verdict drawing cut-sets path-sets importance curve uncertainty events assumptions provenance"
    )
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert re.findall(r'(?:src|href)="(?!#|data:)', page.content()) == []
    repeat = page.inner_text("#provenance")
    assert (
        hashlib.sha256(TRIP.read_bytes()).hexdigest() in repeat
        and "--set 'proof_test=6 mo'" in repeat
    )


def test_names_stay_text(opened):
    page = opened(stdin=AWKWARD)
    assert page.inner_text("h1") == NAMES[2] and page.locator("script").count() == 2
    assert [
        name for name in NAMES if name.isprintable() and name not in page.inner_text("#events")
    ] == []
    page.locator("#cut-sets tr", has_text="alert").click()
    assert NAMES[2] in page.inner_text("#lit-text")


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_sample_has_a_report(fta, sample):
    outcome = fta("report", sample, "--limit", 1)
    assert outcome.code == 0 and re.search("This list is cut: it has the (first )?1 ", outcome.out)


def test_the_same_bytes_each_time(fta):
    assert fta("report", TRIP).out == fta("report", TRIP).out


def test_billions_of_cut_sets(fta, shared, compiled):
    page = fta("report", shared / "models/aralia/das9209.xml").out
    assert "20 most probable of 82,000,000,000" in page and len(page.encode()) < 5_000_000


def test_a_large_drawing_is_cut_and_says_so(fta, monkeypatch):
    monkeypatch.setattr("fta_cli.output.report.page.MAX_BOXES", 8)
    assert "Cut at depth 2" in fta("report", BURNER).out


def test_negation_is_said_beside_the_sets(opened):
    page = opened(stdin={"top": {"or": [{"not": "a"}, "b"]}, "events": {"a": 0.9, "b": 0.01}})
    assert "when nothing has failed" in page.inner_text("#verdict")
    assert page.locator(".card strong").last.inner_text() == "0"
    assert "negation" in page.inner_text("#path-sets") and "as long as" not in page.inner_text(
        "#path-sets"
    )


def test_a_part_on_another_page_lights_up(opened):
    page = opened(SAMPLES / "water-supply.yaml", "--depth", 1)
    page.locator("#cut-sets tr", has_text="pump_1").first.click()
    assert page.locator(".stub.on").count() == 1
