"""The compiled kernel and its twin simplify, split, order and solve a circuit alike."""

import random

import pytest

from fta_cli import kernel
from fta_cli.engine.bdd.circuit import ODD, Circuit
from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.kernel import twin


def random_circuit(seed, size):
    """With shared gates, votes, negations, constants, and outputs that lie inside others."""
    rng = random.Random(seed)
    circuit = Circuit(rng.randint(1, size))
    unused = [2 * signal for signal in range(1, circuit.events + 1)]
    known, sharing = [*unused, 0, 1], rng.choice([0.05, 0.3, 0.7])

    def operand():
        if unused and rng.random() > sharing:
            return unused.pop(rng.randrange(len(unused)))
        return rng.choice(known[-rng.choice([5, len(known)]) :]) ^ (rng.random() < 0.1)

    for _ in range(rng.randint(1, size)):
        operands = [operand() for _ in range(rng.choice([2, 2, 3, 3, 4, 6]))]
        k = rng.choice([*[1, len(operands)] * 6, 2, ODD])
        if (gate := circuit.gate(k, operands)) > 1:
            unused.append(gate)
            known.append(gate)
    circuit.outputs = [circuit.any_of(unused), *rng.choices(known, k=rng.choice([0, 0, 1, 4]))]
    return circuit


def netlist_of(circuit):
    gates = zip(circuit.thresholds, circuit.operands, strict=True)
    return circuit.events, [[k, *operands] for k, operands in gates if operands], circuit.outputs


def test_the_same_circuits_modules_and_orders(compiled):
    for seed in range(400):
        circuit = random_circuit(seed, (8, 30, 30, 200)[seed % 4])
        for step in ("simplify", "isolate"):
            assert compiled.find_modules(circuit) == twin.find_modules(circuit), seed
            ours, circuit = getattr(compiled, step)(circuit), getattr(twin, step)(circuit)
            assert vars(ours) == vars(circuit), (seed, step)
        net = netlist_of(circuit)
        order = twin.most_familiar_first(net)
        assert compiled.most_familiar_first(net) == order, seed
        assert compiled.closed_up(net, order) == twin.closed_up(net, order), seed
        assert compiled.balanced(net, order, 3) == twin.balanced(net, order, 3), seed
        for sign in (1, -1):
            assert compiled.largest_first(net, sign) == twin.largest_first(net, sign), seed


def test_the_same_diagram(compiled, monkeypatch):
    for seed in range(300):
        circuit, found = random_circuit(seed, 24), []
        p = [1 / (2 + event) for event in range(circuit.events)]
        for name in ("compiled", "python"):
            monkeypatch.setenv("FTA_KERNEL", name)
            tree = TreeDiagram(circuit, [f"e{event}" for event in range(circuit.events)])
            found.append((tree.members, tree.evaluate(p, [1 - x for x in p], tree.roots)))
        assert found[0][0] == found[1][0], seed
        assert found[0][1] == pytest.approx(found[1][1], rel=1e-12), seed


@pytest.mark.parametrize(
    ("threshold", "operands", "output"),
    [(2, (2, 8), 6), (3, (2, 4), 6), (0, (), 6), (2, (2, 4), 8)],
)
def test_a_malformed_circuit_is_refused(compiled, threshold, operands, output):
    with pytest.raises(ValueError):
        compiled.simplify(Circuit(2).with_gates([threshold], [operands], [output]))


def test_an_error_in_the_race_comes_through(core):
    def race(*netlist):
        raise KeyError("from the race")

    circuit = Circuit(3)
    circuit.outputs = [circuit.gate(2, [2, 4, 6])]
    with pytest.raises(KeyError, match="from the race"):
        kernel.for_circuits().solve_modules(circuit, {}, 0, race)
