"""Circuits whose answers have a closed form."""

from array import array

from fta_cli import kernel


def build(core, order, gates, sifts=False, budget=10**9):
    builder = core.builder(order, gates, [2 * (len(order) + len(gates))], sifts)
    while core.advance([builder], [budget]) < 0:
        budget += budget // 2
    diagram = core.diagram(len(order))
    return diagram, builder.finish(diagram, range(len(order)))[0]


def chance(diagram, root, p):
    return diagram.evaluate(array("d", p), array("d", [1 - x for x in p]), [root])[0]


def pairs(n):
    """x0·x(n) + x1·x(n+1) + ...: 2**n nodes in the order given, and 2n in the best."""
    ands = [[2, 2 * i + 2, 2 * (n + i) + 2] for i in range(n)]
    return [*ands, [1, *[2 * (2 * n + 1 + i) for i in range(n)]]]


def pairs_builder(core, n, sifts=False):
    return core.builder(range(2 * n), pairs(n), [2 * (3 * n + 1)], sifts)


def path_store(core, n):
    """A store, and an edge that has 2**n solutions in it: one variable of each pair."""
    diagram, root = build(core, list(range(2 * n)), pairs(n))
    return core.families(diagram, range(2 * n), kernel.FROM_TRUE, True), root ^ 1


def size_for(core, compiled, twin):
    """The twin is slower, and gets a smaller task."""
    return twin if core.__name__.endswith("twin") else compiled
