import itertools
import json
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

import fta_cli
from fta_cli.engine.show import Outline
from fta_cli.engine.solved_model import solve
from fta_cli.model.tree import Link, Part
from fta_cli.output.drawing.network import lay_out
from fta_cli.output.drawing.paging import paged
from tests.conftest import missing
from tests.support import AWKWARD, NAMES, SAMPLES, SYMBOLS, model_of, random_diagram, random_tree

BURNER = SAMPLES / "burner.yaml"
SVG = "{http://www.w3.org/2000/svg}"
# Boxes and words that overlap, words that stick out of their box or page, and wires through a box.
FAULTS = """() => {
  const faults = [], box = (e) => e.getBoundingClientRect();
  const meet = (a, b, m) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > m
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > m;
  const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  for (const page of document.querySelectorAll("[id^=page-]")) {
    const all = (what) => [...page.querySelectorAll(what)].map((e) => [e, box(e)]);
    const boxes = all(".box"), words = all("text"), paper = box(page.querySelector(".paper"));
    for (const [group, margin] of [[boxes, 0], [words, 1]])
      group.forEach(([e, a], i) => group.slice(i + 1).forEach(([, b]) => {
        if (meet(a, b, margin)) faults.push("overlap: " + e.parentNode.textContent);
      }));
    for (const [e, a] of words)
      if (boxes.some(([, b]) => meet(a, b, 1) && !inside(a, b))) faults.push("sticks out: " + e.textContent);
    for (const [e, a] of all("text, rect, path, circle"))
      if (!inside(a, paper)) faults.push("clipped: " + e.outerHTML);
    for (const [wire] of all(".wire")) {
      const m = wire.getScreenCTM();
      let x = 0, y = 0;
      for (const [, op, a, b] of wire.getAttribute("d").matchAll(/([MHVh])(-?[\\d.]+) ?(-?[\\d.]+)?/g)) {
        const [x0, y0] = [x, y];
        if (op == "V") y = +a; else x = op == "h" ? x + +a : +a;
        if (op == "M") { y = +b; continue; }
        const line = {left: Math.min(x0, x) + m.e - 1, right: Math.max(x0, x) + m.e + 1,
                      top: Math.min(y0, y) + m.f - 1, bottom: Math.max(y0, y) + m.f + 1};
        if (boxes.some(([, b]) => meet(line, b, 1.9))) faults.push("a wire runs through a box");
      }
    }
  }
  return faults;
}"""


def faults(browser, svg):
    browser.set_content(svg[svg.index("<svg") :])
    assert browser.locator(".box, .branch").count()
    return browser.evaluate(FAULTS)


def test_nothing_overlaps_or_is_clipped(fta, browser):
    wordy = {
        "top": {
            "or": [{"name": "W" * 90}, {"name": "a", "label": "Überdruckventil öffnet nicht " * 20}]
        }
    }
    models = [path.read_text() for path in SAMPLES.glob("*.yaml")] + [SYMBOLS, AWKWARD, wordy]
    models += [
        {"diagram": {"need": 2, "of": [f"b{i}" for i in range(50)]}},
        {"diagram": {"parallel": list(range(300))}},
    ]
    for model in [*models, *map(random_diagram, range(25)), *map(random_tree, range(15))]:
        assert faults(browser, fta("draw", stdin=model).out) == [], model


@pytest.mark.parametrize("name", ["aralia/chinese", "pwr/ft42"])
def test_nor_in_real_trees(fta, browser, shared, compiled, name):
    assert faults(browser, fta("draw", shared / "models" / f"{name}.xml").out) == []


def test_the_search_for_faults_finds_them(fta, browser):
    svg = fta("draw", BURNER).out
    assert faults(browser, svg.replace("font-size:12px", "font-size:20px"))
    assert "a wire runs through a box" in faults(
        browser, svg.replace('"wire" d="', '"wire" d="M400 0V500', 1)
    )


