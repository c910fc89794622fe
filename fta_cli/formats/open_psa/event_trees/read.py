"""One event tree for each initiating event. A fault in any costs the file only its event trees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from fta_cli.formats.open_psa import extras
from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.event_trees.additions import Additions, State, fault, required, single
from fta_cli.formats.open_psa.event_trees.barriers import Barriers
from fta_cli.formats.open_psa.event_trees.branch_values import BranchValues
from fta_cli.formats.open_psa.event_trees.walk import Step, Tree, Walker, tree_named, unsupported
from fta_cli.formats.open_psa.formulas import REFERENCES
from fta_cli.formats.open_psa.scope import Names
from fta_cli.formats.open_psa.stochastic import Expressions
from fta_cli.model.diagnostics import ModelError, listed
from fta_cli.model.draft import Reference
from fta_cli.model.event_tree import AccidentSequence, EventTree, Path
from fta_cli.model.expression import Call, Expression
from fta_cli.model.laws import is_initiator
from fta_cli.model.outcomes import overlap
from fta_cli.model.tree import Event
from fta_cli.model.units import parse_as
from fta_cli.model.validation.tops import roots


def read_event_trees(
    elements: Sequence[Element], names: Names, expressions: Expressions, top_implied: bool
) -> None:
    """`elements` are the definitions of the event-tree layer. The fault trees are read already."""
    draft = names.draft
    has_trees = any(e.tag == "define-event-tree" or "event-tree" in e.attributes for e in elements)
    if not has_trees:
        return
    added = Additions(draft)
    try:
        _Reader(added, names, expressions.reporting_to(added.draft, elements)).read(elements)
    except ModelError as problem:
        draft.event_tree_faults += problem.diagnostics
        if not draft.gates:  # there is nothing else to use
            raise ModelError(*draft.diagnostics, *problem.diagnostics) from None
        return
    if added.draft.event_trees and not (draft.top or draft.event_trees or top_implied):
        tops = roots(draft, {name for gate in draft.gates.values() for name in gate.inputs})
        if len(tops) == 1:
            draft.top = Reference(tops[0], draft.gates[tops[0]].location)
    added.commit()


class _Reader:
    def __init__(self, added: Additions, names: Names, expressions: Expressions) -> None:
        self.added, self.draft, self.expressions = added, added.draft, expressions
        self.trees: dict[str, Tree] = {}
        self.barriers, self.values = Barriers(added, names), BranchValues(added, expressions)
        self.walker = Walker(self.trees, self.barriers, self.values)
        self.initiators: dict[str, Event] = {}  # by the name that the file wants
        self.ends = {end: end for tree in added.base.event_trees.values() for end in tree.ends}

    def read(self, elements: Sequence[Element]) -> None:
        starts = self._collect(elements)
        uses = Counter(start.attributes.get("event-tree", "").strip() for start in starts)
        for start in starts:
            if "event-tree" in start.attributes:
                tree = tree_named(self.trees, required(start, "event-tree"), start)
                name = extras.attributes_of(tree.element).get(extras.OWN_NAME, tree.name)
                self._tree(
                    start, tree, name if uses[tree.name] == 1 else f"{name}-{required(start)}"
                )
            else:
                message = f"the initiating event `{required(start)}` has no event tree"
                self.draft.warn("event-tree", message, start.location, "it adds to no total")
        for tree in (tree for tree in self.trees.values() if tree not in self.walker.visited):
            message = f"event tree `{tree.name}` is skipped: no initiating event leads to it"
            advice = f'add `<define-initiating-event name="..." event-tree="{tree.name}"/>`'
            self.draft.warn("event-tree", message, tree.element.location, advice)
        self._warn_of_unreached()
        self.barriers.finish()
        self.added.stop_at_errors()

    def _warn_of_unreached(self) -> None:
        for tree in (tree for tree in self.trees.values() if tree in self.walker.visited):
            for kind in ("sequence", "branch"):
                for name, element in tree.parts[f"define-{kind}"].items():
                    if element not in self.walker.factors:
                        message = f"no path reaches the {kind} `{name}`"
                        self.draft.warn("event-tree", message, element.location, "it is left out")

    def _collect(self, elements: Sequence[Element]) -> list[Element]:
        """Find the event trees, and return the initiating events."""
        defined: dict[tuple[str, str], Element] = {}
        for element in (element for element in elements if element.tag != "define-rule"):
            if element.tag not in ("define-event-tree", "define-initiating-event"):
                raise unsupported(element)
            first = defined.setdefault((element.tag, required(element)), element)
            if first is not element:
                advice = f"the first definition is at {first.location}; keep one"
                raise fault("conflict", f"`{required(element)}` is defined twice", element, advice)
            if element.tag == "define-event-tree":
                self.trees[required(element)] = Tree(element)
        return [element for element in defined.values() if element.tag != "define-event-tree"]

    def _tree(self, start: Element, tree: Tree, stem: str) -> None:
        initiator, first = self._initiator(start)
        reaching: dict[Element, list[Step]] = {}
        for step in self.walker.walk(tree, first):
            reaching.setdefault(step.element, []).append(step)
        columns = self.walker.columns
        barriers = tuple(sorted(columns, key=lambda name: columns[name].rank))
        by_column: dict[tuple[int, int], list[str]] = {}
        for name in barriers:
            by_column.setdefault(columns[name].rank, []).append(name)
        for variants in by_column.values():
            if title := columns[variants[0]].title:
                self.barriers.label_column(variants, title)
        self._warn_of_factors(tree, by_column.get((0, -1), []))
        sequences: dict[str, AccidentSequence] = {}
        for steps in reaching.values():
            sequence = self._sequence(steps)
            name = sequence.name
            while name in sequences:  # a linked tree has a sequence of the same name
                name = f"{steps[0].tree.name}-{name}"
            sequences[name] = sequence._replace(name=name)
        name, element = self._tree_name(stem, list(sequences)), tree.element
        text = element.label(), extras.notes_of(element), element.location
        self.draft.add_event_tree(
            EventTree(name, initiator, barriers, (*sequences.values(),), *text)
        )

    def _tree_name(self, stem: str, sequences: Sequence[str]) -> str:
        """One that gives no sequence the name of a gate, an event or an end state."""
        added, name, number = self.added, stem, 1
        while (
            name in added.base.event_trees
            or name in self.draft.event_trees
            or any(f"{name}.{sequence}" in added.taken for sequence in sequences)
        ):
            number += 1
            name = f"{stem}-{number}"
        added.taken.update(f"{name}.{sequence}" for sequence in sequences)
        return name

    def _warn_of_factors(self, tree: Tree, barriers: Sequence[str]) -> None:
        if barriers:
            message = f"each probability of `{tree.name}` includes {listed(barriers)}"
            advice = (
                "if that is the initiator's frequency, the probabilities are frequencies in its"
                " unit; do not give the initiator another"
            )
            self.draft.warn("event-tree", message, tree.start.location, advice)

    def _sequence(self, steps: Sequence[Step]) -> AccidentSequence:
        element = steps[0].element
        kept = extras.attributes_of(element)
        name = kept.get(extras.OWN_NAME) or required(element)
        paths = [_path(step.states) for step in steps]
        if len({step.has_collected for step in steps}) > 1 and Path() in paths:
            message = f"one path to the sequence `{name}` collects nothing, and others do"
            advice = "tools differ on what that means; collect something on each"
            raise fault("unsupported", message, element, advice)
        weighted = self.values.events
        if any(barrier in weighted for step in steps for barrier, _ in step.states):
            apart = tuple(AccidentSequence(str(i), (path,)) for i, path in enumerate(paths))
            if overlap(EventTree("", "", (), apart)):
                message = f"the paths to the sequence `{name}` cannot be added up as probabilities"
                advice = "put a value on each path of a fork, and let them add up to 1 at most"
                raise fault("unsupported", message, element, advice)
        end = "" if extras.NO_END in kept else kept.get(extras.END, name)
        if end and end not in self.ends:
            self.ends[end] = self.added.fresh(f"{end}-end" if end in self.added.taken else end)
        text = element.label(), extras.notes_of(element), element.location
        return AccidentSequence(name, tuple(dict.fromkeys(paths)), end and self.ends[end], *text)

    def _initiator(self, start: Element) -> tuple[str, list[State]]:
        """Its event, and what it collects."""
        kept, base, where = extras.attributes_of(start), self.added.base, start.location
        wanted = kept.get(extras.OWN_NAME) or required(start)
        frequency = self._kept_frequency(start)
        states: list[State] = []
        item = single(start, "event or parameter") if start.content() else None
        if item and frequency is not None:
            raise fault("conflict", f"the initiating event `{wanted}` has two values", item)
        if item and item.tag in REFERENCES:
            states = [self.barriers.state(start, item, wanted, ())]
            event = base.events.get(states[0][0])
            if event and is_initiator(event.law, base.parameters):
                return event.name, []
        elif item:
            frequency = self.expressions.rate(item)
            self.added.stop_at_errors()
            if frequency is None:
                states = self.values.factor(self.values.read([start]), f"{wanted}-factor", item)
        law = None
        if frequency is not None:
            self.values.check_frequency(frequency, start)
            law = Call("frequency", frequency, location=where)
        if wanted not in self.initiators:
            name = self.added.fresh(f"{wanted}-initiator" if wanted in self.added.taken else wanted)
            notes = extras.notes_of(start)
            self.initiators[wanted] = Event(name, law, None, "basic", start.label(), notes, where)
            self.draft.add_event(self.initiators[wanted])
        elif self.initiators[wanted].law != law:
            raise fault("conflict", f"the initiator `{wanted}` has two frequencies", start)
        return self.initiators[wanted].name, states

    def _kept_frequency(self, start: Element) -> Expression | None:
        kept, where = extras.attributes_of(start), start.location
        if name := kept.get(extras.FREQUENCY_PARAMETER):
            self.draft.parameter_uses.append((Reference(name, where), None))
            return Call("parameter", name=name, location=where)
        if extras.FREQUENCY not in kept:
            return None
        text = kept[extras.FREQUENCY]
        frequency = self.draft.parse(lambda text: parse_as("rate", text), text, where)
        self.added.stop_at_errors()
        if not text.strip(" 0123456789.eE+-"):
            raise fault("unit", f"the frequency `{text}` needs a unit", start, "write `0.1/y`")
        return frequency


def _path(states: Sequence[State]) -> Path:
    works = dict.fromkeys(name for name, fails in states if not fails)
    return Path(tuple(works), tuple(dict.fromkeys(name for name, fails in states if fails)))
