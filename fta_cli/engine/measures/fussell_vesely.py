"""For each event, the probability that the top event and a minimal cut set with that event occur.

A module's cut sets combine freely with those around it, so the probability is a product with one
factor for each module on the way down to the event.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.probabilities import Probabilities
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import by_literal
from fta_cli.kernel import FALSE, FROM_FALSE, TRUE, UNLIMITED

if TYPE_CHECKING:
    from fta_cli.engine.numerics.batch import Batch
    from fta_cli.engine.numerics.quadrature import Array

MAX_STEPS = 40_000_000  # for all the unions of cut sets together
UNION_BUDGETS = (50_000, 400_000, MAX_STEPS)  # rising, so that easy unions go first
# The unions take many times the steps of finding their sets. Past this many for the sets, they are
# unlikely to end within MAX_STEPS, and a brief attempt allows them only as many again.
BRIEF_STEPS = 3_000_000
is_brief = ContextVar("is_brief", default=False)


class _Union(NamedTuple):
    """That a cut set of a module occurs which has a given member."""

    probability: float
    exact: bool
    literal: int | None = None  # whose probability it is, in a module of one gate
    sets: int = 0
    together_with: int = TRUE


class CutSetUnions:
    """Once the steps run out, the rest are upper bounds. The modules of `bdd` must be monotone."""

    def __init__(self, bdd: TreeDiagram, given: Probabilities, urgency: Sequence[float]) -> None:
        """The variables with the most `urgency` go first."""
        self._bdd, self._last = bdd, bdd.variables - 1  # the module that holds all the others
        self._edges = [bdd.edges.get(v, FALSE) for v in range(len(given.p), self._last)]
        p = [*given.p, *bdd.evaluate(*given, self._edges), 0.0]
        q = [*given.q, *bdd.evaluate(*given, [edge ^ 1 for edge in self._edges]), 0.0]
        self._weights = weights = by_literal(p, q)
        self._literal = [2 * variable + bdd.is_falling(variable) for variable in range(self._last)]
        self._store = bdd.families(FROM_FALSE)
        self._store.weigh(p, q)
        self._steps_left = MAX_STEPS
        self._parent = {m: module for module, members in bdd.members.items() for m in members}
        self._unions: dict[int, _Union] = {}
        waiting = sorted(self._parent, key=lambda v: -abs(urgency[v]) * weights[self._literal[v]])
        self._sets = {member: self._sets_with(member) for member in waiting}
        if is_brief.get() and self._store.work() > BRIEF_STEPS:
            self._steps_left = min(MAX_STEPS, BRIEF_STEPS)
        for allowed in UNION_BUDGETS:
            for member in waiting:
                progress.note(f"finding the Fussell-Vesely measures: {len(waiting)} to go")
                if self._steps_left > 0 or member not in self._unions:
                    self._unions[member] = self._union(member, allowed)
            waiting = [member for member in waiting if not self._unions[member].exact]

    def _sets_with(self, member: int) -> int | None:
        """Its module's cut sets that have it. None in a module of one gate, which needs none."""
        bdd, store, literal, module = self._bdd, self._store, self._literal, self._parent[member]
        if bdd.is_one_and(module) and bdd.edges[module] > FALSE:
            return None
        edge = bdd.roots[0] if module == self._last else bdd.edges[module] ^ (literal[module] & 1)
        return store.containing(store.solutions(edge), literal[member])

    def _union(self, member: int, allowed: int) -> _Union:
        bdd, store, literal, module = self._bdd, self._store, self._literal, self._parent[member]
        if (sets := self._sets[member]) is None:
            same = literal[member if bdd.is_falling(module) else module]
            return _Union(self._weights[same], True, same)
        # With negation, a cut set may occur while the top event does not.
        together_with = bdd.roots[0] if module == self._last and not bdd.coherent else TRUE
        start = store.work()
        store.allow(max(0, min(self._steps_left, allowed)))
        try:
            return _Union(store.chance(sets, together_with)[0], True, None, sets, together_with)
        except OverflowError:
            bound = min(self._weights[literal[member]], store.total(sets, self._weights))
            return _Union(bound, False, None, sets)
        finally:
            self._steps_left -= store.work() - start
            store.allow(UNLIMITED)

    def probabilities(self) -> list[tuple[float, bool]]:
        """Each event's, and whether it is exact."""
        reach = {self._last: (1.0, True)}  # given the variable's own failure
        for variable in range(self._last - 1, -1, -1):
            above, exact = reach.get(self._parent.get(variable, -1), (0.0, True))
            union = self._unions.get(variable, _Union(0.0, True))
            own = self._weights[self._literal[variable]]
            reach[variable] = (0.0, True)
            if own and above:
                reach[variable] = (above * (union.probability / own), exact and union.exact)
        events = range(len(self._bdd.events))
        return [(self._weights[2 * i] * reach[i][0], reach[i][1]) for i in events]

    def over(self, batch: Batch) -> Array:
        """The same in each case of a batch: a row for each event."""
        import numpy as np

        bdd, events = self._bdd, len(self._bdd.events)
        p, q = batch.p.copy(), batch.q.copy()
        p[events : self._last] = batch.probabilities(bdd, self._edges)
        q[events : self._last] = batch.probabilities(bdd, [edge ^ 1 for edge in self._edges])
        reach = np.zeros_like(p)
        reach[self._last] = 1

        def weight(literal: int) -> Any:
            return (q if literal & 1 else p)[literal >> 1]

        for variable in sorted(self._unions, reverse=True):
            union, own = self._unions[variable], weight(self._literal[variable])
            if union.literal is not None:
                values = weight(union.literal)
            elif union.exact:
                values = np.asarray(self._store.chances(union.sets, union.together_with, p, q))
            else:
                values = np.minimum(own, self._store.totals(union.sets, False, p, q, p))
            reach[variable] = reach[self._parent[variable]] * (values / np.where(own > 0, own, 1))
        return p[:events] * reach[:events]