@pytest.mark.parametrize("rows", [3, 6])
def test_each_gate_is_drawn_once_with_all_its_inputs(rows):
    wide = {
        "top": {"priority_and": [{"or": [f"a{i}", "b"]} if i % 7 else f"c{i}" for i in range(100)]}
    }
    for spec in [SYMBOLS, wide, *map(random_tree, range(60))]:
        outline = Outline(solve(model_of(spec)))
        pages = [[spot for shape in page for spot in shape.spots] for page in paged(outline, rows)]
        spots = [spot for page in pages for spot in page]
        drawn = Counter(spot.name for spot in spots if spot.role == "open" and not spot.start)
        wires = Counter(
            (spot.owner, spot.name) for spot in spots if spot.owner and spot.role != "more"
        )
        assert drawn == Counter(gate.name for gate in outline.gates)
        assert wires == Counter((gate.name, name) for gate in outline.gates for name in gate.inputs)
        for a, b in (pair for page in pages for pair in itertools.combinations(page, 2)):
            assert a.row != b.row or abs(a.x - b.x) >= 1


def test_a_grid_of_links_has_no_crossing():
    pairs = [
        ((i, j), end)
        for i in range(4)
        for j in range(4)
        for end in ((i, j + 1), (i + 1, j))
        if max(end) < 4
    ]
    grid = lay_out(
        [Link(Part("block"), str(a), str(b), False) for a, b in pairs], "(0, 0)", "(3, 3)"
    )
    assert not any(grid.lanes.values())
    assert all(grid.ranks[right] - grid.ranks[left] == 1 for left, right in grid.ends)


def test_pages_are_linked_files(fta):
    assert "3 linked pages" in fta("draw", "-o", "a tree.svg", stdin=SYMBOLS).err
    pages = {path.name: ElementTree.parse(path) for path in Path().iterdir()}
    targets = {
        f"{name}#{e.get('id')}" for name, page in pages.items() for e in page.iter() if e.get("id")
    }
    links = {unquote(a.get("href")) for page in pages.values() for a in page.iter(f"{SVG}a")}
    assert len(links) >= 6 and links <= targets
    fta("draw", BURNER, "-o", "a tree.svg")
    assert [path.name for path in Path().iterdir()] == ["a tree.svg"]


def test_a_page_never_replaces_a_file_of_the_user(fta):
    Path("tree-p2.svg").write_text("mine")
    assert fta("draw", "-o", "tree.svg", stdin=SYMBOLS).code == 2
    assert fta("draw", BURNER, "-o", "tree.svg").code == 0
    assert Path("tree-p2.svg").read_text() == "mine"


def lit(svg):
    nodes = ElementTree.fromstring(svg).iterfind(f".//{SVG}g[@class='node on']/{SVG}title")
    return {title.text.split()[0] for title in nodes}


def test_highlight(fta):
    whole = fta("draw", BURNER, "--highlight", "purge_timer, ignition").out
    assert lit(whole) == {"purge_timer", "ignition", "no_purge", "gas_builds_up", "explosion"}
    part = fta("draw", BURNER, "--highlight", "valve")
    assert lit(part.out) == {"valve", "no_shut_off"} and "not a cut set" in part.err
    assert lit(
        fta("draw", SAMPLES / "bridge.yaml", "--highlight", "1", "--highlight", "2").out
    ) == {"1", "2"}
    assert "mean `valve`" in fta("draw", BURNER, "--highlight", "valv").err


@pytest.mark.parametrize(
    "args", [["show"], ["draw"], ["draw", "--format", "dot"], ["draw", "--format", "mermaid"]]
)
def test_what_is_cut_or_a_bound_says_so(fta, args):
    text = fta(*args, "--depth", 1, stdin=SYMBOLS).out
    assert "Cut at depth 1" in text and "≤ 0.018" in text and "v49" not in text


