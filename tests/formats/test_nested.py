"""Trees in JSON and YAML as scripts write them."""

import copy
import json
import random

import pytest
import yaml

import fta_cli
from fta_cli.formats.write import write_model
from tests.support import close

# Each of these is a or (b and c), with a = 0.1, b = 0.2 and c = 0.3.
VALUE = 1 - 0.9 * (1 - 0.2 * 0.3)
A, B, C = ({"id": name, "probability": p} for name, p in zip("abc", (0.1, 0.2, 0.3), strict=True))
G = {"id": "G", "gate": "AND", "children": [B, C]}
TREE = {"id": "T", "name": "No flow", "gate": "OR", "children": [A, G]}
FLAT = [
    {"id": "T", "type": "OR", "inputs": ["a", "G"]},
    {"id": "G", "type": "AND", "inputs": ["b", "c"]},
]


def editor(node):
    children = [editor(child) for child in node.get("children", ())]
    own = {"type": "Event", "logicGate": node.get("gate", "OR"), "links": [], "notes": "", "x": 4}
    return {
        "id": node["id"],
        "probability": node.get("probability", 1),
        **own,
        "children": children,
    }


STYLES = [
    TREE,
    [TREE],
    *[{key: TREE} for key in ("tree", "root", "top", "topEvent", "fault_tree")],
    {"fault_tree": {"name": "Plant", "top_event": TREE}},
    {"top_event": "The plant has no flow", "tree": TREE},
    {"title": "Plant", "date": "2020-01-01", "mode": "FTA", "tree": editor(TREE)},
    {"type": "or", "inputs": [A, {"type": "and_gate", "inputs": [B, C]}]},
    {"top_event": "No flow", "gate": "OR", "events": [A, G]},
    {"name": "T", "gate": {"type": "OR", "inputs": [A, {"name": "I", "children": [G]}]}},
    {"id": "T", "type": "top", "gate_type": "OR", "children": [{**A, "type": "Basic Event"}, G]},
    {**TREE, "children": [A, G, {"id": "H", "gate": "AND", "children": [G, "a", {"id": "b"}]}]},
    {**TREE, "children": [A, {**G, "gate": "2oo2"}]},
    {**TREE, "children": [A, {**G, "gate": "VOTE", "k": 2, "n": 2}]},
    {**TREE, "children": [A, G, {"id": "h", "type": "house", "state": False}]},
    {**TREE, "children": [A, G, {"gate": "or", "children": [{"id": "G", "type": "transfer"}]}]},
    {"top": "T", "events": {node["id"]: node for node in (*FLAT, A, B, C)}},
    {"top_events": FLAT[:1], "intermediate_events": FLAT[1:], "basic_events": [A, B, C]},
    {**TREE, "name_de": "Kein Fluss", "basic": False, "children": [{**A, "basic": True}, G]},
    {"root_id": "T", "nodes": [*FLAT, A, B, C]},
    [*FLAT, A, B, C],
    {"top": "T", "gates": FLAT, "events": [A, B, C]},
    {"gates": {n["id"]: n for n in FLAT}, "basic_events": {"a": 0.1, "b": 0.2, "c": {"p": 0.3}}},
    {"top_event": {"id": "T", "description": "No flow"}, "gates": FLAT, "basic_events": [A, B, C]},
    {
        "nodes": [
            *({**A, "parent": "T"}, {**B, "parent": "G"}, {**C, "parent": "G"}),
            {"id": "G", "gate": "and", "parent": "T"},
            {"id": "T", "gate": "or", "parent": None},
        ]
    },
    {
        "mission_time": 100,
        **TREE,
        "children": [{"id": "a", "lambda": 0.0010536051565782628, "prob": None}, G],
    },
]


def value(text, **options):
    return fta_cli.quantify(fta_cli.loads(text, **options)).value


