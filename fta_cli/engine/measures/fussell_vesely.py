"""For each event, the probability that the top event and a minimal cut set with that event occur.

A module's cut sets combine freely with those around it, so the probability is a product with one
factor for each module on the way down to the event.
"""

from __future__ import annotations

from collections.abc import Sequence

from fta_cli.engine.bdd.tree_diagram import TreeDiagram
from fta_cli.engine.measures.probabilities import Probabilities
from fta_cli.engine.messages import progress
from fta_cli.engine.sets.family import by_literal
from fta_cli.kernel import FALSE, FROM_FALSE, TRUE, UNLIMITED

MAX_STEPS = 40_000_000  # for all the unions of cut sets together
UNION_BUDGETS = (50_000, 400_000, MAX_STEPS)  # rising, so that easy unions go first


def cut_set_probabilities(
    bdd: TreeDiagram, given: Probabilities, urgency: Sequence[float]
) -> list[tuple[float, bool]]:
    """Each probability, and whether it is exact. Once the steps run out, the rest are upper bounds.

    The modules of `bdd` must be monotone. The variables with the most `urgency` go first.
    """
    last = bdd.variables - 1  # the module that holds all the others
    edges = [bdd.edges.get(variable, FALSE) for variable in range(len(given.p), last)]
    p = [*given.p, *bdd.evaluate(*given, edges), 0.0]
    q = [*given.q, *bdd.evaluate(*given, [edge ^ 1 for edge in edges]), 0.0]
    weights = by_literal(p, q)
    literal = [2 * variable + bdd.is_falling(variable) for variable in range(last)]
    store = bdd.families(FROM_FALSE)
    store.weigh(p, q)
    left = MAX_STEPS

    def union(module: int, member: int, allowed: int) -> tuple[float, bool]:
        """That a cut set of the module occurs which has the member."""
        nonlocal left
        if bdd.is_one_and(module) and bdd.edges[module] > FALSE:
            return weights[literal[member if bdd.is_falling(module) else module]], True
        edge = bdd.roots[0] if module == last else bdd.edges[module] ^ (literal[module] & 1)
        sets = store.containing(store.solutions(edge), literal[member])
        start = store.work()
        store.allow(max(0, min(left, allowed)))
        try:
            # With negation, a cut set may occur while the top event does not.
            together_with = TRUE if bdd.coherent or module != last else edge
            return store.chance(sets, together_with)[0], True
        except OverflowError:
            return min(weights[literal[member]], store.total(sets, weights)), False
        finally:
            left -= store.work() - start
            store.allow(UNLIMITED)

    parent = {member: module for module, members in bdd.members.items() for member in members}
    unions: dict[int, tuple[float, bool]] = {}
    waiting = sorted(parent, key=lambda v: -abs(urgency[v]) * weights[literal[v]])
    for allowed in UNION_BUDGETS:
        for member in waiting:
            progress.note(f"finding the Fussell-Vesely measures: {len(waiting)} to go")
            if left > 0 or member not in unions:
                unions[member] = union(parent[member], member, allowed)
        waiting = [member for member in waiting if not unions[member][1]]
    reach = {last: (1.0, True)}  # given the variable's own failure
    for variable in range(last - 1, -1, -1):
        above, exact = reach.get(parent.get(variable, -1), (0.0, True))
        chance, sure = unions.get(variable, (0.0, True))
        own = weights[literal[variable]]
        reach[variable] = (above * (chance / own), exact and sure) if own and above else (0.0, True)
    return [(chance * reach[i][0], reach[i][1]) for i, chance in enumerate(given.p)]