def test_show(fta):
    text = fta("show", SAMPLES / "two-of-three.yaml").out
    assert re.search(
        r"\[OR\] T: Two or more channels fail +0.216\n├─ \[AND\] T#1 +0.09\n│  ├─ B1 ×2 +0.3\n",
        text,
    )
    assert fta("show", stdin=SYMBOLS).out.count("(see above)") == 1
    data = fta("show", BURNER, "--depth", 1, "--format", "json").data
    assert (data["complete"], [node["name"] for node in data["nodes"]]) == (
        False,
        ["explosion", "gas_builds_up", "ignition"],
    )


def test_a_deep_tree(fta):
    chain = {
        "gates": {f"g{i}": {"and" if i % 2 else "or": [f"e{i}", f"g{i + 1}"]} for i in range(1200)}
    }
    lines = fta("show", stdin=chain).out.splitlines()
    assert max(map(len, lines)) <= 80 and sum(" e" in line for line in lines) == 1200
    assert fta("draw", stdin=chain).code == 0


def test_too_large_a_drawing_is_refused(fta, monkeypatch):
    monkeypatch.setattr("fta_cli.output.drawing.svg.MAX_BOXES", 10)
    assert (fta("draw", BURNER).code, fta("draw", BURNER, "--depth", 2).code) == (3, 0)
    assert fta("draw", BURNER, "-o", "tree.png").code == 2


def test_names_stay_text(fta):
    root = ElementTree.fromstring(fta("draw", stdin=AWKWARD).out)
    assert f"{NAMES[2]} ({NAMES[2]})" in [title.text for title in root.iter(f"{SVG}title")]
    assert not root.findall(f".//{SVG}script")
    labels = re.findall(r'"(.*)"', fta("draw", "--format", "mermaid", stdin=AWKWARD).out)
    assert len(labels) == 9 and not re.search('["<>`$&*_]', "".join(labels).replace("<br>", ""))


@pytest.mark.parametrize(
    "model", [AWKWARD, SYMBOLS, random_diagram(0)], ids=["names", "symbols", "diagram"]
)
def test_graphviz_reads_it(fta, model):
    if not shutil.which("dot"):
        missing("graphviz")
    assert fta("draw", "-o", "tree.dot", stdin=model).code == 0
    drawn = subprocess.run(["dot", "-Tsvg", "tree.dot"], capture_output=True, check=True).stdout
    words = " ".join(text.text for text in ElementTree.fromstring(drawn).iter(f"{SVG}text"))
    names = [name for name in fta_cli.loads(json.dumps(model)).events if name.isprintable()]
    assert [name for name in names if name.replace(" ", "") not in words.replace(" ", "")] == []


def test_the_readme_drawing_is_fresh(fta):
    drawn = fta("draw", BURNER, "--highlight", "flame_out,valve,ignition").out
    assert (SAMPLES.parent / "docs/burner.svg").read_text(encoding="utf-8") == drawn


def test_what_a_picture_must_not_leave_unsaid(fta):
    pair = {"diagram": {"need": 1, "of": ["a", "b"]}, "events": {"a": 0.1, "b": 0.1}}
    pair["common_cause"] = {"g": {"members": ["a", "b"], "beta": 0.5}}
    for form in ("svg", "dot", "mermaid"):
        text = fta("draw", "--format", form, stdin=pair).out
        assert "must work" in text and re.search("0.0523[78]", text) and "common" in text
        assert "valve = 0.5" in fta(
            "draw", BURNER, "--set", "valve=0.5", "--format", form
        ).out.replace("<br>", " ")
    ordered = {"top": {"priority_and": ["a", "b"]}, "events": {"a": 0.1, "b": 0.12344}}
    text = fta("draw", "--format", "dot", stdin=ordered).out
    assert "≤ 0.01235" in text and 'n0 -> n2 [dir=none, label=" 2"]' in text
    assert "11 more inputs" in fta("draw", stdin=SYMBOLS).out


def test_a_gate_that_the_events_turn_off_is_no_way_up(fta):
    spec = {"gates": {"T": {"or": ["g", "c"]}, "g": {"not": "b"}}}
    assert lit(fta("draw", "--highlight", "b,c", stdin=spec).out) == {"b", "c", "T"}
