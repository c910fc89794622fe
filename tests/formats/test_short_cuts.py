"""The readers' short cuts for plain gates and events give what the full grammars give."""

import itertools
import random

import pytest

import fta_cli
from fta_cli.formats.native import read as native
from fta_cli.formats.native.plain_runs import parse_with_runs
from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.source import Source
from fta_cli.model.draft import Draft
from fta_cli.model.tree import in_natural_order, natural_key

NUMBERS = ["0.1", "1e-3", "+.5", "0", "1", "-0.1", "1e-400", "0.99999999999999999", "1_0", "nan", "5%", " 0.2 ", "p"]  # fmt: skip


def outcome(text):
    try:
        model = fta_cli.loads(text)
    except fta_cli.ModelError as problem:
        return problem.diagnostics
    return repr([model.gates, model.events, model.warnings])


def yaml_texts():
    labels = ["", ", label: ' A pump '", ", label: ~", ", label: [x]", ", x-note: 1", ", Label: A"]
    listings = ["[a, b]", "[a, a]", "[]", "a", "[a, '']", '[a, "\\0"]', "[a, {or: [b]}]", "[a, c]"]
    for kind, listing, label in itertools.product(["and", "or", "OR"], listings, labels):
        yield f"gates:\n  T: {{{kind}: {listing}{label}}}\nevents: {{a: 0.1, b: 0.2}}"
    for number, label, remark in itertools.product(NUMBERS, labels, ["", " # %", " # per year"]):
        for event in (f"'{number}'", f"{{probability: '{number}'{label}}}"):
            yield f"parameters: {{p: 0.3}}\ngates:\n  T: {{or: [a]}}\nevents:\n  a: {event}{remark}"
    yield "gates:\n  T: {or: [{name: G, and: [{name: a, probability: 0.2}]}]}\n  G: {or: [a]}\nevents: {a: 0.1}"


def xml_texts():
    notes = '<attributes><attribute name="flavor" value="undeveloped"/></attributes>'
    extras = ["", "<label> A\n pump </label>", notes, "<label>A</label><label>B</label>"]
    formulas = ['<and><event name="a"/><gate name="a"/></and>', "<or/>", "<or><event/></or>", ""]
    formulas.append('<or><not><event name="a"/></not><basic-event name="b"/></or>')
    for extra, formula, number, unit in itertools.product(
        extras, formulas, NUMBERS, ["", ' unit="years-1"']
    ):
        yield (
            f'<opsa-mef><define-gate name="T">{extra}{formula}</define-gate>\n'
            f'<define-basic-event name="a">{extra}<float value="{number}"{unit}/>'
            "</define-basic-event></opsa-mef>"
        )


@pytest.mark.parametrize("texts", [yaml_texts, xml_texts])
def test_the_same_model_or_the_same_messages(texts, monkeypatch):
    quick = [outcome(text) for text in texts()]
    monkeypatch.setattr(native, "take_plain_gate", lambda *entry: False)
    monkeypatch.setattr(native, "take_plain_event", lambda *entry: False)
    monkeypatch.setattr(Element, "plain_content", lambda self: (None, ""))
    for text, found in zip(texts(), quick, strict=True):
        assert found == outcome(text), text
    assert {type(found) for found in quick} == {str, tuple}


def test_natural_order_follows_its_key():
    assert in_natural_order(["B10", "B2", "B02", "B", "A3x"]) == ["A3x", "B", "B02", "B2", "B10"]
    rng = random.Random(1)
    for turn in range(300):
        letters = "ab 0019\n٣" + ("\1" if turn % 10 == 0 else "")
        names = ["".join(rng.choices(letters, k=rng.randrange(6))) for _ in range(turn % 40)]
        assert in_natural_order(names) == sorted(names, key=natural_key)


RUNS = """\
gates:
  T: {or: [G, H, a]}
  G:
    label: No flow (2)
    and:
      - a
      - b

  # a comment
  H:
    or: [b, V, c]
    label: "Stuck, open"
  V: {atleast: 2, of: [a, b, K]}
  K: {label: x, and: [d, d]}
events:
  a: 0.1
  b: {probability: 1e-3, label: Pump}
  c:
    probability: 0.5
  e: 1
  d: 0.2
"""


def test_runs_of_plain_lines_read_as_the_parser_reads_them(monkeypatch):
    rng, texts = random.Random(1), [RUNS]
    edits = [*"\n \t\"'{}[]#:,-|&a\x85", "", "", "null", "\n  a: 0.3\n", "\n   x\n", " # %"]
    for _ in range(1500):
        text = RUNS
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(edits) + text[at + rng.randrange(2) :]
        texts.append(text)
    texts.append(
        RUNS.replace("  V:", '  W:\n    or: [a]\n    label: "x\n  X: {or: [a]}\n  y"\n  V:')
    )
    texts.append("gates:\n  T: {or: [a, b]}\nevents:\n  {\n  a: 0.1\n  b: 0.2\n  }")
    slow = [outcome(text) for text in texts]
    monkeypatch.setattr(native, "RUNS_FROM", 0)
    for text, found in zip(texts, slow, strict=True):
        assert found == outcome(text), text
    root = parse_with_runs(Source("", RUNS), Draft(""))
    assert [list(node.pairs) for _, node in root.pairs.values()] == [list("THVK"), list("aed")]
