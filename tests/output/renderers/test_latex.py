"""LaTeX, held to what pdflatex can set."""

import itertools
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.conftest import missing
from tests.output.support import events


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