@pytest.mark.parametrize("style", STYLES)
def test_each_style_gives_the_same_tree(style):
    for text in (json.dumps(style), json.dumps(style, indent=2), yaml.safe_dump(style)):
        assert value(text) == close(VALUE)
    for form in ("yaml", "open-psa"):
        written = write_model(fta_cli.loads(text), form)[0]
        assert value(written, time=100) == close(VALUE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("file", ["tree.json", "tree.txt"])
def test_variants_of_saving(encoding, ending, file):
    text = json.dumps({**TREE, "name": "Kühlung"}, indent="\t", ensure_ascii=False)
    model = fta_cli.loads(f"\n{text}\n\n".replace("\n", ending).encode(encoding), file=file)
    assert model.gates["T"].label == "Kühlung"
    assert fta_cli.quantify(model).value == close(VALUE)


@pytest.mark.parametrize(
    ("node", "words"),
    [
        ({**G, "gate": "SPARE"}, "`SPARE`"),
        ({**G, "type": "OR"}, "contradicts"),
        ({**G, "gate": None}, "no gate"),
        ({**G, "gate": "2/3"}, "vote of 3"),
        ({**G, "gate": "vote"}, "`k`"),
        ({**G, "k": 1}, "`k`"),
        ({**G, "type": "basic"}, "has children"),
        ({**G, "children": []}, "no children"),
        ({**G, "inputs": ["a"]}, "`inputs`"),
        ({**G, "links": [{"target": "a"}]}, "`links`"),
        ({**B, "gate": "NOT"}, "has the gate `not`"),
        ({**G, "basic": True}, "`basic`"),
        ({**B, "unit": "per year"}, "`unit`"),
        ({**B, "enabled": False}, "`enabled`"),
        ({**B, "lambda": 1e-3}, "both"),
        ({**B, "parent": "elsewhere"}, "`elsewhere`"),
        ({**B, "probability": 2}, "between 0 and 1"),
        ({**A, "probability": 0.5}, "defined again"),
        ({"id": "X", "type": "transfer"}, "`X`"),
        ({"probability": 0.5}, "needs an `id`"),
        ("missing", "`missing`"),
        ("T", "loop"),
    ],
)
def test_what_is_not_understood_is_refused_where_it_stands(node, words):
    text = f'{{"id": "T", "gate": "OR", "children": [{json.dumps(A)},\n{json.dumps(node)}]}}'
    with pytest.raises(fta_cli.ModelError) as caught:
        fta_cli.loads(text)
    assert [d.location.line for d in caught.value.diagnostics if words in d.message] == [2]


@pytest.mark.parametrize(
    ("tree", "code", "expected"),
    [
        ({**TREE, "gate": "XOR", "children": [A, B, C]}, "xor", (1 - 0.8 * 0.6 * 0.4) / 2),
        (
            {**TREE, "children": [{**A, "uncertainty": {"ef": 3}}, G]},
            "distribution-not-read",
            VALUE,
        ),
        ({**TREE, "probability": 0.5}, "stored-result", VALUE),
        ({**TREE, "metadata": {"time_unit": "years"}}, "unit-in-comment", VALUE),
        (
            {**G, "children": [{**A, "name": "Pump"}, {**A, "id": "z", "name": "Pump"}]},
            "same-name",
            0.01,
        ),
    ],
)
def test_a_doubt_is_a_warning(tree, code, expected):
    model = fta_cli.loads(json.dumps(tree))
    assert [warning.code for warning in model.warnings] == [code]
    assert fta_cli.quantify(model).value == close(expected)


def test_several_trees_need_a_top():
    text = json.dumps({"trees": [TREE, G]})
    assert value(text, top="G") == close(0.06)
    with pytest.raises(fta_cli.ModelError, match="No flow"):
        fta_cli.loads(json.dumps({"trees": [{**TREE, "children": [A]}, G]}))


def test_our_own_grammar_stays_strict():
    with pytest.raises(fta_cli.ModelError, match="has no key `children`"):
        fta_cli.loads("gates: {T: {or: [G]}, G: {type: and, children: [a, b]}}")


def test_deep_trees():
    def chain(depth):
        gates = "".join(f'{{"id": "g{i}", "gate": "or", "children": [' for i in range(depth))
        return gates + json.dumps(A) + "]}" * depth

    assert value(chain(200)) == close(0.1)
    with pytest.raises(fta_cli.LimitError):
        fta_cli.loads(chain(20_000))


def test_damaged_trees_give_no_traceback():
    rng = random.Random(14)
    junk = [
        None,
        "",
        "\0",
        "T",
        "a",
        "AND",
        "2/3",
        "house",
        -1,
        0.5,
        True,
        [],
        {},
        [[]],
        A,
        G,
        FLAT,
    ]
    keys = [
        "id",
        "name",
        "gate",
        "type",
        "children",
        "inputs",
        "parent",
        "k",
        "n",
        "lambda",
        "tree",
        "top",
        "nodes",
        "gates",
        "trees",
    ]
    outcomes = set()
    for _ in range(1500):
        tree = json.loads(json.dumps(rng.choice(STYLES)))
        for _ in range(rng.randint(1, 3)):
            parts = [tree]
            for part in parts:
                inner = part.values() if isinstance(part, dict) else part
                parts += [item for item in inner if isinstance(item, dict | list)]
            part, new = rng.choice(parts), copy.deepcopy(rng.choice(junk))
            if isinstance(part, list):
                part.append(new)
            else:
                part[rng.choice([*keys, *part])] = new
        try:
            fta_cli.loads(json.dumps(tree))
            outcomes.add("read")
        except fta_cli.FtaError as problem:
            assert all(diagnostic.location.file for diagnostic in problem.diagnostics)
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
