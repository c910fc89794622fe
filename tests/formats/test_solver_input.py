"""The fault trees of SAPHIRE's `.JSInp` files."""

import json
import random

import pytest

from fta_cli import FtaError, ModelError, loads, quantify
from fta_cli.formats.saphire.solver_input import SolverInput
from fta_cli.formats.source import decode
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.tree import Gate
from fta_cli.model.validate import validate
from tests.support import close


def event(number, name, value, calctype="1"):
    return {"id": str(number), "name": name, "value": value, "calctype": calctype}


def gate(number, kind, **inputs):
    return {"gateid": number, "gatetype": kind, **inputs}


def tree(ftid, top, evid, *gates):
    return {"ftheader": {"ftid": ftid, "gtid": top, "evid": evid}, "gatelist": list(gates)}


def sample():
    names = ["PUMPS", "POWER", "VESSEL", "VOTE"]
    return {
        "header": {"eventtree": {"name": "LEAK", "initevent": 9}},
        "sysgatelist": [{"id": i, "name": name} for i, name in enumerate(names, 1)],
        "faulttreelist": [
            tree(
                *(1, 1, 20),
                gate(1, "or", gateinput=[5], eventinput=[3, 5]),
                gate(5, "and", eventinput=[1, 2, 4]),
            ),
            tree(
                *(2, 2, 21),
                gate(2, "and", compgateinput=[5], compeventinput=[3]),
                gate(5, "or", eventinput=[1, 2]),
            ),
            tree(3, 7, 6, {}),
            tree(4, 8, 22, gate(8, "2/3", eventinput=[1, 2, 3])),
        ],
        "sequencelist": [{"seqid": 1, "logiclist": [262145]}],
        "eventlist": [
            *(event(1, "A", 0.1), event(2, "B", 0.2, "3"), event(3, "C", 0.3, "J")),
            *(event(4, "ON", 0.5, "T"), event(5, "OFF", 0.5, "F"), event(6, "VESSEL", 0.05)),
            *(event(9, "IE", 2.0, "N"), event(20, "PUMPS", 1.0)),
        ],
    }


def text_of(data):
    return json.dumps({"version": "1.0", "saphiresolveinput": data})


@pytest.mark.parametrize(
    "top, expected",
    [
        ("PUMPS", 1 - 0.98 * 0.7),
        ("POWER", 0.9 * 0.8 * 0.7),
        ("VESSEL", 0.05),
        ("VOTE", 0.02 + 0.03 + 0.06 - 2 * 0.006),
    ],
)
def test_trees_go_by_their_names(top, expected):
    model = loads(text_of(sample()), top=top)
    assert quantify(model).unavailability == close(expected)
    assert not model.warnings


def test_two_events_with_one_name_stay_two():
    data = sample()
    data["eventlist"][1]["name"] = "A"
    assert quantify(loads(text_of(data), top="PUMPS")).unavailability == close(1 - 0.98 * 0.7)


def test_the_initiator_is_a_frequency_per_year():
    draft = Draft("a")
    solver_input = SolverInput(decode(text_of(sample()), "a"), draft)
    solver_input.read_fault_trees()
    law = draft.events[solver_input.initiator_name()].law
    assert (law.op, law.args) == ("frequency", (2 / 8760,))
    assert draft.offered_tops == [solver_input.gate_name(ftid) for ftid in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    "change, words",
    [
        ({"gatetype": "xor"}, "gate 5 of tree `PUMPS`: the gate type `xor`"),
        ({"gatetype": "2/4"}, "needs 4 inputs"),
        ({"numinputs": 9}, "not its `numinputs`"),
        ({"eventinput": [77]}, "gate 5 of tree `PUMPS` uses event 77"),
        ({"gateinput": [77]}, "uses gate 77"),
        ({"gateinput": [1]}, "form a loop"),
        ({"gateinput": [5]}, "form a loop"),
        ({"transferinput": [1]}, "`transferinput`"),
    ],
)
def test_what_is_not_understood_is_refused(change, words):
    data = sample()
    data["faulttreelist"][0]["gatelist"][1].update(change)
    with pytest.raises(ModelError, match=words):
        loads(text_of(data), top="PUMPS")


def test_any_value_in_any_place_gives_a_model_or_a_message():
    rng, loaded = random.Random(1), 0
    junk = [None, True, -1, 0, 1, 5, 1.5, 10**400, "", "x", "7", "N", [], {}, [[]], [{}], [1]]
    for _ in range(1500):
        data = holder = sample()
        while True:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.85):
                break
            holder = holder[key]
        holder[key] = rng.choice(junk)
        try:
            loads(text_of(data), file="a.JSInp", top="PUMPS")
            loaded += 1
        except FtaError as problem:
            assert all(d.location.file == "a.JSInp" for d in problem.diagnostics)
    assert 100 < loaded < 1400


def test_the_trees_of_a_plant_give_each_sequence_its_probability(shared):
    folder = shared / "models" / "plant"
    for file, expected in json.loads((folder / "expected.json").read_text()).items():
        draft = Draft(file)
        solver_input = SolverInput(decode((folder / file).read_bytes(), file), draft)
        solver_input.read_fault_trees()
        sequence, inputs = solver_input.data["sequencelist"][-1], []
        for number in sequence["logiclist"]:
            name = Reference(solver_input.gate_name(number & 0x3FFFF), solver_input.location)
            works = number >> 31
            inputs.append(draft.add_inline("s", Gate("", "not", ()), [name]) if works else name)
        draft.add_gate(Gate("s", "and", ()), inputs)
        rate = draft.events[solver_input.initiator_name()].law.args[0]
        assert rate * 8760 == close(expected["initiator_per_year"])
        exact = expected["sequences"][str(sequence["seqid"])]
        assert quantify(validate(draft, "s")).unavailability == close(exact, 1e-8), file


@pytest.mark.parametrize(("top", "names"), [("PUMPS", "`A` and `PUMPS`"), ("VESSEL", None)])
def test_process_flags_under_the_top_are_named(top, names):
    data = sample()
    for record in data["eventlist"]:
        record["processf"] = "W" if record["name"] in ("A", "PUMPS") else " "
    flagged = [w for w in loads(text_of(data), top=top).warnings if w.code == "process-flag"]
    assert [w.message.partition(": ")[2] for w in flagged] == ([names] if names else [])
