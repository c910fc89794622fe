"""Open-PSA's event trees, read and written, against enumeration and SCRAM."""

import math
import random

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from tests.formats.open_psa_event_trees import (
    by_scram,
    document,
    enumerated,
    event_tree,
    expression,
    fork,
    formula,
    random_document,
    ref,
    set_house,
    tag,
    to,
)
from tests.support import SAMPLES, close, model_of

S, T = to("S"), to("T")
SPLIT = fork("F", formula(tag("not", ref("g"))) + S, formula("g") + T)
P = tag("parameter", name="p")


def probabilities(model):
    return {row.name: row.probability for row in fta_cli.sequences(model).sequences}


def near(values, rel=1e-11):
    return pytest.approx(values, rel=rel, abs=1e-15)


def through(model, target="open-psa"):
    return fta_cli.loads(write_model(model, target)[0])


def parameter(value, **more):
    return tag("model-data", tag("define-parameter", value, name="p", **more))


def initiating(*children, name="I"):
    return tag("define-initiating-event", *children, name=name, event_tree="E")


def tree(start, *parts, **options):
    return document(event_tree("E", start, **options), *parts)


@pytest.mark.parametrize("seed", range(80))
def test_random_trees_match_enumeration_and_survive_conversion(seed):
    text = random_document(seed)
    model, expected = fta_cli.loads(text), near(enumerated(text))
    assert probabilities(model) == expected
    assert probabilities(through(model)) == expected
    assert probabilities(through(model, "yaml")) == expected


@pytest.mark.parametrize("seed", range(40))
def test_scram_agrees_on_random_trees_and_on_what_we_write(seed, scram, tmp_path):
    text = random_document(seed, votes=False)  # SCRAM crashes on a vote once a house event is set
    model = fta_cli.loads(text)
    ours = near(probabilities(model), 1e-5)
    assert by_scram(text, tmp_path) == ours
    assert by_scram(write_model(model, "open-psa")[0], tmp_path) == ours


def test_a_formula_is_a_barrier_that_works_or_fails():
    both = tag("and", ref("c"), ref("d"))
    second = fork("G", formula(tag("not", both)) + S, formula(both) + T)
    model = fta_cli.loads(tree(fork("F", formula(tag("not", ref("g"))) + second, formula("g") + T)))
    [read] = model.event_trees.values()
    assert (read.name, read.initiator, read.barriers) == ("E", "I", ("g", "G"))
    assert [(s.name, s.end, s.paths) for s in read.sequences] == [
        ("S", "S", ((("g", "G"), ()),)),
        ("T", "T", ((("g",), ("G",)), ((), ("g",)))),
    ]
    assert model.top == "g"
    assert fta_cli.quantify(model).unavailability == close(0.1)
    assert fta_cli.sequences(model).total is None


def test_a_house_event_is_set_from_there_on_and_stays_set():
    paths = set_house("h1", False) + formula("g") + S, formula("g") + set_house("h1", False) + T
    text = tree(fork("F", *paths))
    assert probabilities(fta_cli.loads(text, set={"h1": "true"})) == near({"S": 0.1, "T": 0.28})


def test_parameters_and_distributions_are_kept():
    law = tag("uniform-deviate", tag("float", value=0.1), tag("float", value=0.3))
    rest = tag("sub", tag("float", value=1), P, tag("float", value=0.1))
    paths = expression(rest) + S, expression(P) + T, expression(0.1) + to("U")
    text = tree(fork("F", *paths), parameter(law), sequences="S T U")
    assert probabilities(fta_cli.loads(text)) == near({"S": 0.7, "T": 0.2, "U": 0.1})
    changed = fta_cli.loads(text, set={"p": 0.05})
    assert probabilities(changed) == near({"S": 0.85, "T": 0.05, "U": 0.1})
    assert "event-tree" not in {warning.code for warning in changed.warnings}


