"""The decision diagram of "one of these cut sets occurs", in place of the tree's own."""

from __future__ import annotations

from fta_cli import kernel
from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.sets.minimal_family import MinimalFamily, step_limit
from fta_cli.kernel.interface import Families


class UnionDiagram(TreeDiagram):
    """It has no modules. Variables past the events are those of the family's store, and unused."""

    def __init__(self, minimal: MinimalFamily, max_steps: int | None = None) -> None:
        family = minimal.family
        self.events, self.coherent, self.variables = minimal.events, True, family.variables
        self._kernel, self._order, self._constant = (
            kernel.choice().kernel,
            family.order,
            minimal.constant,
        )
        self.diagram = self._kernel.diagram(self.variables)
        self.edges = {}
        self.members = {self.variables - 1: [v for v in family.order if v < len(self.events)]}
        with step_limit(
            family,
            "the union of the cut sets",
            "lower `--max-order`, or use `--cutoff auto`",
            max_steps,
        ):
            self.roots = [family.store.export(family.root, self.diagram)]

    def is_falling(self, variable: int) -> bool:
        return False

    def is_one_and(self, variable: int) -> bool:
        return False

    @property
    def with_monotone_modules(self) -> TreeDiagram:
        return self

    @property
    def without_modules(self) -> TreeDiagram:
        return self

    def constant_at(self, root: int) -> bool | None:
        """An empty union does not mean that the top event never occurs."""
        return self._constant

    def order(self) -> list[int]:
        return list(self._order)

    def families(self, kind: int) -> Families:
        return self._kernel.families(self.diagram, self._order, kind, True)
