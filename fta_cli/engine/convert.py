"""Other models of the same system: its cut-set, path-set and success trees, and its diagram."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from fta_cli.engine.measures.measure import initiators_among
from fta_cli.engine.messages.caveats import by_primes, ignores_sequence
from fta_cli.engine.solved_model import SolvedModel
from fta_cli.formats.source import MAX_NESTING, room_to_nest
from fta_cli.model.diagnostics import LimitError, ModelError, counted, error, listed, warning
from fta_cli.model.expression import Call
from fta_cli.model.numbers import complement, parse_number
from fta_cli.model.tree import SYSTEM, Event, Gate, Model, Part

MAX_SETS = 200_000


class _Gates:
    """The gates of a new model. Their names differ from all in the old model."""

    def __init__(self, model: Model) -> None:
        self.gates: dict[str, Gate] = {}
        self._taken = {*model.gates, *model.events}

    def unused_name(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def add(self, name: str, kind: str, inputs: Iterable[str], inline: bool = False) -> str:
        name = self.unused_name(name)
        self.gates[name] = Gate(name, kind, tuple(inputs), inline=inline)
        return name


def equivalent(model: Model, form: str) -> Model:
    model = model.as_written()
    if ignores_sequence(model):
        message = f"the {form} form has no priority AND, so its results will pass for exact"
        model = model._replace(warnings=(*model.warnings, warning("not-kept", message)))
    if form == "diagram":
        new = model if model.diagram else _diagram(model)
    elif form == "success":
        if initiators := initiators_among(model, model.events_under()):
            message = f"a success tree cannot hold the initiator {listed(initiators[:1])}"
            raise ModelError(
                error(
                    "not-kept",
                    message,
                    "choose a barrier with `--top`",
                    model.events[initiators[0]].location,
                )
            )
        new = _success_tree(model)._replace(diagram=None, checks=(), measure=None).subtree()
    else:
        new = _set_tree(model, form == "path")._replace(diagram=None).subtree()
    return _warn_of_lost_checks(new, model)


def subsystem(model: Model) -> Model:
    return _warn_of_lost_checks(model.subtree(), model)


def _warn_of_lost_checks(new: Model, old: Model) -> Model:
    if lost := len(old.checks) - len(new.checks):
        message = f"the new model leaves out {counted(lost, 'check')} on what it no longer has"
        return new._replace(warnings=(*new.warnings, warning("not-kept", message)))
    return new


def _set_tree(model: Model, path: bool) -> Model:
    minimal = SolvedModel(model).minimal_family(path, primes=True)
    rows = minimal.literals(MAX_SETS, "an equivalent tree", "`fta cutsets --all` lists any number")
    new, events = _Gates(model), dict(model.events)

    def member(literal: int) -> str:
        name = minimal.events[literal >> 1]
        return (
            name
            if literal & 1 == path
            else new.add(f"not_{name}_{len(new.gates)}", "not", [name], True)
        )

    if minimal.constant is None:
        letter, kind = ("P", "or") if path else ("K", "and")
        sets = [new.add(f"{letter}{j}", kind, map(member, row)) for j, row in enumerate(rows, 1)]
    else:
        sets = [new.unused_name("always" if minimal.constant else "never")]
        events[sets[0]] = Event(sets[0], house=minimal.constant)
    top = model.gates[model.top]._replace(kind="and" if path else "or", inputs=tuple(sets), k=0)
    notes = [] if minimal.coherent else [by_primes()]
    gates = {**new.gates, top.name: top}
    return model._replace(gates=gates, events=events, warnings=(*model.warnings, *notes))


def _success_tree(model: Model) -> Model:
    """The dual tree, in which each name stands for the absence of its event."""
    new, events = _Gates(model), {}
    members = {name for group in model.groups.values() for name in group.members}
    absences = {}
    for name, event in model.events.items():
        if isinstance(event.law, Call) or name in members:  # no law gives its complement
            events[name], absences[name] = event, new.add(f"not_{name}", "not", [name], inline=True)
            continue
        law = None if event.law is None else _complement(event.law)
        house = None if event.house is None else not event.house
        events[name] = event._replace(law=law, house=house, label=_negated(event.label))
    for gate in model.gates_under():
        n = len(gate.inputs)
        k = n - gate.k + 1 if gate.logic.needs == "k" else 0
        dual = gate._replace(kind=gate.logic.dual, k=k, label=_negated(gate.label))
        dual = dual._replace(inputs=tuple(absences.get(name, name) for name in gate.inputs))
        if gate.logic.needs == "odd" and n % 2 == 0:
            inner = new.add(f"{gate.name}_odd", "xor", dual.inputs, inline=True)
            dual = dual._replace(kind="not", inputs=(inner,))
        new.gates[gate.name] = dual
    name = f"Success tree of {model.name or model.top}"
    return model._replace(gates=new.gates, events=events, name=name)


def _complement(p: float) -> float:
    """1 - p, in decimal arithmetic where p is small, so that its digits are kept."""
    if not 0 < p < 0.001:
        return complement(p)
    from decimal import Context, Decimal

    return parse_number(str(Context(prec=350).subtract(1, Decimal(repr(p)))))


def _negated(label: str) -> str:
    return label and f"Not: {label}"


def _diagram(model: Model) -> Model:
    gates = model.gates_under()
    negating = [gate for gate in gates if not gate.logic.monotone]
    if negating:
        message = f"a block diagram cannot hold the negation in {listed(g.name for g in negating)}"
        raise ModelError(error("not-kept", message, "keep it as a tree", negating[0].location))
    if SYSTEM in model.events:
        message = f"`{SYSTEM}` is the top of every diagram, so no block can have that name"
        raise ModelError(error("conflict", message, "rename it", model.events[SYSTEM].location))
    uses = Counter(name for gate in gates for name in gate.inputs)
    names = {SYSTEM: _Gates(model).unused_name(SYSTEM), model.top: ""}
    written = set(model.events)

    def part(name: str, depth: int, voting: bool) -> Part:
        if name in written:  # a shared gate is spelt out once, and then goes by its name
            return Part("block", names.get(name, name) if name in model.gates else name)
        if 2 * depth > MAX_NESTING:
            raise LimitError(f"the diagram would nest deeper than {MAX_NESTING:,} levels")
        written.add(name)
        gate, n = model.gates[name], len(model.gates[name].inputs)
        kind = {"any": "series", "k": "need", "all": "parallel"}[gate.logic.needs]
        parts = tuple([part(other, depth + 1, kind == "need") for other in gate.inputs])
        own = "" if gate.inline and uses[name] < 2 and not voting else names.get(name, name)
        return Part(kind, own, parts, n - gate.k + 1, label=gate.label, notes=gate.notes)

    new = model.subtree()
    checks = tuple(c._replace(gate=names.get(c.gate or "", c.gate) or None) for c in new.checks)
    with room_to_nest():
        return new._replace(diagram=part(model.top, 0, False), checks=checks)