@pytest.mark.parametrize(
    ("success", "failure"), [(1, 1e-3), (0.7, 0.6), (1e-14, 1 - 1e-14), (1 - 1e-14, 1e-14), (0, 1)]
)
def test_each_path_keeps_its_own_value(success, failure):
    model = fta_cli.loads(tree(fork("F", expression(success) + S, expression(failure) + T)))
    assert probabilities(model) == {"S": close(success), "T": close(failure)}


def test_a_frequency_needs_a_unit_and_is_otherwise_a_factor():
    def read(start, first="", **unit):
        data = parameter(tag("float", value=0.5), **unit)
        model = fta_cli.loads(document(event_tree("E", first + SPLIT), data, start=start))
        row = fta_cli.sequences(model).sequences[1]
        return row.probability, row.frequency, any("includes" in w.message for w in model.warnings)

    assert read(initiating(P), unit="years-1") == (close(0.1), close(0.05 / 8760), False)
    assert read(initiating(P)) == (close(0.05), None, True)
    assert read(initiating(ref("c"))) == (close(0.03), None, True)
    assert read(initiating(), expression(P), unit="years-1") == (close(0.05), None, True)
    assert read(initiating(), formula("c")) == (close(0.03), None, True)


def test_the_frequency_can_be_set():
    result = fta_cli.sequences(fta_cli.loads(tree(SPLIT), set={"I": "0.1/y"}))
    assert result.ends["T"] == close(0.01 / 8760)
    assert "idle-setting" not in {warning.code for warning in result.warnings}


def test_our_names_give_way():
    start = fork("F", expression(0.9) + to("g"), expression(0.1) + to("k"))
    starts = initiating(name="a") + initiating(name="J")
    gates = {"g": ref("F"), "F": ref("E-a.k"), "E-a.k": ref("a")}
    model = fta_cli.loads(document(event_tree("E", start, "g k"), gates=gates, start=starts))
    assert [(t.name, t.initiator, t.barriers, t.ends) for t in model.event_trees.values()] == [
        ("E-a-2", "a-initiator", ("F-2",), ["g-end", "k"]),
        ("E-J", "J", ("F-2",), ["g-end", "k"]),
    ]


def branch(name, body):
    return tag("define-branch", body, name=name)


def doubling(count):
    onward = [tag("branch", name=f"B{i}") for i in range(count)] + [S]
    more = [branch(f"B{i}", fork("F", onward[i + 1], onward[i + 1])) for i in range(count)]
    return tree(onward[0], more="".join(more))


