"""Rewrites that keep every output's function and make its decision diagram cheaper to build."""

from __future__ import annotations

from collections import defaultdict

from fta_cli.kernel import FALSE, TRUE
from fta_cli.kernel.boolean_circuit import ODD, Circuit

MAX_ROUNDS = 8
MAX_TRACKED = 4096  # shared signals, each of which takes two bits at every gate


def simplify(circuit: Circuit) -> Circuit:
    circuit = _flatten(circuit)
    size = None
    for _ in range(MAX_ROUNDS):
        uses = circuit.uses()
        before, size = size, sum(uses)
        if max(uses) < 2 or (before is not None and size > 0.99 * before):
            break
        circuit = _flatten(_factor(_flatten(_propagate(_group(circuit)))))
    return circuit


def _propagate(circuit: Circuit) -> Circuit:
    """Under an AND, its other operands may be taken as true: a·(a + b) = a, at any depth."""
    uses = circuit.uses()
    gates = circuit.live(uses)
    shared = [signal for signal, count in enumerate(uses) if count > 1][:MAX_TRACKED]
    bit = {2 * s + sign: 1 << 2 * i + sign for i, s in enumerate(shared) for sign in (0, 1)}
    # For each gate, the operands that are true on every way down to it.
    known = {output >> 1: 0 for output in circuit.outputs}
    for signal in reversed(gates):
        operands, context = circuit.operands[signal], known[signal]
        if circuit.is_and(signal):
            for operand in operands:
                context |= bit.get(operand, 0)
        for operand in operands:
            if operand >> 1 > circuit.events:
                known[operand >> 1] = known.get(operand >> 1, context) & context

    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        context, operands = known[signal], []
        for o in circuit.operands[signal]:
            if context and o in bit and context & (bit[o] | bit[o ^ 1]):
                operands.append(TRUE if context & bit[o] else FALSE)
            else:
                operands.append(image[o])
        return new.gate(circuit.thresholds[signal], operands)

    return circuit.rebuilt(gates, rule)


def _factor(circuit: Circuit) -> Circuit:
    """Take out what the inputs of a gate have in common: (a + x)·(a + y) = a + x·y."""
    uses = circuit.uses()

    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        k, old = circuit.thresholds[signal], circuit.operands[signal]
        operands = [image[o] for o in old]
        if k == len(old):
            return _factor_and(new, operands, {image[o] for o in old if uses[o >> 1] > 1})
        sign = operands[0] & 1
        if k != ODD and all(o & 1 == sign and new.is_and(o >> 1) for o in operands):
            parts = [set(new.operands[o >> 1]) for o in operands]
            if common := set.intersection(*parts):
                rests = [new.all_of(part - common) for part in parts]
                return (
                    new.all_of([*common, new.gate(len(old) - k + 1 if sign else k, rests)]) ^ sign
                )
        return new.gate(k, operands)

    return circuit.rebuilt(circuit.live(uses), rule)


def _factor_and(new: Circuit, operands: list[int], shared: set[int]) -> int:
    parts = {o: new.operands[o >> 1] for o in operands if o & 1 and new.is_and(o >> 1)}
    if len(parts) < 2:
        return new.all_of(operands)
    holders = defaultdict(list)
    for operand, part in parts.items():
        for member in part:
            holders[member].append(operand)
    kept = set(operands)
    for group in sorted(holders.values(), key=len, reverse=True):
        group = [operand for operand in group if operand in kept]
        # A shared gate stays for its other users, so it is split only for a factor of them all.
        if len(group) < 2 or (len(group) < len(parts) and not shared.isdisjoint(group)):
            continue
        common = set(parts[group[0]]).intersection(*[parts[operand] for operand in group])
        rests = [new.all_of(set(parts[operand]) - common) for operand in group]
        kept.difference_update(group)
        kept.add(new.all_of([*common, new.any_of(rests)]) ^ 1)
    return new.all_of(kept)


def _flatten(circuit: Circuit) -> Circuit:
    """Merge an AND into the AND that alone uses it."""
    uses, operands = circuit.uses(), circuit.operands
    ands = {signal for signal in circuit.live(uses) if circuit.is_and(signal)}
    sole = {2 * signal for signal in ands if uses[signal] == 1}
    merged = {operand for signal in ands for operand in operands[signal] if operand in sole}

    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        if signal not in ands:
            return new.gate(circuit.thresholds[signal], [image[o] for o in operands[signal]])
        found = list(operands[signal])
        for operand in found:
            if operand in merged:
                found += operands[operand >> 1]
        return new.all_of([image[operand] for operand in found if operand not in merged])

    return circuit.rebuilt((s for s in circuit.live(uses) if 2 * s not in merged), rule)


def _group(circuit: Circuit) -> Circuit:
    """Give operands that always stand together, in several ANDs, one gate of their own."""
    uses = circuit.uses()
    gates = circuit.live(uses)
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for signal in filter(circuit.is_and, gates):
        for operand in circuit.operands[signal]:
            parents[operand].append(signal)
    together: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for operand, signals in parents.items():
        if len(signals) > 1:
            together[tuple(signals)].append(operand)
    groups: defaultdict[int, list[list[int]]] = defaultdict(list)
    for owners, members in together.items():
        if len(members) > 1:
            for signal in owners:
                groups[signal].append(members)
    return with_groups(circuit, gates, groups) if groups else circuit


def with_groups(circuit: Circuit, gates: list[int], groups: dict[int, list[list[int]]]) -> Circuit:
    """Replace each group of an AND's operands by their own AND."""

    def rule(new: Circuit, signal: int, image: list[int]) -> int:
        operands = circuit.operands[signal]
        if signal not in groups:
            return new.gate(circuit.thresholds[signal], [image[operand] for operand in operands])
        grouped = {operand for group in groups[signal] for operand in group}
        parts = [new.all_of([image[operand] for operand in group]) for group in groups[signal]]
        return new.all_of(parts + [image[o] for o in operands if o not in grouped])

    return circuit.rebuilt(gates, rule)
