"""The decision diagram of a model: built once, module by module, then asked many questions."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from fta_cli import kernel
from fta_cli.engine.bdd.circuit import FALLS, RISES, Circuit
from fta_cli.engine.bdd.race import build, trial_steps
from fta_cli.engine.messages import progress
from fta_cli.kernel import FALSE, TRUE

if TYPE_CHECKING:
    from fta_cli.engine.bdd.modules import Module
    from fta_cli.kernel.interface import Builder, Families


class TreeDiagram:
    """`roots` has an edge for each output of the circuit.

    Variable i is `events[i]`. Each later one stands for a module, and the last for the whole.
    """

    def __init__(
        self,
        circuit: Circuit,
        events: Sequence[str],
        max_steps: int | None = None,
        guide: Callable[[], TreeDiagram] | None = None,
    ) -> None:
        """`guide` gives a diagram over the same events, whose order is tried on hard modules."""
        self.events = events
        self._copies: dict[frozenset[int], TreeDiagram] = {}  # by the modules that they lack
        self.coherent = circuit.is_coherent()
        circuits = kernel.for_circuits()
        self._circuit = circuit = circuits.isolate(circuits.simplify(circuit))
        self._core = kernel.choice().kernel
        self.members: dict[int, list[int]] = {}  # the variables that each tests, from the top down

        def race(
            inputs: int, gates: list[list[int]], outputs: list[int], variables: list[int]
        ) -> Builder:
            from fta_cli.engine.bdd.variable_orders import Netlist  # an easy tree never races

            guided = guide and partial(self._guided, variables, guide)
            return build(Netlist(inputs, gates, outputs), max_steps, guided)

        progress.note("building the decision diagram")
        # `steps` are those that the winning orders took.
        self.diagram, self.roots, edges, self.steps = circuits.solve_modules(
            circuit, self.members, trial_steps(max_steps), race
        )
        self.edges = dict(enumerate(edges, len(events)))  # what each module's variable stands for
        self.variables = len(events) + len(self.members)

    @cached_property
    def _modules(self) -> dict[int, Module]:
        from fta_cli.engine.bdd.modules import find_modules

        return dict(enumerate(find_modules(self._circuit), len(self.events)))

    def _guided(
        self, variables: list[int], guide: Callable[[], TreeDiagram]
    ) -> tuple[list[int], int]:
        """Their indices in the guide's order, where a module follows its first event."""
        other = guide()
        place = {variable: i for i, variable in enumerate(other.order())}
        for module, members in self.members.items():
            place[module] = min((place[member] for member in members), default=0)
        return sorted(range(len(variables)), key=lambda i: place[variables[i]]), other.steps

    @cached_property
    def _trends(self) -> dict[int, int]:
        trends = self._circuit.trends()
        return {variable: trends[self._modules[variable].root] for variable in self.edges}

    def is_falling(self, variable: int) -> bool:
        """Whether it is a module that failures end, so that its absence is the failure."""
        return self._trends.get(variable) == FALLS

    def is_one_and(self, variable: int) -> bool:
        """Whether it is a module of a single AND gate."""
        module = self._modules[variable]
        return (
            variable in self.edges and len(module.gates) == 1 and self._circuit.is_and(module.root)
        )

    @property
    def with_monotone_modules(self) -> TreeDiagram:
        """Without the modules that a failure may either cause or end."""
        return self._without(
            frozenset(v for v, trend in self._trends.items() if trend == RISES | FALLS)
        )

    @property
    def without_modules(self) -> TreeDiagram:
        return self._without(frozenset(self.edges))

    def _without(self, merged: frozenset[int]) -> TreeDiagram:
        if merged and merged not in self._copies:
            self._copies[merged] = self._merging(merged)
        return self._copies.get(merged, self)

    def _merging(self, merged: frozenset[int]) -> TreeDiagram:
        """A copy with these modules merged into their parents."""
        from copy import copy

        new = copy(self)
        new._copies = {}
        new.edges = {v: edge for v, edge in self.edges.items() if v not in merged}
        new.members = {}
        for variable, members in self.members.items():  # inner modules come first
            groups = (new.members.pop(m) if m in merged else [m] for m in members)
            new.members[variable] = [member for group in groups for member in group]
        new.members = {v: members for v, members in new.members.items() if v not in merged}
        new.diagram = self._core.diagram(self.variables)
        wanted = [*new.edges.values(), *self.roots]
        edges = new.diagram.inline(self.diagram, wanted, sorted(merged), self.order())
        new.edges = dict(zip(new.edges, edges, strict=False))
        new.roots = edges[len(new.edges) :]
        for variable, edge in new.edges.items():
            new.diagram.define(variable, edge)
        return new

    def constant_at(self, root: int) -> bool | None:
        """Whether that root always or never occurs."""
        return {TRUE: True, FALSE: False}.get(self.roots[root])

    @property
    def constant(self) -> bool | None:
        return self.constant_at(0)

    def order(self) -> list[int]:
        """Every variable, with each module's own directly after it."""
        order: dict[int, None] = {}
        stack = list(range(self.variables))
        while stack:
            variable = stack.pop()
            if variable not in order:
                order[variable] = None
                stack += reversed(self.members.get(variable, ()))
        return list(order)

    def families(self, kind: int) -> Families:
        return self._core.families(self.diagram, self.order(), kind, self.coherent)

    def padded(self, values: Sequence[float]) -> array[float]:
        """One value for each event, as the diagram takes them."""
        return array("d", [*values, *[0.0] * (self.variables - len(values))])

    def evaluate(self, p: Sequence[float], q: Sequence[float], edges: Sequence[int]) -> list[float]:
        """The probability of each edge, from those of the events."""
        return list(self.diagram.evaluate(self.padded(p), self.padded(q), edges))
