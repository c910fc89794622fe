"""Checks the event trees, and makes a gate of each sequence and of each end state."""

from __future__ import annotations

from collections.abc import Iterable

from fta_cli.model.diagnostics import Location, did_you_mean, listed
from fta_cli.model.draft import Draft, Reference
from fta_cli.model.event_tree import AccidentSequence, EventTree, Path, lookalike_ends
from fta_cli.model.expression import Call
from fta_cli.model.outcomes import overlap
from fta_cli.model.tree import Gate

_LEFT_OUT = "the event trees are left out"


def add_sequence_gates(draft: Draft, wanted: str | None) -> None:
    """A sequence is its initiator, and its failures, and none of the failures that it avoids."""
    if draft.event_tree_faults:
        _leave_out(draft, wanted)
    maker = _Maker(draft)
    ends: dict[str, list[Reference]] = {}
    for tree in draft.event_trees.values():
        if not _is_sound(draft, tree):
            draft.broken.update(tree.gates, tree.ends)
            continue
        for sequence in tree.sequences:
            gate = maker.sequence(tree, sequence)
            if sequence.end:
                ends.setdefault(sequence.end, []).append(Reference(gate, sequence.location))
    for end, sequences in ends.items():
        maker.named(Gate(end, "or", (), location=sequences[0].location), sequences, "an end state")
    draft.diagnostics += lookalike_ends({end: gates[0].location for end, gates in ends.items()})


def _leave_out(draft: Draft, wanted: str | None) -> None:
    """All of them, since an end state that lacked one tree would be too low."""
    is_needed = wanted not in (None, *draft.gates, *draft.aliases)
    for fault in draft.event_tree_faults:
        note = fault._replace(severity="warning", message=f"{fault.message}; {_LEFT_OUT}")
        draft.diagnostics.append(fault if is_needed else note)
    draft.event_trees.clear()


def _is_sound(draft: Draft, tree: EventTree) -> bool:
    before, barriers = len(draft.diagnostics), set(tree.barriers)
    if not tree.sequences:
        message = f"event tree `{tree.name}` has no sequences"
        draft.warn("no-sequences", message, tree.location, "it adds nothing to any total")
    asked: set[str] = set()
    for sequence in tree.sequences:
        for works, fails in sequence.paths:
            asked.update(works, fails)
            for name in (name for name in (*works, *fails) if name not in barriers):
                message = f"`{name}` is not among the barriers of `{tree.name}`"
                advice = did_you_mean(name, tree.barriers) or "add it to `barriers`"
                draft.error("unknown-name", message, sequence.location, advice)
            for name in (name for name in works if name in fails):
                message = f"in sequence `{sequence.name}`, `{name}` both works and fails"
                draft.warn("impossible", message, sequence.location, "so that never occurs")
    if draft.has_errors(before):
        return False
    for name in (name for name in tree.barriers if name not in asked):
        draft.blocks.append(Reference(name, tree.location))
        message = f"no sequence of `{tree.name}` asks the barrier `{name}`"
        draft.warn("unused-barrier", message, tree.location, "it has no effect")
    if pair := overlap(tree):
        message = f"the sequences {listed(pair)} of `{tree.name}` overlap: both can occur"
        advice = (
            "one barrier should work in one and fail in the other; totals count an outcome once"
        )
        place = next(s.location for s in tree.sequences if s.name == pair[1])
        draft.warn("overlap", message, place, advice)
    return True


