"""Every kind of gate goes through every command, writer and drawing. An unknown kind fails."""

import itertools
import math

import pytest

import fta_cli
from fta_cli.cli.main import COMMANDS
from fta_cli.engine.quantify import METHODS
from fta_cli.model.gate_kinds import GATE_KINDS
from fta_cli.model.tree import Gate
from fta_cli.output.drawing import symbols
from fta_cli.output.parts.gates import kind_of
from tests.support import close, model_of

EVENTS = {"a": 0.1, "b": 0.2, "c": 0.4}
# Written apart from GATE_KINDS, so that a new kind needs its meaning stated here too.
OCCURS = {
    "and": all,
    "or": any,
    "atleast": lambda state: sum(state) >= 2,
    "not": lambda state: not state[0],
    "nand": lambda state: not all(state),
    "nor": lambda state: not any(state),
    "xor": lambda state: sum(state) % 2 == 1,
    "inhibit": all,
    "priority_and": all,
}
RUNS = {
    "sweep": ["--vary a=0.1,0.2"],
    "cutsets": ["", "--steps", "--algorithm micsup --steps", "--prime-implicants"],
    "pathsets": ["", "--steps", "--algorithm micsup --steps", "--prime-implicants"],
    "quantify": [f"--method {method} --steps --gates" for method in METHODS],
    "uncertainty": ["--samples 10"],
    "structure": ["", "--success", "--format latex"],
    "classify": ["a"],
    "draw": ["--format svg --highlight a", "--format dot", "--format mermaid"],
    "report": ["-o report.html"],
    "check": ["--max-probability 0.999"],
    "diff": ["tree.json"],
}
every_kind = pytest.mark.parametrize("kind", GATE_KINDS)


def tree(kind):
    inputs = list(EVENTS)[: GATE_KINDS[kind].max_inputs]
    gate = {"type": kind, "inputs": inputs}
    if GATE_KINDS[kind].needs == "k":
        gate["k"] = 2
    events = {name: EVENTS[name] for name in inputs}
    return {"mission_time": 100, "gates": {"T": gate}, "events": events}


def unavailability(kind):
    values = tree(kind)["events"].values()
    return sum(
        math.prod(p if failed else 1 - p for p, failed in zip(values, state, strict=True))
        for state in itertools.product((False, True), repeat=len(values))
        if OCCURS[kind](state)
    )


@every_kind
def test_every_command(fta, kind):
    assert fta("convert", "-o", "tree.json", stdin=tree(kind)).code == 0
    for command in sorted(set(COMMANDS) - {"example", "schema", "completion", "sequences"}):
        for options in RUNS.get(command, [""]):
            outcome = fta(command, "tree.json", *options.split())
            assert outcome.code == 0, (command, options, outcome.err)


@every_kind
def test_as_a_barrier(fta, kind):
    spec = tree(kind)
    spec["events"]["I"] = {"frequency": 2}
    sequences = {"bad": {"fails": "T", "end": "x"}, "good": {"works": "T", "end": "y"}}
    spec["event_trees"] = {"E": {"initiator": "I", "sequences": sequences}}
    result, q = fta_cli.sequences(model_of(spec)), unavailability(kind)
    assert result.ends == {"x": close(2 * q), "y": close(2 * (1 - q))}
    assert result.exact == (kind != "priority_and")


@every_kind
@pytest.mark.parametrize("method", ["exact", "truth-table", "gate", "pivotal"])
def test_the_probability(kind, method):
    result = fta_cli.quantify(model_of(tree(kind)), method=method)
    assert result.unavailability == close(unavailability(kind))


@every_kind
@pytest.mark.parametrize(
    "option",
    [
        *[f"--to={name}" for name in ("yaml", "json", "open-psa", "galileo")],
        *[f"--form={name}" for name in ("cut", "path", "success", "diagram")],
    ],
)
def test_a_writer_keeps_the_meaning_or_refuses(fta, kind, option):
    outcome, expected = fta("convert", option, stdin=tree(kind)), unavailability(kind)
    if option in ("--to=galileo", "--form=diagram") and not GATE_KINDS[kind].monotone:
        assert outcome.code == 2 and "`T`" in outcome.err
        return
    if option == "--to=galileo" and GATE_KINDS[kind].sequential:
        assert " pand " in outcome.out and "fta does not read" in outcome.err
        return
    result = fta_cli.quantify(fta_cli.loads(outcome.out))
    actual = result.availability if option == "--form=success" else result.unavailability
    assert actual == close(expected)


def test_each_kind_has_its_own_symbol_and_word():
    gates = [model_of(tree(kind)).gates["T"] for kind in GATE_KINDS]
    assert len(set(map(symbols.gate_symbol, gates))) == len(GATE_KINDS)
    assert len(set(map(kind_of, gates))) == len(GATE_KINDS)


@pytest.mark.parametrize("use", [symbols.gate_symbol, symbols.input_y, kind_of])
def test_an_unknown_kind_is_not_drawn(use):
    with pytest.raises(KeyError, match="spare"):
        use(Gate("T", "spare", ("a", "b")))


@pytest.mark.parametrize("method", METHODS)
def test_an_unknown_kind_is_not_analysed(method):
    model = model_of(tree("and"))
    model = model._replace(gates={"T": model.gates["T"]._replace(kind="spare")})
    with pytest.raises(KeyError, match="spare"):
        fta_cli.quantify(model, method=method)