LINK = tag("define-sequence", tag("event-tree", name="E"), name="again")
FAULTS = {
    "`<rule>` is not supported": tree(tag("rule", name="r") + S),
    "`<if>` is not supported": tree(fork("F", expression(0.1) + S, tag("if") + T)),
    "`<set-gate>` is not supported": tree(tag("set-gate", ref("a"), name="g") + SPLIT),
    "`<test-functional-event>` is refused": tree(expression(tag("test-functional-event")) + S),
    "`<define-consequence>` is not": tree(SPLIT, tag("define-consequence", S, name="C")),
    "direction `backward`": tree(set_house("h1", True, direction="backward") + S),
    "`a` is not a house event": tree(set_house("a", True) + S),
    "`nowhere` is not defined": tree(formula(tag("or", ref("a"), ref("nowhere"))) + S),
    "parameter `p` has no value": tree(expression(P) + S),
    "has no sequence `X`": tree(to("X")),
    "has no functional event `X`": tree(fork("X", S, T)),
    "there is no event tree `E`": document(),
    "`E` is defined twice": tree(SPLIT, event_tree("E", S)),
    "`S` is defined twice": tree(SPLIT, sequences="S S T"),
    "loop: B -> B": tree(tag("branch", name="B"), more=branch("B", tag("branch", name="B"))),
    "loop: again -> again": tree(to("again"), more=LINK),
    "can stand only in": tree(tag("event-tree", name="E") + S),
    "must end in a fork": tree(formula("g")),
    "asks for 3 of 2": tree(formula(tag("atleast", ref("a"), ref("b"), min=3)) + S),
    "value 5 is not a probability": tree(expression(5) + SPLIT),
    "is -1": tree(expression(tag("exponential", *[tag("float", value=-1)] * 2)) + S),
    "cannot be added up": tree(fork("F", expression(0.7) + S, expression(0.6) + S)),
    "collects nothing": tree(fork("F", S, formula("g") + S)),
    "needs a unit": document(
        event_tree("E", SPLIT),
        start=initiating(tag("attributes", tag("attribute", name="fta-frequency", value="0.1"))),
    ),
    "limit of 10,000 paths": doubling(30),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_costs_the_file_only_its_event_trees(words):
    model, plain = fta_cli.loads(FAULTS[words]), fta_cli.loads(document(start=""))
    assert (model.top, *model.gates, *model.events) == (plain.top, *plain.gates, *plain.events)
    assert any(words in warning.message for warning in model.warnings)
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.sequences(model)


def summary(model):
    result = fta_cli.sequences(model)
    rows = {(r.tree, r.name, r.end): (r.probability, r.frequency) for r in result.sequences}
    numbers = {(*key, i): pair[i] for key, pair in rows.items() for i in (0, 1)}
    return {**numbers, **result.ends, "": result.total}


def test_the_sample_survives():
    model = fta_cli.load(SAMPLES / "shared-power.yaml")
    back = through(model)
    assert summary(back) == near(summary(model))
    assert back.gates.keys() == model.gates.keys()
    assert back.events["leak"].label == "Gas leaks"


def random_list(seed):
    """Sequences that overlap, leave gaps and share names, with names that XML cannot spell."""
    rng = random.Random(seed)
    barriers = ["no power", "no.power", "c", "pump"]

    def path():
        return {word: rng.sample(barriers, rng.randint(0, 2)) for word in ("works", "fails")}

    def sequences():
        ends = [{}, {"end": "big fire"}, {"end": "safe"}]
        names = ["1", "c", "late one"]
        return {
            n: {"paths": [path(), path()][: rng.randint(1, 2)], **rng.choice(ends)} for n in names
        }

    initiators = {"tree 1": "gas leak", "pump": rng.choice(["gas leak", "trip"])}
    return {
        "parameters": {"f": "2/y"},
        "event_trees": {
            n: {"initiator": i, "sequences": sequences()} for n, i in initiators.items()
        },
        "gates": {"pump": {"or": ["c", "no power"]}},
        "events": {
            "no power": 0.1,
            "no.power": 0.2,
            "c": 0.3,
            "gas leak": {"frequency": rng.choice(["0.1/y", "f", "3 * f"])},
            **({"trip": {"frequency": "1/y"}} if "trip" in initiators.values() else {}),
        },
    }


@pytest.mark.parametrize("seed", range(25))
def test_any_list_of_sequences_is_written_exactly(seed, scram, tmp_path):
    model = model_of(random_list(seed))
    text = write_model(model, "open-psa")[0]
    back = fta_cli.loads(text)
    assert summary(back) == near(summary(model))
    assert back.top == model.top
    ours = sorted(row.probability for row in fta_cli.sequences(model).sequences)
    assert sorted(by_scram(text, tmp_path).values()) == near(ours, 1e-5)


def test_a_long_path_is_written_in_shallow_pieces(scram, tmp_path):
    events = {f"e{i}": 0.99 for i in range(300)}
    trees = {"E": {"initiator": "I", "sequences": {"S": {"fails": list(events)}}}}
    model = model_of({"event_trees": trees, "events": {**events, "I": {"frequency": "1/y"}}})
    assert probabilities(through(model)) == near({"S": 0.99**300})
    assert by_scram(write_model(model, "open-psa")[0], tmp_path) == near({"S": 0.99**300}, 1e-5)


@pytest.mark.parametrize(
    ("initiator", "barrier", "words"),
    [("g", "a", "is a gate"), ("I", "g", "use too"), ("r", "a", "no `frequency`")],
)
def test_an_initiator_that_the_format_lacks_is_refused(initiator, barrier, words):
    spec = {
        "event_trees": {"E": {"initiator": initiator, "sequences": {"S": {"fails": [barrier]}}}},
        "gates": {"g": {"and": ["I", "a"]}},
        "events": {"I": {"frequency": "1/y"}, "a": 0.1, "r": {"rate": "1/y"}},
    }
    with pytest.raises(fta_cli.ModelError, match=words):
        write_model(model_of(spec), "open-psa")


def test_a_sequence_that_nothing_reaches_is_named():
    model = fta_cli.loads(tree(SPLIT, sequences="S T U"))
    assert "no path reaches the sequence `U`" in [warning.message for warning in model.warnings]


def test_galileo_gets_the_fault_tree_alone():
    text = tree(set_house("h1", True) + SPLIT)
    written, warnings = write_model(fta_cli.loads(text), "galileo")
    assert written == write_model(fta_cli.loads(document(start="")), "galileo")[0]
    assert "the event tree `E`" in warnings[0].message
    with pytest.raises(fta_cli.ModelError, match="Galileo cannot hold the event tree `gas_leak`"):
        write_model(fta_cli.load(SAMPLES / "shared-power.yaml"), "galileo")


def test_a_law_of_time_gives_its_mean_and_leaves_the_top_alone():
    law = tag("exponential", tag("float", value=1e-3), tag("system-mission-time"))
    rest = tag("sub", tag("float", value=1), law)
    text = tree(fork("F", expression(rest) + S, expression(law) + T))
    assert fta_cli.quantify(fta_cli.loads(text)).unavailability == close(0.1)
    model, expected = fta_cli.loads(text, time=1000), {"S": 1 - 1 / math.e, "T": 1 / math.e}
    for form in (model, through(model), through(model, "yaml")):
        assert probabilities(form) == near(expected, 1e-7)


def test_members_of_a_common_cause_group_are_barriers(scram, tmp_path):
    members = [tag("basic-event", name=name) for name in "xy"]
    group = tag(
        "define-CCF-group",
        tag("members", *members),
        tag("distribution", tag("float", value=0.1)),
        tag("factor", tag("float", value=0.2), level=2),
        name="C",
        model="beta-factor",
    )
    second = fork("G", formula(tag("not", members[1])) + S, formula(members[1]) + T)
    text = tree(fork("F", formula(members[0]) + second), group)
    model, expected = fta_cli.loads(text), {"S": 0.98 * 0.08 * 0.92, "T": 0.02 + 0.98 * 0.08**2}
    assert probabilities(model) == probabilities(through(model)) == near(expected)
    assert by_scram(write_model(model, "open-psa")[0], tmp_path) == near(expected, 1e-5)


def test_a_branch_that_cannot_be_used_does_not_stop_the_fault_tree(fta):
    growing = '<mul><float value="1e-5"/><system-mission-time/></mul>'
    text = f"""<opsa-mef><define-initiating-event name="I" event-tree="T"/>
    <define-event-tree name="T"><define-sequence name="S"/><initial-state>
    <collect-expression>{growing}</collect-expression><sequence name="S"/></initial-state>
    </define-event-tree><define-fault-tree name="FT">
    <define-gate name="top"><basic-event name="b"/></define-gate>
    <define-basic-event name="b"><float value="0.1"/></define-basic-event>
    </define-fault-tree></opsa-mef>"""
    converted = fta("convert", stdin=text)
    assert "event tree `T`; it is left out" in converted.err
    assert fta_cli.quantify(fta_cli.loads(converted.out)).unavailability == 0.1
    assert fta("report", "--time", "1e6", "-o", "report.html", stdin=text).code == 0