class _Maker:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.taken = {name for gate in draft.gates.values() for name in gate.inputs}
        self.taken.update(draft.gates, draft.events)
        for tree in draft.event_trees.values():
            self.taken.update(tree.names, tree.gates, tree.ends)
        self.successes: dict[str, str] = {}

    def sequence(self, tree: EventTree, sequence: AccidentSequence) -> str:
        name, where = tree.gate_of(sequence), tree.location
        ways = [self._states(path, where) for path in sequence.paths]
        if len(ways) == 1 or not all(ways):
            states = min(ways, key=len)
        else:
            paths = [self._unnamed(f"{name}#{i}", "and", w, where) for i, w in enumerate(ways, 1)]
            states = [self._unnamed(f"{name}#paths", "or", paths, where)]
        gate = Gate(name, "and", (), 0, sequence.label, sequence.notes, False, sequence.location)
        inputs = [Reference(n, where) for n in dict.fromkeys([tree.initiator, *states])]
        self.named(gate, inputs, "a sequence")
        return name

    def named(self, gate: Gate, inputs: list[Reference], what: str) -> None:
        draft = self.draft
        if other := draft.gates.get(gate.name) or draft.events.get(gate.name):
            kind = "a gate" if isinstance(other, Gate) else "an event"
            message = f"`{gate.name}` is both {what} and {kind}"
            advice = f"the other is at {other.location}; rename one"
            draft.error("conflict", message, gate.location, advice)
        else:
            draft.add_gate(gate, inputs)
            draft.sequence_gates.add(gate.name)

    def _states(self, path: Path, where: Location) -> list[str]:
        for barrier in path.works:
            if barrier not in self.successes:
                self.successes[barrier] = self._unnamed(f"{barrier} works", "not", [barrier], where)
        return list(dict.fromkeys([*path.fails, *[self.successes[name] for name in path.works]]))

    def _unnamed(self, name: str, kind: str, inputs: Iterable[str], where: Location) -> str:
        while name in self.taken:
            name += "'"
        self.taken.add(name)
        gate = Gate(name, kind, (), inline=True, location=where)
        self.draft.add_gate(gate, [Reference(other, where) for other in inputs])
        self.draft.sequence_gates.add(name)
        return name


def implied_top(draft: Draft) -> str:
    """The one end state, or the one sequence. Where there are more, none: ""."""
    trees = draft.event_trees.values()
    tops = {s.end or tree.gate_of(s) for tree in trees for s in tree.sequences}
    return tops.pop() if len(tops) == 1 and tops <= draft.gates.keys() else ""


def place_checks(draft: Draft) -> None:
    """A check with no gate is on the one end state, whichever top is chosen."""
    if draft.top or not draft.sequence_gates:
        return
    for i, check in enumerate(draft.checks):
        if check.gate is None:
            draft.checks[i] = check._replace(gate=implied_top(draft) or None)
        if draft.checks[i].gate is None and not draft.broken:
            message = "this check could be on any sequence or end state"
            draft.error("several-tops", message, check.location, "give it a `gate`")


def check_idle_gates(draft: Draft, roots: Iterable[str]) -> None:
    for name in () if draft.broken or draft.has_errors() else roots:
        if name not in draft.offered_tops:
            message = f"gate `{name}` feeds no event tree"
            draft.warn("unused-gate", message, draft.gates[name].location, "it has no effect")


def check_initiators(draft: Draft) -> None:
    """A probability is no frequency, and a user who means one per year must say so."""
    for tree in draft.event_trees.values():
        event = draft.events.get(tree.initiator)
        if event is None or (event.law is None and event.house is None):
            continue
        if not isinstance(event.law, Call):
            message = f"the initiator `{event.name}` of `{tree.name}` has no frequency"
            advice = "give it one, such as `frequency: 0.1/y`"
            if event.house is not None:
                advice = "it cannot be true or false; a frequency of 0 switches it off"
            draft.error("no-frequency", message, event.location, advice)


def drop_broken_trees(draft: Draft, dropped: set[str]) -> None:
    """Where the top is elsewhere, an undefined name under a barrier is no error yet."""
    if not dropped.isdisjoint(draft.sequence_gates):
        faults = [d for d in draft.diagnostics if d.code == "unknown-name"]
        for fault in faults:
            cause = fault.message.partition(", so ")[0]
            draft.event_tree_faults.append(fault._replace(severity="error", message=cause))
        first = next(iter(draft.event_trees.values()))
        if not draft.has_errors():
            message = f"{_LEFT_OUT}, since a name that they need is not defined"
            draft.warn("unknown-name", message, first.location)
        draft.event_trees.clear()
        draft.sequence_gates.clear()
