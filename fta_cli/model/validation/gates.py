"""Checks the gates: their inputs, and that they form no loop."""

from __future__ import annotations

from fta_cli.model.diagnostics import ModelError
from fta_cli.model.draft import Draft
from fta_cli.model.graph import dependency_order, show_loop
from fta_cli.model.tree import Gate

MAX_LOOPS = 20


def check_gates(draft: Draft) -> None:
    for gate in list(draft.gates.values()):
        inputs = gate.inputs
        # Most gates are an AND or an OR of distinct inputs, and nothing can be wrong with those.
        if gate.kind not in ("and", "or") or not 0 < len(set(inputs)) == len(inputs):
            _check_gate(draft, gate)


def _check_gate(draft: Draft, gate: Gate) -> None:
    name, kind, logic, count = gate.name, gate.kind, gate.logic, len(gate.inputs)
    what = f"this `{kind}`" if gate.inline else f"gate `{name}`"
    if name in draft.broken:
        return
    if not count:
        draft.error("no-inputs", f"{what} has no inputs", gate.location, "give it at least one")
    elif logic.max_inputs is not None and count > logic.max_inputs:
        allowed = "one input" if logic.max_inputs == 1 else f"up to {logic.max_inputs} inputs"
        advice = "use `nor` for none of them, or `nand` for not all of them"
        message = f"`{kind}` takes {allowed}, not {count}"
        draft.error("input-count", message, gate.location, advice if logic.negates else "")
    elif count < logic.min_inputs and logic.has_condition:
        message = f"`{kind}` needs an input and a condition"
        draft.error("input-count", message, gate.location, "list the condition last")
    elif count < logic.min_inputs:
        draft.error("input-count", f"`{kind}` needs {logic.min_inputs} inputs", gate.location)
    elif logic.needs == "k" and not 1 <= gate.k <= count:
        message = f"{what} asks for {gate.k} of {count} inputs"
        draft.error("k-range", message, gate.location, f"k must be from 1 to {count}")
    if logic.sequential:
        message = f"{what} is a priority AND, and is analysed as `and`"
        draft.warn("priority-and", message, gate.location, "the order of failures is ignored")
    if len(set(gate.inputs)) == count:
        return
    seen = set()
    for repeated, location in draft.inputs[name]:
        if repeated in seen:
            message = f"`{repeated}` is an input of {what} more than once"
            if logic.counts_inputs:
                advice = "it would count twice; give each item a name of its own"
                draft.error("repeated-input", message, location, advice)
            else:
                advice = "one name is one event, so the repeat changes nothing"
                draft.warn("repeated-input", message, location, advice)
        seen.add(repeated)
    if not (logic.counts_inputs or logic.has_condition):
        draft.gates[name] = gate._replace(inputs=tuple(dict.fromkeys(gate.inputs)))


def order_gates(draft: Draft) -> list[str]:
    loops: list[list[str]] = []

    def report(loop: list[str]) -> None:
        loops.append(loop)
        closing = next(r for r in draft.inputs[loop[-2]] if r.name == loop[-1])
        message = f"the gates form a loop: {show_loop(loop)}"
        draft.error("loop", message, closing.location, "a gate cannot feed itself; cut one link")
        if len(loops) == MAX_LOOPS:
            raise ModelError(*draft.diagnostics)

    order = dependency_order({name: gate.inputs for name, gate in draft.gates.items()}, report)
    if loops:
        draft.broken.add(loops[0][0])
    return order


def check_inputs(draft: Draft, top: str | None, order: list[str]) -> set[str]:
    """Report unknown inputs. Return the gates outside the top's tree that they leave undefined."""
    known = {*draft.gates, *draft.events}
    for name, location in draft.blocks:
        if name not in known and name not in draft.broken:
            advice = draft.hint(name, known) or "define it as a gate or an event"
            draft.error("unknown-name", f"`{name}` is not defined", location, advice)
    faulty = [gate.name for gate in draft.gates.values() if not known.issuperset(gate.inputs)]
    if not faulty:
        return set()
    under = {top} if top else set(order)
    for name in reversed(order):
        if name in under:
            under.update(draft.gates[name].inputs)
    for gate in faulty:
        for name, location in draft.inputs[gate]:
            if name in known or name in draft.broken:
                continue
            advice = draft.hint(name, known) or "define it as a gate or an event"
            message = f"`{name}` is not defined"
            if gate in under:
                draft.error("unknown-name", message, location, advice)
            else:
                message += f", so `{gate}` and what it feeds are left out (`{top}` needs neither)"
                draft.warn("unknown-name", message, location, advice)
    dropped = set(faulty)
    for name in order:
        if not dropped.isdisjoint(draft.gates[name].inputs):
            dropped.add(name)
    return dropped
