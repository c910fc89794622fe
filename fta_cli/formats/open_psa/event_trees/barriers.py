"""Collected formulas as barriers, with copies of the gates under house events that a path sets."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Hashable, Mapping

from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.event_trees.additions import Additions, State, fault, required
from fta_cli.formats.open_psa.formulas import REFERENCES, Formulas
from fta_cli.formats.open_psa.scope import Definition, Names
from fta_cli.model.diagnostics import ModelError, error
from fta_cli.model.draft import INLINE, Reference
from fta_cli.model.graph import dependency_order, show_loop
from fta_cli.model.validation.gates import check_gates

MAX_COPIES = 100_000  # of gates, for the house events that paths set
Houses = tuple[tuple[str, bool], ...]  # in the order of their names


class Barriers:
    def __init__(self, added: Additions, names: Names) -> None:
        self.added, self.draft = added, added.draft
        self.names = names.reporting_to(added.draft)
        self.formulas = Formulas(self.names)
        self.gates = ChainMap(added.draft.gates, added.base.gates)
        self.inputs = ChainMap(added.draft.inputs, added.base.inputs)
        self.made: dict[Hashable, str] = {}  # by the shape of the formula
        self.states: dict[Element, State] = {}
        self.houses_under: dict[str, frozenset[str]] = {}
        self.copies: dict[tuple[str, Houses], str] = {}
        self.originals: set[str] = set()  # the barriers that were copied

    def state(self, collect: Element, formula: Element, stem: str, houses: Houses) -> State:
        """What a `<collect-formula>` asks. Any gate that it needs is named after `stem`."""
        if collect not in self.states:
            fails = True
            while formula.tag == "not" and len(formula.children) == 1:
                formula, fails = formula.children[0], not fails
            name = self._barrier(formula, stem)
            self._survey(name)
            self.states[collect] = name, fails
        name, fails = self.states[collect]
        copy = self._with_houses(name, dict(houses), collect)
        if copy != name:
            self.originals.add(name)
        return copy, fails

    def resolve(self, reference: Element) -> str:
        kind = reference.tag.removeprefix("set-")
        if kind == "event":
            kind = reference.attributes.get("type", kind)
        name = self.names.resolve(required(reference), "", reference.location, kind)
        if name not in self.added.known:
            advice = self.draft.hint(name, self.added.known)
            raise fault("unknown-name", f"`{name}` is not defined", reference, advice)
        return name

    def _barrier(self, formula: Element, stem: str) -> str:
        if formula.tag in REFERENCES:
            return self.resolve(formula)
        shape = self._shape(formula)
        if shape not in self.made:
            name = self.made[shape] = self.added.fresh(stem)
            holder = Element("collect-formula", {}, formula.location)
            holder.children = [formula]
            parsed = self.formulas.gate(Definition(name, holder, ""))
            self.added.stop_at_errors()
            assert parsed is not None
            self.draft.add_gate(parsed[0]._replace(name=name, location=formula.location), parsed[1])
        return self.made[shape]

    def _shape(self, formula: Element) -> Hashable:
        """Equal for formulas that are written alike, so that two paths share the barrier."""
        if formula.tag in REFERENCES:
            return self.resolve(formula)
        inner = tuple(self._shape(child) for child in formula.children)
        return formula.tag, frozenset(formula.attributes.items()), inner

    def _survey(self, barrier: str) -> None:
        """Check all that lies under a barrier, and find the house events under each gate."""
        uses: dict[str, tuple[str, ...]] = {}
        queue = [barrier]
        for name in queue:
            if name in uses or name in self.houses_under:
                continue
            if name not in self.gates:
                event = self.added.base.events.get(name)
                is_house = event is not None and event.house is not None
                self.houses_under[name] = frozenset([name] if is_house else [])
                continue
            uses[name] = self.gates[name].inputs
            queue += uses[name]
            for other, where in self.inputs[name]:
                if other not in self.added.known and not other.startswith(INLINE):
                    message = f"`{other}`, under the barrier `{barrier}`, is not defined"
                    raise ModelError(error("unknown-name", message, "", where))

        def refuse(loop: list[str]) -> None:
            message = f"the gates form a loop: {show_loop(loop)}"
            raise ModelError(error("loop", message, "", self.gates[loop[0]].location))

        for name in dependency_order(uses, refuse):
            below = [self.houses_under[other] for other in uses[name]]
            self.houses_under[name] = frozenset().union(*below)

    def _with_houses(self, barrier: str, houses: Mapping[str, bool], collect: Element) -> str:
        if not houses:
            return barrier

        def key(name: str) -> tuple[str, Houses]:
            return name, tuple(pair for pair in houses.items() if pair[0] in under[name])

        under, stack = self.houses_under, [barrier]
        if not key(barrier)[1]:
            return barrier
        while stack:
            name = stack[-1]
            inputs = self.gates[name].inputs if name in self.gates else ()
            if key(name) in self.copies:
                stack.pop()
            elif waiting := [n for n in inputs if key(n)[1] and key(n) not in self.copies]:
                stack += waiting
            else:
                self._copy(*key(name), {n: self.copies.get(key(n), n) for n in inputs})
            if len(self.copies) > MAX_COPIES:
                message = f"the house events need more than the limit of {MAX_COPIES:,} gates"
                raise fault("limit", message, collect)
        return self.copies[key(barrier)]

    def _copy(self, name: str, houses: Houses, inputs: Mapping[str, str]) -> None:
        values = ",".join(f"{house}={str(value).lower()}" for house, value in houses)
        if name in self.gates:
            copy = self.added.fresh(f"{name}[{values}]")
            references = [Reference(inputs[other], where) for other, where in self.inputs[name]]
            self.draft.add_gate(self.gates[name]._replace(name=copy), references)
        else:
            copy = self.added.fresh(f"{name}[{str(houses[0][1]).lower()}]")
            event = self.added.base.events[name]
            self.draft.add_event(event._replace(name=copy, house=houses[0][1]))
        self.copies[name, houses] = copy

    def label_column(self, barriers: list[str], title: str) -> None:
        """Give the variants of one functional event one label, so that pictures merge them."""
        base, draft = self.added.base, self.draft
        theirs = [base.gates.get(name) or base.events.get(name) for name in barriers]
        label = next((thing.label for thing in theirs if thing and thing.label), title)
        for name in barriers:
            if name in draft.gates:
                draft.gates[name] = draft.gates[name]._replace(label=label)
            elif name in draft.events:
                draft.events[name] = draft.events[name]._replace(label=label)

    def finish(self) -> None:
        """Check the new gates, and drop those that served only as patterns for copies."""
        draft = self.draft
        check_gates(draft)
        queue = [name for tree in draft.event_trees.values() for name in tree.names]
        needed = set(queue)
        for name in queue:
            if name in draft.gates:
                queue += [other for other in draft.gates[name].inputs if other not in needed]
                needed.update(draft.gates[name].inputs)
        for name in [name for name in draft.gates if name not in needed]:
            self.originals.update(draft.gates.pop(name).inputs)
            del draft.inputs[name]
        draft.events = {name: event for name, event in draft.events.items() if name in needed}
        # A root that the event trees use only through its copies is not idle.
        draft.offered_tops += sorted(self.originals & self.added.base.gates.keys())
