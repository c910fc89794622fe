"""Every path from an initiating event to a sequence, through forks, named branches and links."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fta_cli.formats.open_psa.elements import Element
from fta_cli.formats.open_psa.event_trees.additions import State, fault, required, single
from fta_cli.formats.open_psa.event_trees.barriers import Barriers, Houses
from fta_cli.formats.open_psa.event_trees.branch_values import BranchValues
from fta_cli.formats.open_psa.scope import truth_text
from fta_cli.model.diagnostics import ModelError, did_you_mean
from fta_cli.model.graph import show_loop
from fta_cli.model.numbers import parse_flag

MAX_PATHS = 10_000  # from one initiating event
MAX_STEPS = 5_000_000  # barriers and branches, over all the paths of a file
_ENDS = ("fork", "sequence", "branch")
_INSTRUCTIONS = ("collect-formula", "collect-expression", "set-house-event", "event-tree")
_PARTS = ("define-functional-event", "define-sequence", "define-branch")


class Tree:
    """The definitions in a `<define-event-tree>`."""

    def __init__(self, element: Element) -> None:
        self.element, self.name = element, required(element)
        self.parts: dict[str, dict[str, Element]] = {tag: {} for tag in _PARTS}
        starts = []
        for child in element.content():
            if child.tag == "initial-state":
                starts.append(child)
            elif child.tag not in _PARTS:
                raise unsupported(child)
            elif self.parts[child.tag].setdefault(required(child), child) is not child:
                message = f"`{required(child)}` is defined twice in event tree `{self.name}`"
                raise fault("conflict", message, child)
        if len(starts) != 1:
            message = f"event tree `{self.name}` needs one `<initial-state>`"
            raise fault("missing-key", message, element)
        self.start = starts[0]
        self.places = {name: i for i, name in enumerate(self.parts["define-functional-event"])}

    def part(self, kind: str, name: str, user: Element) -> Element:
        defined = self.parts[f"define-{kind}"]
        if name not in defined:
            message = f"event tree `{self.name}` has no {kind.replace('-', ' ')} `{name}`"
            raise fault("unknown-name", message, user, did_you_mean(name, defined))
        return defined[name]


def unsupported(element: Element) -> ModelError:
    return fault("unsupported", f"`<{element.tag}>` is not supported in an event tree", element)


def tree_named(trees: Mapping[str, Tree], name: str, user: Element) -> Tree:
    if name not in trees:
        message = f"there is no event tree `{name}`"
        raise fault("unknown-name", message, user, did_you_mean(name, trees))
    return trees[name]


class Column(NamedTuple):
    rank: tuple[int, int]  # of the tree, and of the functional event in it
    name: str
    title: str


class Step(NamedTuple):
    """A path that has come as far as `element`."""

    tree: Tree
    element: Element
    column: Column
    states: tuple[State, ...] = ()
    houses: Houses = ()
    trail: tuple[Element, ...] = ()  # the named branches and sequences that it has passed
    has_collected: bool = False


class Walker:
    def __init__(self, trees: Mapping[str, Tree], barriers: Barriers, values: BranchValues) -> None:
        self.trees, self.barriers, self.values = trees, barriers, values
        self.forks: dict[Element, list[list[State]]] = {}
        self.factors: dict[Element, list[State]] = {}  # of each branch and sequence reached
        self.visited: set[Tree] = set()
        self.steps = 0
        # Of the latest walk:
        self.ranks: dict[Tree, int] = {}
        self.columns: dict[str, Column] = {}  # of each barrier

    def walk(self, tree: Tree, first: Sequence[State]) -> list[Step]:
        """The paths, each at the definition of its sequence. All start with the states `first`."""
        self.ranks = {}
        start = Step(tree, tree.start, self._margin(tree), tuple(first))
        self.columns = {name: start.column for name, _ in first}
        stack, done = [start], []
        while stack:
            step = self._obey(stack.pop())
            following = self._following(step)
            stack += reversed(following)
            if not following:
                done.append(step)
            self.steps += (1 + len(step.states) + len(step.trail)) * max(1, len(following))
            if len(done) > MAX_PATHS or self.steps > MAX_STEPS:
                limit = f"{MAX_PATHS:,} paths" if len(done) > MAX_PATHS else f"{MAX_STEPS:,} steps"
                message = f"event tree `{tree.name}` goes past the limit of {limit}"
                raise fault("limit", message, tree.element)
        return done

    def _margin(self, tree: Tree) -> Column:
        """The place of what is collected before the tree's first fork."""
        self.visited.add(tree)
        return Column((self.ranks.setdefault(tree, len(self.ranks)), -1), f"{tree.name}-start", "")

    def _obey(self, step: Step) -> Step:
        element, column = step.element, step.column
        states: list[State] = []
        houses, has_collected = step.houses, step.has_collected
        for instruction in _instructions(element):
            if instruction.tag == "set-house-event":
                houses = tuple(sorted([*dict([*houses, self._house(instruction)]).items()]))
            elif instruction.tag == "collect-formula":
                formula, has_collected = single(instruction, "formula"), True
                if (formula.tag, truth_text(formula)) != ("constant", "true"):
                    states.append(self.barriers.state(instruction, formula, column.name, houses))
            elif instruction.tag == "event-tree" and element.tag != "define-sequence":
                message = "a link to an event tree can stand only in `<define-sequence>`"
                raise fault("unsupported", message, instruction)
        if element.tag != "path":  # whose value its fork has taken
            if element not in self.factors:
                value = self.values.read(_expressions(element))
                stem = element.attributes.get("name", step.tree.name).strip()
                self.factors[element] = self.values.factor(value, f"{stem}-factor", element)
            states += self.factors[element]
        has_collected = has_collected or bool(_expressions(element))
        for name, _ in states:
            self.columns.setdefault(name, column)
        return step._replace(
            states=(*step.states, *states), houses=houses, has_collected=has_collected
        )

    def _house(self, instruction: Element) -> tuple[str, bool]:
        direction = instruction.attributes.get("direction", "forward")
        if direction != "forward":
            message = f"`<set-house-event>` with the direction `{direction}` is not supported"
            raise fault("unsupported", message, instruction, "set it earlier on the path")
        name, added = self.barriers.resolve(instruction), self.barriers.added
        if name not in added.base.events or added.base.events[name].house is None:
            raise fault("wrong-kind", f"`{name}` is not a house event", instruction)
        constant = single(instruction, "constant")
        value = added.draft.parse(parse_flag, truth_text(constant), constant.location)
        added.stop_at_errors()
        return name, bool(value)

    def _following(self, step: Step) -> list[Step]:
        tree, element = step.tree, step.element
        if element.tag == "define-sequence":
            instructions = list(_instructions(element))
            links = [item for item in instructions if item.tag == "event-tree"]
            if not links:
                return []
            if links[0] is not instructions[-1]:
                message = "a link to an event tree must be its sequence's last instruction"
                raise fault("unsupported", message, links[0])
            linked = tree_named(self.trees, required(links[0]), links[0])
            return [step._replace(tree=linked, element=linked.start, column=self._margin(linked))]
        end = element.content()[-1]
        if end.tag == "fork":
            return self._fork(step, end)
        name = required(end)
        owners = [tree]
        if end.tag == "sequence" and name not in tree.parts["define-sequence"]:
            owners = [t for t in self.trees.values() if name in t.parts["define-sequence"]]
        owner = owners[0] if len(owners) == 1 else tree
        target = owner.part(end.tag, name, end)
        if target in step.trail:
            loop = [required(item) for item in (*step.trail[step.trail.index(target) :], target)]
            raise fault("loop", f"the event tree has a loop: {show_loop(loop)}", end)
        return [step._replace(tree=owner, element=target, trail=(*step.trail, target))]

    def _fork(self, step: Step, fork: Element) -> list[Step]:
        tree, name, paths = step.tree, required(fork, "functional-event"), fork.content()
        title = tree.part("functional-event", name, fork).label() or name
        column = Column((self.ranks[tree], tree.places[name]), name, title)
        if fork not in self.forks:
            for path in (path for path in paths if path.tag != "path"):
                raise unsupported(path)
            if not 0 < len({required(path, "state") for path in paths}) == len(paths):
                message = f"the fork on `{name}` needs paths, each with a state of its own"
                raise fault("conflict", message, fork)
            values = [self.values.read(_expressions(path)) for path in paths]
            self.forks[fork] = self.values.fork(name, fork, values)
        following = []
        for path, states in zip(paths, self.forks[fork], strict=True):
            for barrier, _ in states:
                self.columns.setdefault(barrier, column)
            following.append(
                step._replace(element=path, column=column, states=(*step.states, *states))
            )
        return following


def _instructions(element: Element) -> Iterator[Element]:
    """Those of a branch or a sequence, with blocks opened."""
    content = element.content()
    if element.tag not in ("define-sequence", "block"):
        if not content or content[-1].tag not in _ENDS:
            message = f"`<{element.tag}>` must end in a fork, a sequence or a branch"
            raise fault("missing-key", message, element)
        content.pop()
    for child in content:
        if child.tag == "block":
            yield from _instructions(child)
        elif child.tag in _INSTRUCTIONS:
            yield child
        else:
            raise unsupported(child)


def _expressions(element: Element) -> list[Element]:
    return [item for item in _instructions(element) if item.tag == "collect-expression"]
