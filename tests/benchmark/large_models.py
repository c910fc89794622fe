"""Large models of several shapes, each in Open-PSA and in block and flow YAML."""

import math
import random

FORMS = ("xml", "block.yaml", "flow.yaml")
P = 0.001  # of every event


def wide(size):
    """Pairs under one OR. Like each shape, it returns the gates and their exact probability."""
    gates = {"top": ("or", [f"g{i}" for i in range(size)])}
    gates.update({f"g{i}": ("and", [f"a{i}", f"b{i}"]) for i in range(size)})
    return gates, -math.expm1(size * math.log1p(-P * P))


def deep(size):
    """A chain, in which AND and OR take turns."""
    gates = {f"g{i}": ("and" if i % 2 else "or", [f"e{i}", f"g{i + 1}"]) for i in range(size)}
    gates[f"g{size}"] = ("or", [f"e{size}"])
    return gates, P / (1 - (1 - P) * P)  # q = P + (1 - P) P q


def systems(size):
    """Systems of ten gates under one OR. The gates of a system share its twelve events."""
    rng, count = random.Random(1), size // 10
    designs = [_design(rng) for _ in range(20)]
    gates = {"top": ("or", [f"s{s}g0" for s in range(count)])}
    for s in range(count):
        for name, (kind, inputs) in designs[s % 20].items():
            gates[f"s{s}{name}"] = (kind, [f"s{s}{i}" for i in inputs])
    logs = [math.log1p(-_enumerated(design)) for design in designs]
    return gates, -math.expm1(sum(logs[s % 20] for s in range(count)))


def _design(rng):
    gates = {}
    for g in range(10):
        inputs = [f"g{below}" for below in range(3 * g + 1, min(3 * g + 4, 10))]
        inputs += [f"e{e}" for e in rng.sample(range(12), 1 if inputs else 3)]
        gates[f"g{g}"] = ("and" if g in (0, 4, 7) else "or", inputs)
    return gates


def _enumerated(design):
    total = 0.0
    for state in range(1 << 12):
        occurs = {f"e{e}": state >> e & 1 for e in range(12)}
        for name, (kind, inputs) in reversed(design.items()):
            occurs[name] = (all if kind == "and" else any)(occurs[i] for i in inputs)
        if occurs["g0"]:
            total += P ** state.bit_count() * (1 - P) ** (12 - state.bit_count())
    return total


SHAPES = ((wide, False), (deep, False), (systems, True))  # and whether it has labels


def text_of(gates, form, labels):
    names = dict.fromkeys(name for _, inputs in gates.values() for name in inputs)
    events = [name for name in names if name not in gates]
    write = {"xml": _xml, "block.yaml": _block, "flow.yaml": _flow}[form]
    return "\n".join(write(gates, events, labels)) + "\n"


def _xml(gates, events, labels):
    yield '<opsa-mef>\n<define-fault-tree name="large">'
    for name, (kind, inputs) in gates.items():
        yield f'<define-gate name="{name}">'
        if labels:
            yield f"<label>No flow from {name}</label>"
        yield f"<{kind}>"
        yield from (f'<{"gate" if i in gates else "basic-event"} name="{i}"/>' for i in inputs)
        yield f"</{kind}>\n</define-gate>"
    yield "</define-fault-tree>\n<model-data>"
    for name in events:
        yield f'<define-basic-event name="{name}">'
        if labels:
            yield f"<label>Valve {name} sticks</label>"
        yield f'<float value="{P}"/>\n</define-basic-event>'
    yield "</model-data>\n</opsa-mef>"


def _block(gates, events, labels):
    yield "gates:"
    for name, (kind, inputs) in gates.items():
        yield f"  {name}:"
        if labels:
            yield f"    label: No flow from {name}"
        yield f"    {kind}:"
        yield from (f"      - {i}" for i in inputs)
    yield "events:"
    for name in events:
        yield f"  {name}:"
        if labels:
            yield f"    label: Valve {name} sticks"
        yield f"    probability: {P}"


def _flow(gates, events, labels):
    yield "gates:"
    for name, (kind, inputs) in gates.items():
        label = f", label: No flow from {name}" if labels else ""
        yield f"  {name}: {{{kind}: [{', '.join(inputs)}]{label}}}"
    yield "events:"
    for name in events:
        if labels:
            yield f"  {name}: {{probability: {P}, label: Valve {name} sticks}}"
        else:
            yield f"  {name}: {P}"
