"""JUnit, Mermaid and LaTeX, held to what the programs that read them need."""

import itertools
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fta_cli.model.diagnostics import Location
from fta_cli.output.renderers import ci
from tests.conftest import missing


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


def events(count, stem="e"):
    return [f"{stem}{i}" for i in range(count)]


@pytest.mark.parametrize(("edges", "warned"), [(500, False), (501, True)])
def test_mermaids_edge_limit(fta, edges, warned):
    tree = {"top": {"or": events(edges)}}
    done = fta("draw", "--format", "mermaid", stdin=tree)
    assert (done.code, done.out.count(" --- ")) == (0, edges)
    assert ("501 edges" in done.err) == ("Mermaid" in done.err) == warned
    assert "Mermaid" not in fta("draw", "--format", "dot", stdin=tree).err


def test_mermaids_text_limit(fta):
    done = fta("draw", "-o", "t.mmd", stdin={"top": {"or": events(400, "a_" * 25)}})
    assert f"{len(Path('t.mmd').read_text()):,} characters" in done.err
    assert "edges" not in done.err


def nested(depth):
    gate = "z"
    for i in range(depth):
        gate = {("and", "or")[i % 2]: [f"e{i}", gate]}
    return gate


PAIRS = {"and": [{"or": [f"a{i}", f"b{i}"]} for i in range(5)]}
EVERY_LETTER = "".join(c for c in map(chr, range(0x20, 0x500)) if c.isprintable())
NAMES = [
    "W" * 200,
    "Насос_отказал",
    "冷却泵失效" * 9,
    "Pompe arrêtée, 80 °C",
    "Zawór_ą",
    "λ≥10⁻⁴ H₂🔥",
]
LABELS = [EVERY_LETTER, "long words " * 40, *[letter * 90 for letter in "mMD@%-0.Œ—…í\"'"]]
FORMULAS = [
    ({"and": events(300)}, "tree"),
    ({"or": events(1100)}, "tree"),
    (nested(56), "tree"),
    ({"atleast": 1, "of": events(60)}, "tree"),
    ({"atleast": 3, "of": events(7)}, "tree"),
    ({"xor": [{"not": name} for name in events(2)]}, "tree"),
    (PAIRS, "cut"),
    (PAIRS, "path"),
    (PAIRS, "expanded"),
]


def latex(fta, tree, *args):
    done = fta("structure", "--format", "latex", *args, stdin=tree)
    assert done.code == 0, done.err
    return done.out


@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_pdflatex_sets_everything_within_the_page(fta, size):
    if not shutil.which("pdflatex"):
        missing("pdflatex")
    labelled = {f"e{i}": {"label": label} for i, label in enumerate(LABELS)}
    labelled |= {name: {"label": "x"} for name in NAMES}
    parts = [latex(fta, {"top": {"or": [*labelled]}, "events": labelled})]
    for (top, form), more in itertools.product(FORMULAS, ([], ["--success"])):
        parts.append(latex(fta, {"top": top}, "--form", form, *more))
    head = rf"\documentclass[{size}]{{article}}\usepackage{{amsmath}}\begin{{document}}"
    Path("all.tex").write_text("\nText\n".join([head, *parts, r"\end{document}"]), "utf-8")
    done = subprocess.run(["pdflatex", "-interaction=batchmode", "all.tex"], capture_output=True)
    log = Path("all.log").read_text("latin-1")
    assert re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE) == []
    assert done.returncode == 0


def test_a_broken_formula_keeps_its_value(fta):
    text = latex(fta, {"top": PAIRS}, "--form", "expanded")
    formula = text[text.index("&=") + 2 : text.index("Y_{1} &:")]
    assert formula.count("\n") > 10
    formula = re.sub(r"\\displaybreak\[0\]|\\\\|&\\quad|\s", "", formula)
    formula = re.sub(r"Y_\{\d+\}", "0.5", re.sub(r"\\,|\\times", "*", formula))
    assert eval(formula) == 0.75**5


def test_stand_ins_are_announced_and_accents_need_none(fta):
    done = fta("structure", "--format", "latex", stdin={"top": {"or": ["Насос", "泵", "café"]}})
    for part in (r"\text{Nasos}", "% Насос\n", r"\text{[U+6CF5]}", r"\text{caf\'{e}}"):
        assert part in done.out
    assert "Насос" in done.err and "泵" in done.err and "café" not in done.err
    assert "pdflatex" not in fta("structure", stdin={"top": {"or": ["Насос", "泵"]}}).err
